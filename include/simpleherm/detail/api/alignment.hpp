#pragma once

#include <simpleherm/detail/api/linkage.hpp>

// The one definition that linkage.hpp checks the flags of both sides by.

namespace simpleherm::detail {

#ifdef SIMPLEHERM_COMPILED
// NOLINTNEXTLINE(misc-definitions-in-headers): only one part of the compiled library includes this.
template <> bool compile_simpleherm_with_the_same_vector_flags<eigen_settings>() { return true; }
#endif

} // namespace simpleherm::detail
