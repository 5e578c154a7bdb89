#pragma once

#include <simpleherm/detail/base/team.hpp>
#include <simpleherm/detail/graph/components.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/solve/batch.hpp>

#include <Eigen/Core>

#include <optional>
#include <utility>

// Levels are a least-squares fit to "each edge climbs by 1", so they have standard errors as any regression
// does. If every edge's climb has noise of variance 1, the levels have the covariance L+ B' W^2 B L+, where
// L+ is the pseudo-inverse of the Laplacian and B the incidence matrix (the sandwich estimator). Most of its
// diagonal comes from a vertex's own edges, which one pass gives. The rest is found by adding random noise
// and solving. Where a weight counts contests, an edge's noise has the size sqrt(weight) in place of its
// weight, and the covariance is L+ itself.

namespace simpleherm::detail {

/// How much each level would vary if every edge's climb had noise of variance 1.
struct LevelNoise {
    explicit LevelNoise(Index size)
        : squares(size, 0.0), edges(Eigen::VectorXi::Zero(size)), in_largest(size), component(size) {}

    /// The variance of the pull of an edge of this weight.
    [[nodiscard]] double variance_of(double weight) const { return weight * contest.value_or(weight); }

    void set_components(const Degrees& degrees, const ComponentMap& map) {
        for (Index v = 0; v < degrees.size(); ++v) {
            in_largest[v] = degrees[v] > 0 && map.is_in_largest(v);
            component[v] = map.count > 1 ? map.of[v] : 0;
        }
    }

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
    Eigen::VectorXi component;
    std::optional<double> contest = {}; ///< The weight of one, if weights count them.
    Buffer<double> widest_draw = {};    ///< The shifts in the draw that moved the levels most.
    double widest_square = 0;
    Buffer<double> from_afar = {}; ///< The variance that all other edges add. Empty if it was not sought.
    double explained = 0;          ///< With that, the share of such noise that levels explain.
};

inline LevelNoise own_noise(const Graph& graph, const ComponentMap& map) {
    LevelNoise noise(graph.size);
    noise.set_components(*graph.degrees, map);
    for (int u = 0; u < graph.size; ++u) {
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

/// Centring takes this much off the shift that a vertex's own contests cause. With it, own edges give the
/// exact error in a round robin, and a lower bound in any league.
inline double after_centring(const LevelNoise& noise, double degree, double volume) {
    return noise.contest ? 1 - degree / volume : 1;
}

/// Keeps the column whose centred shifts are the greatest so far.
template <class Shift> void keep_widest_draw(const Graph& graph, const Shift& shift, LevelNoise& noise) {
    const BatchSums squares = sum_each(graph.size, graph.threads, [&](Index v) {
        BatchSums own{};
        for (std::size_t j = 0; j < own.size(); ++j) {
            own[j] = graph.degree(v) * shift(v, j) * shift(v, j);
        }
        return own;
    });
    const auto widest =
        static_cast<std::size_t>(std::max_element(squares.begin(), squares.end()) - squares.begin());
    if (noise.widest_draw.size() == 0 || squares[widest] > noise.widest_square) {
        noise.widest_square = squares[widest];
        noise.widest_draw = Buffer<double>(graph.size);
        for_each_index(graph.size, graph.threads, [&](Index v) { noise.widest_draw[v] = shift(v, widest); });
    }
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
    for_each_index(graph.size, graph.threads, [&, whole = volume_of(graph)](Index v) {
        const double degree = graph.degree(v);
        noise.from_afar[v] -=
            degree > 0 ? share * square_of(inflow[v], degree / after_centring(noise, degree, whole), {}) : 0;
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
    keep_widest_draw(
        graph, [&](Index v, std::size_t j) { return inflow[v].at[j] - mean[component(v)][j]; }, noise);
}

/// Adds the noise from beyond each vertex's own edges, by about this many draws.
inline void add_far_noise(const Subgraph& subgraph, LevelSolver& solver, int draws, std::uint64_t seed,
                          LevelNoise& noise) {
    const Graph& graph = subgraph.graph;
    const int batches = draws > 0 ? (draws - 1) / batch_width + 1 : 0;
    noise.from_afar = Buffer<double>(batches > 0 ? graph.size : 0, 0.0);
    const Graph noisy = noise.contest && batches > 0
                            ? reweighted(graph, [&](double w) { return std::sqrt(noise.variance_of(w)); })
                            : graph;
    for (int batch = 0; batch < batches; ++batch) {
        Buffer<Batch> inflow = random_inflow(noisy, seed, batch);
        if (noise.contest) {
            for_each_index(graph.size, graph.threads, [&](Index v) { inflow[v] = noisy.unit * inflow[v]; });
        }
        add_draws(subgraph, solver, std::move(inflow), 1.0 / batch_width / batches, noise);
    }
}

/// Scales the noise by the variance of a climb: (n (1 - explained) + 1) / (n - p + 1), for n observations of
/// which the levels use up p. The added 1 keeps a forest, which fits any directions exactly, from seeming
/// exact. `free_levels` is the count of vertices less that of components.
inline Eigen::VectorXd standard_errors(const LevelNoise& noise, const Degrees& degrees, double explained,
                                       double free_levels, const Team& team) {
    const auto own = [&](Index v) { return degrees[v] > 0 ? noise.squares[v] / degrees[v] / degrees[v] : 0; };
    const auto [volume, squares, by_degrees] = team.sum_each(degrees.size(), [&](Index v) {
        return std::array<double, 3>{degrees[v], own(v) * degrees[v] * degrees[v], own(v) * degrees[v]};
    });
    const bool is_whole = noise.from_afar.size() > 0;
    const double observations = volume / squares * volume / 2; // Kish's effective count.
    const double by_noise = is_whole ? noise.explained : 2 * by_degrees / volume;
    const double used_up = std::min(1.0, noise.contest ? free_levels / observations : by_noise);
    const double variance =
        std::min(1.0, ((1 - explained) * observations + 1) / ((1 - used_up) * observations + 1));
    Eigen::VectorXd errors(degrees.size());
    for_each_index(degrees.size(), team.threads, [&, whole = volume](Index v) {
        const double kept = after_centring(noise, degrees[v], whole);
        const double from_afar = is_whole ? std::max(0.0, noise.from_afar[v]) : 0;
        errors[v] = degrees[v] > 0 ? std::sqrt(variance * (kept * kept * own(v) + from_afar)) : 0;
    });
    return errors;
}

} // namespace simpleherm::detail
