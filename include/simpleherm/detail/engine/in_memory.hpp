#pragma once

#include <simpleherm/detail/engine/memory_engine.hpp>
#include <simpleherm/detail/method/chain.hpp>

// The runs that solve on every edge of a matrix.

namespace simpleherm::detail {

inline Scope scope_of(StoredMatrix matrix, int k, const Options& options) {
    return select_scope(checked_graph(std::move(matrix), options), options.components, k);
}

/// The scope with the weights that the method is to see.
inline Scope weighted(const Scope& scope, Weighting weighting) {
    const Graph& graph = scope.graph;
    return {weighting == Weighting::as_given || graph.uniform ? graph
            : weighting == Weighting::uniform                 ? reweighted(graph, [](double) { return 1.0; })
                                                              : with_log_weights(graph),
            {scope.map.count, scope.map.largest, scope.map.of.copy(), scope.map.first.copy(),
             scope.map.members.copy()},
            scope.components};
}

/// Runs on the weighted scope, and reports the flows as given.
inline Result with_weighting(Scope scope, Weighting weighting, FunctionRef<Result(Scope&)> run) {
    if (weighting == Weighting::as_given) {
        return run(scope);
    }
    Scope seen = weighted(scope, weighting);
    Result result = run(seen);
    state_flows(sum_flows(scope.graph, result.labels.data(), static_cast<int>(result.flow.rows())),
                scope.graph.unit, result);
    return result;
}

inline Result cluster_scope(Scope scope, int k, const Options& options, const Eigen::VectorXi& blocks = {}) {
    MemoryEngine engine(std::move(scope), options);
    return find_chain(engine, k, options, blocks);
}

inline VertexEmbedding embed_matrix(StoredMatrix matrix, int k, const Options& options) {
    check(options, k);
    MemoryEngine engine(weighted(scope_of(std::move(matrix), k, options), options.weighting), options);
    Placement placement = Placer(engine, edge_angle(k, options.solver.root_of_unity), options).place();
    Eigen::VectorXd degrees(placement.position.size());
    for (Index v = 0; v < degrees.size(); ++v) {
        degrees[v] = engine.degrees()[v];
    }
    degrees /= degrees.maxCoeff();
    return {std::move(placement.points),
            std::move(placement.position),
            std::move(degrees),
            placement.used,
            placement.reason,
            placement.eigenvalue};
}

} // namespace simpleherm::detail
