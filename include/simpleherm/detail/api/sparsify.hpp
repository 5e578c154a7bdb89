#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/engine/matrix_input.hpp>
#include <simpleherm/detail/engine/sparsifier.hpp>

#include <utility>

// The body of sparsify.

namespace simpleherm::detail {

SIMPLEHERM_INLINE Sparsifier sparsify_matrix(StoredMatrix matrix, int k, const SparsifyOptions& sparsify,
                                             const RunOptions& run) {
    const Options options = drawing_options(k, sparsify, run);
    MatrixInput input(std::move(matrix), options);
    input.choose_components(Components::all, k);
    return draw_sparsifier(*input.sampler(), k, options);
}

} // namespace simpleherm::detail
