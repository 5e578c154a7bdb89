#pragma once

#include <simpleherm/detail/cluster/kmeans.hpp>

#include <numeric>

namespace simpleherm::detail {

/// The least value with at least `share` of the weight at or below it, by three nested histograms.
inline double weighted_quantile(const double* values, const Buffer<double>& weight, double share,
                                const Team& team) {
    constexpr Index bins = 1024;
    constexpr int rounds = 3;
    constexpr double finest = 1e-9; // Of a level.
    double low = 0;                 // Levels are centred, so 0 is within their range.
    double high = 0;
    for (Index v = 0; v < weight.size(); ++v) {
        low = std::min(low, values[v]);
        high = std::max(high, values[v]);
    }
    low = -team.max(-low);
    double width = team.max(high) - low;
    Buffer<double> mass(bins + 2);
    for (int round = 0; round < rounds && width > finest; ++round) {
        width /= bins;
        team.sum_chunks(weight.size(), mass.size(), mass.data(), [&](Index begin, Index end, double* part) {
            for (Index v = begin; v < end; ++v) {
                part[static_cast<Index>(std::clamp((values[v] - low) / width + 1, 0.0, bins + 1.0))] +=
                    weight[v];
            }
        });
        double left = share * std::accumulate(mass.begin(), mass.end(), 0.0) - mass[0];
        for (Index bin = 1; bin < bins && (left -= mass[bin]) > 0; ++bin) {
            low += width;
        }
    }
    return low;
}

/// k-means on levels. Vertices more than one span outside the range from the 10th to the 90th
/// percentile are labelled but all but ignored, or a long tail would take clusters for itself.
inline KMeansResult cluster_levels(const double* level, const Buffer<double>& weight, double resolution,
                                   int k, const Team& team, const KMeansOptions& options,
                                   const RunOptions& run) {
    constexpr double tail_share = 0.1;
    constexpr double least_span = 30; // In resolutions. Within less, the range is mere solver error.
    // Not 0, so that outliers can still fill clusters that are left over.
    constexpr double outlier_share = 1e-12;
    const Index size = weight.size();
    const double low = weighted_quantile(level, weight, tail_share, team);
    const double high = weighted_quantile(level, weight, 1 - tail_share, team);
    const double span = high - low > least_span * resolution ? high - low : unbounded / 2;
    Buffer<double> values(2 * size);
    Buffer<double> fitted(size);
    for_each_index(size, team.threads, [&](Index v) {
        const bool is_inside = level[v] >= low - span && level[v] <= high + span;
        values[2 * v] = level[v];
        values[2 * v + 1] = 0;
        fitted[v] = is_inside ? weight[v]
                              : weight[v] * outlier_share * std::min(1.0, span / std::abs(level[v] - low));
    });
    return cluster_plane({values.data(), fitted.data(), size, team}, k, resolution, options, run);
}

} // namespace simpleherm::detail
