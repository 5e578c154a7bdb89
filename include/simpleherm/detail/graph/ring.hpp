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

/// Cuts open a connected graph whose edges all lead from one layer of a ring to the next, such as a cycle.
/// Returns each vertex's layer, or nothing if there are fewer than three.
///
/// Its eigenvector may wind round the ring more than once, which would put opposite sides in one cluster. A
/// union-find keeps each vertex's depth below its parent, so most other graphs are told within their first
/// few edges.
inline Buffer<double> ring_layers(const Graph& graph) {
    Buffer<int> parent(graph.size);
    std::iota(parent.begin(), parent.end(), 0);
    Buffer<std::int64_t> depth(graph.size, 0);
    const auto root_and_depth = [&](int v) {
        std::int64_t sum = 0;
        for (; parent[v] != v; v = parent[v]) {
            sum += depth[v] += depth[parent[v]];
            parent[v] = parent[parent[v]];
        }
        return std::pair(v, sum);
    };
    RingPeriod period;
    int first = -1; // The first vertex that has an edge is in layer 0.
    for (int u = 0; u < graph.size && (period.layers == 0 || period.is_ring()); ++u) {
        first = first < 0 && graph.degree(u) > 0 ? u : first;
        graph.for_row(u, [&](int v, double w) {
            const auto [tail_root, tail] = root_and_depth(graph.rows->edge(u, v, w).from);
            const auto [head_root, head] = root_and_depth(graph.rows->edge(u, v, w).to);
            if (tail_root == head_root) {
                period.add_edge(tail, head);
            } else {
                parent[head_root] = tail_root;
                depth[head_root] = tail + 1 - head;
            }
        });
    }
    Buffer<double> layer(period.is_ring() ? graph.size : 0);
    for (int v = 0; v < layer.size(); ++v) {
        layer[v] = graph.degree(v) > 0
                       ? period.layer_at(root_and_depth(v).second - root_and_depth(first).second)
                       : 0;
    }
    return layer;
}

} // namespace simpleherm::detail
