#pragma once

#include <Eigen/Core>

#include <complex>
#include <cstdint>
#include <limits>

namespace simpleherm {

/// The smallest eigenvalue of the Hermitian Laplacian, and its vector.
struct Eigenpair {
    double eigenvalue = 0;        ///< lambda_1.
    Eigen::VectorXcd eigenvector; ///< f_1, of unit length. Its overall phase is arbitrary.
    /// lambda_2, or NaN unless EigenpairOptions::second_eigenvalue asked for it.
    double second_eigenvalue = std::numeric_limits<double>::quiet_NaN();
    double residual = 0;       ///< The length of L f - lambda f, computed after the solve.
    std::int64_t products = 0; ///< Products with the matrix, and solves with its factor.
};

} // namespace simpleherm
