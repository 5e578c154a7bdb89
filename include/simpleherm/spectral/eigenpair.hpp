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

/// The smallest eigenvalues of a Hermitian matrix A, and their vectors. `Real` is `double` or `float`.
template <class Real> struct Eigenpairs {
    Eigen::Matrix<Real, Eigen::Dynamic, 1> values; ///< Ascending, each as often as it occurs.
    /// Orthonormal, with one in each column. Each one's overall phase is arbitrary.
    Eigen::Matrix<std::complex<Real>, Eigen::Dynamic, Eigen::Dynamic> vectors;
    Eigen::Matrix<Real, Eigen::Dynamic, 1>
        residuals; ///< The length of each A f - lambda f, computed after the solve.
};

} // namespace simpleherm
