#pragma once

#include <simpleherm/cluster/chain.hpp>

namespace simpleherm {

/// The options of herm_rw and dd_sym.
struct BaselineOptions : RunOptions {
    Components components = Components::all; ///< With `all`, each is clustered alone, then aligned.
    Ordering ordering = Ordering::forward;   ///< How the clusters are lined up.
    SolverOptions solver;                    ///< When the eigensolver stops.
    KMeansOptions kmeans;                    ///< There is no exact start here, so at least one run is made.
};

namespace detail {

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
    warn_of_shape(shape_of(scope), chain.warnings);
    fill_chain(chain, std::move(clusters), std::move(flow), scope.graph.unit, k);
    return chain;
}

} // namespace detail
} // namespace simpleherm
