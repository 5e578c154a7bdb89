#pragma once

#include <simpleherm/detail/cluster/partition.hpp>
#include <simpleherm/detail/solve/baseline_embeddings.hpp>

namespace simpleherm::detail {

/// So many points place a centre to about 1% of its cluster's spread.
inline constexpr int restart_points = 20'000;

/// Unweighted k-means, as the baselines define it. A large graph's restarts run on a random subset.
inline Partition cluster_coordinates(const Graph& graph, const Coordinates& points, int k,
                                     const KMeansOptions& options, const RunOptions& run) {
    constexpr double subset_per_cluster = 200;
    constexpr double resolution = 1e-5; // Of the reach: ten times the eigenvectors' tolerance.
    report_progress(run, "k-means", 0);
    const Index dimensions = points.dimensions;
    const double reach =
        Eigen::VectorXd::Map(points.values.data(), points.values.size()).cwiseAbs().maxCoeff();
    Buffer<double> weight(graph.size);
    std::vector<double> subset;
    Random random(run.seed, subset_stream);
    const double share = std::max<double>(restart_points, subset_per_cluster * k) / graph.active;
    for (Index v = 0; v < graph.size; ++v) {
        weight[v] = graph.degree(v) > 0 ? 1 : 0;
        for (Index j = weight[v] > 0 && random.uniform() < share ? 0 : dimensions; j < dimensions; ++j) {
            subset.push_back(points.values[v * dimensions + j]);
        }
    }
    const Buffer<double> ones(static_cast<Index>(subset.size()) / dimensions, 1.0);
    Centres centres;
    try_restarts(PointSet<0>{subset.data(), ones.data(), ones.size(), {}, dimensions}, k,
                 std::max(1, options.restarts.value_or(default_restarts)), graph.threads, run, centres);
    KMeansResult clusters{Eigen::VectorXi(graph.size), {}};
    settle(PointSet<0>{points.values.data(), weight.data(), graph.size, {graph.threads}, dimensions}, k,
           resolution * reach, centres, clusters.labels.data(), run);
    clusters.centres.resize(centres.count());
    return label_active(std::move(clusters), weight, graph.threads);
}

} // namespace simpleherm::detail
