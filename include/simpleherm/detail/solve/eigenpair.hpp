#pragma once

#include <simpleherm/detail/solve/eigensolver.hpp>
#include <simpleherm/spectral/eigenpair.hpp>

#include <vector>

// The bottom eigenpair of a graph with any count of components.

namespace simpleherm::detail {

inline double second_eigenvalue(Eigensolver& solver, const Mode& first) {
    const std::optional<double> value = solver.second(first);
    if (!value) {
        solver.fail();
    }
    return *value;
}

inline Eigenpair bottom_eigenpair_of(const Graph& graph, int k, const EigenpairOptions& options,
                                     const RunOptions& run) {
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
        const std::optional<Mode> mode = solver.lowest(Effort::full);
        if (!mode) {
            solver.fail();
        }
        second = std::min(second, std::max(mode->value, best.eigenvalue));
        if (mode->value < best.eigenvalue) {
            best.eigenvalue = mode->value;
            best.residual = mode->residual;
            entries.clear();
            for (Index v = 0; v < component.graph.size; ++v) {
                entries.push_back(
                    {component.global(v), {mode->vector(2 * v, 0), mode->vector(2 * v + 1, 0)}});
            }
            if (options.second_eigenvalue) {
                second = std::min(second, second_eigenvalue(solver, *mode));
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

} // namespace simpleherm::detail
