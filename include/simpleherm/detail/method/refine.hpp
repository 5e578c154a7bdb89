#pragma once

#include <simpleherm/detail/cluster/block_search.hpp>
#include <simpleherm/detail/cluster/refine_flow_ratio.hpp>
#include <simpleherm/detail/method/engine.hpp>
#include <simpleherm/options.hpp>

// What the refinements do to the clusters of k-means.

namespace simpleherm::detail {

/// The block model's best fit from these labels, and from its own second start.
inline BlockFit fit_blocks(const Engine& engine, const Eigen::VectorXi& start, int k, const RunOptions& run) {
    return BlockSearch(*engine.held(), k, run).fit(start, k, BlockGoal::labels);
}

/// Replaces the clusters by the blocks of a fit, and returns each vertex's confidence.
inline Eigen::VectorXd adopt_blocks(BlockFit fit, int k, Partition& clusters) {
    for (Index v = 0; v < fit.labels.size(); ++v) {
        if (fit.labels[v] < 0 && clusters.labels[v] >= 0) { // Sampling took all its edges.
            fit.labels[v] = clusters.labels[v];
            fit.confidence[v] = 1.0 / k;
        }
    }
    clusters = drop_empty(std::move(fit.labels), k);
    return std::move(fit.confidence);
}

/// Raises the flow ratio of clusters that are in order, and updates their flows. An engine may search
/// on a sample, so its moves stand only if the true ratio rises. A new forward order could lower the
/// ratio, so the order is sought again only where it is the ratio's own.
inline void raise_flow_ratio(Engine& engine, int k, const Options& options, Partition& clusters,
                             Eigen::MatrixXd& flow) {
    constexpr double default_floor = 0.2; // Of an equal share of the volume.
    constexpr int most_orders = 5;        // The order seldom changes twice.
    const double floor_share = options.min_volume_share.value_or(default_floor / k);
    for (int round = 0; round < (options.ordering == Ordering::flow_ratio ? most_orders : 1); ++round) {
        Partition moved = clusters;
        if (!FlowRatioSearch(engine.held()->graph, moved, floor_share).improve(options)) {
            return;
        }
        Eigen::MatrixXd moved_flow = engine.flows(moved.labels, moved.count);
        if (ratio_of(moved_flow) <= ratio_of(flow)) {
            return;
        }
        clusters = std::move(moved);
        flow = std::move(moved_flow);
        if (options.ordering == Ordering::flow_ratio) {
            put_in_order(clusters, flow, options.ordering, engine.team().threads, options);
        }
    }
}

} // namespace simpleherm::detail
