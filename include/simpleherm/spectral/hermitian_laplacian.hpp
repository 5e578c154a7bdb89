#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/run_options.hpp>
#include <simpleherm/spectral/solver_options.hpp>

#include <complex>
#include <vector>

namespace simpleherm {

/// The normalised Hermitian Laplacian L = I - D^(-1/2) (omega M + conj(omega) M^T) D^(-1/2), as an
/// explicit matrix. The solvers never form it; it is here for your own analysis.
///
/// omega is the root of unity of order `root_of_unity`, by default ceil(2 pi k). A vertex with no
/// edge has 1 on the diagonal.
/// \throws InvalidInput for a bad matrix, k or root.
template <class Derived>
Eigen::SparseMatrix<std::complex<double>> hermitian_laplacian(const Eigen::EigenBase<Derived>& adjacency,
                                                              int k, std::optional<int> root_of_unity = {},
                                                              const RunOptions& run = {}) {
    // The dependent type keeps Eigen's complex matrices out of programs that never call this.
    using Complex = std::conditional_t<true, std::complex<double>, Derived>;
    const auto terms = detail::laplacian_entries(detail::StoredMatrix(adjacency), k, root_of_unity, run);
    Eigen::SparseMatrix<Complex> laplacian(adjacency.rows(), adjacency.rows());
    laplacian.setFromTriplets(terms.begin(), terms.end());
    return laplacian;
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/spectral.hpp>
#endif
