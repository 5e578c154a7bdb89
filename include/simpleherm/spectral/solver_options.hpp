#pragma once

#include <simpleherm/error.hpp>

#include <Eigen/Core>

#include <complex>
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
    /// The order of the root of unity omega, which is 1 over the charge; at least 4. Empty, the default,
    /// means the paper's ceil(2 pi k). A larger order wraps round less, and comes nearer to the levels.
    std::optional<int> root_of_unity;
    /// Whether to find the second smallest eigenvalue too, at the cost of a second solve.
    bool second_eigenvalue = false;
    /// A guess at the eigenvector, such as Eigenpair::eigenvector of a similar graph. A good one saves
    /// products; its length and phase do not matter. Empty, the default, starts from sqrt(degree).
    Eigen::VectorXcd start = {};
};

} // namespace simpleherm
