#pragma once

#include <simpleherm/detail/cluster/block_search.hpp>
#include <simpleherm/detail/cluster/refine_flow_ratio.hpp>
#include <simpleherm/detail/engine/memory/null_model.hpp>
#include <simpleherm/detail/graph/ring.hpp>
#include <simpleherm/detail/method/engine.hpp>
#include <simpleherm/detail/solve/eigensolver.hpp>
#include <simpleherm/options.hpp>

// The engine for a graph that one process holds whole. It solves each connected component alone, largest
// first.

namespace simpleherm::detail {

inline GraphStatistics statistics_of(const Subgraph& subgraph) {
    const Graph& graph = subgraph.graph;
    GraphStatistics statistics;
    statistics.active = graph.active;
    statistics.edges = statistics.edges_kept = graph.edges;
    statistics.self_loops = graph.self_loops;
    statistics.components = subgraph.components;
    statistics.all_clustered = subgraph.map.count == subgraph.components;
    statistics.stray_share = 0;
    if (const ComponentMap& map = subgraph.map; map.count > 1) {
        const double strays = sum_of(graph.size, graph.threads,
                                     [&](Index v) { return map.of[v] != map.largest ? graph.degree(v) : 0; });
        statistics.stray_share =
            std::max(strays / volume_of(graph), 1 - 1.0 * map.size(map.largest) / graph.active);
    }
    statistics.symmetric = is_symmetric(graph);
    statistics.unit = graph.unit;
    return statistics;
}

/// Whether so many vertices have only one or two edges that no blocks could be told apart well.
inline bool is_too_thin_for_blocks(const Graph& graph) {
    constexpr std::uint64_t few_edges = 2;
    constexpr double most_share = 0.1; // With more, at least a twentieth of the labels would be wrong.
    using Tally = Pack<std::uint64_t, 2>;
    return Product<std::uint64_t, 2>{graph}(
               [](Index) {
                   return Tally{{1, 0}};
               },
               [&](Index v, Tally out, Tally in) {
                   return graph.degree(v) > 0 && (out + in).at[0] <= few_edges ? 1.0 : 0.0;
               }) > most_share * graph.active;
}

/// Each vertex's weighted sum of `value` over its neighbours.
inline Buffer<double> neighbour_sums(const Graph& graph, const double* value) {
    const Buffer<Real> found =
        NeighbourSums<double, 1>(graph).by_vertex([&](Index v) { return Real{{value[v]}}; });
    Buffer<double> sums(graph.size);
    for_each_index(graph.size, graph.threads, [&](Index v) { sums[v] = found[v].at[0]; });
    return sums;
}

/// Writes F = f / sqrt(d), scaled to a mean square of 1 and turned to a mean phase of 0, and judges it.
inline Health write_points(const Component& component, const Mode& mode, double angle,
                           Eigen::VectorXcd& points) {
    const double* f = mode.vector.data();
    const Graph& graph = component.graph;
    const std::complex<double> turn =
        centring_factor({graph.threads}, graph.size, f, [&](Index v) { return graph.degree(v); });
    component.for_members([&](Index v, Index global) {
        points[global] = turn * std::complex(f[2 * v], f[2 * v + 1]) / std::sqrt(graph.degree(v));
    });
    return judge(
        {graph.threads}, graph.size, [&](Index v) { return graph.degree(v); },
        [&](Index v) { return points[component.global(v)]; }, resolution_of(mode.residual, angle));
}

/// A stray component must not decide for the rest. So where its eigenvector fails, its own levels stand in,
/// unless the eigenvector was asked for by name.
inline void solve_stray(const Component& component, double angle, Effort effort, const Options& options,
                        Eigenvectors& found) {
    const bool insists = options.embedding == Embedding::published;
    const Graph& graph = component.graph;
    if (insists || graph.edges >= graph.active) { // The phases of a tree are its levels, but may wrap round.
        Eigensolver solver(component, angle, options.solver, options);
        const std::optional<Mode> mode = solver.lowest(effort);
        found.products += solver.products();
        if (mode) {
            const Health health = write_points(component, *mode, angle, found.points);
            if (insists || !health.has_failed()) {
                found.worst_residual = std::max(found.worst_residual, mode->residual);
                return found.health.add(health);
            }
        } else if (insists) {
            found.status = Eigenvectors::Status::not_converged;
            return;
        }
    }
    const Levels part = connected_levels(graph, goal_of(options.solver), options);
    found.products += part.products;
    found.health.flat = found.health.flat && graph.degrees->are_balanced();
    for (Index v = 0; v < graph.size; ++v) {
        if (graph.degree(v) > 0) {
            found.points[component.global(v)] = 0;
            found.set_stand_in(component.global(v), part.level[v]);
        }
    }
}

/// A graph whose edges are all in this process's memory.
class MemoryEngine final : public Engine {
public:
    MemoryEngine(Subgraph subgraph, const Options& options)
        : subgraph_(std::move(subgraph)), graph_(subgraph_.graph), options_(options),
          batch_solver_(graph_, options) {
        check_start(options.solver, graph_.size);
    }

    [[nodiscard]] const Graph& graph() const { return graph_; }
    Subgraph release() && { return std::move(subgraph_); }

    [[nodiscard]] Team team() const override { return {graph_.threads}; }
    [[nodiscard]] GraphStatistics statistics() const override {
        return statistics_ ? *statistics_ : statistics_.emplace(statistics_of(subgraph_));
    }
    [[nodiscard]] const Degrees& degrees() const override { return *graph_.degrees; }

    Eigenvectors eigenvectors(double angle, Effort effort) override {
        Eigenvectors found;
        for_components(graph_, subgraph_.map, [&](const Component& component) {
            component.is_largest ? solve_largest(component, angle, effort, found)
                                 : solve_stray(component, angle, effort, options_, found);
            return found.status == Eigenvectors::Status::converged;
        });
        return found;
    }

    Levels levels() override {
        if (!levels_) {
            levels_ =
                find_levels(graph_, subgraph_.map, goal_of(options_.solver, true), options_, guess_.data());
        }
        return copy_of(*levels_);
    }

    bool open_rings(Levels& levels) override {
        bool opened = false;
        for_components(graph_, subgraph_.map, [&](const Component& component) {
            Buffer<double> layer = ring_layers(component.graph);
            if (layer.size() > 0) {
                opened = true;
                centre(component.graph, layer);
                component.for_members([&](Index v, Index global) { levels.level[global] = layer[v]; });
            }
            return opened;
        });
        return opened;
    }

    ChanceEstimate estimate_chance() override { return detail::estimate_chance(graph_); }
    std::unique_ptr<NullModel> null_model() override {
        return std::make_unique<MemoryNullModel>(subgraph_, batch_solver_, options_);
    }

    LevelNoise level_noise(int draws) override {
        return whole_noise(subgraph_, batch_solver_, draws, options_.seed);
    }

    Buffer<double> neighbour_means(const Buffer<double>& value, double quorum) override {
        Buffer<double> means = neighbour_sums(graph_, value.data());
        for_each_index(graph_.size, graph_.threads,
                       [&](Index v) { means[v] /= std::max(graph_.degree(v), tiny); });
        drop_thin_vertices(graph_, quorum, means);
        return means;
    }

    Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) override {
        return sum_flows(graph_, labels.data(), k);
    }

    std::unique_ptr<BlockSearch> block_search(int largest_k, bool has_chain) override {
        return has_chain && is_too_thin_for_blocks(graph_)
                   ? nullptr
                   : std::make_unique<BlockSearch>(subgraph_, largest_k, options_);
    }

    BlockFit fit_blocks(const Eigen::VectorXi& start, int k) override {
        return BlockSearch(subgraph_, k, options_).fit(start, k, BlockGoal::labels);
    }

    bool climb_flow_ratio(Partition& clusters, double floor_share) override {
        return FlowRatioClimber(graph_, clusters, floor_share).climb(options_);
    }

private:
    void solve_largest(const Component& component, double angle, Effort effort, Eigenvectors& found) {
        const bool wants_second = options_.solver.second_eigenvalue;
        Eigensolver solver(component, angle, options_.solver, options_);
        const std::optional<Mode> mode =
            solver.lowest(effort, effort == Effort::modest && !wants_second ? limits_of_health() : Limits{});
        if (mode) {
            found.status = Eigenvectors::Status::converged;
            found.eigenvalue = mode->value;
            found.worst_residual = found.residual = mode->residual;
            if (wants_second) {
                found.second_eigenvalue = options_.embedding == Embedding::published
                                              ? second_eigenvalue(solver, *mode)
                                              : solver.second(*mode).value_or(not_a_number);
            }
            found.points = large_vector<Eigen::VectorXcd>(graph_.size);
            for_each_index(graph_.size, graph_.threads, [&](Index v) { found.points[v] = 0; });
            found.health = write_points(component, *mode, angle, found.points);
        } else if (solver.last_steps() == Lanczos::Status::too_far) {
            found.status = Eigenvectors::Status::far_off;
        } else if (solver.last_steps() == Lanczos::Status::gathering) {
            found.status = Eigenvectors::Status::gathering;
            guess_ = solver.rough_levels();
        }
        found.products += solver.products();
    }

    Subgraph subgraph_;
    const Graph& graph_;
    const Options& options_;
    BatchSolver batch_solver_;
    mutable std::optional<GraphStatistics> statistics_;
    std::optional<Levels> levels_;
    Buffer<double> guess_; ///< What an abandoned eigenvector had learnt of the levels, or empty.
};

} // namespace simpleherm::detail
