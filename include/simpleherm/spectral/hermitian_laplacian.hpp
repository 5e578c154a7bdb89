#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/solve/settings.hpp>
#include <simpleherm/run_options.hpp>
#include <simpleherm/spectral/solver_options.hpp>

#include <complex>
#include <vector>

namespace simpleherm {

/// The charge q of a magnetic Laplacian: each edge turns the phase by omega = exp(2 pi i q). A charge of 0
/// ignores the directions, and one of 1/4 sees only the net flows.
struct Charge {
    /// \throws InvalidInput unless the charge is finite.
    explicit Charge(double charge) : q(charge) {
        detail::require(detail::is_finite(charge), {"the charge must be finite, not ", charge});
    }

    double q; ///< In turns.
};

/// The paper's charge for a chain of k clusters: 1 / ceil(2 pi k).
/// \throws InvalidInput if k is below 1.
inline Charge charge_for(int k) { return Charge(1 / detail::root_order(k, {})); }

/// The normalised Hermitian, or magnetic, Laplacian L = I - D^(-1/2) (omega M + conj(omega) M^T) D^(-1/2),
/// where M is the adjacency matrix and D holds each vertex's in-degree plus out-degree.
///
///     const auto laplacian = hermitian_laplacian<float>(adjacency, Charge(0.25));
///
/// Self-loops are ignored, and a vertex with no edge has 1 on the diagonal. Both triangles are stored.
/// \tparam Real `double` or `float`.
/// \throws InvalidInput for a bad matrix.
template <class Real = double, class Derived>
Eigen::SparseMatrix<std::complex<Real>> hermitian_laplacian(const Eigen::EigenBase<Derived>& adjacency,
                                                            Charge charge, const RunOptions& run = {}) {
    static_assert(std::is_floating_point_v<Real>,
                  "write hermitian_laplacian<float> or hermitian_laplacian<double>");
    return detail::matrix_of_terms<std::complex<Real>>(
        adjacency.rows(), detail::laplacian_terms_of(detail::StoredMatrix(adjacency), charge.q, run));
}

/// The same at the paper's charge for k clusters, or at 1 / `root_of_unity` if that is given.
/// \throws InvalidInput for a bad matrix, k or root. Both must be whole numbers, and are not truncated.
template <class Derived>
Eigen::SparseMatrix<std::enable_if_t<std::is_class_v<Derived>, std::complex<double>>>
hermitian_laplacian(const Eigen::EigenBase<Derived>& adjacency, double k,
                    std::optional<double> root_of_unity = {}, const RunOptions& run = {}) {
    for (const double given : {k, root_of_unity.value_or(0)}) {
        detail::require(std::abs(given) <= std::numeric_limits<int>::max() && given == std::floor(given),
                        {"k and root_of_unity are whole numbers, but one is ", given,
                         "; for any other angle, write hermitian_laplacian(adjacency, Charge(q))"});
    }
    return hermitian_laplacian(adjacency, Charge(1 / detail::root_order(k, root_of_unity)), run);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/laplacian.hpp>
#endif
