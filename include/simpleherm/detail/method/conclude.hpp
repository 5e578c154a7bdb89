#pragma once

#include <simpleherm/detail/cluster/block_search.hpp>
#include <simpleherm/detail/cluster/refine_flow_ratio.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>

// What follows the paper's three steps: refining, ordering and reporting.

namespace simpleherm::detail {

/// Refines the clusters as the options ask, and lines them up. Returns their flows.
inline Eigen::MatrixXd refine(const Scope& scope, int k, const Options& options, Partition& clusters,
                              Eigen::VectorXd& confidence) {
    const Graph& graph = scope.graph;
    if (options.refinement == Refinement::block_model) {
        BlockFit fit = BlockSearch(scope, k, options).fit(clusters.labels, k, BlockGoal::labels);
        for (Index v = 0; v < graph.size; ++v) {
            if (fit.labels[v] < 0 && clusters.labels[v] >= 0) { // Sampling took all its edges.
                fit.labels[v] = clusters.labels[v];
                fit.confidence[v] = 1.0 / k;
            }
        }
        clusters = drop_empty(std::move(fit.labels), k);
        confidence = std::move(fit.confidence);
    }
    Eigen::MatrixXd flow = line_up(graph, clusters, options.ordering);
    if (options.refinement == Refinement::flow_ratio) {
        raise_flow_ratio(graph, clusters, flow, options.min_volume_share.value_or(0.2 / k), options.ordering,
                         options);
    }
    return flow;
}

/// Moves the embedding and its diagnostics into the result.
inline void record(Placement placement, const Options& options, Result& result) {
    const char* advice = placement.reason == EmbeddingReason::requested
                             ? " Use the automatic embedding, or levels."
                             : " Levels cannot help, since all are equal; the graph may hold no chain.";
    if (placement.health.localised) {
        result.warnings.push_back({WarningCode::localised,
                                   text({"The eigenvector gathers on one part of the graph, so the clusters "
                                         "say little about the rest.",
                                         advice})});
    }
    if (placement.health.wrapped) {
        result.warnings.push_back({WarningCode::wrapped_around,
                                   text({"The eigenvector wraps round the circle, so distant vertices share "
                                         "clusters.",
                                         advice})});
    }
    if (!placement.levels_converged) {
        result.warnings.push_back(
            {WarningCode::levels_inexact,
             "The levels did not converge, so the clusters may be poor. Allow more products."});
    }
    if (options.solver.second_eigenvalue && options.embedding == Embedding::automatic &&
        !is_finite(placement.second_eigenvalue)) {
        result.warnings.push_back(
            {WarningCode::no_second_eigenvalue,
             "The second eigenvalue did not converge, which leaves the clusters as they are. To find it, "
             "allow more products and ask for the published embedding."});
    }
    result.embedding = std::move(placement.points);
    result.position = std::move(placement.position);
    result.embedding_used = placement.used;
    result.embedding_reason = placement.reason;
    result.eigenvalue = placement.eigenvalue;
    result.second_eigenvalue = placement.second_eigenvalue;
    result.residual = placement.residual;
    result.products = placement.products;
}

inline Result conclude(const Scope& scope, int k, const Options& options, Placement placement,
                       Partition clusters) {
    Result result;
    warn_of_shape(shape_of(scope), result.warnings);
    record(std::move(placement), options, result);
    Eigen::MatrixXd flow = refine(scope, k, options, clusters, result.confidence);
    fill_chain(result, std::move(clusters), std::move(flow), scope.graph.unit, k);
    result.edges = result.edges_kept = scope.graph.edges;
    result.self_loops = scope.graph.self_loops;
    result.components = scope.components;
    return result;
}

} // namespace simpleherm::detail
