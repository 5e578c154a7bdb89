#pragma once

#include <simpleherm/cluster/k_choice.hpp>
#include <simpleherm/detail/cluster/block_search.hpp>

#include <cstdint>
#include <limits>
#include <vector>

// Fits the block model with each count of blocks in a range, and keeps the likeliest.

namespace simpleherm::detail {

/// How thorough a scan is.
struct ScanSettings {
    BlockGoal goal = BlockGoal::score;
    bool chain_only = false; ///< Whether to skip the start from Herm-RW.
    int most_misses =
        std::numeric_limits<int>::max() / 2; ///< Counts in a row that may fail to beat the best.
    double least_gain = 0;                   ///< The share of the best score by which a fit must beat it.

    /// Whether misses still end the scan once blocks with a direction are found. A ring of nine layers also
    /// fits
    /// three blocks, and no count between.
    bool misses_end_it = true;
    std::int64_t most_steps = std::numeric_limits<std::int64_t>::max(); ///< No fit starts beyond these.

    [[nodiscard]] bool beats(const BlockFit& fit, const BlockFit& other) const {
        return fit.score > other.score + least_gain * std::abs(other.score);
    }
};

struct BlockScan {
    std::vector<KCandidate> candidates;
    int k = 0;
    BlockFit best;
};

/// The fit that starts from the cut of the levels into k clusters. One block scores 0.
inline BlockFit fit_from_levels(BlockSearch& search, const Levels& levels, int k,
                                const ScanSettings& settings) {
    if (k == 1) {
        return {};
    }
    const KMeansResult chain = cluster_levels(levels.level.data(), levels.weight, levels.resolution, k,
                                              {search.threads()}, {0}, search.run());
    return search.fit(chain.labels, k, settings.goal, settings.chain_only);
}

/// Scans from `first` to `last`, and calls `starts(k)` before each fit.
inline BlockScan scan_block_counts(BlockSearch& search, const Levels& levels, int first, int last,
                                   const ScanSettings& settings, FunctionRef<void(int)> starts) {
    BlockScan scan;
    scan.k = first;
    const auto has_missed = [&](int k) {
        // One block is the best until the count is near the true one, so it is given one more try.
        return k - scan.k > settings.most_misses + (scan.k == 1 ? 1 : 0) &&
               (settings.misses_end_it || scan.best.direction <= 0);
    };
    for (int k = first; k <= last && !has_missed(k) && search.steps() <= settings.most_steps; ++k) {
        starts(k);
        BlockFit fit = fit_from_levels(search, levels, k, settings);
        scan.candidates.push_back({k, fit.score});
        if (k == first || settings.beats(fit, scan.best)) {
            scan.best = std::move(fit);
            scan.k = k;
        }
    }
    return scan;
}

} // namespace simpleherm::detail
