#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/graph/adjacency.hpp>
#include <simpleherm/run_options.hpp>

#include <vector>

namespace simpleherm {

/// An order of the vertices that sends most of the weight forward.
struct ForwardOrder {
    Eigen::VectorXi rank; ///< Each vertex's place in it, from 0.
    /// The edges that still point back, heaviest first. Each lies on a cycle, and without them no cycle is
    /// left. So there are none if the graph is acyclic.
    std::vector<Edge> feedback_edges;
};

/// The edges to cut so that no cycle is left: a small feedback arc set. Finding the lightest is NP-hard, so
/// this is a local search within each strongly connected component, from the order of the positions.
///
///     for (const Edge& edge : forward_order(imports, simple_herm(imports).position).feedback_edges) ...
///
/// Among the vertices whose other edges allow it, the one of least position comes next. So an acyclic graph
/// gets a topological order that follows the positions. Self-loops are ignored, and repeated entries add up.
/// \throws InvalidInput for a bad matrix, or unless there is one finite position for each vertex.
template <class Derived>
ForwardOrder forward_order(const Eigen::EigenBase<Derived>& adjacency, const Eigen::VectorXd& position,
                           const RunOptions& run = {}) {
    return detail::forward_order_of(detail::StoredMatrix(adjacency), position, run);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/forward_order.hpp>
#endif
