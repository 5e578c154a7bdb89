#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/method/health.hpp>
#include <simpleherm/detail/solve/eigensolver.hpp>
#include <simpleherm/spectral/eigenpair.hpp>

// The bodies of spectral/: the Laplacian, its bottom eigenpair, and the levels.

namespace simpleherm::detail {

SIMPLEHERM_INLINE std::vector<Eigen::Triplet<std::complex<double>>>
laplacian_entries(StoredMatrix matrix, int k, std::optional<int> root_of_unity, const RunOptions& run) {
    const Graph graph = checked_graph(std::move(matrix), run);
    require_k(k);
    require_int_entries(2 * graph.edges + graph.size);
    std::vector<Eigen::Triplet<std::complex<double>>> terms;
    terms.reserve(static_cast<std::size_t>(2 * graph.edges + graph.size));
    for (int v = 0; v < graph.size; ++v) {
        terms.emplace_back(v, v, 1.0);
    }
    for_laplacian_terms(graph, edge_angle(k, root_of_unity), [&](int u, int v, std::complex<double> value) {
        terms.emplace_back(u, v, value);
        terms.emplace_back(v, u, std::conj(value));
    });
    return terms;
}

SIMPLEHERM_INLINE Eigenpair bottom_eigenpair_of(StoredMatrix matrix, int k, const EigenpairOptions& options,
                                                const RunOptions& run) {
    const Graph graph = checked_graph(std::move(matrix), run);
    require_k(k);
    check(options);
    check_start(options, graph.size);
    const double angle = edge_angle(k, options.root_of_unity);
    Eigenpair best;
    best.eigenvalue = unbounded;
    double second = graph.active < graph.size ? 1 : unbounded; // A vertex with no edge has eigenvalue 1.
    std::vector<std::pair<Index, std::complex<double>>> entries;
    for_components(graph, find_components(graph), [&](const Component& component) {
        Eigensolver solver(component, angle, options, run);
        HealthWatch watch(component.graph, options, false);
        const Mode mode = solver.lowest(Effort::full, std::ref(watch));
        if (mode.outcome != Outcome::good) {
            solver.fail();
        }
        second = std::min(second, std::max(mode.value, best.eigenvalue));
        if (mode.value < best.eigenvalue) {
            best.eigenvalue = mode.value;
            best.residual = mode.residual;
            entries.clear();
            for (Index v = 0; v < component.graph.size; ++v) {
                entries.push_back({component.global(v), {mode.vector(2 * v, 0), mode.vector(2 * v + 1, 0)}});
            }
            if (options.second_eigenvalue) {
                second = std::min(second, second_eigenvalue(solver, mode));
            }
        }
        best.products += solver.products();
        return true;
    });
    best.eigenvector.setZero(graph.size);
    for (const auto& [v, value] : entries) {
        best.eigenvector[v] = value;
    }
    if (options.second_eigenvalue) {
        best.second_eigenvalue = second;
    }
    return best;
}

SIMPLEHERM_INLINE Eigen::VectorXd levels_of(StoredMatrix matrix, const SolverOptions& options,
                                            const RunOptions& run) {
    const Graph graph = checked_graph(std::move(matrix), run);
    check(options);
    const Levels found = find_levels(graph, find_components(graph), goal_of(options), run);
    if (!found.failure.empty()) {
        throw NotConverged(found.failure);
    }
    return Eigen::Map<const Eigen::VectorXd>(found.level.data(), graph.size);
}

} // namespace simpleherm::detail
