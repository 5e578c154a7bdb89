#pragma once

#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/solve/jacobi.hpp>
#include <simpleherm/detail/solve/multilevel.hpp>
#include <simpleherm/detail/solve/settings.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

// The levels solve (D - M - M^T) s = in - out, and so do the null model and the standard errors, with other
// right-hand sides. Conjugate gradients start with Jacobi's preconditioner, which needs no setting up. As
// soon as their rate shows that the multigrid would be quicker, they start again with that.
//
// One rule ends a solve, at every size: no vertex, and no set of vertices, can still move by more than the
// goal allows. The preconditioned residual z shows that for a vertex, and under the multigrid for a set too.
// Jacobi's hides a set, so its norm must be too small to hold a net inflow that would move one across the
// lightest edge.

namespace simpleherm::detail {

/// How exact levels must be.
struct LevelGoal {
    enum class Use {
        levels,    ///< To the tolerance.
        labels,    ///< To a small share of their spread.
        noise,     ///< For a variance, to a few percent.
        variances, ///< Until those of nearly all vertices stop changing. It may miss a set that few edges
                   ///< hold.
        energy,    ///< Only the share that they explain is wanted.
    };

    Use use = Use::levels;
    /// How far, in levels, any vertex may be from where its own edges would put it.
    double tolerance = default_tolerance;
    Index most_products = product_limit({});
    /// For `energy`: shares that are only to be compared with this get fewer digits where they are far from
    /// it.
    std::optional<double> mark = {};
    /// Levels by vertex to start from, if any. A poor guess costs one product.
    const double* guess = nullptr;

    [[nodiscard]] bool is_for_variance() const { return use == Use::noise || use == Use::variances; }
};

inline LevelGoal goal_of(const SolverOptions& options, bool only_for_labels = false) {
    return {only_for_labels && !options.tolerance ? LevelGoal::Use::labels : LevelGoal::Use::levels,
            options.tolerance.value_or(default_tolerance), product_limit(options)};
}

struct LevelProgress {
    bool converged = false;
    /// About the least eigenvalue of D^-1 (D - M - M^T) that the solve has met. A small one tells of a
    /// large set of vertices that few edges hold.
    double slowest = unbounded;
    bool is_rough = false; ///< Whether it stopped short of the tolerance, as its use allows.
    Index products = 0;
};

template <int Width> struct LevelSolution : LevelProgress {
    Columns<Width> explained = {}; ///< b . s over the total weight.
};

/// Solves on the vertices whose `degrees` are positive: a core, or a whole graph. A multigrid that one solve
/// has built serves the later ones.
class LevelSolver {
public:
    LevelSolver(const Graph& graph, const Degrees& degrees, const RunOptions& run)
        : graph_(graph), degrees_(degrees), run_(run) {}

    /// Overwrites b, by vertex, with its levels s.
    LevelSolution<1> solve(Buffer<Real>& column, const LevelGoal& goal) {
        LevelSolution<1> found = try_jacobi(column, goal);
        if (!is_multilevel_) {
            return found;
        }
        const Buffer<int>& vertex = multigrid().vertex();
        // An aggregate may hold vertices from beyond the best cut, which add up to this to its conductance.
        constexpr double blur = 0.02;
        found.slowest = std::max(0.0, multigrid_->least_conductance() - blur);
        MultilevelSystem system(*multigrid_);
        Buffer<Real> b(vertex.size());
        for_each_index(b.size(), graph_.threads, [&](Index p) { b[p] = column[vertex[p]]; });
        ConjugateGradients<double, 1> cg(system, std::move(b), graph_.threads);
        iterate(cg, goal, found);
        // Rounding in an aggregate's net inflow moves it unseen, by that over the weight that joins it to the
        // rest.
        found.converged =
            found.converged && (goal.use == LevelGoal::Use::energy ||
                                rounding_of<double> * multigrid_->greatest_stiffness() < unseen_shift(goal));
        for_each_index(vertex.size(), graph_.threads, [&](Index p) { column[vertex[p]] = cg.x()[p]; });
        return found;
    }

    /// The same for several columns, by Jacobi's steps alone. Where those crawl it leaves the columns as they
    /// are, and the solver is multilevel from then on.
    template <int Width>
    LevelSolution<Width> try_jacobi(Buffer<Columns<Width>>& columns, const LevelGoal& goal) {
        is_multilevel_ = is_multilevel_ || (goal.use != LevelGoal::Use::energy && !suits<double>(goal));
        if (is_multilevel_) {
            return {};
        }
        return goal.use != LevelGoal::Use::levels && suits<float>(goal)
                   ? try_jacobi_in<float>(columns, goal)
                   : try_jacobi_in<double>(columns, goal);
    }

    [[nodiscard]] int threads() const { return graph_.threads; }
    [[nodiscard]] bool is_multilevel() const { return is_multilevel_; }
    /// For a graph on which Jacobi's steps are known to crawl.
    void skip_jacobi() { is_multilevel_ = true; }
    const Multigrid& multigrid() {
        return multigrid_ ? *multigrid_ : multigrid_.emplace(graph_, degrees_, run_);
    }

private:
    static constexpr std::size_t most_jacobi_steps = 150; ///< About what the multigrid costs, at most.
    static constexpr std::size_t few_steps = 7;           ///< Before a rate means anything.
    static constexpr int longest_stall = 2; ///< Conjugate gradients pause so long, and then drop again.
    static constexpr std::size_t most_multilevel_steps =
        500; ///< Dozens are usual. So many mean that rounding has taken over.

    template <class Scalar>
    static constexpr double rounding_of = widened(std::numeric_limits<Scalar>::epsilon());

    /// How far, in levels, a set of vertices may be out as a whole.
    static double unseen_shift(const LevelGoal& goal) { return goal.is_for_variance() ? 0.1 : 0.04; }

    /// Whether Jacobi's steps in this precision can reach their target, with a rounding that moves no set.
    template <class Scalar> bool suits(const LevelGoal& goal) {
        const auto [volume, squares] = moments();
        return graph_.lightest > least_plain_weight &&
               rounding_of<Scalar> * std::max(std::sqrt(squares), finest_residual * volume) <
                   unseen_shift(goal) * graph_.lightest;
    }

    template <class Scalar, int Width>
    LevelSolution<Width> try_jacobi_in(Buffer<Columns<Width>>& columns, const LevelGoal& goal) {
        const VertexOrder order(graph_);
        JacobiSystem<Scalar, Width> system(graph_, degrees_);
        ConjugateGradients<Scalar, Width> cg(
            system, order.arranged([&](Index v) { return converted<Scalar>(columns[v]); }), graph_.threads);
        LevelSolution<Width> found;
        if (goal.guess != nullptr) {
            ++found.products;
            cg.step_along([&](Pack<Scalar, Width>* z) {
                order.arrange(z, [&](Index v) {
                    return filled<Scalar, Width>(static_cast<Scalar>(degrees_[v] > 0 ? goal.guess[v] : 0));
                });
            });
        }
        iterate(cg, goal, found);
        is_multilevel_ = !found.converged && found.products < goal.most_products;
        if (!is_multilevel_) {
            for_each_index(graph_.size, graph_.threads,
                           [&](Index v) { columns[v] = converted<double>(cg.x()[order.place_of(v)]); });
        }
        return found;
    }

    /// The sum of the degrees, and of their squares.
    const std::array<double, 2>& moments() {
        if (!moments_) {
            moments_ = sum_each(graph_.size, graph_.threads, [&](Index v) {
                return std::array{degrees_[v], degrees_[v] * degrees_[v]};
            });
        }
        return *moments_;
    }

    /// A net inflow P into half the volume V adds only 4 P^2 / V to Jacobi's rho, and moves that half by P
    /// over the weight that joins it to the rest.
    double jacobi_target(const LevelGoal& goal) {
        return 4 * std::pow(unseen_shift(goal) * graph_.lightest, 2) / moments()[0];
    }

    /// The energy rises to its limit, so what the last quarter of the steps gained stands for what is left
    /// (Hestenes and Stiefel, 1952). A small graph gets more digits, since they cost nothing.
    [[nodiscard]] bool has_settled(const std::vector<double>& shares, Index width,
                                   std::optional<double> mark) const {
        constexpr double work_per_share = 1e10;
        constexpr double rough_share = 0.01; // Less than a mean of a few replicates varies by.
        constexpr double safety = 30;        // Steps that stall may have more left than they last gained.
        const double share =
            std::clamp(static_cast<double>(product_work(graph_)) / work_per_share, 1e-5, 3e-3);
        const Index steps = static_cast<Index>(shares.size()) / width;
        const Index back = 1 + steps / 4;
        return steps > back &&
               std::equal(shares.end() - width, shares.end(), shares.end() - (1 + back) * width,
                          [=](double now, double then) {
                              const double room =
                                  mark ? std::min(rough_share * now, std::abs(now - *mark) / safety) : 0;
                              return now - then <= std::max(share * now, room);
                          });
    }

    /// The greatest |z|, and the spread of x.
    template <class Scalar, int Width>
    std::array<double, 2> measure(const ConjugateGradients<Scalar, Width>& cg) const {
        const Index size = cg.x().size() * Width;
        const auto* x = reinterpret_cast<const Scalar*>(cg.x().data());
        const auto* z = reinterpret_cast<const Scalar*>(cg.z().data());
        Buffer<double> greatest(chunk_count(size));
        for_chunks(size, graph_.threads, [&](Index begin, Index end) {
            greatest[begin / chunk_size] = widened(
                Eigen::Array<Scalar, Eigen::Dynamic, 1>::Map(z + begin, end - begin).abs().maxCoeff());
        });
        const auto [mean, square] =
            sum_each(size, graph_.threads, [=, each = 1 / static_cast<double>(size)](Index i) {
                return std::array{each * widened(x[i]), each * widened(x[i]) * widened(x[i])};
            });
        return {*std::max_element(greatest.begin(), greatest.end()),
                std::sqrt(std::max(0.0, square - mean * mean))};
    }

    /// The share of the vertices whose sum of squares over the columns has changed much since the last call.
    template <class Scalar, int Width>
    double share_unsettled(const ConjugateGradients<Scalar, Width>& cg, Buffer<double>& squares) const {
        constexpr double settled_change = 0.08; // That is 4% of an error.
        if (squares.size() == 0) {
            squares = Buffer<double>(cg.x().size(), 0.0);
        }
        const auto [changed, all] = sum_each(squares.size(), graph_.threads, [&](Index p) {
            const Pack<Scalar, Width> each = cg.x()[p] * cg.x()[p];
            const double now = widened(std::accumulate(each.at, each.at + Width, Scalar{}));
            const double change = std::abs(now - std::exchange(squares[p], now));
            return std::array{change > settled_change * now ? 1.0 : 0.0, now > 0 ? 1.0 : 0.0};
        });
        return changed / std::max(all, 1.0);
    }

    /// How far z may be from 0 at any vertex. With the multigrid it is about the error, which on web graphs
    /// is at most 30 times as large.
    static double allowed_step(const LevelGoal& goal, double spread) {
        constexpr double label_share = 6e-4;
        constexpr double label_step = 0.05; // In levels, however deep the chain.
        constexpr double noise_share = 0.02;
        return goal.is_for_variance() ? noise_share * spread
                                      : std::max(goal.tolerance, std::min(label_step, label_share * spread));
    }

    /// What the rules for stopping see of conjugate gradients, whatever their scalar and their width.
    struct Iteration {
        Index width;
        const double* rho; ///< Of each column.
        const double* energy;
        FunctionRef<bool()> step;
        FunctionRef<std::array<double, 2>()> measure;
        FunctionRef<double()> share_unsettled;
    };

    template <class Scalar, int Width>
    void iterate(ConjugateGradients<Scalar, Width>& cg, const LevelGoal& goal, LevelSolution<Width>& found) {
        constexpr double greatest_share = 1.001;
        cg.ignore_below(goal.use == LevelGoal::Use::energy ? rounding * rounding * moments()[0] : 0);
        Buffer<double> squares;
        iterate({Width, cg.rho().at, cg.energy().at, [&] { return cg.step(); }, [&] { return measure(cg); },
                 [&] { return share_unsettled(cg, squares); }},
                goal, found);
        found.explained = 2 / moments()[0] * cg.energy();
        found.slowest = is_multilevel_ ? found.slowest : cg.least_ritz_value();
        for (const double share : found.explained.at) { // Beyond 1, rounding has taken over.
            found.converged =
                found.converged && (goal.use != LevelGoal::Use::energy || share < greatest_share);
        }
    }

    /// Steps until the goal is reached. Without the multigrid it also stops once that would be quicker.
    SIMPLEHERM_NOINLINE void iterate(const Iteration& cg, const LevelGoal& goal, LevelProgress& found) {
        using Use = LevelGoal::Use;
        const double volume = moments()[0];
        const double target = is_multilevel_ ? unbounded : jacobi_target(goal);
        const bool is_by_variances = goal.use == Use::variances && !is_multilevel_;
        constexpr std::size_t steps_between_looks = 4;
        constexpr double few_vertices = 0.05;
        std::vector<double> shares; // Of each column, after each step.
        std::vector<double> least_rho;
        // As last allowed. Since rho is about z . D z, it tells when to measure again.
        double step = unbounded;
        int slow_forecasts = 0; // In a row.
        for (bool has_moved = true;; has_moved = cg.step()) {
            const double rho = *std::max_element(cg.rho, cg.rho + cg.width);
            for (Index j = 0; j < cg.width; ++j) {
                shares.push_back(2 / volume * cg.energy[j]);
            }
            least_rho.push_back(std::min(rho, least_rho.empty() ? unbounded : least_rho.back()));
            const std::size_t steps = least_rho.size();
            if (goal.use == Use::energy) {
                found.converged = !has_moved || has_settled(shares, cg.width, goal.mark);
            } else if (is_by_variances) {
                const bool looks = steps % steps_between_looks == 1 && steps > 1;
                const double unsettled = looks ? cg.share_unsettled() : 1;
                found.converged = !has_moved || unsettled < few_vertices;
            } else if (rho <= target &&
                       (std::sqrt(rho / volume) <= step || !has_moved || steps % few_steps == 0)) {
                const auto [greatest, spread] = cg.measure();
                step = goal.use != Use::levels ? allowed_step(goal, spread) : goal.tolerance;
                found.converged = greatest <= step;
                found.is_rough = greatest > goal.tolerance;
            }
            const bool looks_slow = !is_multilevel_ && goal.use != Use::energy && !is_by_variances &&
                                    steps >= few_steps && steps_left(least_rho, target) > patience();
            slow_forecasts = looks_slow ? slow_forecasts + 1 : 0;
            const bool is_slow = steps > (is_multilevel_ ? most_multilevel_steps : most_jacobi_steps) ||
                                 slow_forecasts > longest_stall;
            if (found.converged || !has_moved || is_slow || found.products >= goal.most_products) {
                return;
            }
            report_progress(run_, "levels", found.products++);
        }
    }

    /// The forecast of Jacobi's steps beyond which the multigrid is quicker. Its cost follows the edges,
    /// while a step's follows the vertices too. Steps are cheaper still where the vectors stay in the cache.
    [[nodiscard]] double patience() const {
        constexpr double passes = 100;      // Over the edges, to build the multigrid and solve with it.
        constexpr double cached_work = 6e7; // In entries. Both are fitted to a dozen graphs.
        return std::min<double>(most_jacobi_steps,
                                (passes * static_cast<double>(graph_.edges) + cached_work) /
                                    static_cast<double>(product_work(graph_)));
    }

    const Graph& graph_;
    const Degrees& degrees_;
    const RunOptions& run_;
    std::optional<std::array<double, 2>> moments_;
    std::optional<Multigrid> multigrid_;
    bool is_multilevel_ = false;
};

} // namespace simpleherm::detail
