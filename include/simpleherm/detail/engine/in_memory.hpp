#pragma once

#include <simpleherm/detail/engine/memory_engine.hpp>
#include <simpleherm/detail/method/chain.hpp>

// The runs that solve on every edge of a matrix.

namespace simpleherm::detail {

inline Scope scope_of(StoredMatrix matrix, int k, const Options& options) {
    return select_scope(checked_graph(std::move(matrix), options), options.components, k);
}

inline Result cluster_scope(Scope scope, int k, const Options& options) {
    MemoryEngine engine(std::move(scope), options);
    return find_chain(engine, k, options);
}

inline VertexEmbedding embed_matrix(StoredMatrix matrix, int k, const Options& options) {
    check(options, k);
    MemoryEngine engine(scope_of(std::move(matrix), k, options), options);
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
