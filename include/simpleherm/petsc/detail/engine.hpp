#pragma once

#include <simpleherm/detail/engine/memory/engine.hpp>
#include <simpleherm/petsc/detail/components.hpp>
#include <simpleherm/petsc/detail/null_model.hpp>
#include <simpleherm/petsc/detail/ring.hpp>
#include <simpleherm/petsc/detail/trees.hpp>

// The engine for a graph whose rows are spread over MPI ranks. A rank holds its rows as an ordinary Graph,
// with ghost vertices for the far ends, so the kernels and rules of memory serve. This folder adds the
// messages.

namespace simpleherm::detail {

/// A graph whose rows are spread over the ranks of a PETSc matrix. Every function is collective.
class PetscEngine final : public Engine {
public:
    PetscEngine(const GraphPart& part, PartComponents& components, const Options& options)
        : options_(options), alone_(options), part_(part), components_(components),
          size_(part.size()), own_{part.degrees().out.copy(), part.degrees().in.copy()} {
        alone_.progress = nullptr;
        components.share_out_small_components(options);
        for (Index v = 0; v < size_; ++v) {
            if (!components_.is_clustered(v)) {
                own_.out[v] = own_.in[v] = 0;
            }
        }
        team_ = part.ranks().team();
        degrees_ = {std::shared_ptr<void>(), &own_};
        statistics_.active =
            static_cast<std::int64_t>(total([&](Index v) { return own_[v] > 0 ? 1.0 : 0.0; }));
        statistics_.edges = statistics_.edges_kept =
            static_cast<std::int64_t>(total([&](Index v) { return own_[v] > 0 ? edges_from(v) : 0; }));
        statistics_.self_loops = part_.self_loops();
        statistics_.components = components_.count();
        statistics_.all_clustered = options.components == Components::all || statistics_.components == 1;
        statistics_.small_component_share =
            small_component_share(team_, own_, [&](Index v) { return components_.is_in(v, 0); });
        statistics_.symmetric = is_symmetric();
        statistics_.unit = part_.unit();
    }

    Eigenvectors eigenvectors(double angle, Effort effort) override {
        Eigenvectors found(size_);
        for (std::size_t large = 0; large < components_.large_count(); ++large) {
            LargeComponent component{*this, large, angle, effort};
            place_component(component, angle, options_, found);
            if (found.solve != Outcome::good) {
                return found;
            }
        }
        const std::optional<Subgraph>& subgraph = components_.small_components();
        Eigenvectors in_small(subgraph ? subgraph->graph.size : 0);
        if (subgraph) {
            in_small.make_points(1);
            for_components(subgraph->graph, subgraph->map, [&](Component component) {
                component.is_largest = false;
                HeldComponent held(component, angle, effort, alone_);
                place_component(held, angle, alone_, in_small);
                return true;
            });
        }
        components_.return_small_components(
            [&](Index v) {
                return std::array{in_small.points[v].real(), in_small.points[v].imag(),
                                  in_small.fallback.size() > 0 ? in_small.fallback[v] : not_a_number};
            },
            [&](Index v, const auto& point) {
                found.points[v] = {point[0], point[1]};
                if (is_finite(point[2])) {
                    found.set_fallback(v, point[2]);
                }
            });
        for (const VectorChecks& checks : part_.ranks().to_all(std::vector{in_small.checks})) {
            found.checks.add(checks);
        }
        found.worst_residual = std::max(found.worst_residual, team_.max(in_small.worst_residual));
        found.solve = part_.ranks().any(in_small.solve != Outcome::good) ? Outcome::failed : Outcome::good;
        return found;
    }

    Levels levels() override {
        // Jacobi's residual hides errors a thousand times its size on slow graphs, and labels need 1%.
        constexpr double reduction = 1e-7;
        constexpr double finest_reduction = 1e-13;
        const PartTrees trees(part_);
        Levels found{trees.core().in.copy(), own_.sums(1)};
        for_each_index(size_, 1, [&](Index v) { found.level[v] -= trees.core().out[v]; });
        Buffer<double> core = trees.core().sums(1);
        for (Index v = 0; v < size_; ++v) {
            core[v] = components_.is_in_large(v) ? core[v] : 0;
        }
        // As in memory, the residual must be too small to hide a net inflow that moves a set across the
        // lightest edge.
        constexpr double unseen_shift = 0.04;
        constexpr double widest_ratio = 1e14; // Of weights. Beyond it, rounding hides such an inflow.
        const double volume = total([&](Index v) { return core[v]; });
        const double wanted = std::min(options_.solver.tolerance.value_or(reduction),
                                       unseen_shift * part_.lightest() / std::max(volume, tiny));
        PetscLevelSolver solver(part_, std::move(core), std::max(wanted, finest_reduction),
                                product_limit(options_.solver), options_);
        found.failure = solver.solve(found.level);
        found.products = solver.products();
        if (found.failure.empty() && volume > 0 && part_.heaviest() > widest_ratio * part_.lightest()) {
            found.failure = levels_stalled(found.products, part_.lightest(), part_.heaviest());
        }
        trees.outwards(found.level, [&](Index v) { return trees.link().imbalance(v); });
        for (std::size_t large = 0; large < components_.large_count(); ++large) {
            const auto sum_within = [&](const auto& term) {
                return total([&](Index v) { return components_.is_in(v, large) ? term(v) : 0; });
            };
            const double core_edges = sum_within([&](Index v) { return trees.core_edges(v); });
            const double edges = sum_within([&](Index v) { return edges_from(v); });
            discount_trees(
                team_, trees, [&](Index v) { return degree_in(large, v); }, core_edges, edges, found.weight);
            centre_large(large, found.level);
        }
        Levels in_small;
        const std::optional<Subgraph>& subgraph = components_.small_components();
        if (subgraph) {
            in_small = find_levels(subgraph->graph, subgraph->map, goal_of(options_.solver, true), alone_);
        }
        components_.return_small_components(
            [&](Index v) {
                return std::array{in_small.level[v], in_small.weight[v] * subgraph->graph.unit};
            },
            [&](Index v, const auto& both) {
                found.level[v] = both[0];
                found.weight[v] = both[1];
            });
        for (Index v = 0; v < size_; ++v) {
            found.level[v] = own_[v] > 0 ? found.level[v] : 0;
        }
        if (part_.ranks().any(!in_small.failure.empty()) && found.failure.empty()) {
            found.failure = part_.ranks()
                                .to_all(std::vector(in_small.failure.c_str(),
                                                    in_small.failure.c_str() + in_small.failure.size() +
                                                        (in_small.failure.empty() ? 0 : 1)))
                                .data();
        }
        return found;
    }

    /// Only the largest component is opened.
    bool open_rings(Levels& levels) override {
        const auto is_member = [&](Index v) { return components_.is_in(v, 0); };
        std::optional<Buffer<double>> layer = ring_layers(part_, is_member);
        if (layer) {
            centre_large(0, levels.level = std::move(*layer));
        }
        return layer.has_value();
    }

    ChanceEstimate estimate_chance() override { return detail::estimate_chance(part_, own_, statistics_); }
    std::unique_ptr<NullModel> null_model() override {
        return std::make_unique<PartNullModel>(part_, own_, statistics_, options_);
    }

    LevelNoise own_noise() override {
        LevelNoise local(part_.graph().size);
        part_.for_edges([&](int u, int v, double w) { local.add(u, v, w); });
        Buffer<double> counts(local.edges.size());
        std::copy_n(local.edges.data(), counts.size(), counts.data());
        counts = part_.collect(std::move(counts), MPI_SUM);
        LevelNoise noise(size_);
        noise.squares = part_.collect(std::move(local.squares), MPI_SUM);
        for (Index v = 0; v < size_; ++v) {
            noise.edges[v] = own_[v] > 0 ? static_cast<int>(counts[v]) : 0;
            noise.in_largest[v] = components_.is_in(v, 0);
            noise.component[v] = components_.number_of(v);
        }
        return noise;
    }

    PairSample sample_pairs(const double* level) override {
        const double step = pair_step(statistics_.edges, total_weight(part_, own_));
        Random random(0, part_.ranks().rank());
        PairSample pairs;
        for_edges_at_heads(
            part_, own_, level, [&](double w) { return step * random.uniform() < w; },
            [&](const SentEdge& edge, Index head, double back) {
                pairs.push_back({{0, edge.degree, edge.level},
                                 {0, own_[head], level[head]},
                                 edge.weight,
                                 back,
                                 std::max(edge.weight, step)});
            });
        return pairs;
    }

    Buffer<double> neighbour_means(const double* value, double least_neighbours) override {
        Buffer<double> local(part_.graph().size, 0.0);
        part_.for_edges([&](int u, int v, double w) {
            local[u] = std::max(local[u], w);
            local[v] = std::max(local[v], w);
        });
        Buffer<double> means = part_.collect(std::move(local), MPI_MAX); // First each vertex's heaviest edge.
        PartProduct<1> product(part_);
        const Real* sums = product([&](Index v) { return Real{{value[v]}}; }, std::plus<>());
        for (Index v = 0; v < size_; ++v) {
            means[v] = own_[v] > 0 && least_neighbours * means[v] <= own_[v] ? sums[v].at[0] / own_[v]
                                                                             : not_a_number;
        }
        return means;
    }

    Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) override {
        return flows(part_.graph(), labels, k);
    }

    /// Under the weights of one of the part's two graphs.
    [[nodiscard]] Eigen::MatrixXd flows(const Graph& graph, const Eigen::VectorXi& labels, int k) const {
        const Buffer<double> spread = part_.spread([&](Index v) { return labels[v]; });
        Buffer<int> local(spread.size());
        std::transform(spread.begin(), spread.end(), local.begin(),
                       [](double label) { return static_cast<int>(label); });
        Eigen::MatrixXd flow = sum_flows(graph, local.data(), k);
        flow *= graph.unit;
        team_.sum(flow.data(), flow.size());
        return flow;
    }

private:
    /// A component that all ranks solve together, as place_component needs it.
    struct LargeComponent {
        PetscEngine& engine;
        std::size_t number;
        double angle;
        Effort effort;

        [[nodiscard]] Team team() const { return engine.team(); }
        [[nodiscard]] Index size() const { return engine.size_; }
        [[nodiscard]] double degree(Index v) const { return engine.degree_in(number, v); }
        [[nodiscard]] static Index global(Index v) { return v; }
        [[nodiscard]] bool is_largest() const { return number == 0; }
        [[nodiscard]] double vertices() const {
            return engine.total([&](Index v) { return degree(v) > 0 ? 1.0 : 0.0; });
        }
        [[nodiscard]] bool is_tree() const {
            return engine.total([&](Index v) { return degree(v) > 0 ? engine.edges_from(v) : 0; }) <
                   vertices();
        }
        [[nodiscard]] Levels levels() const { return engine.levels(); }

        RealEigenpair eigenpair(Eigenvectors& found) const {
            constexpr Index modest_products = 400; // Sound eigenvectors of real graphs take under 150.
            if (const bool is_a_tree = is_tree();
                is_a_tree || engine.statistics().symmetric) { // Both are exact.
                RealEigenpair pair{
                    Outcome::good, is_a_tree ? 0 : 1 - std::cos(angle), 0,
                    vector_of_levels(levels().level, angle, [&](Index v) { return degree(v); })};
                pair.vector /= std::sqrt(engine.total([&](Index v) { return degree(v); }));
                return pair;
            }
            Buffer<double> root(size());
            for (Index v = 0; v < size(); ++v) {
                root[v] = std::sqrt(degree(v));
            }
            const Options& options = engine.options_;
            const Index limit = product_limit(options.solver);
            return slepc_eigenpair(
                engine.part_, root, angle,
                eigenvector_tolerance(options.solver, static_cast<std::int64_t>(vertices())),
                effort == Effort::full ? limit : std::min(limit, modest_products), options, found.products);
        }
    };

    [[nodiscard]] double degree_in(std::size_t large, Index v) const {
        return components_.is_in(v, large) ? own_[v] : 0;
    }
    template <class Term> [[nodiscard]] double total(const Term& term) const {
        return team_.sum(sum_of(size_, 1, term));
    }

    [[nodiscard]] double edges_from(Index v) const {
        const Index* start = &part_.graph().rows->start[part_.first_own() + v];
        return static_cast<double>(start[1] - start[0]);
    }

    [[nodiscard]] bool is_symmetric() const {
        if (part_.ranks().any(!own_.are_balanced())) {
            return false;
        }
        PartProduct<1> product(part_);
        const Real* gap = product([&](Index v) { return symmetry_probe(part_.id_of_own(v)); },
                                  [](Real out, Real in) { return out + -1.0 * in; });
        return total([&](Index v) { return asymmetry(gap[v].at[0], own_[v]); }) == 0;
    }

    void centre_large(std::size_t large, Buffer<double>& level) const {
        centre(
            team_, [&](Index v) { return degree_in(large, v); }, level);
    }

    const Options& options_;
    Options alone_; ///< For what one rank does by itself, and so must not report.
    const GraphPart& part_;
    const PartComponents& components_;
    Index size_;
    Degrees own_; ///< Those that `degrees` gives.
};

} // namespace simpleherm::detail
