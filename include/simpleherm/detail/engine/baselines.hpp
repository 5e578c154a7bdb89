#pragma once

#include <simpleherm/baselines/baseline.hpp>
#include <simpleherm/detail/cluster/coordinate_clusters.hpp>
#include <simpleherm/detail/engine/memory_engine.hpp>
#include <simpleherm/detail/method/report.hpp>

// Herm-RW and DD-SYM as whole methods, in memory.

namespace simpleherm::detail {

/// Lines the clusters up, and returns their flows in the graph's unit.
inline Eigen::MatrixXd line_up(const Graph& graph, Partition& clusters, Ordering ordering) {
    Eigen::MatrixXd flow = sum_flows(graph, clusters.labels.data(), clusters.count);
    put_in_order(clusters, flow, ordering, graph.threads);
    return flow;
}

/// Clusters each component alone and lines it up, for embeddings that cannot be compared between
/// components. A component with fewer than k clusters takes the middle of the chain.
inline Partition cluster_apart(const Scope& scope, int k, Ordering ordering,
                               FunctionRef<Partition(const Component&, int)> cluster) {
    Eigen::VectorXi labels = Eigen::VectorXi::Constant(scope.graph.size, -1);
    for_components(scope.graph, scope.map, [&](const Component& component) {
        Partition part = cluster(component, std::min(k, component.graph.active));
        if (scope.map.count > 1) {
            line_up(component.graph, part, ordering);
        }
        component.for_members(
            [&](Index v, Index global) { labels[global] = part.labels[v] + (k - part.count) / 2; });
        return true;
    });
    return drop_empty(std::move(labels), k);
}

using BaselineEmbedding = Coordinates (*)(const Graph&, int, const SolverOptions&, const RunOptions&);

inline Chain run_baseline(StoredMatrix matrix, int k, const BaselineOptions& options,
                          BaselineEmbedding embed) {
    check(options.solver);
    check(options.kmeans);
    const Scope scope = select_scope(checked_graph(std::move(matrix), options), options.components, k);
    Partition clusters = cluster_apart(scope, k, options.ordering, [&](const Component& part, int count) {
        return cluster_coordinates(part.graph, embed(part.graph, count, options.solver, options), count,
                                   options.kmeans, options);
    });
    Eigen::MatrixXd flow = line_up(scope.graph, clusters, options.ordering);
    Chain chain;
    warn_of_shape(facts_of(scope), chain.warnings);
    fill_chain(chain, std::move(clusters), std::move(flow), scope.graph.unit, k);
    return chain;
}

} // namespace simpleherm::detail
