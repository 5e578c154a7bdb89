#pragma once

#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/detail/graph/graph.hpp>

#include <algorithm>

namespace simpleherm::detail {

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

/// The weight of the edge that returns each one of row u: calls `visit(other end, weight, weight back)`.
template <class Visit> void for_returns(const Graph& graph, const Rows& opposite, int u, const Visit& visit) {
    const int* begin = opposite.other + opposite.start[u];
    const int* end = opposite.other + opposite.start[u + 1];
    graph.for_row(u, [&](int v, double w) {
        const int* found = std::lower_bound(begin, end, v);
        visit(v, w, found != end && *found == v ? opposite.weight[found - opposite.other] : 0);
    });
}

} // namespace simpleherm::detail
