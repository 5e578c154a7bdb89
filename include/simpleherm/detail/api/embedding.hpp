#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/engine/matrix_input.hpp>

// The body of embed.

namespace simpleherm::detail {

SIMPLEHERM_INLINE VertexEmbedding embed_matrix(StoredMatrix matrix, int k, const Options& options) {
    check(options, k);
    MatrixInput input(std::move(matrix), options);
    input.choose_components(options.components, k);
    input.reweight(options.weighting);
    Engine& engine = input.whole();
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
