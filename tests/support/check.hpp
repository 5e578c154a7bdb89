#pragma once

#ifdef SIMPLEHERM_CATCH2_V2
#include <catch2/catch.hpp>
#else
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators_all.hpp>
#include <catch2/matchers/catch_matchers_all.hpp>
#endif

#include <simpleherm/error.hpp>
#include <simpleherm/warning.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

namespace test {

using namespace simpleherm;
using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;
using Ints = std::vector<int>;

inline auto mentions(const std::string& words) {
#ifdef SIMPLEHERM_CATCH2_V2
    return Catch::Matchers::Contains(words);
#else
    return Catch::Matchers::ContainsSubstring(words);
#endif
}

/// The message of the InvalidInput that `call` throws.
inline std::string refusal(const std::function<void()>& call) {
    try {
        call();
    } catch (const InvalidInput& error) {
        return error.what();
    }
    return "(accepted)";
}

inline bool warns(const std::vector<Warning>& warnings, WarningCode code) {
    return std::any_of(warnings.begin(), warnings.end(), [=](const Warning& w) { return w.code == code; });
}

inline Ints list(const Eigen::VectorXi& labels) { return {labels.data(), labels.data() + labels.size()}; }

inline Eigen::VectorXi labels_of(const Ints& labels) {
    return Eigen::VectorXi::Map(labels.data(), static_cast<Eigen::Index>(labels.size()));
}

} // namespace test
