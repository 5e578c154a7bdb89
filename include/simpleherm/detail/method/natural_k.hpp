#pragma once

#include <simpleherm/detail/cluster/block_fit.hpp>
#include <simpleherm/detail/cluster/level_clusters.hpp>
#include <simpleherm/detail/method/engine.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>

#include <vector>

namespace simpleherm::detail {

/// The count of clusters, and where it came from.
struct KSelection {
    int k = 1;
    KSource source = KSource::nothing;
    std::vector<KCandidate> candidates = {};
    bool is_still_rising = false;
    std::optional<BlockFit> blocks = {}; ///< The block model, if it decided.
};

/// Cuts the levels into each count of clusters, and takes the one with the highest step_share.
///
/// The levels are put in bins, and one pass sums the flows between those. Every k then costs only a
/// k-means of the bins.
inline KSelection natural_k(Engine& engine, const Levels& levels, const Options& options) {
    constexpr int bins = 256;          // Some twenty for each of twelve clusters.
    constexpr double outermost = 2e-3; // The share of the weight beyond the first and the last bin.
    constexpr int patience = 12;       // Beyond twice the best count and this many, the share only falls.
    const Team team = engine.team();
    const Index size = levels.level.size();
    const std::array<double, 2> quantiles =
        outer_quantiles(levels.level.data(), levels.weight, outermost, team);
    const double low = quantiles[0];
    const double width = std::max(quantiles[1] - low, levels.resolution) / (bins - 1);
    Eigen::VectorXi bin(size);
    Buffer<double> sums(2 * bins); // Each bin's weight, then its weighted level.
    team.sum_chunks(size, sums.size(), sums.data(), [&](Index begin, Index end, double* part) {
        for (Index v = begin; v < end; ++v) {
            const auto place =
                static_cast<int>(std::clamp((levels.level[v] - low) / width + 0.5, 0.0, bins - 1.0));
            bin[v] = levels.weight[v] > 0 ? place : -1;
            part[place] += levels.weight[v];
            part[bins + place] += levels.weight[v] * levels.level[v];
        }
    });
    const Eigen::MatrixXd between_bins = engine.flows(bin, bins);
    Buffer<double> weight(bins);
    Buffer<double> level(bins);
    for (int b = 0; b < bins; ++b) {
        weight[b] = sums[b];
        level[b] = sums[b] > 0 ? sums[bins + b] / sums[b] : low + b * width;
    }

    KSelection found{options.min_k, KSource::hierarchy};
    double best = -1;
    const std::int64_t most =
        std::min<std::int64_t>(engine.statistics().active, std::max(bins, options.min_k));
    for (int k = options.min_k;
         k <= std::min<std::int64_t>(std::int64_t{options.max_k} + 1, most) && k <= 2 * found.k + patience;
         ++k) {
        const KMeansResult cut = cluster_levels(level.data(), weight, levels.resolution, k, {}, {0}, options);
        Eigen::MatrixXd flow = Eigen::MatrixXd::Zero(k, k);
        for (int a = 0; a < bins; ++a) {
            for (int b = 0; b < bins; ++b) {
                flow(cut.labels[a], cut.labels[b]) += between_bins(a, b);
            }
        }
        const double share = step_share(flow);
        const bool is_better = share > best + rounding;
        if (k > options.max_k) {
            found.is_still_rising = is_better && found.k == options.max_k && found.k > options.min_k;
        } else {
            found.candidates.push_back({k, share});
            found.k = is_better ? k : found.k;
            best = std::max(best, share);
        }
    }
    return found;
}

inline void record(const KSelection& found, const Options& options, Result& result) {
    result.k_source = found.source;
    result.k_candidates = found.candidates;
    if (found.is_still_rising) {
        result.warnings.push_back({WarningCode::score_still_rising,
                                   text({"The score is still rising beyond k = ", options.max_k,
                                         ", the largest allowed. Choose k, or try a wider range."})});
    }
}

} // namespace simpleherm::detail
