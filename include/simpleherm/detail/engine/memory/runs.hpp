#pragma once

#include <simpleherm/detail/engine/memory/engine.hpp>
#include <simpleherm/detail/method/chain.hpp>

// The runs that solve on every edge of a matrix.

namespace simpleherm::detail {

inline Subgraph subgraph_of(StoredMatrix matrix, int k, const Options& options) {
    return select_subgraph(checked_graph(std::move(matrix), options), options.components, k);
}

/// The subgraph with the weights that the method is to see.
inline Subgraph weighted(const Subgraph& subgraph, Weighting weighting) {
    const Graph& graph = subgraph.graph;
    return {weighting == Weighting::as_given || graph.uniform ? graph
            : weighting == Weighting::uniform                 ? reweighted(graph, [](double) { return 1.0; })
                                                              : with_log_weights(graph),
            {subgraph.map.count, subgraph.map.largest, subgraph.map.of.copy(), subgraph.map.first.copy(),
             subgraph.map.members.copy()},
            subgraph.components};
}

/// Runs on the weighted subgraph, and reports the flows as given.
inline Result with_weighting(Subgraph subgraph, Weighting weighting, FunctionRef<Result(Subgraph&)> run) {
    if (weighting == Weighting::as_given) {
        return run(subgraph);
    }
    Subgraph seen = weighted(subgraph, weighting);
    Result result = run(seen);
    state_flows(sum_flows(subgraph.graph, result.labels.data(), static_cast<int>(result.flow.rows())),
                subgraph.graph.unit, result);
    return result;
}

inline Result cluster_subgraph(Subgraph subgraph, int k, const Options& options) {
    MemoryEngine engine(std::move(subgraph), options);
    return find_chain(engine, k, options);
}

} // namespace simpleherm::detail
