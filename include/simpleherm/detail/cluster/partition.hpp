#pragma once

#include <simpleherm/cluster/weighted_kmeans.hpp>
#include <simpleherm/detail/method/neighbour_vote.hpp>
#include <simpleherm/detail/solve/baseline_embeddings.hpp>
#include <simpleherm/spectral/embedding.hpp>

// From an embedding to clusters that are not yet in order.

namespace simpleherm::detail {

/// Labels from 0 to count - 1, each in use, or -1.
struct Partition {
    Eigen::VectorXi labels;
    int count = 0;
};

/// The least value with at least `share` of the weight at or below it, by three nested histograms.
inline double weighted_quantile(const double* values, const Buffer<double>& weight, double share,
                                int threads) {
    constexpr Index bins = 1024;
    const auto [least, most] = std::minmax_element(values, values + weight.size());
    double low = *least;
    double width = *most - *least;
    Buffer<double> mass(bins + 2);
    for (int round = 0; round < 3 && width > 1e-9; ++round) {
        width /= bins;
        sum_chunks(
            weight.size(), threads, mass.size(), mass.data(), [&](Index begin, Index end, double* part) {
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
                                   int k, int threads, const KMeansOptions& options, const RunOptions& run) {
    const Index size = weight.size();
    const double low = weighted_quantile(level, weight, 0.1, threads);
    const double high = weighted_quantile(level, weight, 0.9, threads);
    const double span = high - low > 30 * resolution ? high - low : unbounded / 2;
    Buffer<double> values(2 * size);
    Buffer<double> say(size);
    for_each_index(size, threads, [&](Index v) {
        const bool is_inside = level[v] >= low - span && level[v] <= high + span;
        values[2 * v] = level[v];
        values[2 * v + 1] = 0;
        say[v] = is_inside ? weight[v] : weight[v] * 1e-12 * std::min(1.0, span / std::abs(level[v] - low));
    });
    return cluster_plane({values.data(), say.data(), size, threads}, k, resolution, options, run);
}

inline Partition label_active(KMeansResult clusters, const Buffer<double>& weight, int threads) {
    for_each_index(weight.size(), threads,
                   [&](Index v) { clusters.labels[v] = weight[v] > 0 ? clusters.labels[v] : -1; });
    return {std::move(clusters.labels), static_cast<int>(clusters.centres.size())};
}

/// Step 3 of the paper. `whole` is the graph that was embedded, or null if that was only a sample.
inline Partition cluster_placement(const Placement& placement, const Graph* whole, int k, int threads,
                                   const KMeansOptions& options, const RunOptions& run) {
    const Buffer<double>& weight = placement.weight;
    if (placement.used != Embedding::levels) {
        const Cloud<2> points{reinterpret_cast<const double*>(placement.points.data()), weight.data(),
                              weight.size(), threads};
        return label_active(cluster_plane(points, k, placement.resolution, options, run), weight, threads);
    }
    KMeansResult clusters =
        cluster_levels(placement.position.data(), weight, placement.resolution, k, threads, options, run);
    if (whole != nullptr && placement.reason != EmbeddingReason::ring) {
        poll_neighbours(*whole, placement, clusters);
    }
    return label_active(std::move(clusters), weight, threads);
}

/// Unweighted k-means, as the baselines define it. A large graph's restarts run on a random subset.
inline Partition cluster_coordinates(const Graph& graph, const Coordinates& points, int k,
                                     const KMeansOptions& options, const RunOptions& run) {
    report(run, "k-means", 0);
    const Index dimensions = points.dimensions;
    double reach = 0;
    std::for_each(points.values.begin(), points.values.end(),
                  [&](double x) { reach = std::max(reach, std::abs(x)); });
    Buffer<double> weight(graph.size);
    std::vector<double> subset;
    Random random(run.seed, -3);
    const double share = std::max(20'000.0, 200.0 * k) / graph.active;
    for (Index v = 0; v < graph.size; ++v) {
        weight[v] = graph.degree(v) > 0 ? 1 : 0;
        for (Index j = weight[v] > 0 && random.uniform() < share ? 0 : dimensions; j < dimensions; ++j) {
            subset.push_back(points.values[v * dimensions + j]);
        }
    }
    const Buffer<double> ones(static_cast<Index>(subset.size()) / dimensions, 1.0);
    Centres centres;
    try_restarts(Cloud<0>{subset.data(), ones.data(), ones.size(), 1, dimensions}, k,
                 std::max(1, options.restarts.value_or(default_restarts)), run, centres);
    KMeansResult clusters{Eigen::VectorXi(graph.size), {}};
    settle(Cloud<0>{points.values.data(), weight.data(), graph.size, graph.threads, dimensions}, k,
           1e-5 * reach, centres, clusters.labels.data(), run);
    clusters.centres.resize(centres.count());
    return label_active(std::move(clusters), weight, graph.threads);
}

/// Renumbers labels below `count` so that none is unused, keeping their order.
inline Partition drop_empty(Eigen::VectorXi labels, int count) {
    Buffer<int> place(count, 0);
    for (Index v = 0; v < labels.size(); ++v) {
        if (labels[v] >= 0) {
            place[labels[v]] = 1;
        }
    }
    int used = 0;
    for (int& entry : place) {
        used += std::exchange(entry, used);
    }
    relabel(labels, place, 1);
    return {std::move(labels), used};
}

} // namespace simpleherm::detail
