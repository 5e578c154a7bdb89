#pragma once

#include <simpleherm/baselines/baseline.hpp>
#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/graph/net_flow.hpp>
#include <simpleherm/spectral/embedding.hpp>

namespace simpleherm {

/// Herm-RW, one of the paper's baselines: k-means on the top ceil(k / 2) eigenvectors of the random
/// walk on the Hermitian matrix i (M - M^T). It finds lopsided cuts, whether or not they form a chain.
/// \throws InvalidInput for a bad matrix, k or option.
/// \throws NotConverged if the eigenvectors do not reach the tolerance.
template <class Derived>
Chain herm_rw(const Eigen::EigenBase<Derived>& adjacency, int k, const BaselineOptions& options = {}) {
    return detail::herm_rw_of(detail::StoredMatrix(adjacency), k, options);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/baselines.hpp>
#endif
