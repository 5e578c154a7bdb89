#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/run_options.hpp>

namespace simpleherm {

/// Cancels opposite edges: entry (u, v) of the result is max(M(u, v) - M(v, u), 0).
///
/// The paper prepares its trade graphs so. Self-loops are dropped.
/// \throws InvalidInput if the matrix is not square or has a bad weight.
template <class Derived>
Adjacency net_flow(const Eigen::EigenBase<Derived>& adjacency, const RunOptions& run = {}) {
    return detail::net_flow_of(detail::StoredMatrix(adjacency), run);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/graph.hpp>
#endif
