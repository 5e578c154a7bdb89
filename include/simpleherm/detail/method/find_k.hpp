#pragma once

#include <simpleherm/detail/cluster/block_scan.hpp>
#include <simpleherm/detail/method/chain.hpp>
#include <simpleherm/detail/method/evidence.hpp>
#include <simpleherm/detail/method/natural_k.hpp>

#include <numeric>

// The count of clusters, where none is given, on any engine.

namespace simpleherm::detail {

/// Whether some blocks are only communities within the tiers of a chain, as the leagues of two countries are.
/// The blocks then lie on a chain themselves, and two of them at about one level.
inline bool splits_tiers(const Engine& engine, const Levels& levels, const Eigen::VectorXi& blocks,
                         const Eigen::MatrixXd& flow) {
    constexpr double chain_like = 0.6; // Of their direction. The paper's first model has 1 / (k - 1) or so.
    constexpr double one_level = 0.3;  // Of the widest step between neighbouring blocks.
    const Index k = flow.rows();
    const Degrees& degrees = engine.degrees();
    std::vector<double> level(static_cast<std::size_t>(k));
    engine.team().sum_chunks(blocks.size(), k, level.data(), [&](Index begin, Index end, double* part) {
        for (Index v = begin; v < end; ++v) {
            part[std::max(0, blocks[v])] += degrees[v] * levels.level[v];
        }
    });
    const Eigen::VectorXd volumes = volumes_of(flow);
    double climb = 0;
    double total = 0;
    for (Index c = 0; c < k; ++c) {
        level.data()[c] /= std::max(volumes[c], tiny);
        for (Index other = 0; other < k; ++other) {
            climb += level.data()[c] * (flow(other, c) - flow(c, other));
            total += flow(c, other);
        }
    }
    std::sort(level.begin(), level.end());
    std::adjacent_difference(level.begin(), level.end(), level.begin());
    const auto [narrowest, widest] = std::minmax_element(level.begin() + 1, level.end());
    return climb / total > chain_like * direction_share(flow) && *narrowest < one_level * *widest;
}

/// Whether so many vertices have only one or two edges that no blocks could be told apart well.
inline bool is_too_thin_for_blocks(const Graph& graph) {
    constexpr double few_edges = 2;
    constexpr double most_share = 0.1; // With more, at least a twentieth of the labels would be wrong.
    const Degrees counts = edge_counts(graph);
    return sum_of(graph.size, graph.threads, [&](Index v) {
               return counts[v] > 0 && counts[v] <= few_edges ? 1.0 : 0.0;
           }) > most_share * graph.active;
}

/// Whether blocks deserve to be returned in place of the chain. The block model's score rewards density too,
/// so they must explain about as much of the direction as the chain does beyond chance.
inline bool rival_the_chain(Engine& engine, const Levels& levels, const Eigen::VectorXi& blocks, int k,
                            const Evidence& evidence) {
    constexpr double least_share =
        0.9; // Planted blocks reach 1 or more, and real communities stay under 0.7.
    const Eigen::MatrixXd flow = engine.flows(blocks, k);
    return direction_share(flow) >= least_share * beyond_chance(evidence) &&
           !splits_tiers(engine, levels, blocks, flow);
}

/// Whether one fit shows that a search cannot win: started from the chain, it leaves that for communities.
inline bool drifts_to_communities(Engine& engine, BlockSearch& search, const Levels& levels, int k,
                                  const Evidence& evidence) {
    constexpr double kept_share = 1.0 / 3; // A planted chain that is cut half as finely keeps nearly half.
    const BlockFit fit = fit_from_levels(search, levels, k, {BlockGoal::screening, true});
    return fit.score > 2 * std::max(fit.direction, 0.0) &&
           direction_share(engine.flows(fit.labels, k)) < kept_share * beyond_chance(evidence);
}

/// Looks for distinct blocks, with a short fit for each k in a range.
///
/// Blocks are distinct if the score climbs steeply to a peak and then stops. On a continuous hierarchy
/// it rises ever more gently, and any k is a fair cut.
inline KSelection search_blocks(BlockSearch& search, const Levels& levels, std::pair<int, int> range,
                                bool chain_only, std::int64_t vertices, const Options& options) {
    constexpr int most_misses = 2;          // One k can miss by a poor start.
    constexpr double noise = 0.005;         // Of the score: what a spare block gains by fitting chance.
    constexpr double least_last_gain = 0.2; // Of the mean gain of a block. Planted ones stay above 0.3.
    const auto [first, last] = range;
    const ScanSettings settings{BlockGoal::screening, chain_only, most_misses, noise};
    if (chain_only && last - first > most_misses) { // Two fits are enough to show most hierarchies.
        if (const BlockFit widest = fit_from_levels(search, levels, last, settings);
            settings.beats(widest, fit_from_levels(search, levels, last - 1, settings))) {
            return {first};
        }
    }
    BlockScan scan = scan_block_counts(search, levels, first, last, settings, [](int) {});
    KSelection found{scan.k};
    std::copy_if(scan.candidates.begin(), scan.candidates.end(), std::back_inserter(found.candidates),
                 [&](const KCandidate& each) { return each.k >= options.min_k && each.k <= options.max_k; });
    const BlockFit& best = scan.best;
    const bool has_peaked = found.k < last || last == vertices;
    const bool is_steep = (best.score - scan.score_before) * (found.k - 1) > least_last_gain * best.score;
    const bool is_allowed = found.k > first && found.k >= options.min_k && found.k <= options.max_k;
    found.is_still_rising = !has_peaked && best.direction > 0;
    found.source =
        is_allowed && has_peaked && is_steep && best.direction > 0 ? KSource::blocks : KSource::nothing;
    found.blocks = std::move(scan.best);
    return found;
}

/// `evidence` is that of these levels.
inline KSelection find_k(Engine& engine, const Levels& levels, const Evidence& evidence,
                         const Options& options) {
    // Levels that explain this much find k to within one or two, and are start enough for a fit.
    constexpr double strong_chain = 0.25;
    constexpr int reach = 3;
    const bool is_chain = evidence.verdict != Verdict::chance;
    KSelection plain = is_chain ? natural_k(engine, levels, options) : KSelection{options.min_k};
    const bool wants_blocks = options.refinement == Refinement::block_model;
    if (evidence.verdict == Verdict::untestable ||
        !(wants_blocks || (options.seek_blocks && options.embedding != Embedding::levels))) {
        return plain;
    }

    const bool is_strong = is_chain && beyond_chance(evidence) > strong_chain;
    const std::int64_t vertices = engine.statistics().active;
    const int most = static_cast<int>(std::min<std::int64_t>(options.max_k, vertices - 1)) + 1;
    const std::pair range(std::max(1, is_strong ? plain.k - 2 : options.min_k - 1),
                          is_strong ? std::min(plain.k + reach, most) : most);
    const Refinements* refinements = engine.refinements();
    if (refinements == nullptr || (is_chain && is_too_thin_for_blocks(refinements->graph()))) {
        return plain;
    }
    BlockSearch search = refinements->block_search(range.second);
    const bool must_rival = is_chain && !wants_blocks;
    if (must_rival && drifts_to_communities(engine, search, levels, plain.k, evidence)) {
        return plain;
    }
    KSelection found = search_blocks(search, levels, range, is_strong, vertices, options);
    if (found.source == KSource::blocks) {
        found.blocks =
            refinements->fit_blocks(found.blocks->labels, found.k); // In full, as it would be returned.
        if (!must_rival || rival_the_chain(engine, levels, found.blocks->labels, found.k, evidence)) {
            return found;
        }
    }
    return is_chain ? plain
                    : KSelection{options.min_k, KSource::nothing, found.candidates, found.is_still_rising};
}

/// The whole method where no k is given.
inline Result find_chain_and_k(Engine& engine, const Options& options) {
    const Levels levels = whole_levels(engine);
    const ChainTest test = weigh_evidence(engine, levels.level.data(), 0);
    KSelection found = find_k(engine, levels, test.evidence, options);
    // Those who ask for the paper's clusters, or for the highest ratio, get only k from the blocks.
    const bool takes_blocks =
        options.refinement == Refinement::block_model ||
        (options.embedding != Embedding::published && options.refinement == Refinement::none);
    Result result =
        find_chain(engine, found.k, options, {test, takes_blocks ? std::move(found.blocks) : std::nullopt});
    record(found, options, result);
    return result;
}

} // namespace simpleherm::detail
