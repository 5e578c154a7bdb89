#pragma once

#include <simpleherm/baselines/baseline.hpp>
#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/cluster/coordinate_clusters.hpp>
#include <simpleherm/detail/engine/memory/engine.hpp>
#include <simpleherm/detail/method/result.hpp>

// Herm-RW and DD-SYM as whole methods, in memory.

namespace simpleherm::detail {

/// Lines the clusters up, and returns their flows in the graph's unit.
inline Eigen::MatrixXd line_up(const Graph& graph, Partition& clusters, const BaselineOptions& options) {
    Eigen::MatrixXd flow = sum_flows(graph, clusters.labels.data(), clusters.count);
    put_in_order(clusters, flow, options.ordering, graph.threads, options);
    return flow;
}

/// Clusters each component alone and lines it up, for embeddings that cannot be compared between
/// components. A component with fewer than k clusters takes the middle of the chain.
inline Partition cluster_apart(const Subgraph& subgraph, int k, const BaselineOptions& options,
                               FunctionRef<Partition(const Component&, int)> cluster) {
    Eigen::VectorXi labels = Eigen::VectorXi::Constant(subgraph.graph.size, -1);
    for_components(subgraph.graph, subgraph.map, [&](const Component& component) {
        Partition part = cluster(component, std::min(k, component.graph.active));
        if (subgraph.map.count > 1) {
            line_up(component.graph, part, options);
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
    const Subgraph subgraph =
        select_subgraph(checked_graph(std::move(matrix), options), options.components, k);
    Partition clusters = cluster_apart(subgraph, k, options, [&](const Component& part, int count) {
        return cluster_coordinates(part.graph, embed(part.graph, count, options.solver, options), count,
                                   options.kmeans, options);
    });
    Eigen::MatrixXd flow = line_up(subgraph.graph, clusters, options);
    Chain chain;
    warn_of_structure(statistics_of(subgraph), chain.warnings);
    fill_chain(chain, std::move(clusters), std::move(flow), subgraph.graph.unit, k);
    return chain;
}

SIMPLEHERM_INLINE Chain herm_rw_of(StoredMatrix matrix, int k, const BaselineOptions& options) {
    return run_baseline(std::move(matrix), k, options, herm_rw_points);
}

SIMPLEHERM_INLINE Chain dd_sym_of(StoredMatrix matrix, int k, const BaselineOptions& options) {
    return run_baseline(std::move(matrix), k, options, dd_sym_points);
}

} // namespace simpleherm::detail
