#pragma once

#include <simpleherm/detail/graph/components.hpp>
#include <simpleherm/detail/graph/hanging_trees.hpp>
#include <simpleherm/detail/solve/level_solver.hpp>
#include <simpleherm/detail/solve/settings.hpp>

namespace simpleherm::detail {

struct Levels {
    Buffer<double> level;
    Buffer<double> weight; ///< How much each vertex counts in k-means.
    Index products = 0;
    bool converged = true;
    /// Levels that are closer differ by solver error alone.
    double resolution = error_per_residual * default_tolerance;
};

/// Whether the core is the graph's substance: at least two edges a vertex, and a tenth of all edges.
inline bool is_solid_core(double core_vertices, double core_edges, double edges) {
    constexpr double least_density = 2;
    constexpr double least_share = 0.1;
    return core_edges >= least_density * core_vertices && core_edges >= least_share * edges;
}

/// A vertex's weight is its degree. But where trees hang on a solid core, all that hangs on one vertex
/// weighs no more than that vertex, or one star or heavy pair would claim clusters of its own.
inline Buffer<double> fitting_weights(const Graph& graph, const HangingTrees& trees) {
    Buffer<double> weight(graph.size);
    const Index core_vertices = graph.active - static_cast<Index>(trees.order.size());
    const bool is_solid =
        is_solid_core(static_cast<double>(core_vertices), static_cast<double>(trees.core_edges),
                      static_cast<double>(graph.edges));
    for_each_index(graph.size, graph.threads, [&](Index v) { weight[v] = graph.degree(v); });
    if (!is_solid || trees.order.empty()) {
        return weight;
    }
    Buffer<double> share(graph.size, 0.0); // First the volume below each vertex, then its discount.
    for (const int v : trees.order) {
        share[trees.parent[v]] += share[v] + 2 * trees.link[v];
    }
    for (int v = 0; v < graph.size; ++v) {
        if (trees.parent[v] < 0 && share[v] > 0) {
            share[v] = std::min(1.0, trees.core[v] / share[v]);
            weight[v] = trees.core[v] + share[v] * (weight[v] - trees.core[v]);
        }
    }
    for (auto v = trees.order.rbegin(); v != trees.order.rend(); ++v) {
        share[*v] = share[trees.parent[*v]];
        weight[*v] *= share[*v];
    }
    return weight;
}

/// Shifts the levels to a degree-weighted mean of 0.
inline void centre(const Graph& graph, Buffer<double>& level) {
    const auto sums = sum_each(graph.size, graph.threads, [&](Index v) {
        return std::array<double, 2>{graph.degree(v), graph.degree(v) * level[v]};
    });
    for_each_index(graph.size, graph.threads, [&](Index v) { level[v] -= sums[1] / sums[0]; });
}

/// What levels that were found only for labels can tell apart, given the typical climb of an edge.
inline double label_resolution(double climb) { return error_per_residual * label_reduction * climb; }

/// The levels of a connected graph. Those of hanging trees are exact, and cost no iteration.
inline Levels connected_levels(const Graph& graph, const LevelGoal& goal, const RunOptions& run,
                               const double* guess = nullptr) {
    constexpr double loosest_tolerance = 2e-4; // Beyond it, the resolution would merge true clusters.
    const HangingTrees trees = find_hanging_trees(graph);
    Levels found{{}, fitting_weights(graph, trees)};
    found.resolution = error_per_residual * std::clamp(goal.tolerance, default_tolerance, loosest_tolerance);
    if (trees.core_edges > 0) {
        LevelSolver solver(graph, trees.core, goal, run);
        found.converged = solver.solve(trees.core.net_inflow(graph.threads), guess);
        found.products = solver.products();
        if (solver.stopped_early()) {
            found.resolution = label_resolution(std::sqrt(solver.explained()));
        }
        found.level = std::move(solver).levels();
    } else {
        found.level = Buffer<double>(graph.size, 0.0);
    }
    for (auto v = trees.order.rbegin(); v != trees.order.rend(); ++v) {
        found.level[*v] = found.level[trees.parent[*v]] + trees.link.imbalance(*v);
    }
    centre(graph, found.level);
    return found;
}

/// The levels of every component. `guess`, unless null, is for the largest, in its own numbering.
inline Levels find_levels(const Graph& graph, const ComponentMap& map, const LevelGoal& goal,
                          const RunOptions& run, const double* guess = nullptr) {
    if (map.count == 1 && graph.active == graph.size) {
        return connected_levels(graph, goal, run, guess);
    }
    Levels all{Buffer<double>(graph.size, 0.0), Buffer<double>(graph.size, 0.0)};
    for_components(graph, map, [&](const Component& component) {
        const Levels part =
            connected_levels(component.graph, goal, run, component.is_largest ? guess : nullptr);
        const double unit = component.graph.unit / graph.unit;
        component.for_members([&](Index v, Index global) {
            all.level[global] = part.level[v];
            all.weight[global] = part.weight[v] * unit;
        });
        all.products += part.products;
        all.resolution = std::max(all.resolution, part.resolution);
        all.converged = all.converged && part.converged;
        return true;
    });
    return all;
}

inline Eigen::VectorXd levels_of(const Graph& graph, const SolverOptions& options, const RunOptions& run) {
    check(options);
    const Levels found = find_levels(graph, find_components(graph), goal_of(options), run);
    if (!found.converged) {
        fail_levels(options);
    }
    return Eigen::Map<const Eigen::VectorXd>(found.level.data(), graph.size);
}

} // namespace simpleherm::detail
