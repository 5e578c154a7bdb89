#pragma once

#include <simpleherm/detail/cluster/level_clusters.hpp>
#include <simpleherm/detail/cluster/partition.hpp>
#include <simpleherm/detail/method/place.hpp>
#include <simpleherm/options.hpp>

// From a placement to clusters that are not yet in order.

namespace simpleherm::detail {

/// Lets its neighbours decide to which of the two clusters beside its level a vertex belongs.
///
/// The levels of loosely joined communities drift against each other, so no one threshold suits them
/// all. The vote asks where a vertex's edges would put it if every neighbour sat at its cluster's
/// centre, which no drift disturbs. The vote stands only if it empties no cluster and raises the flow ratio.
inline void poll_neighbours(Engine& engine, const Placement& placement, const Eigen::VectorXcd& centres,
                            Partition& clusters) {
    constexpr double least_neighbours = 16; // Fewer neighbours say less than the vertex's own level does.
    const Team team = engine.team();
    const Index size = clusters.labels.size();
    const auto centre = [&](int c) { return centres[c].real(); }; // They rise with c.
    Buffer<double> at_centre(size);
    for_each_index(size, team.threads,
                   [&](Index v) { at_centre[v] = clusters.labels[v] >= 0 ? centre(clusters.labels[v]) : 0; });
    const Buffer<double> mean = engine.neighbour_means(at_centre.data(), least_neighbours);
    Eigen::VectorXi voted = clusters.labels;
    const auto [moved] = team.sum_each(size, [&, &degrees = engine.degrees()](Index v) {
        const int own = voted[v];
        const int other = own >= 0 && placement.position[v] > centre(own) ? own + 1 : own - 1;
        if (other >= 0 && other < clusters.count && is_finite(mean[v])) {
            const double lean =
                (mean[v] + degrees.imbalance(v) - (centre(own) + centre(other)) / 2) * (other - own);
            voted[v] = lean > placement.resolution ? other : own;
        }
        return std::array<double, 1>{voted[v] != own ? 1.0 : 0.0};
    });
    if (moved > 0) {
        const Eigen::MatrixXd flow = engine.flows(voted, clusters.count);
        const Eigen::VectorXd volumes = volumes_of(flow);
        if (std::count(volumes.data(), volumes.data() + clusters.count, 0.0) == 0 &&
            ratio_of(flow) > ratio_of(engine.flows(clusters.labels, clusters.count))) {
            clusters.labels = std::move(voted);
        }
    }
}

/// Step 3 of the paper: k-means on the points, weighted by degree.
inline Partition find_clusters(Engine& engine, const Placement& placement, int k, const Options& options) {
    const Team team = engine.team();
    const Buffer<double>& weight = placement.weight;
    if (placement.used != Embedding::levels) {
        const PointSet<2> points{reinterpret_cast<const double*>(placement.points.data()), weight.data(),
                                 weight.size(), team};
        return label_active(cluster_plane(points, k, placement.resolution, options.kmeans, options), weight,
                            team.threads);
    }
    KMeansResult means = cluster_levels(placement.position.data(), weight, placement.resolution, k, team,
                                        options.kmeans, options);
    const Eigen::VectorXcd centres = means.centres;
    Partition clusters = label_active(std::move(means), weight, team.threads);
    // On a sample, the Jacobi sweep has done what a vote would.
    if (placement.reason != EmbeddingReason::ring && !engine.statistics().is_sampled()) {
        poll_neighbours(engine, placement, centres, clusters);
    }
    return clusters;
}

} // namespace simpleherm::detail
