#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/engine/sampled/runs.hpp>

// The body of sparsify.

namespace simpleherm::detail {

inline std::unique_ptr<SampledEngine>
sampled_matrix(StoredMatrix matrix, int k, const SparsifyOptions& sparsify, const Options& options) {
    if (sparsify.known_degrees) {
        return std::make_unique<TrustedMatrix>(std::move(matrix), *sparsify.known_degrees, options);
    }
    return std::make_unique<SampledMatrix>(subgraph_of(std::move(matrix), k, options), options);
}

SIMPLEHERM_INLINE Sparsifier sparsify_matrix(StoredMatrix matrix, int k, const SparsifyOptions& sparsify,
                                             const RunOptions& run) {
    const Options options = drawing_options(k, sparsify, run);
    return draw_sparsifier(*sampled_matrix(std::move(matrix), k, sparsify, options), k, sparsify, {}, run);
}

} // namespace simpleherm::detail
