#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/engine/matrix_input.hpp>

// The body of embed.

namespace simpleherm::detail {

SIMPLEHERM_INLINE VertexEmbedding embed_matrix(StoredMatrix matrix, int k, const Options& options) {
    check(options, k);
    MatrixInput input(std::move(matrix), options);
    Engine& engine = choose_engine(input, k, options);
    Placement placement = Placer(engine, edge_angle(k, options.solver.root_of_unity), options).place();
    const Buffer<double> sums = engine.degrees().sums(engine.team().threads);
    Eigen::VectorXd degrees = Eigen::VectorXd::Map(sums.data(), sums.size());
    degrees /= degrees.maxCoeff();
    return {std::move(placement.points),
            std::move(placement.position),
            std::move(degrees),
            placement.used,
            placement.reason,
            placement.eigenvalue};
}

} // namespace simpleherm::detail
