#pragma once

#include <simpleherm/detail/graph/graph.hpp>
#include <simpleherm/detail/graph/triplets.hpp>

// The Hermitian Laplacian written out, for the caller and for a sparse factor. The iterative solvers never
// form it.

namespace simpleherm::detail {

/// The diagonal, and two terms for each edge. Terms at one place add up.
inline LaplacianTerms laplacian_terms(const Graph& graph, double angle) {
    require_int_entries(2 * graph.edges + graph.size);
    LaplacianTerms terms;
    terms.reserve(static_cast<std::size_t>(2 * graph.edges + graph.size));
    for (int v = 0; v < graph.size; ++v) {
        terms.emplace_back(v, v, 1.0);
    }
    const std::complex<double> omega = std::polar(1.0, angle);
    graph.for_edges([&](const Edge& edge) {
        const double scale = std::sqrt(graph.degree(edge.from)) * std::sqrt(graph.degree(edge.to));
        terms.emplace_back(edge.from, edge.to, -edge.weight / scale * omega);
        terms.emplace_back(edge.to, edge.from, -edge.weight / scale * std::conj(omega));
    });
    return terms;
}

} // namespace simpleherm::detail
