#pragma once

#include <simpleherm/detail/graph/hanging_trees.hpp>
#include <simpleherm/detail/solve/level_solver.hpp>
#include <simpleherm/graph/components.hpp>
#include <simpleherm/spectral/solver_options.hpp>

namespace simpleherm {
namespace detail {

struct Levels {
    Buffer<double> level;
    Buffer<double> weight; ///< How much say each vertex has in where the clusters lie.
    Index products = 0;
    bool converged = true;
    double resolution = 30 * default_tolerance; ///< Levels that are closer differ by solver error alone.
};

/// A vertex's say is its degree. But where trees hang on a solid core, all that hangs on one vertex
/// gets no more say than that vertex, or one star or heavy pair would claim clusters of its own.
inline Buffer<double> fitting_weights(const Graph& graph, const HangingTrees& trees) {
    Buffer<double> weight(graph.size);
    const Index core_vertices = graph.active - static_cast<Index>(trees.order.size());
    const bool is_solid = trees.core_edges >= 2 * core_vertices && 10 * trees.core_edges >= graph.edges;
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

/// The levels of a connected graph. Those of hanging trees are exact, and cost no iteration.
inline Levels connected_levels(const Graph& graph, const SolverOptions& options, const RunOptions& run) {
    const HangingTrees trees = find_hanging_trees(graph);
    Levels found{Buffer<double>(graph.size, 0.0), fitting_weights(graph, trees)};
    if (trees.core_edges > 0) {
        LevelSolver solver(graph, trees.core, run);
        found.converged =
            solver.solve(found.level, options.tolerance.value_or(default_tolerance), product_limit(options));
        found.products = solver.products();
    }
    for (auto v = trees.order.rbegin(); v != trees.order.rend(); ++v) {
        found.level[*v] = found.level[trees.parent[*v]] + trees.link.tilt(*v);
    }
    centre(graph, found.level);
    return found;
}

inline Levels find_levels(const Graph& graph, const ComponentMap& map, const SolverOptions& options,
                          const RunOptions& run) {
    Levels all{Buffer<double>(graph.size, 0.0), Buffer<double>(graph.size, 0.0)};
    all.resolution = 30 * std::clamp(options.tolerance.value_or(0), default_tolerance, 2e-4);
    for_components(graph, map, [&](const Component& component) {
        const Levels part = connected_levels(component.graph, options, run);
        const double unit = component.graph.unit / graph.unit;
        component.for_members([&](Index v, Index global) {
            all.level[global] = part.level[v];
            all.weight[global] = part.weight[v] * unit;
        });
        all.products += part.products;
        all.converged = all.converged && part.converged;
        return true;
    });
    return all;
}

inline void require_converged(const Levels& found, const SolverOptions& options) {
    if (!found.converged) {
        throw NotConverged(text({"the levels did not converge within ", options.max_products,
                                 " products; raise max_products or the tolerance"}));
    }
}

inline Eigen::VectorXd levels_of(const Graph& graph, const SolverOptions& options, const RunOptions& run) {
    check(options);
    const Levels found = find_levels(graph, find_components(graph), options, run);
    require_converged(found, options);
    return Eigen::Map<const Eigen::VectorXd>(found.level.data(), graph.size);
}

} // namespace detail

/// Each vertex's level: the s that minimises the sum over edges u -> v of w (s[v] - s[u] - 1)^2.
///
/// This is the ranking of HodgeRank and SpringRank, and the limit of the eigenvector's phases as
/// omega nears 1. Sources get low levels. Each component has a degree-weighted mean of 0, and a
/// vertex with no edge gets 0. The tolerance bounds, in levels, how far any vertex is from where
/// its own edges would put it.
/// \throws InvalidInput for a bad matrix or option.
/// \throws NotConverged if `options.max_products` is too few.
template <class Derived>
Eigen::VectorXd levels(const Eigen::EigenBase<Derived>& adjacency, const SolverOptions& options = {},
                       const RunOptions& run = {}) {
    return detail::levels_of(detail::checked_graph(detail::StoredMatrix(adjacency), run), options, run);
}

} // namespace simpleherm
