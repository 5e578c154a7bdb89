#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/spectral/eigenpair.hpp>
#include <simpleherm/spectral/hermitian_laplacian.hpp>
#include <simpleherm/spectral/levels.hpp>

namespace simpleherm {

/// The bottom eigenpair of hermitian_laplacian(adjacency, k), found without forming that matrix.
///
/// On a graph that is not connected, the vector lies on the one component with the least eigenvalue.
/// \throws InvalidInput for a bad matrix, k or option.
/// \throws NotConverged if the true residual does not reach the tolerance.
template <class Derived>
Eigenpair bottom_eigenpair(const Eigen::EigenBase<Derived>& adjacency, int k,
                           const EigenpairOptions& options = {}, const RunOptions& run = {}) {
    return detail::bottom_eigenpair_of(detail::StoredMatrix(adjacency), k, options, run);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/spectral.hpp>
#endif
