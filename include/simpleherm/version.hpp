#pragma once

#include <string_view>

namespace simpleherm {

/// The library's version, as major.minor.patch. CMake reads it from here.
inline constexpr std::string_view version = "1.4.0";

} // namespace simpleherm
