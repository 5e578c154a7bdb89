#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/method/vector_checks.hpp>
#include <simpleherm/detail/solve/eigensolver.hpp>
#include <simpleherm/spectral/eigenpair.hpp>

// The bodies of bottom_eigenpair and levels.

namespace simpleherm::detail {

SIMPLEHERM_INLINE Eigenpair bottom_eigenpair_of(StoredMatrix matrix, int k, const EigenpairOptions& options,
                                                const RunOptions& run) {
    const Graph graph = checked_graph(std::move(matrix), run);
    check(options);
    check_start(options, graph.size);
    const double angle = edge_angle(k, options.root_of_unity);
    Eigenpair best;
    best.eigenvalue = unbounded;
    double second = graph.active < graph.size ? 1 : unbounded; // A vertex with no edge has eigenvalue 1.
    std::vector<std::pair<Index, std::complex<double>>> entries;
    for_components(graph, find_components(graph), [&](const Component& component) {
        Eigensolver solver(component, angle, options, run);
        LocalisationWatch watch(component.graph, options, false);
        const RealEigenpair pair = solver.lowest(Effort::full, std::ref(watch));
        if (pair.outcome != Outcome::good) {
            solver.fail();
        }
        second = std::min(second, std::max(pair.value, best.eigenvalue));
        if (pair.value < best.eigenvalue) {
            best.eigenvalue = pair.value;
            best.residual = pair.residual;
            entries.clear();
            for (Index v = 0; v < component.graph.size; ++v) {
                entries.push_back({component.global(v), {pair.vector(2 * v, 0), pair.vector(2 * v + 1, 0)}});
            }
            if (options.second_eigenvalue) {
                second = std::min(second, solver.second(pair, true));
            }
        }
        best.products += solver.products();
        return true;
    });
    best.eigenvector.setZero(graph.size);
    for (const auto& [v, value] : entries) {
        best.eigenvector[v] = value;
    }
    best.second_eigenvalue = options.second_eigenvalue ? second : not_a_number;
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
