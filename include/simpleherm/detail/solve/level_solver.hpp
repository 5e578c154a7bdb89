#pragma once

#include <simpleherm/detail/product/neighbour_sums.hpp>
#include <simpleherm/detail/solve/approximate_cholesky.hpp>
#include <simpleherm/detail/solve/conjugate_gradients.hpp>
#include <simpleherm/detail/solve/settings.hpp>

#include <optional>
#include <vector>

namespace simpleherm::detail {

/// How exact levels must be.
struct LevelGoal {
    /// How far, in levels, any vertex may be from where its own edges would put it.
    double tolerance = default_tolerance;
    Index most_products = 0;
    /// What the levels are for. The last two need fewer digits, and so stop sooner.
    enum class Use { levels, labels, energy } use = Use::levels;
};

inline LevelGoal goal_of(const SolverOptions& options, bool only_for_labels = false) {
    return {options.tolerance.value_or(default_tolerance), product_limit(options),
            only_for_labels && !options.tolerance ? LevelGoal::Use::labels : LevelGoal::Use::levels};
}

/// For labels, the residual need only fall by this factor, in the preconditioner's norm. On the real
/// graphs of the benchmarks that leaves errors of under 1% of the levels' spread.
inline constexpr double label_reduction = 1e-4;

/// That holds while each step lowers the residual's logarithm by this much. At a lower rate the same
/// residual hides an error that is larger in proportion, so the test tightens.
inline constexpr double trusted_rate = 0.1;

/// Heavy edges can hide a light one's pull from Jacobi's test: a group that they bind hardly moves when
/// one of its vertices does. So beyond this ratio of weights, that test tightens in proportion.
inline double jacobi_tightening(double lightest, double heaviest) {
    constexpr double harmless_ratio = 1e4;
    return std::min(1.0, harmless_ratio * lightest / heaviest);
}

/// Solves (D - M - M^T) s = in - out on a core, or a whole graph, by conjugate gradients.
///
/// It starts with Jacobi's preconditioner, whose steps are cheap and threaded. If their rate shows that
/// they would cost more than an approximate Cholesky factor, it goes on with that.
class LevelSolver {
public:
    LevelSolver(const Graph& graph, const Degrees& core, const LevelGoal& goal, const RunOptions& run)
        : graph_(graph), core_(core), goal_(goal), run_(run), order_(graph), product_(graph),
          degree_(order_.arranged([&](Index v) { return core[v]; })), volume_(volume_of(graph)),
          tightening_(
              goal.use == LevelGoal::Use::energy ? 1 : jacobi_tightening(graph.lightest, graph.heaviest)) {}

    /// Solves for this in - out, and returns whether it reached the goal. `guess` may be null; a poor one
    /// costs one product. A factor that one solve has made serves the later ones.
    bool solve(const Buffer<double>& imbalance, const double* guess = nullptr) {
        cg_.emplace(order_.arranged([&](Index v) { return imbalance[v]; }),
                    order_.arranged([&](Index v) { return core_[v] > 0 ? 1 / core_[v] : 0; }),
                    graph_.threads);
        first_rho_ = cg_->rho();
        least_rho_.clear();
        products_ = 0;
        if (factor_) {
            apply_factor();
        }
        if (guess != nullptr) {
            cg_->precondition([&](const double*, double* z) {
                order_.arrange(z, [&](Index v) { return core_[v] > 0 ? guess[v] : 0; });
            });
            step();
            cg_->restart();
        }
        int factor_steps = 0;
        for (bool is_stuck = false; !is_close(); is_stuck = !step()) {
            if (products_ >= goal_.most_products ||
                (factor_ && (is_stuck || ++factor_steps > most_factor_steps))) {
                return false;
            }
            if (!factor_ && (is_stuck || is_crawling())) {
                use_factor();
                apply_factor();
                cg_->restart();
            }
        }
        return true;
    }

    [[nodiscard]] Index products() const { return products_; }
    /// The mean square of the climb along an edge.
    [[nodiscard]] double explained() const { return 2 * cg_->energy() / volume_; }
    [[nodiscard]] bool stopped_early() const { return stopped_early_; }
    /// Makes the factor now, for a graph on which Jacobi's steps are known to crawl.
    void use_factor() {
        factor_.emplace(graph_, core_, run_);
        factor_->renumber([&](int v) { return static_cast<int>(order_.place_of(v)); });
    }

    /// The result of the last solve, once.
    Buffer<double> take_levels() { return order_.restored(std::move(*cg_).solution()); }

private:
    /// The factor and its few dozen serial steps cost about this many of Jacobi's, as measured.
    static constexpr double factor_cost = 250;
    static constexpr int most_factor_steps =
        1000; ///< Dozens are usual. So many mean that rounding has taken over.
    static constexpr double least_steps = 20; ///< Before a rate means anything.
    /// A solve whose residual has fallen this far may yet speed up, and if so it does by that step.
    static constexpr double fair_start = 1e-2;
    static constexpr double patient_steps = 40;
    static constexpr double factor_slack = 3;  ///< Its norm hides less, so it reaches the same error sooner.
    static constexpr double energy_slack = 30; ///< The energy's error is the square of the levels'.
    static constexpr double finest_step = 1e-15; ///< In levels: all that is below is rounding.
    static constexpr double label_step = 0.01;   ///< In levels: no vertex is left further out, however light.
    static constexpr double cancelling_ratio = 1e9; ///< Of weights: D s - M s then keeps only seven digits.

    bool step() {
        const bool moved = cg_->step([&](const double* p, double* q) {
            report_progress(run_, "levels", products_++);
            if (factor_ && graph_.heaviest > cancelling_ratio * graph_.lightest) {
                return multiply_differences(p, q);
            }
            return product_(
                reinterpret_cast<const Real*>(p), reinterpret_cast<Real*>(q),
                [p, q, d = degree_.data()](Index v) { return p[v] * (q[v] = d[v] * p[v] - q[v]); });
        });
        if (factor_) {
            apply_factor();
        } else {
            least_rho_.push_back(std::min(cg_->rho(), least_rho_.empty() ? unbounded : least_rho_.back()));
        }
        return moved;
    }

    void apply_factor() {
        cg_->precondition([&](const double* r, double* z) { factor_->solve(r, z); });
    }

    /// The same product, edge by edge, so that the light edges are not lost in the heavy ones' rounding.
    double multiply_differences(const double* p, double* q) const {
        std::fill_n(q, order_.size(), 0.0);
        double curvature = 0;
        graph_.for_edges([&](Edge edge) {
            edge = {static_cast<int>(order_.place_of(edge.from)), static_cast<int>(order_.place_of(edge.to)),
                    edge.weight};
            const double stretch =
                degree_[edge.from] > 0 && degree_[edge.to] > 0 ? p[edge.from] - p[edge.to] : 0;
            q[edge.from] += edge.weight * stretch;
            q[edge.to] -= edge.weight * stretch;
            curvature += edge.weight * stretch * stretch;
        });
        return curvature;
    }

    /// With the factor, z is about each vertex's error, and rho about the error's energy, at any scale.
    [[nodiscard]] double tolerance() const {
        return factor_ ? goal_.tolerance : std::max(finest_step, goal_.tolerance * tightening_);
    }

    /// How far the logarithm of the residual has fallen in the later half of Jacobi's steps.
    [[nodiscard]] double recent_fall() const {
        return least_rho_.size() < 2
                   ? 0
                   : std::log(least_rho_[least_rho_.size() / 2 - 1] / std::max(least_rho_.back(), tiny)) / 2;
    }

    [[nodiscard]] double rate() const {
        return 2 * recent_fall() / static_cast<double>(least_rho_.size() + 1);
    }

    [[nodiscard]] double rho_for_labels() const {
        const double reduction =
            label_reduction * (factor_ ? factor_slack : tightening_ * std::min(1.0, rate() / trusted_rate));
        const double slack = goal_.use == LevelGoal::Use::energy   ? energy_slack
                             : goal_.use == LevelGoal::Use::labels ? 1
                                                                   : 0;
        return std::pow(slack * reduction, 2) * (factor_ ? cg_->energy() : first_rho_);
    }

    [[nodiscard]] bool is_within(double step) const {
        return sum_of(graph_.size, graph_.threads, [z = cg_->z().data(), step](Index v) {
                   return std::abs(z[v]) <= step ? 0.0 : 1.0;
               }) == 0;
    }

    bool is_close() {
        if (cg_->rho() <= volume_ * tolerance() * tolerance() && is_within(tolerance())) {
            return true;
        }
        if (goal_.use == LevelGoal::Use::energy) {
            return cg_->rho() <= rho_for_labels();
        }
        const bool is_free = products_ < free_work / product_work(graph_);
        return stopped_early_ = !is_free && cg_->rho() <= rho_for_labels() && is_within(label_step);
    }

    /// Whether more steps are left than the factor would cost. Where Jacobi's steps crawl, the residual
    /// falls as a power of their count, so that is what is projected.
    [[nodiscard]] bool is_crawling() const {
        const auto steps = static_cast<double>(least_rho_.size());
        if (steps < least_steps ||
            (steps < patient_steps && least_rho_.back() < fair_start * fair_start * first_rho_)) {
            return false;
        }
        const double target = std::max(rho_for_labels(), volume_ * tolerance() * tolerance());
        const double affordable = std::min(factor_cost, static_cast<double>(goal_.most_products - products_));
        return std::log(least_rho_.back() / target) / 2 > recent_fall() * std::log2(1 + affordable / steps) ||
               steps > 2 * factor_cost;
    }

    const Graph& graph_;
    const Degrees& core_;
    LevelGoal goal_;
    const RunOptions& run_;
    VertexOrder order_; ///< Of all vectors here.
    NeighbourSums<double, 1> product_;
    Buffer<double> degree_; ///< In the core. It is 0 outside, so those vertices never move.
    std::optional<ConjugateGradients> cg_;
    double first_rho_ = 0;
    double volume_;
    double tightening_;
    std::optional<ApproximateCholesky> factor_;
    std::vector<double> least_rho_; ///< The least so far, after each of Jacobi's steps.
    Index products_ = 0;
    bool stopped_early_ = false;
};

} // namespace simpleherm::detail
