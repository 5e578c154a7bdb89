#pragma once

#include <simpleherm/detail/engine/memory/null_model.hpp>
#include <simpleherm/detail/graph/ring.hpp>
#include <simpleherm/detail/graph/weights.hpp>
#include <simpleherm/detail/method/engine.hpp>
#include <simpleherm/detail/product/flows.hpp>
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
    const auto is_in_largest = [&](Index v) { return subgraph.map.is_in_largest(v); };
    statistics.small_component_share =
        subgraph.map.count > 1 ? small_component_share({graph.threads}, *graph.degrees, is_in_largest) : 0;
    statistics.symmetric = is_symmetric(graph);
    statistics.unit = graph.unit;
    return statistics;
}

/// One component in memory, as place_component needs it.
class HeldComponent {
public:
    HeldComponent(const Component& component, double angle, Effort effort, const Options& options)
        : component_(component), graph_(component.graph), effort_(effort), options_(options),
          solver_(component, angle, options.solver, options) {}

    [[nodiscard]] Team team() const { return {graph_.threads}; }
    [[nodiscard]] Index size() const { return graph_.size; }
    [[nodiscard]] double degree(Index v) const { return graph_.degree(v); }
    [[nodiscard]] Index global(Index v) const { return component_.global(v); }
    [[nodiscard]] bool is_largest() const { return component_.is_largest; }
    [[nodiscard]] bool is_tree() const { return graph_.edges < graph_.active; }
    [[nodiscard]] Levels levels() const {
        return connected_levels(graph_, goal_of(options_.solver), options_);
    }

    Buffer<double> take_rough_levels() { return solver_.take_rough_levels(); }

    RealEigenpair eigenpair(Eigenvectors& found) {
        const bool wants_second = is_largest() && options_.solver.second_eigenvalue;
        LocalisationWatch watch(graph_, options_.solver,
                                is_largest() && effort_ == Effort::modest && !wants_second);
        RealEigenpair pair = solver_.lowest(effort_, std::ref(watch));
        if (wants_second && pair.outcome == Outcome::good) {
            found.second_eigenvalue = solver_.second(pair, options_.embedding == Embedding::published);
        }
        if (is_largest()) {
            found.gap = solver_.gap();
        }
        found.products += solver_.products();
        return pair;
    }

private:
    const Component& component_;
    const Graph& graph_;
    Effort effort_;
    const Options& options_;
    Eigensolver solver_;
};

/// A graph whose edges are all in this process's memory.
class MemoryEngine final : public Engine {
public:
    MemoryEngine(Subgraph subgraph, const Options& options)
        : subgraph_(std::move(subgraph)), graph_(subgraph_.graph), options_(options),
          replicates_solver_(graph_, *graph_.degrees, options) {
        check_start(options.solver, graph_.size);
        team_ = {graph_.threads};
        statistics_ = statistics_of(subgraph_);
        degrees_ = graph_.degrees;
        held_ = &subgraph_;
    }

    [[nodiscard]] const Graph& graph() const { return graph_; }

    Eigenvectors eigenvectors(double angle, Effort effort) override {
        Eigenvectors found(graph_.size);
        for_components(graph_, subgraph_.map, [&](const Component& component) {
            HeldComponent part(component, angle, effort, options_);
            place_component(part, angle, options_, found);

            if (found.solve == Outcome::localising) {
                guess_ = part.take_rough_levels();
            }
            return found.solve == Outcome::good;
        });
        return found;
    }

    Levels levels() override {
        if (!levels_) {
            LevelGoal goal = goal_of(options_.solver, true);
            goal.guess = guess_.data();
            levels_ = find_levels(graph_, subgraph_.map, goal, options_);
            if (levels_->is_multilevel) {
                replicates_solver_.skip_jacobi();
            }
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

    Buffer<double> neighbour_means(const double* value, double least_neighbours) override {
        const Buffer<Real> sums =
            NeighbourSums<double, 1>(graph_).by_vertex([&](Index v) { return Real{{value[v]}}; });
        Buffer<double> means(graph_.size);
        for_each_index(graph_.size, graph_.threads,
                       [&](Index v) { means[v] = sums[v].at[0] / std::max(graph_.degree(v), tiny); });
        if (least_neighbours > 1) {
            drop_thin_vertices(graph_, least_neighbours, means);
        }
        return means;
    }

    Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) override {
        return sum_flows(graph_, labels.data(), k);
    }

    ChanceEstimate estimate_chance() override { return detail::estimate_chance(graph_); }

    std::unique_ptr<NullModel> null_model() override {
        return std::make_unique<MemoryNullModel>(subgraph_, replicates_solver_, options_);
    }

    LevelNoise own_noise() override { return detail::own_noise(graph_, subgraph_.map); }

    PairSample sample_pairs(const double* level) override { return detail::sample_pairs(graph_, level); }

private:
    Subgraph subgraph_;
    const Graph& graph_;
    const Options& options_;
    LevelSolver replicates_solver_;
    std::optional<Levels> levels_;
    Buffer<double> guess_; ///< What an abandoned eigenvector had learnt of the levels, or empty.
};

} // namespace simpleherm::detail
