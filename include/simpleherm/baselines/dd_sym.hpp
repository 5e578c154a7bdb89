#pragma once

#include <simpleherm/baselines/baseline.hpp>
#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/graph/net_flow.hpp>
#include <simpleherm/spectral/embedding.hpp>

namespace simpleherm {

/// DD-SYM as the paper defines it: k-means on the top k eigenvectors of the random walk on
/// M^T M + M M^T, which is never formed. It groups vertices that share their sources and targets.
/// \throws InvalidInput for a bad matrix, k or option.
/// \throws NotConverged if the eigenvectors do not reach the tolerance.
template <class Derived>
Chain dd_sym(const Eigen::EigenBase<Derived>& adjacency, int k, const BaselineOptions& options = {}) {
    return detail::dd_sym_of(detail::StoredMatrix(adjacency), k, options);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/baselines.hpp>
#endif
