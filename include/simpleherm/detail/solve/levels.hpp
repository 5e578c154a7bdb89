#pragma once

#include <simpleherm/detail/base/team.hpp>
#include <simpleherm/detail/graph/components.hpp>
#include <simpleherm/detail/graph/hanging_trees.hpp>
#include <simpleherm/detail/solve/fiedler.hpp>
#include <simpleherm/detail/solve/settings.hpp>

namespace simpleherm::detail {

struct Levels {
    Buffer<double> level;
    Buffer<double> weight; ///< How much each vertex counts in k-means.
    Index products = 0;
    std::string failure =
        {}; ///< Why the solver fell short of its tolerance, and what to do. Empty if it did not.
    /// Levels that are closer differ by solver error alone.
    double resolution = error_per_residual * default_tolerance;
    SlowMode slowest = {};
    bool is_multilevel = false; ///< Whether Jacobi's steps crawled.
};

/// A vertex's weight in k-means is its degree. But where trees hang on a solid core, all that hangs on one
/// vertex weighs no more than that vertex, or one star or heavy pair would claim clusters of its own.
///
/// `degree(v)` is 0 outside the component, whose weights are lowered.
template <class Trees, class Degree>
void discount_trees(const Team& team, const Trees& trees, const Degree& degree, double core_edges,
                    double edges, Buffer<double>& weight) {
    // A solid core has at least two edges a vertex, and a tenth of all edges.
    constexpr double least_density = 2;
    constexpr double least_share = 0.1;
    const Index size = weight.size();
    const double core_vertices = team.sum(
        sum_of(size, team.threads, [&](Index v) { return degree(v) > 0 && !trees.hangs(v) ? 1.0 : 0.0; }));
    if (core_edges == edges || core_edges < least_density * core_vertices ||
        core_edges < least_share * edges) {
        return;
    }
    Buffer<double> share(size, 0.0); // First the volume below each vertex, then its discount.
    trees.inwards(share, [&](Index v) { return share[v] + 2 * trees.link()[v]; });
    for_each_index(size, team.threads,
                   [&](Index v) { share[v] = share[v] > 0 ? std::min(1.0, trees.core()[v] / share[v]) : 1; });
    trees.outwards(share, [](Index) { return 0.0; });
    for_each_index(size, team.threads, [&](Index v) {
        if (degree(v) > 0) {
            weight[v] = trees.core()[v] + share[v] * (degree(v) - trees.core()[v]);
        }
    });
}

/// Shifts one component's levels to a degree-weighted mean of 0. `degree(v)` is 0 outside it.
template <class Degree> void centre(const Team& team, const Degree& degree, Buffer<double>& level) {
    const auto sums = team.sum_each(level.size(), [&](Index v) {
        return std::array<double, 2>{degree(v), degree(v) * level[v]};
    });
    for_each_index(level.size(), team.threads,
                   [&, mean = sums[1] / sums[0]](Index v) { level[v] -= degree(v) > 0 ? mean : 0; });
}

inline void centre(const Graph& graph, Buffer<double>& level) {
    centre(
        {graph.threads}, [&](Index v) { return graph.degree(v); }, level);
}

/// The levels of a connected graph. Those of hanging trees are exact, and cost no iteration.
inline Levels connected_levels(const Graph& graph, const LevelGoal& goal, const RunOptions& run) {
    constexpr double rough_resolution = 3e-3;  // Of the typical difference in level along an edge.
    constexpr double loosest_tolerance = 2e-4; // Beyond it, the resolution would merge true clusters.
    const HangingTrees trees(graph);
    Levels found{Buffer<double>(graph.size), graph.degrees->sums(graph.threads)};
    discount_trees(
        {graph.threads}, trees, [&](Index v) { return graph.degree(v); },
        static_cast<double>(trees.core_edges()), static_cast<double>(graph.edges), found.weight);
    found.resolution = error_per_residual * std::clamp(goal.tolerance, default_tolerance, loosest_tolerance);
    if (trees.core_edges() > 0) {
        LevelSolver solver(graph, trees.core(), run);
        Buffer<Real> column(graph.size);
        for_each_index(graph.size, graph.threads,
                       [&](Index v) { column[v] = {{trees.core().in[v] - trees.core().out[v]}}; });
        const LevelSolution<1> solution = solver.solve(column, goal);
        for_each_index(graph.size, graph.threads, [&](Index v) { found.level[v] = column[v].at[0]; });
        found.slowest.value = solution.slowest;
        if (goal.use == LevelGoal::Use::labels && solver.is_multilevel() && solution.slowest == 0) {
            found.slowest.vector = fiedler_vector(graph, trees.core(), solver);
            trees.outwards(found.slowest.vector, [](Index) { return 0.0; });
        }
        found.is_multilevel = solver.is_multilevel();
        found.products = solution.products;
        if (!solution.converged) {
            found.failure = found.products >= goal.most_products
                                ? levels_out_of_products(goal.most_products)
                                : levels_stalled(found.products, graph.lightest, graph.heaviest);
        } else if (solution.is_rough) {
            found.resolution = rough_resolution * std::sqrt(solution.explained.at[0]);
        }
    } else {
        std::fill(found.level.begin(), found.level.end(), 0.0);
    }
    trees.outwards(found.level, [&](Index v) { return trees.link().imbalance(v); });
    centre(graph, found.level);
    return found;
}

inline Levels copy_of(const Levels& levels) {
    return {levels.level.copy(), levels.weight.copy(), levels.products,
            levels.failure,      levels.resolution,    {levels.slowest.value, levels.slowest.vector.copy()},
            levels.is_multilevel};
}

/// The levels of every component. The goal's guess is for the largest, in its own numbering.
inline Levels find_levels(const Graph& graph, const ComponentMap& map, const LevelGoal& goal,
                          const RunOptions& run) {
    if (map.count == 1 && graph.active == graph.size) {
        return connected_levels(graph, goal, run);
    }
    Levels all{Buffer<double>(graph.size, 0.0), Buffer<double>(graph.size, 0.0)};
    for_components(graph, map, [&](const Component& component) {
        LevelGoal own = goal;
        own.guess = component.is_largest ? goal.guess : nullptr;
        const Levels part = connected_levels(component.graph, own, run);
        const double unit = component.graph.unit / graph.unit;
        component.for_members([&](Index v, Index global) {
            all.level[global] = part.level[v];
            all.weight[global] = part.weight[v] * unit;
        });
        all.products += part.products;
        if (component.is_largest) {
            all.is_multilevel = part.is_multilevel;
            all.slowest.value = part.slowest.value;
        }
        if (component.is_largest && part.slowest.vector.size() > 0) {
            all.slowest.vector = Buffer<double>(graph.size, 0.0);
            component.for_members(
                [&](Index v, Index global) { all.slowest.vector[global] = part.slowest.vector[v]; });
        }
        all.resolution = std::max(all.resolution, part.resolution);
        all.failure = all.failure.empty() ? part.failure : all.failure;
        return true;
    });
    return all;
}

} // namespace simpleherm::detail
