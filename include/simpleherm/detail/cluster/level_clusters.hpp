#pragma once

#include <simpleherm/detail/cluster/kmeans.hpp>

#include <numeric>

namespace simpleherm::detail {

/// The weighted quantiles of centred levels at `share` and at 1 - `share`, by three nested histograms.
inline std::array<double, 2> outer_quantiles(const double* values, const Buffer<double>& weight, double share,
                                             const Team& team) {
    constexpr Index bins = 1024;
    constexpr int rounds = 3;
    constexpr double finest = 1e-9; // Of a level.
    const auto [least, greatest] = team.extent(values, weight.size());
    std::array<double, 2> low{least, least};
    double width = greatest - least;
    Buffer<double> mass(2 * (bins + 2)); // Each histogram has a bin more at either end, for all beyond.
    for (int round = 0; round < rounds && width > finest; ++round) {
        width /= bins;
        team.sum_chunks(weight.size(), mass.size(), mass.data(), [&](Index begin, Index end, double* part) {
            const auto bin_of = [scale = 1 / width](double offset) {
                return static_cast<Index>(std::min(std::max(offset * scale + 1, 0.0), bins + 1.0));
            };
            const std::array<double, 2> from = low;
            for (Index v = begin; v < end; ++v) {
                part[bin_of(values[v] - from[0])] += weight[v];
                part[bins + 2 + bin_of(values[v] - from[1])] += weight[v];
            }
        });
        const auto narrow = [&](double& start, const double* own, double wanted) {
            double left = wanted * std::accumulate(own, own + bins + 2, 0.0) - own[0];
            for (Index bin = 1; bin < bins && (left -= own[bin]) > 0; ++bin) {
                start += width;
            }
        };
        narrow(low[0], mass.data(), share);
        narrow(low[1], &mass[bins + 2], 1 - share);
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
    const std::array<double, 2> quantiles = outer_quantiles(level, weight, tail_share, team);
    const double low = quantiles[0];
    const double high = quantiles[1];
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
