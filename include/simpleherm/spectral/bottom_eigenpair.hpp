#pragma once

#include <simpleherm/detail/solve/eigensolver.hpp>

#include <limits>

namespace simpleherm {

/// The smallest eigenvalue of the Hermitian Laplacian, and its vector.
struct Eigenpair {
    double eigenvalue = 0;        ///< lambda_1.
    Eigen::VectorXcd eigenvector; ///< f_1, of unit length. Its overall phase is arbitrary.
    /// lambda_2, or NaN unless EigenpairOptions::second_eigenvalue asked for it.
    double second_eigenvalue = std::numeric_limits<double>::quiet_NaN();
    double residual = 0;       ///< The length of L f - lambda f, computed after the solve.
    std::int64_t products = 0; ///< Products with the matrix, and solves with its factor.
};

namespace detail {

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
    const double angle = edge_angle(k, options.root_of_unity);
    Eigenpair best;
    best.eigenvalue = 2;
    double second = graph.active < graph.size ? 1 : 2;
    std::vector<std::pair<Index, std::complex<double>>> entries;
    for_components(graph, find_components(graph), [&](const Component& component) {
        Eigensolver solver(component.graph, angle, options, run);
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

} // namespace detail

/// The bottom eigenpair of hermitian_laplacian(adjacency, k), found without forming that matrix.
///
/// On a graph that is not connected, the vector lies on the one component with the least eigenvalue.
/// \throws InvalidInput for a bad matrix, k or option.
/// \throws NotConverged if the true residual does not reach the tolerance.
template <class Derived>
Eigenpair bottom_eigenpair(const Eigen::EigenBase<Derived>& adjacency, int k,
                           const EigenpairOptions& options = {}, const RunOptions& run = {}) {
    return detail::bottom_eigenpair_of(detail::checked_graph(detail::StoredMatrix(adjacency), run), k,
                                       options, run);
}

} // namespace simpleherm
