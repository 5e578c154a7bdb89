#pragma once

#include <simpleherm/detail/graph/inspect.hpp>

namespace simpleherm {
namespace detail {

/// Calls `visit` on each pair's surplus, in the graph's unit.
inline void for_net_edges(const Graph& graph, const Rows& opposite, EdgeVisitor visit) {
    Buffer<double> along(graph.size, 0.0);
    Buffer<double> against(graph.size, 0.0);
    for (int u = 0; u < graph.size; ++u) {
        graph.for_row(u, [&](int v, double w) { along[v] += w; });
        for (Index at = opposite.start[u]; at < opposite.start[u + 1]; ++at) {
            against[opposite.other[at]] += opposite.weight[at];
        }
        graph.for_row(u, [&](int v, double) {
            const double surplus = std::exchange(along[v], 0) - against[v];
            if (surplus > 0) {
                visit(graph.rows->edge(u, v, surplus));
            }
        });
        for (Index at = opposite.start[u]; at < opposite.start[u + 1]; ++at) {
            against[opposite.other[at]] = 0;
        }
    }
}

inline Adjacency net_adjacency(const Graph& graph) {
    const Rows opposite = opposite_rows(graph);
    const auto list = [&](EdgeVisitor visit) { for_net_edges(graph, opposite, visit); };
    return to_adjacency(gather_rows(graph.size, list), graph.unit);
}

} // namespace detail

/// Cancels opposite edges: entry (u, v) of the result is max(M(u, v) - M(v, u), 0).
///
/// The paper prepares its trade graphs so. Self-loops are dropped.
/// \throws InvalidInput if the matrix is not square or has a bad weight.
template <class Derived>
Adjacency net_flow(const Eigen::EigenBase<Derived>& adjacency, const RunOptions& run = {}) {
    return detail::net_adjacency(detail::inspect(detail::StoredMatrix(adjacency), run));
}

} // namespace simpleherm
