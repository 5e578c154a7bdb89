#pragma once

#include <simpleherm/detail/graph/graph.hpp>

#include <vector>

namespace simpleherm::detail {

/// A number that the vertices of each strongly connected component share, by Tarjan's depth-first search
/// (SIAM J. Comput. 1, 1972). The path is a stack of its own, so it may be as long as the graph. Turning
/// every edge round changes no component, so the rows serve whichever way they are stored.
inline Buffer<int> strong_components(const Graph& graph) {
    struct Step {
        int vertex;
        int number; ///< In the order of discovery.
        Index next; ///< Its next entry.
    };
    constexpr int unseen = -1;
    const Rows& rows = *graph.rows;
    // First the least number that a vertex reaches, and then its component's, which counts down from above
    // those.
    Buffer<int> low(graph.size, unseen);
    std::vector<Step> path;
    std::vector<int> open;
    int component = graph.size;
    const auto enter = [&](int v) {
        path.push_back({v, low[v] = static_cast<int>(open.size()), rows.start[v]});
        open.push_back(v);
    };
    for (int root = 0; root < graph.size; ++root) {
        if (low[root] == unseen) {
            enter(root);
        }
        while (!path.empty()) {
            auto& [v, number, at] = path.back();
            for (; at < rows.start[v + 1] && (graph.weight(at) == 0 || low[rows.other[at]] != unseen); ++at) {
                low[v] = graph.weight(at) == 0 ? low[v] : std::min(low[v], low[rows.other[at]]);
            }
            if (at < rows.start[v + 1]) {
                enter(rows.other[at]);
                continue;
            }
            if (low[v] == number) {
                std::for_each(open.begin() + number, open.end(),
                              [&](int member) { low[member] = component; });
                open.resize(static_cast<std::size_t>(number));
                --component;
            }
            path.pop_back();
        }
    }
    return low;
}

} // namespace simpleherm::detail
