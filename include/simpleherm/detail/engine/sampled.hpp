#pragma once

#include <simpleherm/detail/engine/sample_plan.hpp>
#include <simpleherm/detail/method/conclude.hpp>

// The paper's three steps on a sample, and the way back to the whole graph.

namespace simpleherm::detail {

/// Places the vertices by the sample, weighted by their true degrees. One that lost all its edges
/// is placed by its degrees alone.
inline Placement embed_sample(const Scope& sample, const Population& population, int k,
                              const Options& options) {
    const Degrees& degrees = population.degrees();
    const Index size = sample.graph.size;
    Placement placement;
    if (sample.graph.edges > 0) {
        placement = embed(sample, k, options.embedding, options.solver, options);
    } else {
        place_by_levels({Buffer<double>(size, 0.0), Buffer<double>(size, 0.0)}, 1, 1, placement);
    }
    const double angle = edge_angle(k, options.solver.root_of_unity);
    double heaviest = 0;
    for (Index v = 0; v < size; ++v) {
        heaviest = std::max(heaviest, degrees[v]);
    }
    for_each_index(size, population.threads, [&](Index v) {
        double say = 1;
        if (sample.graph.degree(v) > 0) {
            say = placement.weight[v] / sample.graph.degree(v);
        } else if (degrees[v] > 0) {
            placement.position[v] = degrees.tilt(v);
            placement.points[v] = std::polar(1.0, -angle * degrees.tilt(v));
        }
        placement.weight[v] = degrees[v] > 0 ? std::max(say * (degrees[v] / heaviest), 1e-200) : 0;
    });
    return placement;
}

/// Moves each vertex to where all its edges, not only the sampled ones, would put it.
inline void mend(Population& population, double angle, Placement& placement) {
    const Buffer<double> sums = population.neighbour_sums(placement.position);
    const Degrees& degrees = population.degrees();
    if (sums.size() > 0) {
        for_each_index(sums.size(), population.threads, [&](Index v) {
            placement.position[v] = degrees[v] > 0 ? sums[v] / degrees[v] + degrees.tilt(v) : 0;
        });
        point_by_position(placement, angle, population.threads);
    }
}

inline Result cluster_sample(Population& population, double rate, int k, const Options& options) {
    Rows drawn = population.draw(rate, options.seed);
    const Index kept = drawn.entries();
    const Graph graph = inspect(std::move(drawn), population.threads);
    Scope sample{graph, find_components(graph)};
    sample.components = sample.map.count;
    Placement placement = embed_sample(sample, population, k, options);
    if (kept < population.edges && (!options.sparsify || options.sparsify->mend)) {
        mend(population, edge_angle(k, options.solver.root_of_unity), placement);
    }
    Partition clusters = cluster_placement(placement, nullptr, k, graph.threads, options.kmeans, options);

    Result result;
    if (const Scope* whole = population.in_memory()) {
        result = conclude(*whole, k, options, std::move(placement), std::move(clusters));
    } else {
        require(graph.edges > 0, {"the sample has no edges; raise alpha or the budget"});
        const Shape shape = population.shape.value_or(Shape{sample.components});
        warn_of_shape(shape, result.warnings);
        record(std::move(placement), options, result);
        Eigen::MatrixXd flow = refine(sample, k, options, clusters, result.confidence);
        double unit = graph.unit * population.unit;
        if (auto true_flow = population.read_flows(clusters.labels, clusters.count)) {
            flow = std::move(*true_flow);
            unit = population.unit;
            if (options.refinement != Refinement::flow_ratio) {
                put_in_order(clusters, flow, options.ordering, graph.threads);
            }
        } else {
            result.warnings.push_back(
                {WarningCode::estimated_flows,
                 "The flows and the flow ratio are estimates from the sample. For exact ones, "
                 "pass the labels to flow_matrix or flow_ratio."});
        }
        fill_chain(result, std::move(clusters), std::move(flow), unit, k);
        result.edges = population.edges;
        result.self_loops = population.self_loops;
        result.components = shape.components;
    }
    result.edges_kept = kept;
    if (kept == population.edges) {
        result.warnings.push_back(not_sparsified());
    }
    return result;
}

} // namespace simpleherm::detail
