#pragma once

#include <simpleherm/detail/graph/graph.hpp>

#include <numeric>
#include <vector>

namespace simpleherm::detail {

/// The count of layers in a ring: the greatest common divisor of the lengths of its cycles. It is learnt
/// from the depths that any search gives the two ends of each edge.
struct RingPeriod {
    std::int64_t layers = 0;

    void add_edge(std::int64_t tail_depth, std::int64_t head_depth) {
        layers = std::gcd(layers, tail_depth + 1 - head_depth);
    }
    void add(const RingPeriod& part) { layers = std::gcd(layers, part.layers); }

    /// Two layers that send to each other have no order.
    [[nodiscard]] bool is_ring() const { return layers > 2; }

    [[nodiscard]] double layer_at(std::int64_t depth) const {
        return static_cast<double>((depth % layers + layers) % layers);
    }
};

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
    RingPeriod period;
    for (std::size_t next = 0; next < queue.size() && period.layers != 1; ++next) {
        const int u = queue[next];
        graph.for_row(u, [&](int v, double) {
            if (depth[v] < 0) {
                depth[v] = depth[u] + 1;
                queue.push_back(v);
            }
            period.add_edge(depth[u], depth[v]);
        });
    }
    if (!period.is_ring()) {
        return {};
    }
    Buffer<double> layer(graph.size, 0.0);
    for (const int v : queue) {
        layer[v] = period.layer_at(graph.rows->incoming ? -depth[v] : depth[v]);
    }
    return layer;
}

} // namespace simpleherm::detail
