#pragma once

#include <simpleherm/detail/method/engine.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

// How sure each position is, and how well the positions predict.

namespace simpleherm::detail {

inline int default_draws(const Result& result) {
    constexpr std::int64_t large_graph =
        1'000'000; // In edges. There a second batch would cost a whole run's time.
    // A league's errors are read one by one, and 256 draws give each to 4%. They may take a few milliseconds.
    constexpr std::int64_t most_batches = 32;
    constexpr std::int64_t free_edges = 100'000;
    if (result.edges > large_graph) {
        return batch_width;
    }
    const std::int64_t batches = result.observations == Observations::counts ? free_edges / result.edges : 0;
    return batch_width * static_cast<int>(std::clamp<std::int64_t>(batches, 2, most_batches));
}

/// Under counts, each contest adds the same variance. A sample that was not mended keeps the larger noise of
/// its fewer edges.
inline void count_contests(const Engine& engine, LevelNoise& noise) {
    const GraphStatistics& whole = engine.statistics();
    noise.contest = 1 / whole.degree_unit();
    for (Index v = 0; v < noise.squares.size(); ++v) {
        const double sampled = whole.is_sampled() && !whole.is_mended ? noise.squares[v] : 0;
        noise.squares[v] = std::max(sampled, noise.variance_of(engine.degrees()[v]));
    }
}

/// The weight of one observation.
inline double typical_weight(const Engine& engine, const PairSample& pairs, Observations observations) {
    return observations == Observations::counts ? 1 / engine.statistics().degree_unit()
                                                : median_weight(pairs, engine.team());
}

/// Phases are the levels stretched a little, so they are first shrunk to fit the climbs best.
inline void add_prediction(Engine& engine, Result& result) {
    constexpr double most_stretch = 2; // Beyond it the phases are no levels at all.
    const PairSample pairs = engine.sample_pairs(result.position.data());
    const auto [along, squares] = engine.team().sum_each(static_cast<Index>(pairs.size()), [&](Index i) {
        const SampledPair& pair = pairs.data()[i];
        const double climb = pair.head.level - pair.tail.level;
        return std::array{pair.mass * climb * (2 * pair.forward_share() - 1), pair.mass * climb * climb};
    });
    const double stretch = result.embedding_used == Embedding::levels
                               ? 1
                               : std::clamp(along / std::max(squares, tiny), 1 / most_stretch, most_stretch);
    const std::vector<double> climbs =
        left_out_climbs(pairs, typical_weight(engine, pairs, result.observations), stretch);
    result.prediction = predict(pairs, climbs, engine.team());
    result.calibration = calibrate(pairs, climbs, result.prediction.scale, engine.team());
    result.prediction.scale *= stretch;
}

inline void warn_of_loose_cut(const Refinements& refinements, const LevelNoise& noise, Result& result) {
    const Graph& graph = refinements.graph();
    const double squares = sum_of(graph.size, graph.threads, [&](Index v) {
        return graph.degree(v) * result.position[v] * result.position[v];
    });
    LooseCut cut = refinements.loose_cut(noise, std::sqrt(squares / volume_of(graph)));
    if (!cut.edges.empty()) {
        const char* advice = "Compare positions within a group, or cluster each group apart.";
        result.warnings.push_back({WarningCode::loosely_joined,
                                   text({"Where two groups of ", cut.smaller, " and ", cut.larger,
                                         " vertices stand against each other rests on ", cut.edges.size(),
                                         " {edge|edges}, so a cluster may mix their tiers. ", advice})});
        result.loose_edges = std::move(cut.edges);
    }
}

inline void add_standard_errors(Engine& engine, const Options& options, Result& result) {
    const GraphStatistics& whole = engine.statistics();
    const Degrees& degrees = engine.degrees();
    LevelNoise noise = engine.own_noise();
    if (result.observations == Observations::counts) {
        count_contests(engine, noise);
    }
    const int draws = options.error_draws.value_or(default_draws(result));
    if (const Refinements* refinements = engine.refinements();
        refinements != nullptr && !whole.is_sampled() && draws > 0) {
        refinements->add_far_noise(draws, noise);
        if (result.evidence.verdict == Verdict::chain) {
            warn_of_loose_cut(*refinements, noise, result);
        }
    }
    result.standard_error =
        standard_errors(noise, degrees, result.evidence.explained, whole.free_levels(), engine.team());
    add_prediction(engine, result);
    result.edge_count = std::move(noise.edges);
    result.in_largest_component = std::move(noise.in_largest);
    result.component = std::move(noise.component);
    result.degree.resize(degrees.size());
    for_each_index(degrees.size(), engine.team().threads, [&](Index v) {
        result.degree[v] = degrees[v] * whole.degree_unit();
        result.component[v] = degrees[v] > 0 ? result.component[v] : -1;
    });
}

} // namespace simpleherm::detail
