#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/solve/laplacian_terms.hpp>

// The body of hermitian_laplacian. It stands apart, so that the builder compiles without the solvers.

namespace simpleherm::detail {

SIMPLEHERM_INLINE LaplacianTerms laplacian_terms_of(StoredMatrix matrix, double charge,
                                                    const RunOptions& run) {
    const Graph graph = inspect_in_place(std::move(matrix), run);
    require_edges(graph.size, graph.edges, graph.self_loops);
    return laplacian_terms(graph, 2 * pi * std::remainder(charge, 1));
}

} // namespace simpleherm::detail
