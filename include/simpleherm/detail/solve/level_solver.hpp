#pragma once

#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/solve/jacobi.hpp>
#include <simpleherm/detail/solve/multilevel.hpp>
#include <simpleherm/detail/solve/settings.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

// The levels solve (D - M - M^T) s = in - out, and so do the null model and the standard errors, with other
// right-hand sides. Conjugate gradients start with Jacobi's preconditioner, which needs no setting up. As
// soon as their rate shows that the hierarchy would be quicker, they start again with that.

namespace simpleherm::detail {

/// How exact levels must be.
struct LevelGoal {
    enum class Use {
        levels, ///< To the tolerance.
        labels, ///< To a small share of their spread.
        noise,  ///< For a variance, to a few percent.
        energy, ///< Only the share that they explain is wanted.
    };

    Use use = Use::levels;
    /// How far, in levels, any vertex may be from where its own edges would put it.
    double tolerance = default_tolerance;
    Index most_products = product_limit({});
    /// For `energy`: shares that are only to be compared with this get fewer digits where they are far from
    /// it.
    std::optional<double> mark = {};
    const double* guess =
        nullptr; ///< Levels by vertex to start from, if any. A poor guess costs one product.
};

inline LevelGoal goal_of(const SolverOptions& options, bool only_for_labels = false) {
    return {only_for_labels && !options.tolerance ? LevelGoal::Use::labels : LevelGoal::Use::levels,
            options.tolerance.value_or(default_tolerance), product_limit(options)};
}

struct LevelProgress {
    bool converged = false;
    bool is_rough = false; ///< Whether it stopped short of the tolerance, as its use allows.
    Index products = 0;
};

template <int Width> struct LevelSolution : LevelProgress {
    Columns<Width> explained = {}; ///< b . s over the total weight.
};

/// Solves on the vertices whose `degrees` are positive: a core, or a whole graph. A hierarchy that one solve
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
        const Buffer<int>& vertex = hierarchy().vertex();
        MultilevelSystem system(*hierarchy_);
        Buffer<Real> b(vertex.size());
        for_each_index(b.size(), graph_.threads, [&](Index p) { b[p] = column[vertex[p]]; });
        ConjugateGradients<double, 1> cg(system, std::move(b), graph_.threads);
        iterate(cg, goal, found);
        for_each_index(vertex.size(), graph_.threads, [&](Index p) { column[vertex[p]] = cg.x()[p]; });
        return found;
    }

    /// The same for several columns, by Jacobi's steps alone. Where those crawl it leaves the columns as they
    /// are, and the solver is multilevel from then on.
    template <int Width>
    LevelSolution<Width> try_jacobi(Buffer<Columns<Width>>& columns, const LevelGoal& goal) {
        if (is_multilevel_) {
            return {};
        }
        return suits_floats(goal) ? try_jacobi_in<float>(columns, goal)
                                  : try_jacobi_in<double>(columns, goal);
    }

    [[nodiscard]] int threads() const { return graph_.threads; }
    [[nodiscard]] bool is_multilevel() const { return is_multilevel_; }
    /// For a graph on which Jacobi's steps are known to crawl.
    void skip_jacobi() { is_multilevel_ = true; }
    const Hierarchy& hierarchy() {
        return hierarchy_ ? *hierarchy_ : hierarchy_.emplace(graph_, degrees_, run_);
    }

private:
    static constexpr std::size_t most_jacobi_steps = 150; ///< About what the hierarchy costs, at most.
    static constexpr std::size_t few_steps = 7;           ///< Before a rate means anything.
    static constexpr int longest_stall = 2; ///< Conjugate gradients pause so long, and then drop again.
    static constexpr std::size_t most_multilevel_steps =
        500; ///< Dozens are usual. So many mean that rounding has taken over.

    /// Whether the rounding of floats, added over all vertices, is too little to move a group.
    bool suits_floats(const LevelGoal& goal) {
        return goal.use != LevelGoal::Use::levels && !is_free(goal, few_steps) &&
               graph_.lightest > least_plain_weight &&
               std::numeric_limits<float>::epsilon() * std::sqrt(moments()[1]) <
                   unfelt_pull(goal, graph_.edges <= most_careful_edges);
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

    /// Labels get all the digits of the tolerance where those cost next to nothing.
    [[nodiscard]] bool is_free(const LevelGoal& goal, std::size_t steps) const {
        return goal.use == LevelGoal::Use::labels &&
               static_cast<Index>(steps) < free_work / product_work(graph_);
    }

    /// The net pull on a group, in weight, that may be left. It moves the group by that over the weight that
    /// joins it to the rest: the lightest edge for a `careful` solve, and else a thousandth of the edges.
    [[nodiscard]] double unfelt_pull(const LevelGoal& goal, bool careful) const {
        constexpr double wide_cut = 1e-3;
        const double offset = goal.use == LevelGoal::Use::noise ? 0.1 : 0.04; // In levels.
        return offset * graph_.lightest *
               (careful ? 1 : std::max(1.0, wide_cut * static_cast<double>(graph_.edges)));
    }

    /// Jacobi's residual hardly shows a group that is misplaced as a whole: a pull P on half the volume V
    /// adds only 4 P^2 / V to rho. So rho must fall below that for the pull that may be left.
    double jacobi_target(const LevelGoal& goal, bool careful) {
        return 4 * std::pow(unfelt_pull(goal, careful), 2) / moments()[0];
    }

    /// Labels are given a careful solve where that takes only a few more steps, or a few more milliseconds.
    bool affords_care(const LevelGoal& goal, const std::vector<double>& least_rho) {
        constexpr Index few_more = 24;
        constexpr Index few_milliseconds = 5 * free_work;
        const auto allowed = static_cast<double>(std::max(few_more, few_milliseconds / product_work(graph_)));
        return graph_.edges <= most_careful_edges &&
               steps_left(least_rho, jacobi_target(goal, true)) <= allowed;
    }

    /// The energy rises to its limit, so what the last quarter of the steps gained stands for what is left
    /// (Hestenes and Stiefel, 1952). A small graph gets more digits, since they cost nothing.
    [[nodiscard]] bool has_settled(const std::vector<double>& shares, Index width,
                                   std::optional<double> mark) const {
        constexpr double work_per_share = 1e10;
        constexpr double rough_share = 0.01; // Less than a mean of a few draws varies by.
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
        Buffer<std::array<double, 3>> parts(chunk_count(size));
        for_chunks(size, graph_.threads, [&](Index begin, Index end) {
            std::array<double, 3> own{};
            for (Index i = begin; i < end; ++i) {
                own = {std::max<double>(own[0], std::abs(z[i])), own[1] + x[i], own[2] + 1.0 * x[i] * x[i]};
            }
            parts[begin / chunk_size] = own;
        });
        std::array<double, 3> all{};
        for (const auto& [most, sum, squares] : parts) {
            all = {std::max(all[0], most), all[1] + sum / static_cast<double>(size),
                   all[2] + squares / static_cast<double>(size)};
        }
        return {all[0], std::sqrt(std::max(0.0, all[2] - all[1] * all[1]))};
    }

    /// How far z may be from 0 at any vertex. With the hierarchy it is about the error, which on web graphs
    /// is at most 30 times as large.
    static double allowed_step(const LevelGoal& goal, double spread) {
        constexpr double label_share = 6e-4;
        constexpr double label_step = 0.05; // In levels, however deep the chain.
        constexpr double noise_share = 0.02;
        return goal.use == LevelGoal::Use::noise
                   ? noise_share * spread
                   : std::max(goal.tolerance, std::min(label_step, label_share * spread));
    }

    /// What the rules for stopping see of conjugate gradients, whatever their scalar and their width.
    struct Iteration {
        Index width;
        const double* rho; ///< Of each column.
        const double* energy;
        FunctionRef<bool()> step;
        FunctionRef<std::array<double, 2>()> measure;
    };

    template <class Scalar, int Width>
    void iterate(ConjugateGradients<Scalar, Width>& cg, const LevelGoal& goal, LevelSolution<Width>& found) {
        cg.ignore_below(goal.use == LevelGoal::Use::energy ? rounding * rounding * moments()[0] : 0);
        iterate({Width, cg.rho().at, cg.energy().at, [&] { return cg.step(); }, [&] { return measure(cg); }},
                goal, found);
        found.explained = 2 / moments()[0] * cg.energy();
    }

    /// Steps until the goal is reached. Without the hierarchy it also stops once that would be quicker.
    SIMPLEHERM_NOINLINE void iterate(const Iteration& cg, const LevelGoal& goal, LevelProgress& found) {
        using Use = LevelGoal::Use;
        const double volume = moments()[0];
        const bool is_careful =
            goal.use == Use::levels || (goal.use == Use::noise && graph_.edges <= most_careful_edges);
        double target = is_multilevel_ ? unbounded : jacobi_target(goal, is_careful);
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
            if (rho <= target && !is_multilevel_ && affords_care(goal, least_rho)) {
                target = jacobi_target(goal, true);
            }
            if (goal.use == Use::energy) {
                found.converged = !has_moved || has_settled(shares, cg.width, goal.mark);
            } else if (rho <= target &&
                       (std::sqrt(rho / volume) <= step || !has_moved || steps % few_steps == 0)) {
                const auto [greatest, spread] = cg.measure();
                const bool may_be_rough = goal.use != Use::levels && !(has_moved && is_free(goal, steps));
                step = may_be_rough ? allowed_step(goal, spread) : goal.tolerance;
                found.converged = greatest <= step;
                found.is_rough = greatest > goal.tolerance;
            }
            const bool looks_slow = !is_multilevel_ && goal.use != Use::energy && steps >= few_steps &&
                                    steps_left(least_rho, target) > patience();
            slow_forecasts = looks_slow ? slow_forecasts + 1 : 0;
            const bool is_slow = steps > (is_multilevel_ ? most_multilevel_steps : most_jacobi_steps) ||
                                 slow_forecasts > longest_stall;
            if (found.converged || !has_moved || is_slow || found.products >= goal.most_products) {
                return;
            }
            report_progress(run_, "levels", found.products++);
        }
    }

    /// The forecast of Jacobi's steps beyond which the hierarchy is quicker. Its cost follows the edges,
    /// while a step's follows the vertices too. Steps are cheaper still where the vectors stay in the cache.
    [[nodiscard]] double patience() const {
        constexpr double passes = 100;      // Over the edges, to build the hierarchy and solve with it.
        constexpr double cached_work = 6e7; // In entries. Both are fitted to a dozen graphs.
        return std::min<double>(most_jacobi_steps,
                                (passes * static_cast<double>(graph_.edges) + cached_work) /
                                    static_cast<double>(product_work(graph_)));
    }

    /// How many of Jacobi's steps are left, at the rate of their later half.
    static double steps_left(const std::vector<double>& least_rho, double target) {
        const double now = std::log(std::max(least_rho.back(), tiny));
        const double fall = std::log(std::max(least_rho[(least_rho.size() - 1) / 2], tiny)) - now;
        return (now - std::log(std::max(target, tiny))) * static_cast<double>(least_rho.size()) / 2 /
               std::max(fall, rounding);
    }

    const Graph& graph_;
    const Degrees& degrees_;
    const RunOptions& run_;
    std::optional<std::array<double, 2>> moments_;
    std::optional<Hierarchy> hierarchy_;
    bool is_multilevel_ = false;
};

} // namespace simpleherm::detail
