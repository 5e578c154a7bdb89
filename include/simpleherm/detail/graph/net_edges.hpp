#pragma once

#include <simpleherm/detail/graph/graph.hpp>

#include <algorithm>

namespace simpleherm::detail {

/// The weight of the edge that returns each one of row u: calls `visit(other end, weight, weight back)`.
template <class Visit> void for_returns(const Graph& graph, const Rows& opposite, int u, const Visit& visit) {
    const int* begin = opposite.other + opposite.start[u];
    const int* end = opposite.other + opposite.start[u + 1];
    const int* found = begin;
    graph.for_row(u, [&](int v, double w) {
        found = graph.sorted ? std::find_if(found, end, [=](int other) { return other >= v; })
                             : std::lower_bound(begin, end, v);
        visit(v, w, found != end && *found == v ? opposite.weight[found - opposite.other] : 0);
    });
}

/// Calls `visit` on each pair's surplus, in the graph's unit.
inline void for_net_edges(const Graph& graph, const Rows& opposite, EdgeVisitor visit) {
    for (int u = 0; u < graph.size; ++u) {
        for_returns(graph, opposite, u, [&](int v, double w, double back) {
            if (w > back) {
                visit(graph.rows->edge(u, v, w - back));
            }
        });
    }
}

} // namespace simpleherm::detail
