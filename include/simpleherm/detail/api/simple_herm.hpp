#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/engine/matrix_input.hpp>

#include <optional>
#include <utility>

// The body of simple_herm.

namespace simpleherm::detail {

SIMPLEHERM_INLINE Result cluster_matrix(StoredMatrix matrix, int k, const Options& options) {
    check(options, k);
    return run_pipeline(*input_of(std::move(matrix), options), k, options);
}

SIMPLEHERM_INLINE Result cluster_matrix(StoredMatrix matrix, const Options& options) {
    check(options, std::nullopt);
    return run_pipeline(*input_of(std::move(matrix), options), options);
}

} // namespace simpleherm::detail
