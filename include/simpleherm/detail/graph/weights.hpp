#pragma once

#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/product/edge_passes.hpp>
#include <simpleherm/options.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <vector>

// How unequal the weights are, and how to make them less so.

namespace simpleherm::detail {

struct WeightMoments {
    double count = 0;
    double sum = 0;
    double squares = 0;

    /// Kish's design effect: how many edges it takes to say as much as one would if all were equal.
    [[nodiscard]] double design_effect() const { return count * (squares / sum) / sum; }
};

inline WeightMoments weight_moments(const Graph& graph) {
    const auto edges = static_cast<double>(graph.edges);
    if (graph.uniform) {
        return {edges, edges, edges};
    }
    const auto [sum, squares] = sum_each(graph.size, graph.threads, [&](Index u) {
        std::array<double, 2> sums{};
        graph.for_row(static_cast<int>(u), [&](int, double w) { sums = {sums[0] + w, sums[1] + w * w}; });
        return sums;
    });
    return {edges, sum, squares};
}

/// The upper median of the weights.
inline double median_weight(const Graph& graph) {
    std::vector<double> weights;
    weights.reserve(static_cast<std::size_t>(graph.edges));
    graph.for_edges([&](const Edge& edge) { weights.push_back(edge.weight); });
    const auto middle = weights.begin() + (weights.end() - weights.begin()) / 2;
    std::nth_element(weights.begin(), middle, weights.end());
    return weights.empty() ? 1 : *middle;
}

/// What an edge counts for under a Weighting.
struct WeightRule {
    Weighting weighting = Weighting::as_given;
    double median = 1;

    double operator()(double weight) const {
        switch (weighting) {
        case Weighting::uniform: return 1;
        case Weighting::logarithmic: return std::max(std::log1p(weight / median), least_weight);
        default: return weight;
        }
    }
};

inline Graph with_weighting(const Graph& graph, Weighting weighting) {
    if (weighting == Weighting::as_given || graph.uniform) {
        return graph;
    }
    return reweighted(graph,
                      WeightRule{weighting, weighting == Weighting::logarithmic ? median_weight(graph) : 1});
}

/// Takes logarithms until the weights vary no more than counts do. A Poisson model would read one edge
/// of weight 1,000 as 1,000 witnesses, and spend its blocks on a few such edges.
inline Graph with_damped_weights(Graph graph) {
    constexpr double design_effect_of_counts = 2; // Geometric counts, the most unequal common kind, reach it.
    constexpr int most_rounds = 4;                // Enough for any ratio that a double can hold.
    graph.may_copy = false;                       // Most fits end after a step or two, which repay no layout.
    for (int round = 0; round < most_rounds && graph.edges > 0 &&
                        weight_moments(graph).design_effect() > design_effect_of_counts;
         ++round) {
        // A round keeps the order of the weights, and takes their median to log 2.
        const double median = round == 0 ? median_weight(graph) : std::log(2.0) / graph.unit;
        graph = reweighted(graph, WeightRule{Weighting::logarithmic, median});
    }
    return graph;
}

/// Sets `values[v]` to NaN for each vertex that has more than 1 / `count` of its weight on one edge.
inline void drop_thin_vertices(const Graph& graph, double count, Buffer<double>& values) {
    Buffer<double> most(graph.size); // What one edge may weigh.
    const auto is_thin = std::make_unique<std::atomic<bool>[]>(static_cast<std::size_t>(graph.size));
    for_each_index(graph.size, graph.threads, [&](Index v) {
        const bool is_light = graph.degree(v) < count * graph.lightest;
        is_thin.get()[v].store(is_light, std::memory_order_relaxed);
        most[v] = is_light ? unbounded : graph.degree(v) / count;
    });
    if (!graph.uniform) {
        for_edges_together(graph, [thin = is_thin.get(), limit = most.data()](int u, int v, double w) {
            for (const int end : {u, v}) {
                if (w > limit[end]) {
                    thin[end].store(true, std::memory_order_relaxed);
                }
            }
        });
    }
    for_each_index(graph.size, graph.threads, [&](Index v) {
        values[v] = is_thin.get()[v].load(std::memory_order_relaxed) ? not_a_number : values[v];
    });
}

} // namespace simpleherm::detail
