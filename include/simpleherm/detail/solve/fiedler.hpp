#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/solve/level_solver.hpp>

namespace simpleherm::detail {

/// What a solve has met of the Laplacian's second eigenpair, in the largest component.
struct SlowMode {
    double value = unbounded;   ///< About the least eigenvalue.
    Buffer<double> vector = {}; ///< Only if that may be 0, and a multigrid was at hand.
};

/// A rough second eigenvector of the Laplacian that the solver has for these degrees, by inverse iteration.
inline Buffer<double> fiedler_vector(const Graph& graph, const Degrees& degrees, LevelSolver& solver) {
    constexpr int steps = 2; // The second is for a start that happens to hold little of the vector.
    LevelGoal goal{LevelGoal::Use::noise};
    goal.most_products = 3; // The multigrid resolves slow modes first. Exact solves show the same cuts.
    solver.skip_jacobi();
    Buffer<Real> vector(graph.size);
    for_each_index(graph.size, graph.threads, [&](Index v) { vector[v] = {{Random(0, v).centred()}}; });
    for (int step = 0; step < steps; ++step) {
        const auto [volume, sum, squares] = sum_each(graph.size, graph.threads, [&](Index v) {
            const double x = vector[v].at[0];
            return std::array{degrees[v], degrees[v] * x, degrees[v] * x * x};
        });
        const Real mean{{sum / volume}};
        // The first inflow is as large as random directions give, and the second about one edge's.
        const double scale = step == 0 ? 1 : graph.heaviest / std::sqrt(volume * std::max(squares, tiny));
        for_each_index(graph.size, graph.threads,
                       [&](Index v) { vector[v] = scale * degrees[v] * (vector[v] - mean); });
        solver.solve(vector, goal);
    }
    Buffer<double> found(graph.size);
    for_each_index(graph.size, graph.threads, [&](Index v) { found[v] = vector[v].at[0]; });
    return found;
}

} // namespace simpleherm::detail
