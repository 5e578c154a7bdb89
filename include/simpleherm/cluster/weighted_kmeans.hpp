#pragma once

#include <simpleherm/detail/cluster/exact_start.hpp>
#include <simpleherm/detail/cluster/summary.hpp>
#include <simpleherm/run_options.hpp>

#include <Eigen/Core>

#include <complex>
#include <optional>
#include <tuple>

namespace simpleherm {

/// How hard k-means searches.
struct KMeansOptions {
    /// Seeded k-means++ runs, beside the exact start. Empty, the default, means 10, but none for more
    /// than 1,024 points that lie on an arc or a line, where they would find nothing better.
    std::optional<int> restarts;
};

/// Clusters of points in the plane.
struct KMeansResult {
    Eigen::VectorXi labels; ///< Each point's index into `centres`.
    /// Sorted by falling imaginary part, then by rising real part. There are fewer than k where the
    /// points of positive weight have fewer than k distinct positions.
    Eigen::VectorXcd centres;
    double cost = 0; ///< The sum of weight times squared distance to the centre.
};

namespace detail {

inline constexpr int default_restarts = 10;

inline void check(const KMeansOptions& options) {
    require(options.restarts.value_or(0) >= 0,
            {"restarts must not be negative, but is ", options.restarts.value_or(0)});
}

/// Renumbers label c as `new_label[c]`, leaving -1 as it is.
inline void relabel(Eigen::VectorXi& labels, const Buffer<int>& new_label, int threads) {
    for_each_index(labels.size(), threads,
                   [&](Index v) { labels[v] = labels[v] < 0 ? -1 : new_label[labels[v]]; });
}

inline KMeansResult cluster_plane(const Cloud<2>& cloud, int k, double resolution,
                                  const KMeansOptions& options, const RunOptions& run) {
    report(run, "k-means", 0);
    const Frame frame = find_frame(cloud);
    const Summary summary(cloud, frame, k);
    const Cloud<2> cells = summary.cloud();
    Centres centres = RunCutter(cells).cut(k);
    lloyd(cells, centres, Buffer<int>(cells.size).data(), 1e-6, run);
    const bool is_thin = frame.weight * std::min(frame.radial, frame.across) <= 0.05 * centres.cost;
    try_restarts(cells, k, options.restarts.value_or(is_thin && cloud.size > 1024 ? 0 : default_restarts),
                 run, centres);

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
    relabel(result.labels, rank, cloud.threads);
    return result;
}

} // namespace detail

/// Splits points of the complex plane into k clusters, minimising sum(weight * |point - centre|^2).
///
/// The start is the exact optimum among runs of consecutive phases (or of consecutive points on the
/// main axis, if that fits better). Seeded restarts compete with it, and Lloyd's steps finish.
/// \throws InvalidInput if the sizes differ, k is outside 1 to their count, a number is not finite,
/// a weight is negative, or none is positive.
inline KMeansResult weighted_kmeans(const Eigen::VectorXcd& points, const Eigen::VectorXd& weights, int k,
                                    const KMeansOptions& options = {}, const RunOptions& run = {}) {
    using namespace detail;
    const Index size = points.size();
    check(options);
    require(weights.size() == size, {"there are ", size, " points but ", weights.size(), " weights"});
    require(k >= 1 && k <= size, {"k must lie between 1 and the ", size, " points, not at ", k});
    double reach = std::numeric_limits<double>::min();
    double heaviest = 0;
    for (Index i = 0; i < size; ++i) {
        if (!is_finite(points[i].real()) || !is_finite(points[i].imag())) {
            reject({"point ", i, " is not finite"});
        }
        if (!is_weight(weights[i])) {
            reject({"point ", i, " has weight ", weights[i], "; weights must be finite and not negative"});
        }
        reach = std::max({reach, std::abs(points[i].real()), std::abs(points[i].imag())});
        heaviest = std::max(heaviest, weights[i]);
    }
    require(heaviest > 0, {"all ", size, " weights are 0"});
    Buffer<double> values(2 * size);
    Buffer<double> weight(size);
    for (Index i = 0; i < size; ++i) {
        values[2 * i] = points[i].real() / reach;
        values[2 * i + 1] = points[i].imag() / reach;
        weight[i] = weights[i] / heaviest;
    }
    KMeansResult result = cluster_plane(
        {values.data(), weight.data(), size, threads_for(8 * size, run.threads)}, k, 1e-13, options, run);
    std::for_each_n(result.centres.data(), result.centres.size(), [=](auto& centre) { centre *= reach; });
    result.cost = result.cost * heaviest * reach * reach;
    return result;
}

} // namespace simpleherm
