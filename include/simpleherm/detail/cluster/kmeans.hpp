#pragma once

#include <simpleherm/cluster/cluster_types.hpp>
#include <simpleherm/detail/cluster/coreset.hpp>
#include <simpleherm/detail/cluster/exact_start.hpp>

#include <tuple>

// k-means in the plane. The points are binned into a coreset, the coreset is cut exactly along its arc
// or line, and Lloyd's steps on all the points finish.

namespace simpleherm::detail {

/// The custom of scikit-learn, which the paper's figures rest on.
inline constexpr int default_restarts = 10;

inline void check(const KMeansOptions& options) {
    require(options.restarts.value_or(0) >= 0,
            {"restarts must not be negative, but is ", options.restarts.value_or(0)});
}

/// Renumbers label c as `new_label[c]`, leaving -1 as it is.
inline void renumber(Eigen::VectorXi& labels, const Buffer<int>& new_label, int threads) {
    for_each_index(labels.size(), threads,
                   [&](Index v) { labels[v] = labels[v] < 0 ? -1 : new_label[labels[v]]; });
}

inline KMeansResult cluster_plane(const PointSet<2>& cloud, int k, double resolution,
                                  const KMeansOptions& options, const RunOptions& run) {
    report_progress(run, "k-means", 0);
    const PrincipalAxes axes = principal_axes(cloud);
    const Coreset coreset(cloud, axes, k);
    const PointSet<2> cells = coreset.cloud();
    Centres centres = RunCutter(cells).cut(k);
    lloyd(cells, centres, Buffer<int>(cells.size).data(), settled_gain, run);
    // A spread across the arc of under a twentieth of the cost leaves restarts nothing to find.
    constexpr double thin_share = 0.05;
    const bool is_thin = axes.weight * std::min(axes.radial, axes.across) <= thin_share * centres.cost;
    try_restarts(cells, k, options.restarts.value_or(is_thin ? 0 : default_restarts), cloud.team.threads, run,
                 centres);

    KMeansResult result;
    result.labels = large_vector<Eigen::VectorXi>(cloud.size);
    settle(cloud, k, resolution, centres, result.labels.data(), run);
    result.cost = centres.cost;
    result.centres.resize(centres.count());
    Buffer<int> rank(centres.count(), 0);
    for (Index c = 0; c < rank.size(); ++c) {
        for (Index other = 0; other < rank.size(); ++other) {
            rank[c] += std::tuple(-centres[other][1], centres[other][0], other) <
                       std::tuple(-centres[c][1], centres[c][0], c);
        }
        result.centres[rank[c]] = {centres[c][0], centres[c][1]};
    }
    renumber(result.labels, rank, cloud.team.threads);
    return result;
}

} // namespace simpleherm::detail
