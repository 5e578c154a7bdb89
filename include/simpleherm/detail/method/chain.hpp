#pragma once

#include <simpleherm/detail/method/checks.hpp>
#include <simpleherm/detail/method/clusters.hpp>
#include <simpleherm/detail/method/evidence.hpp>
#include <simpleherm/detail/method/place.hpp>
#include <simpleherm/detail/method/refine.hpp>
#include <simpleherm/detail/method/result.hpp>

// The method of Laenen and Sun: place the vertices by one eigenvector, cluster the places, and order the
// clusters. Code in this folder decides. It sees only the vertices that its engine holds and small sums,
// never the edges.

namespace simpleherm::detail {

/// The whole method, on any engine. A block model starts from `blocks`, if there are any.
inline Result find_chain(Engine& engine, int k, const Options& options, const Eigen::VectorXi& blocks = {}) {
    // 1 and 2: find the bottom eigenvector f, and place each vertex v at f(v) / sqrt(degree(v)).
    const double angle = edge_angle(k, options.solver.root_of_unity);
    Placement placement = Placer(engine, angle, options).place();
    const ChainTest test = weigh_evidence(engine, placement, angle);

    // 3: k-means on those points, weighted by degree.
    Partition clusters = find_clusters(engine, placement, k, options);
    Result result;
    if (options.refinement == Refinement::block_model) {
        result.confidence =
            adopt_blocks(engine.fit_blocks(blocks.size() > 0 ? blocks : clusters.labels, k), k, clusters);
    }

    // Then line the clusters up from source to sink.
    Eigen::MatrixXd flow = engine.flows(clusters.labels, clusters.count);
    put_in_order(clusters, flow, options.ordering, engine.team().threads);
    if (options.refinement == Refinement::flow_ratio) {
        raise_flow_ratio(engine, k, options, clusters, flow);
    }

    const GraphStatistics statistics = engine.statistics();
    record(std::move(placement), statistics, options, result);
    result.is_cycle = is_cycle(flow);
    fill_chain(result, std::move(clusters), std::move(flow), statistics.unit, k);
    record(test, options, result);
    return result;
}

} // namespace simpleherm::detail
