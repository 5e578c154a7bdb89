#pragma once

#include <simpleherm/detail/graph/graph.hpp>

#include <numeric>
#include <vector>

namespace simpleherm::detail {

/// Cuts open a connected, balanced graph whose edges all lead from one layer of a ring to the next,
/// such as a cycle. Returns each vertex's layer, or nothing if there are fewer than three.
///
/// Such a graph has no levels, and its eigenvector may wind round the ring more than once, which
/// would put opposite sides of the ring in one cluster.
inline Buffer<double> ring_layers(const Graph& graph) {
    Buffer<int> depth(graph.size, -1);
    int root = 0;
    while (graph.degree(root) == 0) {
        ++root;
    }
    // Balance makes the graph strongly connected, so its rows alone reach every vertex.
    std::vector<int> queue{root};
    depth[root] = 0;
    int period = 0;
    for (std::size_t next = 0; next < queue.size() && period != 1; ++next) {
        const int u = queue[next];
        graph.for_row(u, [&](int v, double) {
            if (depth[v] < 0) {
                depth[v] = depth[u] + 1;
                queue.push_back(v);
            }
            period = std::gcd(period, depth[u] + 1 - depth[v]);
        });
    }
    constexpr int fewest_layers = 3; // Two layers that send to each other have no order.
    if (period < fewest_layers) {
        return {};
    }
    Buffer<double> layer(graph.size, 0.0);
    for (const int v : queue) {
        layer[v] = (graph.rows->incoming ? period - depth[v] % period : depth[v]) % period;
    }
    return layer;
}

} // namespace simpleherm::detail
