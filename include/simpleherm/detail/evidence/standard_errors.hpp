#pragma once

#include <simpleherm/detail/base/team.hpp>
#include <simpleherm/detail/graph/components.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/solve/batch.hpp>

#include <Eigen/Core>

#include <optional>
#include <utility>

// Levels are a least-squares fit to "the level rises by 1 along each edge", so they have standard errors as
// any regression does. If every edge's difference in level has noise of variance 1, the levels have the
// covariance L+ B' W^2 B L+, where L+ is the pseudo-inverse of the Laplacian and B the incidence matrix (the
// sandwich estimator). Most of its diagonal comes from a vertex's own edges, which one pass gives. The rest
// is found by adding random noise and solving. Where a weight counts contests, an edge's noise has the size
// sqrt(weight) in place of its weight, and the covariance is L+ itself.

namespace simpleherm::detail {

/// How much each level would vary if every edge's difference in level had noise of variance 1.
struct LevelNoise {
    explicit LevelNoise(Index size)
        : squares(size, 0.0), edges(Eigen::VectorXi::Zero(size)), in_largest(size), component(size) {}

    /// The variance of what an edge of this weight adds to a net inflow.
    [[nodiscard]] double variance_of(double weight) const { return weight * contest.value_or(weight); }

    void set_components(const Degrees& degrees, const ComponentMap& map) {
        for (Index v = 0; v < degrees.size(); ++v) {
            in_largest[v] = degrees[v] > 0 && map.is_in_largest(v);
            component[v] = map.count > 1 ? std::max(0, map.of[v]) : 0;
        }
    }

    void add(Index u, Index v, double weight) {
        for (const Index end : {u, v}) {
            squares[end] += weight * weight;
            ++edges[end];
        }
    }

    /// The sum of the squares of its own edges' weights. Over degree^2, that is their share.
    Buffer<double> squares;
    Eigen::VectorXi edges;
    Eigen::Array<bool, Eigen::Dynamic, 1> in_largest;
    Eigen::VectorXi component;
    std::optional<double> contest = {}; ///< The weight of one, if weights count them.
    /// The variance that all other edges add. Empty if it was not sought, or if a solve failed.
    Buffer<double> from_other_edges = {};
    Buffer<double> explained =
        {}; ///< With that, each vertex's part in the weight of such noise that levels explain.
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
/// signs are then independent, which is all that a variance needs, and two products replace a random sign for
/// each edge.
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

/// Sums the numbers of `terms(v)` in each component, and returns a function from a vertex to its component's
/// sums. Where processes share the graph, all but the largest component are taken together.
template <class Terms> auto sums_by_component(const LevelNoise& noise, const Team& team, const Terms& terms) {
    using Sums = decltype(terms(0));
    constexpr auto width = static_cast<Index>(Sums().size());
    const auto place = [&noise, is_shared = team.parts != nullptr](Index v) -> Index {
        return is_shared ? !noise.in_largest[v] : noise.component[v];
    };
    Buffer<Sums> sums(team.parts != nullptr ? 2 : noise.component.maxCoeff() + 1);
    team.sum_chunks(noise.component.size(), width * sums.size(), sums[0].data(),
                    [&](Index begin, Index end, double* part) {
                        for (Index v = begin; v < end; ++v) {
                            const Sums own = terms(v);
                            std::transform(own.begin(), own.end(), part + width * place(v),
                                           part + width * place(v), std::plus<>());
                        }
                    });
    return [place, all = std::move(sums)](Index v) -> const Sums& { return all[place(v)]; };
}

/// Centring takes this much off the shift that a vertex's own contests cause. With it, own edges give the
/// exact error in a round robin, and a lower bound in any league. `volume` is that of its component.
inline double after_centring(const LevelNoise& noise, double degree, double volume) {
    return noise.contest ? 1 - degree / volume : 1;
}

/// Adds one batch's share of `from_other_edges`: the squares of the shifts, less those that own edges alone
/// would cause. Returns whether the solves converged.
inline bool add_replicates(const Graph& graph, LevelSolver& solver, const Buffer<Batch>& inflow, double share,
                           LevelGoal::Use use, LevelNoise& noise) {
    Buffer<Batch> shift = inflow.copy();
    const Batch shares = solve_batch(solver, shift, {use});
    // Positions are centred in each component, so the shifts must be.
    const auto sums_at = sums_by_component(noise, {graph.threads}, [&](Index v) {
        std::array<double, batch_width + 1> terms{graph.degree(v)};
        std::copy_n((graph.degree(v) * shift[v]).at, batch_width, &terms[1]);
        return terms;
    });
    for_each_index(graph.size, graph.threads, [&](Index v) {
        const auto& sums = sums_at(v);
        for (std::size_t j = 0; j < batch_width && graph.degree(v) > 0; ++j) {
            const double centred = shift[v].at[j] - sums[j + 1] / sums[0];
            const double own =
                inflow[v].at[j] / graph.degree(v) * after_centring(noise, graph.degree(v), sums[0]);
            noise.from_other_edges[v] += share * (centred * centred - own * own);
            noise.explained[v] += share * centred * inflow[v].at[j];
        }
    });
    return std::all_of(shares.at, shares.at + batch_width, is_finite);
}

/// A randomised estimate of the covariance's diagonal, beyond what each vertex's own edges give.
///
/// The solves end once the variances stop changing. That overlooks the shift of a large set which few edges
/// hold, so they go on to the solver's own rule if the graph `is_loose`, or if that costs little.
inline void estimate_diagonal(const Graph& graph, int replicates, bool is_loose, const RunOptions& run,
                              LevelNoise& noise) {
    constexpr Index careful_steps = 100;
    const auto use = is_loose || careful_steps * product_work(graph) < free_work ? LevelGoal::Use::noise
                                                                                 : LevelGoal::Use::variances;
    LevelSolver solver(graph, *graph.degrees, run);
    const int batches = (replicates - 1) / batch_width + 1;
    noise.from_other_edges = Buffer<double>(graph.size, 0.0);
    noise.explained = Buffer<double>(graph.size, 0.0);
    const auto deviation = [&](double w) { return std::sqrt(noise.variance_of(w)); };
    const Graph noisy = noise.contest ? reweighted(graph, deviation) : graph;
    for (int batch = 0; batch < batches && noise.from_other_edges.size() > 0; ++batch) {
        Buffer<Batch> inflow = random_inflow(noisy, run.seed, batch);
        if (noise.contest) {
            for_each_index(graph.size, graph.threads, [&](Index v) { inflow[v] = noisy.unit * inflow[v]; });
        }
        if (!add_replicates(graph, solver, inflow, 1.0 / batch_width / batches, use, noise)) {
            noise.from_other_edges = {};
        }
    }
}

/// Scales the noise by the variance of a difference in level: (n (1 - explained) + 1) / (n - p + 1), for n
/// observations of which the levels use up p. The added 1 keeps a forest, which fits any directions exactly,
/// from seeming exact. Each component has its own variance, so that no other changes its errors.
inline Eigen::VectorXd standard_errors(const LevelNoise& noise, const Degrees& degrees,
                                       const double* position, double explained, const Team& team) {
    const bool is_whole = noise.from_other_edges.size() > 0;
    const auto own = [&](Index v) { return degrees[v] > 0 ? noise.squares[v] / degrees[v] / degrees[v] : 0; };
    const auto fit = [&](Index v) { return (degrees.in[v] - degrees.out[v]) * position[v]; };
    const auto sums_at = sums_by_component(noise, team, [&](Index v) {
        return std::array{degrees[v], own(v) * degrees[v] * degrees[v],
                          is_whole ? noise.explained[v] : own(v) * degrees[v], fit(v),
                          degrees[v] > 0 ? 1.0 : 0.0};
    });
    // What the positions fit adds up to `explained`, but for the stretch of phases and the noise of a sample.
    const auto [all_volume, all_fit] = team.sum_each(degrees.size(), [&](Index v) {
        return std::array{degrees[v], fit(v)};
    });
    const double share_per_fit = all_fit > 0 ? explained * all_volume / all_fit : 0;
    Eigen::VectorXd errors(degrees.size());
    for_each_index(degrees.size(), team.threads, [&](Index v) {
        const auto [volume, squares, by_noise, own_fit, vertices] = sums_at(v);
        const double observations = volume / squares * volume / 2; // Kish's effective count.
        const double used_up =
            std::min(1.0, noise.contest ? (vertices - 1) / observations : 2 * by_noise / volume);
        const double unexplained = std::clamp(1 - share_per_fit * own_fit / volume, 0.0, 1.0);
        const double variance =
            std::min(1.0, (unexplained * observations + 1) / ((1 - used_up) * observations + 1));
        const double kept = after_centring(noise, degrees[v], volume);
        const double from_other_edges = is_whole ? std::max(0.0, noise.from_other_edges[v]) : 0;
        errors[v] = degrees[v] > 0 ? std::sqrt(variance * (kept * kept * own(v) + from_other_edges)) : 0;
    });
    return errors;
}

} // namespace simpleherm::detail
