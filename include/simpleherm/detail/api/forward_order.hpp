#pragma once

#include <simpleherm/detail/cluster/sifting.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/graph/strong_components.hpp>
#include <simpleherm/forward_order.hpp>

#include <queue>

// The body of forward_order. Only an edge within a strongly connected component lies on a cycle. Sifting
// chooses which of those to drop, and Kahn's algorithm then orders what is left.

namespace simpleherm::detail {

/// Kahn's algorithm on the edges that `is_kept`, for a graph whose rows list the edges that leave. A scan
/// takes the vertices in `order`, and those that had to wait come from a heap.
template <class IsKept>
Eigen::VectorXi topological_ranks(const Graph& graph, const Buffer<int>& order, const IsKept& is_kept) {
    Buffer<int> waiting(graph.size, 0);
    for (int u = 0; u < graph.size; ++u) {
        graph.for_row(u, [&](int v, double) { waiting[v] += is_kept(u, v) ? 1 : 0; });
    }
    Eigen::VectorXi rank =
        Eigen::VectorXi::Constant(graph.size, graph.size); // Once passed, its turn at first.
    std::priority_queue<int, std::vector<int>, std::greater<>> ready;
    for (int turn = 0, next = 0; turn < graph.size; ++turn) {
        rank[order[turn]] = turn;
        if (waiting[order[turn]] == 0) {
            ready.push(turn);
        }
        while (!ready.empty()) {
            const int u = order[ready.top()];
            ready.pop();
            rank[u] = next++;
            graph.for_row(u, [&](int v, double) {
                const int count = is_kept(u, v) ? 1 : 0;
                if ((waiting[v] -= count) == 0 && count > 0 && rank[v] <= turn) {
                    ready.push(rank[v]);
                }
            });
        }
    }
    return rank;
}

SIMPLEHERM_INLINE ForwardOrder forward_order_of(StoredMatrix matrix, const Eigen::VectorXd& position,
                                                const RunOptions& run) {
    const Graph graph = with_outgoing_rows(inspect_in_place(std::move(matrix), run));
    require(position.size() == graph.size,
            {"given ", position.size(), " {position|positions} for ", graph.size, " {vertex|vertices}"});
    require(std::all_of(position.begin(), position.end(), is_finite), {"a position is not finite"});
    std::vector<std::pair<double, int>> sorted(static_cast<std::size_t>(graph.size));
    for (int v = 0; v < graph.size; ++v) {
        sorted.data()[v] = {position[v], v};
    }
    std::sort(sorted.begin(), sorted.end());
    const Buffer<int> component = strong_components(graph);
    Buffer<int> order(graph.size);
    Buffer<Place> place(graph.size);
    for (int i = 0; i < graph.size; ++i) {
        order[i] = sorted.data()[i].second;
        place[order[i]] = {static_cast<double>(i), component[order[i]]};
    }
    Sifter(graph, place).sift(run);

    ForwardOrder found;
    found.rank = topological_ranks(graph, order, [&](int u, int v) {
        return place[u].component != place[v].component || place[u].at < place[v].at;
    });
    for (int u = 0; u < graph.size; ++u) {
        graph.for_row(u, [&](int v, double w) {
            if (found.rank[u] > found.rank[v]) {
                found.feedback_edges.push_back({u, v, w * graph.unit});
            }
        });
    }
    if (!graph.uniform) {
        std::stable_sort(found.feedback_edges.begin(), found.feedback_edges.end(),
                         [](const Edge& a, const Edge& b) { return a.weight > b.weight; });
    }
    return found;
}

} // namespace simpleherm::detail
