#pragma once

#include <simpleherm/detail/graph/ring.hpp>
#include <simpleherm/detail/method/health.hpp>
#include <simpleherm/spectral/bottom_eigenpair.hpp>

#include <limits>
#include <string_view>

namespace simpleherm {

/// How vertices are placed before they are clustered.
enum class Embedding {
    automatic, ///< The eigenvector, or levels where it fails or does not converge soon.
    published, ///< The paper's eigenvector always, with a warning where it fails.
    levels,    ///< Least-squares levels, which can neither gather on one part nor wrap round.
};

/// Why a result rests on the embedding that it does.
enum class EmbeddingReason {
    requested,      ///< The options asked for it.
    healthy,        ///< The eigenvector passed its tests.
    localised,      ///< Levels, because the eigenvector gathers on one part of the graph.
    wrapped_around, ///< Levels, because the eigenvector winds round the circle.
    not_converged,  ///< Levels, because the eigenvector did not converge within a modest budget.
    abandoned,      ///< Levels, because a long solve showed early that the eigenvector gathers or wraps.
    no_levels,      ///< The eigenvector although it failed, because all levels are equal.
    ring,           ///< The layers of a ring, cut open, because all levels are equal.
};

/// The enumerator's name.
inline std::string_view to_string(Embedding embedding) {
    switch (embedding) {
    case Embedding::automatic: return "automatic";
    case Embedding::published: return "published";
    case Embedding::levels: return "levels";
    }
    return "unknown";
}

/// The enumerator's name.
inline std::string_view to_string(EmbeddingReason reason) {
    switch (reason) {
    case EmbeddingReason::requested: return "requested";
    case EmbeddingReason::healthy: return "healthy";
    case EmbeddingReason::localised: return "localised";
    case EmbeddingReason::wrapped_around: return "wrapped_around";
    case EmbeddingReason::not_converged: return "not_converged";
    case EmbeddingReason::abandoned: return "abandoned";
    case EmbeddingReason::no_levels: return "no_levels";
    case EmbeddingReason::ring: return "ring";
    }
    return "unknown";
}

namespace detail {

/// Where each vertex lies, and how that was found.
struct Placement {
    Eigen::VectorXcd points;
    Eigen::VectorXd position; ///< In levels: an edge that fits the chain climbs by 1.
    Buffer<double> weight;    ///< For k-means.
    double resolution = 0;    ///< Points, or levels, that are closer differ by solver error alone.
    Embedding used = Embedding::published;
    EmbeddingReason reason = EmbeddingReason::requested;
    Health health;
    bool abandoned = false;
    bool levels_converged = true;
    double eigenvalue = not_a_number;
    double second_eigenvalue = not_a_number;
    double residual = not_a_number;
    Index products = 0;
};

template <class Vector> Vector zeros(Index size, int threads) {
    auto vector = large_vector<Vector>(size);
    for_each_index(size, threads, [&](Index i) { vector[i] = 0; });
    return vector;
}

/// Writes F = f / sqrt(d), scaled to a mean square of 1 and turned to a mean phase of 0.
inline void write_points(const Component& component, const double* f, Eigen::VectorXcd& points) {
    const Graph& graph = component.graph;
    const auto [volume, x, y] = sum_each(graph.size, graph.threads, [&](Index v) {
        const double root = std::sqrt(graph.degree(v));
        return std::array<double, 3>{graph.degree(v), root * f[2 * v], root * f[2 * v + 1]};
    });
    const std::complex<double> turn = std::polar(std::sqrt(volume), -std::atan2(y, x));
    component.for_members([&](Index v, Index global) {
        points[global] = turn * std::complex(f[2 * v], f[2 * v + 1]) / std::sqrt(graph.degree(v));
    });
}

/// Places every component by its own eigenvector. Returns false if the largest has none.
inline bool place_by_eigenvector(const Scope& scope, double angle, Effort effort, bool must_converge,
                                 const EigenpairOptions& options, const RunOptions& run,
                                 Placement& placement) {
    const Graph& graph = scope.graph;
    bool found = true;
    double worst_residual = 0;
    for_components(graph, scope.map, [&](const Component& component) {
        Eigensolver solver(component.graph, angle, options, run);
        const bool may_abandon = component.is_largest && !options.second_eigenvalue;
        const std::optional<Mode> mode =
            solver.lowest(effort, may_abandon ? least_healthy_cosine(component.graph, graph) : 0);
        placement.abandoned = solver.was_too_far();
        if (!mode && must_converge) {
            solver.fail();
        }
        if (component.is_largest && (found = mode.has_value())) {
            placement.eigenvalue = mode->value;
            placement.residual = mode->residual;
            if (options.second_eigenvalue) {
                placement.second_eigenvalue = must_converge ? second_eigenvalue(solver, *mode)
                                                            : solver.second(*mode).value_or(not_a_number);
            }
            placement.points = zeros<Eigen::VectorXcd>(graph.size, graph.threads);
        }
        placement.products += solver.products();
        if (mode) {
            worst_residual = std::max(worst_residual, mode->residual);
            write_points(component, mode->vector.data(), placement.points);
        } else if (found) { // A stray component must not decide for the rest.
            const Levels part = connected_levels(component.graph, options, run);
            placement.products += part.products;
            component.for_members([&](Index v, Index global) {
                placement.points[global] = std::polar(1.0, -angle * part.level[v]);
            });
        }
        return found;
    });
    if (found) {
        placement.resolution = std::clamp(30 * worst_residual, 1e-6, std::max(1e-6, 1e-3 * angle));
        placement.health = judge(graph, placement.points, placement.resolution);
        placement.position = large_vector<Eigen::VectorXd>(graph.size);
        placement.weight = Buffer<double>(graph.size);
        for_each_index(graph.size, graph.threads, [&](Index v) {
            placement.position[v] = 0 - std::arg(placement.points[v]) / angle;
            placement.weight[v] = graph.degree(v);
        });
    }
    return found;
}

/// Gives the vertices that have weight unit points whose phase falls as their position rises. The
/// turn per level is omega's, or less if that would pass three eighths of the circle either way.
inline void point_by_position(Placement& placement, double angle, int threads) {
    const Index size = placement.position.size();
    double reach = 0;
    for (Index v = 0; v < size; ++v) {
        reach = std::max(reach, std::abs(placement.position[v]));
    }
    const double turn = reach * angle > 0.75 * pi ? 0.75 * pi / reach : angle;
    placement.points = large_vector<Eigen::VectorXcd>(size);
    for_each_index(size, threads, [&](Index v) {
        placement.points[v] = std::polar(placement.weight[v] > 0 ? 1.0 : 0.0, -turn * placement.position[v]);
    });
}

/// The tolerance of levels that only stand in for the eigenvector. On a large graph, the digits that
/// no label depends on would cost a quarter of the time.
inline double stand_in_tolerance(const Graph& graph) {
    if (graph.edges < 1'000'000) {
        return default_tolerance;
    }
    const auto [net, volume] = sum_each(graph.size, graph.threads, [&](Index v) {
        return std::array<double, 2>{std::abs(graph.degrees->in[v] - graph.degrees->out[v]), graph.degree(v)};
    });
    return std::max(default_tolerance, 2e-4 * net / volume);
}

inline void place_by_levels(Levels found, double angle, int threads, Placement& placement) {
    placement.used = Embedding::levels;
    placement.health = {};
    placement.levels_converged = found.converged;
    placement.products += found.products;
    placement.resolution = found.resolution;
    placement.weight = std::move(found.weight);
    placement.position = large_vector<Eigen::VectorXd>(found.level.size());
    std::copy(found.level.begin(), found.level.end(), placement.position.data());
    point_by_position(placement, angle, threads);
}

/// Replaces the levels of the components that are rings. Returns whether the largest is one.
inline bool open_rings(const Scope& scope, Levels& found) {
    bool opened = false;
    for_components(scope.graph, scope.map, [&](const Component& component) {
        Buffer<double> layer = ring_layers(component.graph);
        if (layer.size() > 0) {
            opened = true;
            centre(component.graph, layer);
            component.for_members([&](Index v, Index global) { found.level[global] = layer[v]; });
        }
        return opened;
    });
    return opened;
}

/// Steps 1 and 2 of the paper, and the remedy where they fail.
inline Placement embed(const Scope& scope, int k, Embedding choice, const EigenpairOptions& options,
                       const RunOptions& run) {
    const Graph& graph = scope.graph;
    const double angle = edge_angle(k, options.root_of_unity);
    Placement placement;
    if (choice == Embedding::published) {
        place_by_eigenvector(scope, angle, Effort::full, true, options, run, placement);
        return placement;
    }
    bool converged = false;
    if (choice == Embedding::automatic) {
        converged = place_by_eigenvector(scope, angle, Effort::modest, false, options, run, placement);
        const auto [localised, wrapped, flat] = placement.health;
        if (converged && !localised && !wrapped && !flat) {
            placement.reason = EmbeddingReason::healthy;
            return placement;
        }
        placement.reason = placement.abandoned ? EmbeddingReason::abandoned
                           : !converged        ? EmbeddingReason::not_converged
                           : localised         ? EmbeddingReason::localised
                           : wrapped           ? EmbeddingReason::wrapped_around
                                               : EmbeddingReason::no_levels;
    }
    SolverOptions solver = options;
    if (choice == Embedding::automatic && !solver.tolerance) {
        solver.tolerance = stand_in_tolerance(graph);
    }
    Levels found = find_levels(graph, scope.map, solver, run);
    if (choice == Embedding::levels) {
        require_converged(found, options);
    } else if (is_balanced(graph) && open_rings(scope, found)) {
        placement.reason = EmbeddingReason::ring;
    } else if (placement.reason == EmbeddingReason::no_levels ||
               (is_balanced(graph) && (converged || place_by_eigenvector(scope, angle, Effort::full, false,
                                                                         options, run, placement)))) {
        placement.reason = EmbeddingReason::no_levels;
        return placement;
    }
    place_by_levels(std::move(found), angle, graph.threads, placement);
    return placement;
}

} // namespace detail
} // namespace simpleherm
