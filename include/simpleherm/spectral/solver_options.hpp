#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/text.hpp>

#include <cmath>
#include <cstdint>
#include <optional>

namespace simpleherm {

/// When an iterative solver stops.
struct SolverOptions {
    /// The residual to reach. Empty, the default, means 1e-6, and 1e-9 for the eigenvector of a
    /// component with fewer than 1,000 vertices. An eigenvalue's error is about the square of the
    /// residual over the gap to the next eigenvalue.
    std::optional<double> tolerance;
    /// The most products with the matrix for one solve. 20,000 by default.
    std::int64_t max_products = 20'000;
};

/// How the bottom eigenpair of the Hermitian Laplacian is found.
struct EigenpairOptions : SolverOptions {
    /// The order q of the root of unity, omega = exp(2 pi i / q); at least 4. Empty, the default,
    /// means the paper's ceil(2 pi k). A larger q wraps round less, and comes nearer to the levels.
    std::optional<int> root_of_unity;
    /// Whether to find the second smallest eigenvalue too, at the cost of a second solve.
    bool second_eigenvalue = false;
};

namespace detail {

inline constexpr double default_tolerance = 1e-6;

inline void check(const SolverOptions& options) {
    require_positive(options.tolerance.value_or(1), "the tolerance");
    require_positive(static_cast<double>(options.max_products), "max_products");
}

/// The limit on products, as far as an Index can count.
inline Index product_limit(const SolverOptions& options) {
    return static_cast<Index>(std::min<std::int64_t>(options.max_products, PTRDIFF_MAX));
}

/// The phase of omega.
inline double edge_angle(int k, std::optional<int> root_of_unity) {
    require(root_of_unity.value_or(4) >= 4,
            {"root_of_unity must be at least 4, not ", root_of_unity.value_or(4)});
    return 2 * pi / (root_of_unity ? *root_of_unity : std::ceil(2 * pi * k));
}

} // namespace detail
} // namespace simpleherm
