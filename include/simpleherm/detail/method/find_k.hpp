#pragma once

#include <simpleherm/detail/cluster/block_scan.hpp>
#include <simpleherm/detail/method/chain.hpp>
#include <simpleherm/detail/method/natural_k.hpp>

// The count of clusters, where none is given, on any engine.

namespace simpleherm::detail {

/// Blocks replace the chain only where they predict left-out pairs better than the levels do, by this many
/// standard errors. Where their first steps predict so much worse, the search is not begun.
inline constexpr double clear_lead = 3;

/// Compares blocks with the levels, on the graph that the blocks are fitted to.
class Contest {
public:
    Contest(Engine& engine, const Levels& levels, BlockSearch& search)
        : search_(search),
          pairs_(sample_pairs(engine.refinements()->graph(), engine.statistics().has_all_pairs
                                                                 ? levels.level.data()
                                                                 : engine.levels().level.data())),
          climbs_(left_out_climbs(pairs_, median_weight(pairs_, {search.threads()}))) {}

    Lead lead_over_levels(const BlockFit& blocks, int k) { return lead_over(climbs_, blocks, k, 1); }

    /// Communities that split a tier add density, but nothing to predict by. So more blocks than the chain's
    /// cut has must also beat that cut.
    bool is_won_by(const BlockFit& blocks, int k, const Levels& levels, int cut_k) {
        if (lead_over_levels(blocks, k).penalised <= clear_lead) {
            return false;
        }
        if (cut_k < 2 || k <= cut_k) {
            return true;
        }
        const BlockFit cut = fit_from_levels(search_, levels, cut_k, {BlockGoal::probe});
        return lead_over(search_.left_out_odds(cut.labels, cut_k, pairs_), blocks, k, cut_k).penalised >
               clear_lead;
    }

private:
    /// Blocks pay for one parameter, a lean, between each two of them.
    Lead lead_over(const std::vector<double>& rival, const BlockFit& blocks, int k, int rival_k) {
        return lead_in_prediction(pairs_, search_.left_out_odds(blocks.labels, k, pairs_), rival,
                                  (k * (k - 1.0) - rival_k * (rival_k - 1.0)) / 2, search_.threads());
    }

    BlockSearch& search_;
    PairSample pairs_;
    std::vector<double> climbs_;
};

/// The likeliest count of blocks in a range, by a short fit for each.
inline KSelection search_blocks(BlockSearch& search, const Levels& levels, std::pair<int, int> range,
                                const ScanSettings& settings, std::int64_t vertices, const Options& options) {
    const auto [first, last] = range;
    BlockScan scan = scan_block_counts(search, levels, first, last, settings, [](int) {});
    KSelection found{scan.k};
    std::copy_if(scan.candidates.begin(), scan.candidates.end(), std::back_inserter(found.candidates),
                 [&](const KCandidate& each) { return each.k >= options.min_k && each.k <= options.max_k; });
    const bool has_direction = scan.best.direction > 0;
    const bool has_peaked = found.k < last || last == vertices;
    const bool is_allowed = found.k > first && found.k >= options.min_k && found.k <= options.max_k;
    found.is_still_rising = !has_peaked && has_direction;
    found.source = is_allowed && has_peaked && has_direction ? KSource::blocks : KSource::nothing;
    found.blocks = std::move(scan.best);
    return found;
}

inline ScanSettings scan_settings(const Graph& graph, bool is_chain, bool is_strong) {
    constexpr int most_misses = 2;  // One k can miss by a poor start.
    constexpr double noise = 0.005; // Of the score: what a spare block gains by fitting chance.
    // The budget, in steps of a fit: enough for a dozen clear fits, or a second or so on a small graph.
    constexpr std::int64_t least_steps = 250;
    constexpr std::int64_t free_entries = 500'000'000;
    return {BlockGoal::screening,
            is_strong,
            most_misses,
            noise,
            is_chain,
            std::max<std::int64_t>(least_steps, free_entries / product_work(graph))};
}

/// `evidence` is that of these levels.
inline KSelection find_k(Engine& engine, const Levels& levels, const Evidence& evidence,
                         const Options& options) {
    // Levels that explain this much find k to within one or two, and are start enough for a fit.
    constexpr double strong_chain = 0.25;
    constexpr int reach = 3;
    constexpr int least_probed = 4; // Fewer blocks lose even to the levels of a planted graph.
    const bool is_chain = evidence.verdict != Verdict::chance;
    KSelection plain = is_chain ? natural_k(engine, levels, options) : KSelection{options.min_k};
    const bool wants_blocks = options.refinement == Refinement::block_model;
    const Refinements* refinements = engine.refinements();
    if (evidence.verdict == Verdict::untestable || refinements == nullptr ||
        !(wants_blocks || (options.seek_blocks && options.embedding != Embedding::levels))) {
        return plain;
    }

    const bool is_strong = is_chain && beyond_chance(evidence) > strong_chain;
    const std::int64_t vertices = engine.statistics().active;
    const int most = static_cast<int>(std::min<std::int64_t>(options.max_k, vertices - 1)) + 1;
    const std::pair range(std::max(1, is_strong ? plain.k - 2 : options.min_k - 1),
                          is_strong ? std::min(plain.k + reach, most) : most);
    BlockSearch search = refinements->block_search(range.second);
    Contest contest(engine, levels, search);
    if (const int k = std::min(std::max(plain.k, least_probed), most);
        is_chain && !wants_blocks &&
        contest.lead_over_levels(fit_from_levels(search, levels, k, {BlockGoal::probe}), k).free <
            -clear_lead) {
        return plain;
    }
    KSelection found = search_blocks(
        search, levels, range, scan_settings(refinements->graph(), is_chain, is_strong), vertices, options);
    if (found.source == KSource::blocks &&
        (wants_blocks || contest.is_won_by(*found.blocks, found.k, levels, is_chain ? plain.k : 1))) {
        found.blocks = refinements->fit_blocks(found.blocks->labels, found.k); // In full, as it is returned.
        return found;
    }
    return is_chain ? plain
                    : KSelection{options.min_k, KSource::nothing, found.candidates, found.is_still_rising};
}

/// The whole method where no k is given.
inline Result find_chain_and_k(Engine& engine, const Options& options) {
    const Levels levels = whole_levels(engine);
    const ChainTest test = weigh_evidence(engine, levels.level.data(), 0, observations_of(options));
    KSelection found = find_k(engine, levels, test.evidence, options);
    // Those who ask for the paper's clusters, or for the highest ratio, get only k from the blocks.
    const bool takes_blocks =
        options.refinement == Refinement::block_model ||
        (options.embedding != Embedding::published && options.refinement == Refinement::none);
    Result result =
        find_chain(engine, found.k, options, {test, takes_blocks ? std::move(found.blocks) : std::nullopt});
    record(found, options, result);
    if (found.source == KSource::nothing) {
        advise_after_search(result);
    }
    return result;
}

} // namespace simpleherm::detail
