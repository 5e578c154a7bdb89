#pragma once

#include <simpleherm/detail/engine/memory/engine.hpp>
#include <simpleherm/detail/engine/petsc/components.hpp>
#include <simpleherm/detail/engine/petsc/null_model.hpp>
#include <simpleherm/detail/engine/petsc/ring.hpp>
#include <simpleherm/detail/engine/petsc/trees.hpp>

// The engine for a graph whose rows are spread over MPI ranks. A rank holds its rows as an ordinary Graph,
// with ghost vertices for the far ends, so the kernels and rules of memory serve. This folder adds the
// messages.

namespace simpleherm::detail {

/// A graph whose rows are spread over the ranks of a PETSc matrix. Every function is collective.
class PetscEngine final : public Engine {
public:
    PetscEngine(Mat matrix, const Ranks& ranks, const Options& options)
        : options_(options), alone_(options), team_(ranks.team()), part_(matrix, ranks, options),
          components_(part_, options),
          size_(part_.size()), degrees_{part_.degrees().out.copy(), part_.degrees().in.copy()} {
        alone_.progress = nullptr;
        for (Index v = 0; v < size_; ++v) {
            if (!components_.is_clustered(v)) {
                degrees_.out[v] = degrees_.in[v] = 0;
            }
        }
        statistics_.active =
            static_cast<std::int64_t>(total([&](Index v) { return degrees_[v] > 0 ? 1.0 : 0.0; }));
        statistics_.edges = statistics_.edges_kept =
            static_cast<std::int64_t>(total([&](Index v) { return degrees_[v] > 0 ? edges_from(v) : 0; }));
        statistics_.self_loops = part_.self_loops();
        statistics_.components = components_.count();
        statistics_.all_clustered = options.components == Components::all || statistics_.components == 1;
        statistics_.stray_share = components_.stray_share();
        statistics_.symmetric = is_symmetric();
        statistics_.unit = part_.unit();
    }

    [[nodiscard]] Team team() const override { return team_; }
    [[nodiscard]] GraphStatistics statistics() const override { return statistics_; }
    [[nodiscard]] const Degrees& degrees() const override { return degrees_; }
    [[nodiscard]] const GraphPart& part() const { return part_; }

    Eigenvectors eigenvectors(double angle, Effort effort) override {
        Eigenvectors found;
        found.points.setZero(size_);
        for (std::size_t large = 0; large < components_.large_count(); ++large) {
            if (!solve_large(large, angle, effort, found)) {
                found.status = Eigenvectors::Status::not_converged;
                return found;
            }
        }
        Eigenvectors strays;
        strays.status = Eigenvectors::Status::converged;
        if (const std::optional<Subgraph>& subgraph = components_.strays()) {
            strays.points.setZero(subgraph->graph.size);
            for_components(subgraph->graph, subgraph->map, [&](const Component& component) {
                solve_stray(component, angle, effort, alone_, strays);
                return true;
            });
        }
        components_.return_strays(
            [&](Index v) {
                return std::array{strays.points[v].real(), strays.points[v].imag(),
                                  strays.stand_in.size() > 0 ? strays.stand_in[v] : not_a_number};
            },
            [&](Index v, const auto& point) {
                found.points[v] = {point[0], point[1]};
                is_finite(point[2]) ? found.set_stand_in(v, point[2]) : void();
            });
        for (const Health& health : part_.ranks().to_all(std::vector{strays.health})) {
            found.health.add(health);
        }
        found.worst_residual = std::max(found.worst_residual, team_.max(strays.worst_residual));
        found.status = part_.ranks().any(strays.status != Eigenvectors::Status::converged)
                           ? Eigenvectors::Status::not_converged
                           : Eigenvectors::Status::converged;
        return found;
    }

    Levels levels() override {
        // Jacobi's residual hides errors a thousand times its size on slow graphs, and labels need 1%.
        constexpr double reduction = 1e-7;
        constexpr double finest_reduction = 1e-13;
        const PartTrees trees(part_);
        Levels found{trees.core().net_inflow(1), PartNullModel::sums_of(degrees_)};
        Buffer<double> core = PartNullModel::sums_of(trees.core());
        for (Index v = 0; v < size_; ++v) {
            core[v] = components_.is_in_large(v) ? core[v] : 0;
        }
        const double wanted = options_.solver.tolerance.value_or(reduction) *
                              jacobi_tightening(part_.lightest(), part_.heaviest());
        PetscLevelSolver solver(part_, std::move(core), std::max(wanted, finest_reduction),
                                product_limit(options_.solver), options_);
        found.failure = solver.solve(found.level);
        found.products = solver.products();
        trees.outwards(found.level, [&](Index v) { return trees.link().imbalance(v); });
        discount_trees(trees, found.weight);
        for (std::size_t large = 0; large < components_.large_count(); ++large) {
            centre_large(large, found.level);
        }
        Levels strays;
        const std::optional<Subgraph>& subgraph = components_.strays();
        if (subgraph) {
            strays = find_levels(subgraph->graph, subgraph->map, goal_of(options_.solver, true), alone_);
        }
        components_.return_strays(
            [&](Index v) {
                return std::array{strays.level[v], strays.weight[v] * subgraph->graph.unit};
            },
            [&](Index v, const auto& both) {
                found.level[v] = both[0];
                found.weight[v] = both[1];
            });
        for (Index v = 0; v < size_; ++v) {
            found.level[v] = degrees_[v] > 0 ? found.level[v] : 0;
        }
        if (part_.ranks().any(!strays.failure.empty()) && found.failure.empty()) {
            found.failure = part_.ranks()
                                .to_all(std::vector(strays.failure.c_str(),
                                                    strays.failure.c_str() + strays.failure.size() +
                                                        (strays.failure.empty() ? 0 : 1)))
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

    ChanceEstimate estimate_chance() override {
        return detail::estimate_chance(part_, degrees_, statistics_);
    }
    std::unique_ptr<NullModel> null_model() override {
        return std::make_unique<PartNullModel>(part_, degrees_, statistics_, options_);
    }

    LevelNoise level_noise(int /*draws*/) override {
        LevelNoise local(part_.graph().size);
        part_.for_edges([&](int u, int v, double w) { local.add(u, v, w); });
        Buffer<double> counts(local.edges.size());
        std::copy_n(local.edges.data(), counts.size(), counts.data());
        counts = part_.collect(std::move(counts), MPI_SUM);
        LevelNoise noise(size_);
        noise.squares = part_.collect(std::move(local.squares), MPI_SUM);
        for (Index v = 0; v < size_; ++v) {
            noise.edges[v] = degrees_[v] > 0 ? static_cast<int>(counts[v]) : 0;
            noise.in_largest[v] = components_.is_in(v, 0);
        }
        return noise;
    }

    Buffer<double> neighbour_means(const Buffer<double>& value, double quorum) override {
        Buffer<double> local(part_.graph().size, 0.0);
        part_.for_edges([&](int u, int v, double w) {
            local[u] = std::max(local[u], w);
            local[v] = std::max(local[v], w);
        });
        Buffer<double> means = part_.collect(std::move(local), MPI_MAX); // First each vertex's heaviest edge.
        PartProduct<1> product(part_);
        const Real* sums = product([&](Index v) { return Real{{value[v]}}; }, std::plus<>());
        for (Index v = 0; v < size_; ++v) {
            means[v] = degrees_[v] > 0 && quorum * means[v] <= degrees_[v] ? sums[v].at[0] / degrees_[v]
                                                                           : not_a_number;
        }
        return means;
    }

    Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) override { return flows(labels, k, false); }

    [[nodiscard]] Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k, bool as_given) const {
        const Buffer<double> spread = part_.spread([&](Index v) { return labels[v]; });
        Buffer<int> local(spread.size());
        std::transform(spread.begin(), spread.end(), local.begin(),
                       [](double label) { return static_cast<int>(label); });
        Eigen::MatrixXd flow =
            as_given ? Eigen::MatrixXd::Zero(k, k) : sum_flows(part_.graph(), local.data(), k);
        scale(flow, part_.graph().unit);
        if (as_given) {
            part_.for_given_edges([&](int u, int v, double w) {
                local[u] >= 0 ? void(flow(local[u], local[v]) += w) : void();
            });
        }
        team_.sum(flow.data(), flow.size());
        return flow;
    }

    BlockFit fit_blocks(const Eigen::VectorXi& /*start*/, int /*k*/) override { refuse_option("refinement"); }
    bool climb_flow_ratio(Partition& /*clusters*/, double /*floor_share*/) override {
        refuse_option("refinement");
    }

    [[noreturn]] static void refuse_option(const char* name) {
        reject({"the option ", name, " is not supported on a distributed matrix"});
    }

private:
    template <class Term> [[nodiscard]] double total(const Term& term) const {
        return team_.sum(sum_of(size_, 1, term));
    }

    [[nodiscard]] double edges_from(Index v) const {
        const Index* start = &part_.graph().rows->start[part_.first_own() + v];
        return static_cast<double>(start[1] - start[0]);
    }

    [[nodiscard]] bool is_symmetric() const {
        if (part_.ranks().any(!degrees_.are_balanced())) {
            return false;
        }
        PartProduct<1> product(part_);
        const Real* gap = product([&](Index v) { return symmetry_probe(part_.id_of_own(v)); },
                                  [](Real out, Real in) { return out + -1.0 * in; });
        return total([&](Index v) { return asymmetry(gap[v].at[0], degrees_[v]); }) == 0;
    }

    void centre_large(std::size_t large, Buffer<double>& level) const {
        centre(
            team_, [&](Index v) { return components_.is_in(v, large) ? degrees_[v] : 0; }, level);
    }

    /// fitting_weights, for the large components.
    void discount_trees(const PartTrees& trees, Buffer<double>& weight) const {
        Buffer<double> share(size_, 0.0); // First the volume below each vertex, then its discount.
        trees.inwards(share, [&](Index v) { return share[v] + 2 * trees.link()[v]; });
        for (Index v = 0; v < size_; ++v) {
            share[v] = tree_discount(trees.core()[v], share[v]);
        }
        trees.outwards(share, [](Index) { return 0.0; });
        for (std::size_t large = 0; large < components_.large_count(); ++large) {
            const auto [vertices, core_edges, edges] = team_.sum_each(size_, [&](Index v) {
                return components_.is_in(v, large) ? std::array<double, 3>{trees.hangs(v) ? 0.0 : 1.0,
                                                                           trees.core_edges(v), edges_from(v)}
                                                   : std::array<double, 3>{};
            });
            for (Index v = 0; v < size_ && is_solid_core(vertices, core_edges, edges); ++v) {
                weight[v] = components_.is_in(v, large)
                                ? discounted_degree(weight[v], trees.core()[v], share[v])
                                : weight[v];
            }
        }
    }

    /// Writes one large component's points, and returns whether the run may go on.
    bool solve_large(std::size_t large, double angle, Effort effort, Eigenvectors& found) {
        constexpr Index modest_products = 400; // Healthy real graphs take under 150.
        Buffer<double> root(size_);
        for (Index v = 0; v < size_; ++v) {
            root[v] = components_.is_in(v, large) ? std::sqrt(degrees_[v]) : 0;
        }
        const double vertices = total([&](Index v) { return root[v] > 0 ? 1.0 : 0.0; });
        const Route route =
            first_route({total([&](Index v) { return root[v] > 0 ? edges_from(v) : 0; }) == vertices - 1,
                         statistics_.symmetric});
        const Index limit = product_limit(options_.solver);
        PartMode mode{true, route == Route::symmetric ? 1 - std::cos(angle) : 0, 0, 0, {}};
        if (route == Route::krylov) {
            mode =
                slepc_eigenpair(part_, root, angle,
                                eigenvector_tolerance(options_.solver, static_cast<std::int64_t>(vertices)),
                                effort == Effort::full ? limit : std::min(limit, modest_products), options_);
        }
        found.products += mode.products;
        if (!mode.converged && (large == 0 || options_.embedding == Embedding::published)) {
            return false;
        }
        if (route != Route::krylov || !mode.converged) { // The phases follow the levels.
            const Levels flat = levels();
            const double length = std::sqrt(total([&](Index v) { return root[v] * root[v]; }));
            mode.vector = Buffer<double>(2 * size_);
            for (Index v = 0; v < size_; ++v) {
                mode.vector[2 * v] = root[v] / length * std::cos(angle * flat.level[v]);
                mode.vector[2 * v + 1] = -root[v] / length * std::sin(angle * flat.level[v]);
            }
        }
        if (large == 0) {
            found.eigenvalue = mode.value;
            found.residual = mode.residual;
        }
        found.worst_residual = std::max(found.worst_residual, mode.residual);
        const double* f = mode.vector.data();
        const std::complex<double> turn =
            centring_factor(team_, size_, f, [&](Index v) { return root[v] * root[v]; });
        for (Index v = 0; v < size_; ++v) {
            found.points[v] =
                root[v] > 0 ? turn * std::complex(f[2 * v], f[2 * v + 1]) / root[v] : found.points[v];
        }
        const Health health = judge(
            team_, size_, [&](Index v) { return root[v] * root[v]; },
            [&](Index v) { return found.points[v]; }, resolution_of(mode.residual, angle));
        if (large == 0 || options_.embedding == Embedding::published ||
            (mode.converged && !health.has_failed())) {
            found.health.add(health);
            return true;
        }
        const Levels own = levels(); // They stand in, as for a small stray.
        found.health.flat = false;
        for (Index v = 0; v < size_; ++v) {
            if (root[v] > 0) {
                found.points[v] = 0;
                found.set_stand_in(v, own.level[v]);
            }
        }
        return true;
    }

    const Options& options_;
    Options alone_; ///< For what one rank does by itself, and so must not report.
    Team team_;
    GraphPart part_;
    PartComponents components_;
    Index size_;
    Degrees degrees_;
    GraphStatistics statistics_;
};

} // namespace simpleherm::detail
