#pragma once

#include <simpleherm/detail/graph/pair_sample.hpp>

namespace simpleherm::detail {

/// An estimate of how much random directions would explain, made without a solve.
///
/// The exact mean is the sum over pairs of (net weight)^2 times their effective resistance, over the
/// total weight. A resistance is close to 1 / d(u) + 1 / d(v) (von Luxburg, Radl and Hein, JMLR 15, 2014).
struct ChanceEstimate {
    double netted = 0;
    double unnetted = 0;       ///< As if no edge were returned, which can only be more.
    double error = 0;          ///< The standard error of either, where edges were sampled.
    double heaviest_share = 0; ///< Of the total weight, that of the heaviest edge.
    double unweighted = 0;     ///< The same with equal weights, by Foster's theorem: vertices over edges.
};

/// The weighted moments of an edge's netted and unnetted terms.
using ChanceSums = std::array<double, 6>;

/// Adds an edge of weight w, which is returned with weight `back` and stands for `mass` of the weight.
inline void add_chance_terms(double w, double back, double resistance, double mass, double* sums) {
    const double netted = (w - back) * ((w - back) / (w + back)) * resistance;
    const double unnetted = w * resistance;
    const ChanceSums terms{1, netted, unnetted, netted * netted, netted * unnetted, unnetted * unnetted};
    for (std::size_t i = 0; i < terms.size(); ++i) {
        sums[i] += mass * terms[i];
    }
}

/// `step` is the weight between two samples.
inline ChanceEstimate estimate_from(const ChanceSums& sums, double step, bool is_uniform, double unweighted) {
    const auto [mass, netted, unnetted, netted_squares, products, unnetted_squares] = sums;
    ChanceEstimate estimate{netted / mass, unnetted / mass};
    double variance = std::max(netted_squares, unnetted_squares) / mass - std::pow(estimate.unnetted, 2);
    if (is_uniform) { // The unnetted mean is known, so only the ratio is estimated.
        const double ratio = netted / unnetted;
        estimate.unnetted = unweighted;
        estimate.netted = ratio * estimate.unnetted;
        variance = (netted_squares - 2 * ratio * products + ratio * ratio * unnetted_squares) / mass;
    }
    estimate.error = std::sqrt(std::max(0.0, variance) * step / mass);
    estimate.unweighted = unweighted;
    return estimate;
}

/// The means of both terms, and their errors, over such a sample.
inline ChanceEstimate sample_chance(const Graph& graph, double step) {
    ChanceSums sums{};
    sum_chunks(graph.size, graph.threads, sums.size(), sums.data(),
               [&](Index first, Index end, double* part) {
                   for_sampled_entries(graph, step, first, end, [&](int u, Index at, double mass) {
                       const int v = graph.rows->other[at];
                       add_chance_terms(graph.weight(at), stored_weight(graph, v, u),
                                        1 / graph.degree(u) + 1 / graph.degree(v), mass, part);
                   });
               });
    return estimate_from(sums, step, graph.uniform, 1.0 * graph.active / static_cast<double>(graph.edges));
}

inline ChanceEstimate estimate_chance(const Graph& graph) {
    constexpr Index most_exact_edges = 2048; // Fewer cost no more than a sample.
    constexpr double first_samples = 512;
    constexpr double wanted_error = 0.04;   // Of the estimate, whose own formula is no better.
    constexpr double edges_per_sample = 32; // A sample is a search, so more would cost more than a product.
    const double weight = volume_of(graph) / 2;
    ChanceEstimate estimate =
        sample_chance(graph, graph.edges <= most_exact_edges ? 0 : weight / first_samples);
    const double shortfall = estimate.error / std::max(wanted_error * estimate.netted, rounding);
    const double samples =
        std::min(first_samples * shortfall * shortfall, static_cast<double>(graph.edges) / edges_per_sample);
    if (samples > 2 * first_samples) {
        estimate = sample_chance(graph, weight / samples);
    }
    estimate.heaviest_share = graph.heaviest / weight;
    return estimate;
}

} // namespace simpleherm::detail
