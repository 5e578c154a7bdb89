#pragma once

#include <simpleherm/detail/method/engine.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

// How sure each position is, and how well the positions predict.

namespace simpleherm::detail {

/// They follow a budget of work, of a few milliseconds. A small graph's errors are read one by one, and a
/// thousand replicates give each to 2%.
inline int default_replicates(const Result& result) {
    constexpr std::int64_t large_graph =
        1'000'000; // In edges. There a second batch would cost a whole run's time.
    constexpr std::int64_t most_batches = 128;
    constexpr std::int64_t free_edges = 100'000;
    const std::int64_t least_batches = result.edges > large_graph ? 1 : 2;
    return batch_width * static_cast<int>(std::clamp(free_edges / result.edges, least_batches, most_batches));
}

/// Under counts, each contest adds the same variance. A sample that had no Jacobi sweep keeps the larger
/// noise of its fewer edges.
inline void count_contests(const Engine& engine, LevelNoise& noise) {
    const GraphStatistics& whole = engine.statistics();
    noise.contest = 1 / whole.degree_unit();
    for (Index v = 0; v < noise.squares.size(); ++v) {
        const double sampled = whole.is_sampled() && !whole.has_jacobi_sweep ? noise.squares[v] : 0;
        noise.squares[v] = std::max(sampled, noise.variance_of(engine.degrees()[v]));
    }
}

inline void add_prediction(Engine& engine, Result& result) {
    const PairSample pairs = engine.sample_pairs(result.position.data());
    const double one_observation = result.observations == Observations::counts
                                       ? 1 / engine.statistics().degree_unit()
                                       : median_weight(pairs, engine.team());
    const std::vector<double> differences = leave_one_out_differences(pairs, one_observation);
    if (result.observations == Observations::counts) {
        const double teams = engine.team().sum(static_cast<double>(result.in_largest_component.count()));
        result.margin_factor = margin_factor(pairs, one_observation, result.evidence.explained,
                                             engine.statistics().free_levels(), teams, engine.team());
    }
    result.prediction = predict(pairs, differences, engine.team());
    result.calibration = calibrate(pairs, differences, result.prediction.scale, engine.team());
}

inline void add_standard_errors(Engine& engine, const Options& options, Result& result) {
    const GraphStatistics& whole = engine.statistics();
    const Degrees& degrees = engine.degrees();
    LevelNoise noise = engine.own_noise();
    if (result.observations == Observations::counts) {
        count_contests(engine, noise);
    }
    const int replicates = options.error_draws.value_or(default_replicates(result));
    if (const Subgraph* held = engine.held(); held != nullptr && !whole.is_sampled() && replicates > 0) {
        estimate_diagonal(held->graph, replicates, !result.loose_edges.empty(), options, noise);
        if (noise.from_other_edges.size() == 0) {
            result.warnings.push_back(
                {WarningCode::levels_inexact,
                 "The solves for the standard errors did not converge, so those count only each vertex's own "
                 "edges, and may be too small. Set the weighting to logarithmic or uniform."});
        }
    }
    result.standard_error =
        standard_errors(noise, degrees, result.position.data(), result.evidence.explained, engine.team());
    result.edge_count = std::move(noise.edges);
    result.in_largest_component = std::move(noise.in_largest);
    result.component = std::move(noise.component);
    add_prediction(engine, result);
    result.degree.resize(degrees.size());
    for_each_index(degrees.size(), engine.team().threads, [&](Index v) {
        result.degree[v] = degrees[v] * whole.degree_unit();
        result.component[v] = degrees[v] > 0 ? result.component[v] : -1;
    });
}

} // namespace simpleherm::detail
