#pragma once

#include <simpleherm/cluster/ordering.hpp>
#include <simpleherm/detail/cluster/partition.hpp>
#include <simpleherm/warning.hpp>

#include <vector>

namespace simpleherm {

/// An ordered chain of clusters, as every method returns it.
struct Chain {
    /// Each vertex's cluster. Cluster 0 is the source, and flow runs 0 -> 1 -> ... A vertex with no
    /// edge, or outside the component that was chosen, has -1.
    Eigen::VectorXi labels;
    /// flow(i, j) is the weight from cluster i to cluster j. It has fewer than k rows when the graph
    /// has fewer than k distinct positions.
    Eigen::MatrixXd flow;
    Eigen::VectorXd volumes;       ///< Each cluster's sum of degrees.
    double flow_ratio = 0;         ///< The sum over j of flow(j, j + 1) / (volume j + volume j + 1).
    std::vector<Warning> warnings; ///< Empty if there is nothing to beware of.
};

namespace detail {

/// Renumbers clusters and their flows in the best order.
inline void put_in_order(Partition& clusters, Eigen::MatrixXd& flow, Ordering ordering, int threads) {
    const Buffer<int> order = OrderSearch(flow, ordering).best();
    Buffer<int> place(clusters.count);
    Eigen::MatrixXd sorted(clusters.count, clusters.count);
    for (int i = 0; i < clusters.count; ++i) {
        place[order[i]] = i;
        for (int j = 0; j < clusters.count; ++j) {
            sorted(i, j) = flow(order[i], order[j]);
        }
    }
    flow = std::move(sorted);
    relabel(clusters.labels, place, threads);
}

/// Lines the clusters up, and returns their flows in the graph's unit.
inline Eigen::MatrixXd line_up(const Graph& graph, Partition& clusters, Ordering ordering) {
    Eigen::MatrixXd flow = sum_flows(graph, clusters.labels.data(), clusters.count);
    put_in_order(clusters, flow, ordering, graph.threads);
    return flow;
}

inline void fill_chain(Chain& chain, Partition clusters, Eigen::MatrixXd flow, double unit, int k) {
    chain.labels = std::move(clusters.labels);
    chain.flow_ratio = ratio_of(flow);
    scale(flow, unit);
    chain.volumes = volumes_of(flow);
    chain.flow = std::move(flow);
    if (clusters.count < k) {
        chain.warnings.push_back(
            {WarningCode::fewer_clusters, text({"Only ", clusters.count, " of the ", k,
                                                " clusters could be told apart. Ask for a smaller k."})});
    }
}

/// What the shape of a graph does to any method.
struct Shape {
    int components = 1;
    bool all_clustered = true;
    bool symmetric = false;
};

inline Shape shape_of(const Scope& scope) {
    return {scope.components, scope.map.count == scope.components, is_symmetric(scope.graph)};
}

inline void warn_of_shape(const Shape& shape, std::vector<Warning>& warnings) {
    if (shape.components > 1) {
        warnings.push_back(
            {WarningCode::several_components,
             shape.all_clustered
                 ? text({"The graph has ", shape.components,
                         " components, which were solved apart and aligned at "
                         "their middles. To leave the small ones out, choose the largest component."})
                 : text({"Only the largest of ", shape.components,
                         " components was clustered, and the other "
                         "vertices have label -1. To label them, choose all components."})});
    }
    if (shape.symmetric) {
        warnings.push_back({WarningCode::no_net_direction,
                            "No edge has a net direction, so there is no chain to find. Check that the "
                            "graph was not read or stored as undirected."});
    }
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

} // namespace detail
} // namespace simpleherm
