#pragma once

#include <simpleherm/detail/method/checks.hpp>
#include <simpleherm/detail/method/clusters.hpp>
#include <simpleherm/detail/method/place.hpp>
#include <simpleherm/detail/method/refine.hpp>
#include <simpleherm/detail/method/report.hpp>

namespace simpleherm::detail {

/// The whole method, on any engine.
inline Result find_chain(Engine& engine, int k, const Options& options) {
    // 1 and 2: find the bottom eigenvector f, and place each vertex v at f(v) / sqrt(degree(v)).
    Placement placement = Placer(engine, edge_angle(k, options.solver.root_of_unity), options).place();

    // 3: k-means on those points, weighted by degree.
    Partition clusters = find_clusters(engine, placement, k, options);
    Result result;
    if (options.refinement == Refinement::block_model) {
        result.confidence = adopt_blocks(engine.fit_blocks(clusters.labels, k), k, clusters);
    }

    // Then line the clusters up from source to sink.
    Eigen::MatrixXd flow = engine.flows(clusters.labels, clusters.count);
    put_in_order(clusters, flow, options.ordering, engine.team().threads);
    if (options.refinement == Refinement::flow_ratio) {
        raise_flow_ratio(engine, k, options, clusters, flow);
    }

    const Facts facts = engine.facts();
    record(std::move(placement), facts, options, result);
    fill_chain(result, std::move(clusters), std::move(flow), facts.unit, k);
    return result;
}

} // namespace simpleherm::detail
