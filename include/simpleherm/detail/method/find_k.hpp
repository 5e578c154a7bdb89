#pragma once

#include <simpleherm/detail/graph/ring.hpp>
#include <simpleherm/detail/method/chain.hpp>
#include <simpleherm/detail/method/natural_k.hpp>

// The count of clusters, where none is given, on any engine. The levels have a natural cut. A short fit of
// the block model from that cut, the probe, tells whether blocks could beat it, and only then are more counts
// tried.

namespace simpleherm::detail {

/// The likeliest count of blocks in a range, by a short fit for each.
inline KSelection search_blocks(BlockSearch& search, const Levels& levels, ScanRange range,
                                const ScanSettings& settings, std::int64_t vertices, const Options& options) {
    BlockScan scan = scan_block_counts(search, levels, range, settings, [](int) {});
    KSelection found{scan.k};
    std::copy_if(scan.candidates.begin(), scan.candidates.end(), std::back_inserter(found.candidates),
                 [&](const KCandidate& each) { return each.k >= options.min_k && each.k <= options.max_k; });
    const bool has_direction = scan.best.direction > 0;
    const bool has_peaked =
        found.k < scan.candidates.back().k || found.k == vertices; // A spent budget is no peak.
    const bool is_allowed = found.k > range.first && found.k >= options.min_k && found.k <= options.max_k;
    found.is_still_rising = !has_peaked && has_direction;
    found.source = is_allowed && has_peaked && has_direction ? KSource::blocks : KSource::nothing;
    found.blocks = std::move(scan.best);
    return found;
}

/// The layers of a connected graph whose edges all lead from one layer of a ring to the next. Any divisor of
/// their count fits it too, and the block model's penalty would favour those.
inline std::optional<BlockFit> ring_blocks(BlockSearch& search, const Subgraph& subgraph,
                                           const Options& options) {
    const Buffer<double> layer = subgraph.map.count == 1 ? ring_layers(subgraph.graph) : Buffer<double>();
    const Eigen::VectorXi labels = Eigen::VectorXd::Map(layer.data(), layer.size()).cast<int>();
    const int k = labels.size() > 0 ? labels.maxCoeff() + 1 : 0;
    return k >= options.min_k && k <= options.max_k ? std::optional(search.fitter().assess(labels, k))
                                                    : std::nullopt;
}

/// `is_near` says that the levels' cut is near the blocks, and so start enough for a fit.
inline ScanSettings scan_settings(BlockSearch& search, bool is_chain, bool is_near) {
    const int most_misses = search.is_large() && is_near ? 1 : 2; // One k can miss by a poor start.
    constexpr double noise = 0.005; // Of the score: what a spare block gains by fitting chance.
    // The budget: the work of enough steps for a dozen clear counts, or a second or so on a small graph.
    constexpr std::int64_t least_steps = 100;
    constexpr std::int64_t free_entries = 500'000'000;
    return {BlockGoal::screening,
            is_near,
            most_misses,
            noise,
            is_chain,
            std::max(least_steps * search.fitter().step_work(Options{}.max_k), free_entries)};
}

/// `evidence` is that of these levels.
inline KSelection find_k(Engine& engine, const Levels& levels, const Evidence& evidence,
                         const Options& options) {
    constexpr double strong_chain = 0.25; // Levels that explain this much find k to within `reach`.
    constexpr int reach = 3;
    constexpr int least_probed = 4; // Fewer blocks lose even to the levels of a planted graph.
    const bool is_chain = evidence.verdict != Verdict::chance;
    KSelection plain = is_chain ? natural_k(engine, levels, options) : KSelection{options.min_k};
    const bool wants_blocks = options.refinement == Refinement::block_model;
    if (options.min_k == options.max_k || evidence.verdict == Verdict::untestable ||
        engine.held() == nullptr ||
        !(wants_blocks || (options.seek_blocks && options.embedding != Embedding::levels))) {
        return plain;
    }

    const std::int64_t vertices = engine.statistics().active;
    const int least = std::max(1, options.min_k - 1);
    const int most = static_cast<int>(std::min<std::int64_t>(options.max_k, vertices - 1)) + 1;
    const bool is_strong = is_chain && beyond_chance(evidence) > strong_chain;
    BlockSearch search(*engine.held(), most, options);
    BlockFitter& fitter = search.fitter();
    const Buffer<double> own_levels =
        engine.statistics().has_all_pairs ? Buffer<double>() : engine.levels().level;
    BlockContest contest(engine.held()->graph, (own_levels.size() > 0 ? own_levels : levels.level).data());
    if (std::optional<BlockFit> ring = ring_blocks(search, *engine.held(), options);
        ring && contest.lead_over_levels(fitter, *ring).penalised > clear_lead) {
        return {ring->k, KSource::blocks, {{ring->k, ring->score}}, false, std::move(ring)};
    }
    bool is_near = is_strong;
    if (is_chain && !wants_blocks) {
        const int k = std::min(std::max(plain.k, least_probed), most);
        const BlockFit probe = fitter.fit(cut_levels(search, levels, k), k, BlockGoal::probe, options);
        is_near = is_near || probe.is_near_start();
        // Where the right k may be far off, and trying is cheap, the probe need not pay for its parameters.
        const Lead lead = contest.lead_over_levels(fitter, probe);
        if ((is_near || search.is_large() ? lead.penalised : lead.free) < -clear_lead) {
            return plain;
        }
    }
    const ScanRange range{least, is_near ? plain.k : least,
                          is_strong ? std::min(plain.k + reach, most) : most};
    KSelection found =
        search_blocks(search, levels, range, scan_settings(search, is_chain, is_near), vertices, options);
    if (found.source == KSource::blocks &&
        (wants_blocks || contest.is_won_by(search, *found.blocks, levels, is_chain ? plain.k : 1))) {
        // The scan only screened. Blocks that are in doubt get every start again.
        found.blocks = found.blocks->is_sure()
                           ? fitter.fit(found.blocks->labels, found.k, BlockGoal::labels, options)
                           : fit_blocks(engine, found.blocks->labels, found.k, options);
        return found;
    }
    return is_chain ? plain
                    : KSelection{options.min_k, KSource::nothing, found.candidates, found.is_still_rising};
}

/// The whole method where no k is given.
inline Result find_chain_and_k(Engine& engine, const Options& options) {
    const Levels levels = whole_levels(engine);
    const ChainTest test = weigh_evidence(engine, levels, observations_of(options));
    KSelection found = find_k(engine, levels, test.evidence, options);
    // Those who ask for the paper's clusters, or for the highest ratio, get only k from the blocks.
    const bool takes_blocks =
        options.refinement == Refinement::block_model ||
        (options.embedding != Embedding::published && options.refinement == Refinement::none);
    Result result = find_chain(
        engine, found.k, options,
        {test, takes_blocks ? std::move(found.blocks) : std::nullopt, options.min_k == options.max_k});
    found.source =
        options.min_k == options.max_k && result.confidence.size() > 0 ? KSource::blocks : found.source;
    record(found, options, result);
    if (found.source == KSource::nothing) {
        advise_after_search(result);
    }
    return result;
}

} // namespace simpleherm::detail
