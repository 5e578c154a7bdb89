#pragma once

#include <simpleherm/detail/cluster/block_scan.hpp>
#include <simpleherm/detail/method/evidence.hpp>
#include <simpleherm/detail/method/natural_k.hpp>

// The count of clusters, where none is given, on any engine.

namespace simpleherm::detail {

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
    found.blocks = std::move(scan.best.labels);
    return found;
}

inline KSelection find_k(Engine& engine, const Options& options) {
    // Levels that explain this much find k to within one or two, and are start enough for a fit.
    constexpr double strong_chain = 0.25;
    constexpr int reach = 3;
    const Levels levels = engine.levels();
    const Evidence evidence = weigh_evidence(engine, levels.level.data(), 0).evidence;
    KSelection hierarchy = natural_k(engine, levels, options);
    const bool is_chain = evidence.verdict != Verdict::chance;
    const bool is_strong = is_chain && evidence.explained - evidence.chance > strong_chain;
    const std::int64_t vertices = engine.statistics().active;
    const int most = static_cast<int>(std::min<std::int64_t>(options.max_k, vertices - 1)) + 1;
    const std::pair range(std::max(1, is_strong ? hierarchy.k - 2 : options.min_k - 1),
                          is_strong ? std::min(hierarchy.k + reach, most) : most);
    const std::unique_ptr<BlockSearch> search =
        evidence.verdict == Verdict::untestable ? nullptr : engine.block_search(range.second, is_chain);
    KSelection blocks =
        search ? search_blocks(*search, levels, range, is_strong, vertices, options) : KSelection{};
    if (blocks.source == KSource::blocks) {
        return blocks;
    }
    return is_chain ? hierarchy
                    : KSelection{options.min_k, KSource::nothing, blocks.candidates, blocks.is_still_rising};
}

} // namespace simpleherm::detail
