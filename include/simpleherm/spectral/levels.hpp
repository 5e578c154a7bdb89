#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/graph/components.hpp>
#include <simpleherm/run_options.hpp>
#include <simpleherm/spectral/solver_options.hpp>

namespace simpleherm {

/// Each vertex's level: the s that minimises the sum over edges u -> v of w (s[v] - s[u] - 1)^2.
///
/// This is the ranking of HodgeRank and SpringRank, and the limit of the eigenvector's phases as
/// omega nears 1. Sources get low levels. Each component has a degree-weighted mean of 0, and a
/// vertex with no edge gets 0. The tolerance bounds, in levels, how far any vertex is from where
/// its own edges would put it.
/// \throws InvalidInput for a bad matrix or option.
/// \throws NotConverged if `options.max_products` is too few, or if the weights span so many orders of
/// magnitude that rounding could move a set of vertices.
template <class Derived>
Eigen::VectorXd levels(const Eigen::EigenBase<Derived>& adjacency, const SolverOptions& options = {},
                       const RunOptions& run = {}) {
    return detail::levels_of(detail::StoredMatrix(adjacency), options, run);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/spectral.hpp>
#endif
