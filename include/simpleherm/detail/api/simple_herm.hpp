#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/engine/matrix_input.hpp>

// The body of simple_herm.

namespace simpleherm::detail {

SIMPLEHERM_INLINE Result cluster_matrix(StoredMatrix matrix, std::optional<int> k, const Options& options) {
    check(options, k);
    Arena arena;
    MatrixInput input(std::move(matrix), options);
    return run_pipeline(input, k, options);
}

SIMPLEHERM_INLINE void add_errors_of(StoredMatrix matrix, std::optional<int> k, const Options& options,
                                     Result& result) {
    Arena arena;
    MatrixInput input(std::move(matrix), options);
    Engine& engine = choose_engine(input, k, options);
    require(engine.degrees().size() == result.position.size(),
            {"the graph has changed since it was clustered"});
    add_standard_errors(engine, options, result);
}

} // namespace simpleherm::detail
