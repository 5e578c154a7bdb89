#pragma once

#include <simpleherm/cluster/k_choice.hpp>
#include <simpleherm/detail/cluster/block_search.hpp>
#include <simpleherm/detail/cluster/level_clusters.hpp>
#include <simpleherm/detail/solve/levels.hpp>

#include <cstdint>
#include <limits>
#include <vector>

// Fits the block model with each count of blocks in a range, and keeps the likeliest.

namespace simpleherm::detail {

/// How thorough a scan is.
struct ScanSettings {
    BlockGoal goal = BlockGoal::score;
    bool chain_only = false; ///< Whether to skip the start from Herm-RW.
    /// Counts in a row that may fail to beat the best.
    int most_misses = std::numeric_limits<int>::max() / 2;
    double least_gain = 0; ///< The share of the score by which more blocks must beat fewer.

    /// Whether misses still end the scan once blocks with a direction are found. A ring of nine layers also
    /// fits three blocks, and no count between.
    bool misses_end_it = true;
    std::int64_t most_work = std::numeric_limits<std::int64_t>::max(); ///< No fit starts beyond it.

    [[nodiscard]] bool beats(const BlockFit& more, const BlockFit& fewer) const {
        return more.score > fewer.score + least_gain * std::abs(fewer.score);
    }
};

struct BlockScan {
    std::vector<KCandidate> candidates; ///< In rising order of k.
    int k = 0;
    BlockFit best;
};

/// The counts that a scan may try, and the one that it starts at.
struct ScanRange {
    int first;
    int start;
    int last;
};

inline Eigen::VectorXi cut_levels(const BlockSearch& search, const Levels& levels, int k) {
    return cluster_levels(levels.level.data(), levels.weight, levels.resolution, k, {search.threads()}, {0},
                          search.run())
        .labels;
}

/// Scans up from the start, and then down. It calls `starts(k)` before each fit.
inline BlockScan scan_block_counts(BlockSearch& search, const Levels& levels, ScanRange range,
                                   const ScanSettings& settings, FunctionRef<void(int)> starts) {
    BlockScan scan;
    scan.k = range.start;
    const auto goes_on = [&](int k) {
        // One block is the best until the count is near the true one, so it is given one more try.
        const bool has_missed = std::abs(k - scan.k) > settings.most_misses + (scan.k == 1 ? 1 : 0) &&
                                (settings.misses_end_it || scan.best.direction <= 0);
        return !has_missed && search.work() <= settings.most_work;
    };
    const auto fit = [&](int k) {
        starts(k);
        BlockFit found =
            k == 1 ? BlockFit{} // One block scores 0.
                   : search.fit(cut_levels(search, levels, k), k, settings.goal, settings.chain_only);
        scan.candidates.insert(k < range.start ? scan.candidates.begin() : scan.candidates.end(),
                               {k, found.score});
        if (k == range.start ||
            (k > scan.k ? settings.beats(found, scan.best) : !settings.beats(scan.best, found))) {
            scan.best = std::move(found);
            scan.k = k;
        }
    };
    for (int k = range.start; k <= range.last && goes_on(k); ++k) {
        fit(k);
    }
    for (int k = range.start - 1; k >= range.first && goes_on(k); --k) {
        fit(k);
    }
    return scan;
}

} // namespace simpleherm::detail
