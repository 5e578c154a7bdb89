#pragma once

#include <simpleherm/detail/evidence/verdict.hpp>
#include <simpleherm/detail/method/place.hpp>
#include <simpleherm/evidence.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>

// Whether the chain is real: what it explains, beside what random directions would.

namespace simpleherm::detail {

/// The evidence, and whether a few heavy edges decide the result.
struct ChainTest : Judgement {
    bool has_heavy_weights = false;
    bool is_of_sample = false;       ///< Whether the sign-flip test was made on a sample.
    std::string levels_failure = {}; ///< As Levels::failure, if it rests on levels of its own.
    double explained_by_cut = 0;     ///< By the clusters of k-means, where a block model replaced them.
};

inline Observations observations_of(const Options& options) {
    return options.weighting == Weighting::as_given ? options.observations : Observations::edges;
}

/// `level` holds least-squares levels, or the phases of an eigenvector that passed the checks, over `angle`;
/// else that is 0.
inline ChainTest weigh_evidence(Engine& engine, const double* level, double angle,
                                Observations observations) {
    const Degrees& degrees = engine.degrees();
    const auto [volume, by_levels, by_degrees] = engine.team().sum_each(degrees.size(), [&](Index v) {
        const double net = degrees.in[v] - degrees.out[v];
        return std::array<double, 3>{degrees[v], net * level[v], net * degrees.imbalance(v)};
    });
    // Phases are the levels times tan(angle) / angle where directions are weak, and exact where all fit.
    const double raw = std::clamp(2 * by_levels / volume, 0.0, 1.0);
    const double explained =
        raw / (angle > 0 ? 1 + (std::tan(std::min(angle, 1.0)) / std::min(angle, 1.0) - 1) * (1 - raw) : 1);
    const ChanceEstimate estimate = engine.estimate_chance();
    // Both estimates count an edge at each of its ends, so on a tree they can pass the whole.
    const double by_degrees_alone = 2 * by_degrees / volume;
    const double chance = std::min(1.0, estimate.netted);
    const GraphStatistics& whole = engine.statistics();
    Judgement found{{explained, chance, Verdict::chain},
                    p_value_by_degrees(explained, by_degrees_alone, estimate, whole.free_levels())};
    Evidence& evidence = found.evidence;
    bool is_of_sample = false;
    if (found.p_value > strict_level) {
        found =
            sign_flip_test(*engine.null_model(), evidence, angle == 0 && !engine.statistics().is_sampled());
        is_of_sample = !engine.statistics().has_all_pairs;
        // A sample's own shares are far above the graph's. Where there is no chain, its positions are noise
        // too, and the degrees give the share.
        if (is_of_sample) {
            if (evidence.verdict == Verdict::chain && explained <= chance) {
                evidence.verdict = Verdict::chance;
                found.p_value = 1;
            }
            evidence = {evidence.verdict == Verdict::chain ? explained : std::min(1.0, by_degrees_alone),
                        chance, evidence.verdict};
        }
    }

    if (observations == Observations::counts) {
        return {judge_counts(found, volume / 2 * whole.degree_unit(), whole.free_levels()), false,
                is_of_sample};
    }

    // Chance is about one over the count of edges that place a typical vertex. Planted chains lose a
    // tenth of their accuracy where weights have cut that count to a third, and to fewer than three or four.
    constexpr double thinning = 3;
    constexpr double few_edges = 0.3;
    // Where far more is explained than chance would, as in world trade, the few edges agree.
    constexpr double mostly_chance = 0.5;
    return {found,
            estimate.netted >
                std::max({few_edges, thinning * estimate.unweighted, mostly_chance * evidence.explained}),
            is_of_sample};
}

inline ChainTest weigh_evidence(Engine& engine, const Levels& levels, Observations observations) {
    ChainTest test = weigh_evidence(engine, levels.level.data(), 0, observations);
    test.levels_failure = levels.failure;
    return test;
}

inline ChainTest weigh_evidence(Engine& engine, const Placement& placement, double angle,
                                Observations observations) {
    if (placement.checks.has_failed() || placement.reason == EmbeddingReason::ring) {
        return weigh_evidence(engine, whole_levels(engine), observations);
    }
    return weigh_evidence(engine, placement.position.data(), placement.used == Embedding::levels ? 0 : angle,
                          observations);
}

} // namespace simpleherm::detail
