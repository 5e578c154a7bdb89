#pragma once

#include <simpleherm/detail/evidence/verdict.hpp>
#include <simpleherm/detail/method/engine.hpp>
#include <simpleherm/evidence.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>

// Whether the chain is real: what it explains, beside what random directions would.

namespace simpleherm::detail {

/// The evidence, and whether a few heavy edges decide the result.
struct ChainTest {
    Evidence evidence;
    bool has_heavy_weights = false;
    bool is_of_sample = false;   ///< Whether the coins were tossed on a sample.
    double explained_by_cut = 0; ///< By the clusters of k-means, where a block model replaced them.
};

/// `level` holds least-squares levels, or the phases of a healthy eigenvector over `angle`; else that is 0.
inline ChainTest weigh_evidence(Engine& engine, const double* level, double angle) {
    const Degrees& degrees = engine.whole_degrees();
    const auto [volume, by_levels, by_degrees] = engine.team().sum_each(degrees.size(), [&](Index v) {
        const double net = degrees.in[v] - degrees.out[v];
        return std::array<double, 3>{degrees[v], net * level[v], net * degrees.imbalance(v)};
    });
    // Phases are the levels times tan(angle) / angle where directions are weak, and exact where all fit.
    const double raw = std::clamp(2 * by_levels / volume, 0.0, 1.0);
    const double explained =
        raw / (angle > 0 ? 1 + (std::tan(std::min(angle, 1.0)) / std::min(angle, 1.0) - 1) * (1 - raw) : 1);
    const ChanceEstimate estimate = engine.estimate_chance();
    const double by_degrees_alone = 2 * by_degrees / volume;
    Evidence evidence{explained, estimate.netted, Verdict::chain};
    bool is_of_sample = false;
    if (engine.is_forest()) { // Levels fit the net flow of every pair exactly, however the coins fall.
        evidence = {explained, explained, Verdict::untestable};
    } else if (!is_clear_chain(explained, by_degrees_alone, estimate)) {
        const Evidence drawn = test_by_coins(*engine.null_model(), evidence);
        // A sample's own shares are far above the graph's. Where there is no chain, its positions are noise
        // too, and the degrees give the share.
        is_of_sample = !engine.has_all_pairs();
        evidence = is_of_sample ? Evidence{drawn.verdict == Verdict::chain ? explained : by_degrees_alone,
                                           estimate.netted, drawn.verdict}
                                : drawn;
    }

    // Chance is about one over the count of edges that place a typical vertex. Planted chains lose a
    // tenth of their accuracy where weights have cut that count to a third, and to fewer than three or four.
    constexpr double thinning = 3;
    constexpr double few_edges = 0.3;
    // Where far more is explained than chance would, as in world trade, the few edges agree.
    constexpr double mostly_chance = 0.5;
    return {evidence,
            evidence.verdict != Verdict::untestable &&
                estimate.netted >
                    std::max({few_edges, thinning * estimate.unweighted, mostly_chance * evidence.explained}),
            is_of_sample};
}

inline ChainTest weigh_evidence(Engine& engine, const Placement& placement, double angle) {
    if (placement.health.has_failed() || placement.reason == EmbeddingReason::ring) {
        return weigh_evidence(engine, engine.levels().level.data(), 0);
    }
    return weigh_evidence(engine, placement.position.data(), placement.used == Embedding::levels ? 0 : angle);
}

inline void add_standard_errors(Engine& engine, const Options& options, Result& result) {
    constexpr std::int64_t large_graph =
        1'000'000; // In edges. There a second batch would cost a whole run's time.
    LevelNoise noise = engine.level_noise(
        options.error_draws.value_or(result.edges > large_graph ? batch_width : 2 * batch_width));
    result.standard_error =
        standard_errors(noise, engine.whole_degrees(), result.evidence.explained, engine.team());
    result.edge_count = std::move(noise.edges);
    result.in_largest_component = std::move(noise.in_largest);
}

} // namespace simpleherm::detail
