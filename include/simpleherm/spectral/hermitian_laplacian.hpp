#pragma once

#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/solve/hermitian_operator.hpp>
#include <simpleherm/detail/solve/settings.hpp>
#include <simpleherm/run_options.hpp>
#include <simpleherm/spectral/solver_options.hpp>

#include <complex>
#include <vector>

namespace simpleherm {

/// The normalised Hermitian Laplacian L = I - D^(-1/2) (omega M + conj(omega) M^T) D^(-1/2), as an
/// explicit matrix. The solvers never form it; it is here for your own analysis.
///
/// omega is the root of unity of order `root_of_unity`, by default ceil(2 pi k). A vertex with no
/// edge has 1 on the diagonal.
/// \throws InvalidInput for a bad matrix, k or root.
template <class Derived>
Eigen::SparseMatrix<std::complex<double>> hermitian_laplacian(const Eigen::EigenBase<Derived>& adjacency,
                                                              int k, std::optional<int> root_of_unity = {},
                                                              const RunOptions& run = {}) {
    // The dependent type keeps Eigen's complex matrices out of programs that never call this.
    using Complex = std::conditional_t<true, std::complex<double>, Derived>;
    const detail::Graph graph = detail::checked_graph(detail::StoredMatrix(adjacency), run);
    detail::require_k(k);
    detail::require_int_entries(2 * graph.edges + graph.size);
    std::vector<Eigen::Triplet<Complex>> terms;
    terms.reserve(static_cast<std::size_t>(2 * graph.edges + graph.size));
    for (int v = 0; v < graph.size; ++v) {
        terms.emplace_back(v, v, 1.0);
    }
    detail::for_laplacian_terms(graph, detail::edge_angle(k, root_of_unity),
                                [&](int u, int v, Complex value) {
                                    terms.emplace_back(u, v, value);
                                    terms.emplace_back(v, u, std::conj(value));
                                });
    Eigen::SparseMatrix<Complex> laplacian(graph.size, graph.size);
    laplacian.setFromTriplets(terms.begin(), terms.end());
    return laplacian;
}

} // namespace simpleherm
