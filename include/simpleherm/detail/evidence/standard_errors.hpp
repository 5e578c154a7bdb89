#pragma once

#include <simpleherm/detail/base/team.hpp>
#include <simpleherm/detail/graph/components.hpp>
#include <simpleherm/detail/solve/batch.hpp>

#include <Eigen/Core>

// Levels are a least-squares fit to "each edge climbs by 1", so they have standard errors as any regression
// does. If every edge's climb has noise of variance 1, the levels have the covariance L+ B' W^2 B L+, where
// L+ is the pseudo-inverse of the Laplacian and B the incidence matrix (the sandwich estimator). Most of its
// diagonal comes from a vertex's own edges, which one pass gives. The rest is found by adding random noise
// and solving.

namespace simpleherm::detail {

/// How much each level would vary if every edge's climb had noise of variance 1.
struct LevelNoise {
    explicit LevelNoise(Index size)
        : squares(size, 0.0), edges(Eigen::VectorXi::Zero(size)), in_largest(size) {}

    void add(Index u, Index v, double weight) {
        for (const Index end : {u, v}) {
            squares[end] += weight * weight;
            ++edges[end];
        }
    }

    Buffer<double>
        squares; ///< The sum of the squares of its own edges' weights. Over degree^2, that is their share.
    Eigen::VectorXi edges;
    Eigen::Array<bool, Eigen::Dynamic, 1> in_largest;
    Buffer<double> from_afar = {}; ///< The variance that all other edges add. Empty if it was not sought.
    double explained = 0;          ///< With that, the share of such noise that levels explain.
};

inline LevelNoise own_noise(const Graph& graph, const ComponentMap& map) {
    LevelNoise noise(graph.size);
    for (int u = 0; u < graph.size; ++u) {
        noise.in_largest[u] = graph.degree(u) > 0 && map.is_in_largest(u);
        if (graph.uniform) {
            noise.edges[u] = static_cast<int>(noise.squares[u] = graph.degree(u));
        } else {
            graph.for_row(u, [&](int v, double w) { noise.add(u, v, w); });
        }
    }
    return noise;
}

/// Each vertex's net inflow when the edge u -> v weighs w a(u) b(v), for random signs a and b. Any two edges'
/// signs are then independent, which is all that a variance needs, and two products replace a coin for each
/// edge.
inline Buffer<Batch> random_inflow(const Graph& graph, std::uint64_t seed, int batch) {

    const std::uint64_t key = Random(seed, noise_stream).bits() + mix(static_cast<std::uint64_t>(batch));
    const auto as_tail = [=](Index v) { return signs_of(mix(key + static_cast<std::uint64_t>(v))); };
    const auto as_head = [=](Index v) { return signs_of(mix(key + static_cast<std::uint64_t>(v)) >> 8U); };
    Buffer<Batch> inflow(graph.size);
    Product<double, batch_width> product(graph);
    product(as_tail, [&](Index v, const Batch&, const Batch& in) {
        inflow[v] = as_head(v) * in;
        return 0.0;
    });
    product(as_head, [&](Index v, const Batch& out, const Batch&) {
        inflow[v] = inflow[v] - as_tail(v) * out;
        return 0.0;
    });
    return inflow;
}

/// Adds one batch's share of `from_afar`: the squares of the shifts, less those that own edges alone would
/// cause.
inline void add_draws(const Subgraph& subgraph, LevelSolver& solver, Buffer<Batch> inflow, double share,
                      LevelNoise& noise) {
    const Graph& graph = subgraph.graph;
    const auto square_of = [](const Batch& row, double unit, const BatchSums& origin) {
        double sum = 0;
        for (std::size_t j = 0; j < origin.size(); ++j) {
            sum += (row.at[j] / unit - origin[j]) * (row.at[j] / unit - origin[j]);
        }
        return sum;
    };
    for_each_index(graph.size, graph.threads, [&](Index v) {
        noise.from_afar[v] -= graph.degree(v) > 0 ? share * square_of(inflow[v], graph.degree(v), {}) : 0;
    });
    const Batch shares = solve_batch(solver, inflow, {LevelGoal::Use::noise});
    for (const double explained : shares.at) {
        noise.explained += is_finite(explained) ? share * explained : 0;
    }
    // Positions are centred in each component, so the shifts must be.
    const auto component = [&](Index v) {
        return subgraph.map.count > 1 ? std::max(0, subgraph.map.of[v]) : 0;
    };
    Buffer<BatchSums> mean(subgraph.map.count, {});
    Buffer<double> volume(subgraph.map.count, tiny);
    for (Index v = 0; v < graph.size; ++v) {
        const double step = graph.degree(v) / (volume[component(v)] += graph.degree(v));
        for (std::size_t j = 0; j < batch_width; ++j) {
            mean[component(v)][j] += step * (inflow[v].at[j] - mean[component(v)][j]);
        }
    }
    for_each_index(graph.size, graph.threads, [&](Index v) {
        noise.from_afar[v] += share * square_of(inflow[v], 1, mean[component(v)]);
    });
}

/// Adds the noise from beyond each vertex's own edges, by about this many draws.
inline void add_far_noise(const Subgraph& subgraph, LevelSolver& solver, int draws, std::uint64_t seed,
                          LevelNoise& noise) {
    const Graph& graph = subgraph.graph;
    const int batches = draws > 0 ? (draws - 1) / batch_width + 1 : 0;
    noise.from_afar = Buffer<double>(batches > 0 ? graph.size : 0, 0.0);
    for (int batch = 0; batch < batches; ++batch) {
        add_draws(subgraph, solver, random_inflow(graph, seed, batch), 1.0 / batch_width / batches, noise);
    }
}

/// Scales the noise by the variance of an edge's climb: what the levels leave unexplained, over the share of
/// the degrees of freedom that they leave. One coin's worth of doubt is added, so that a forest, which fits
/// any directions exactly, does not seem exact.
inline Eigen::VectorXd standard_errors(const LevelNoise& noise, const Degrees& degrees, double explained,
                                       const Team& team) {
    const auto own = [&](Index v) { return degrees[v] > 0 ? noise.squares[v] / degrees[v] / degrees[v] : 0; };
    const auto [volume, squares, by_degrees] = team.sum_each(degrees.size(), [&](Index v) {
        return std::array<double, 3>{degrees[v], own(v) * degrees[v] * degrees[v], own(v) * degrees[v]};
    });
    const bool is_whole = noise.from_afar.size() > 0;
    const double used_up = std::min(1.0, is_whole ? noise.explained : 2 * by_degrees / volume);
    const double observations = volume / squares * volume / 2; // Kish's effective count.
    const double variance =
        std::min(1.0, ((1 - explained) * observations + 1) / ((1 - used_up) * observations + 1));
    Eigen::VectorXd errors(degrees.size());
    for_each_index(degrees.size(), team.threads, [&](Index v) {
        errors[v] = degrees[v] > 0
                        ? std::sqrt(variance * (own(v) + (is_whole ? std::max(0.0, noise.from_afar[v]) : 0)))
                        : 0;
    });
    return errors;
}

} // namespace simpleherm::detail
