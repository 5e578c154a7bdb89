#pragma once

#include <simpleherm/detail/api/hermitian_problem.hpp>
#include <simpleherm/spectral/eigenpair.hpp>
#include <simpleherm/spectral/hermitian_laplacian.hpp>

namespace simpleherm {

/// The `count` smallest eigenvalues of a Hermitian matrix, each as often as it occurs, and their
/// eigenvectors. Spectra's implicitly restarted Lanczos method finds them.
///
///     const Eigenpairs<double> bottom = bottom_eigenpairs(hermitian_laplacian(adjacency, Charge(0.25)), 8);
///
/// \param matrix Any Eigen sparse matrix or expression, complex or real, in `float` or `double`, with both
/// its triangles. Or an operator in Spectra's style: an object with `rows()`, `cols()` and a const
/// `perform_op(const Scalar* x, Scalar* y)` that writes y = A x. It is called on the caller's thread alone.
/// \param count From 1 to the count of rows.
/// \param options Every residual is at most the tolerance. The default one shrinks with a matrix whose norm
/// is under 1, and stays above the rounding of a product: 4e-6 times the norm in `float`. \param run The
/// seed, the threads and the progress callback. \return Eigenpairs in the matrix's own precision. Spectra's
/// basis is kept in `double` either way. \throws InvalidInput unless the matrix is square, finite and
/// Hermitian, or for a bad count or option. \throws NotConverged if a true residual does not reach the
/// tolerance.
template <class Matrix>
auto bottom_eigenpairs(const Matrix& matrix, Eigen::Index count, const SolverOptions& options = {},
                       const RunOptions& run = {}) {
    using Real = typename Eigen::NumTraits<detail::ScalarOf<Matrix>>::Real;
    const auto found = detail::solve_hermitian(matrix, count, options, run);
    return Eigenpairs<Real>{found.values.template cast<Real>(),
                            found.vectors.template cast<std::complex<Real>>(),
                            found.residuals.template cast<Real>()};
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/eigenpairs.hpp>
#endif
