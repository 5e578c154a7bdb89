#pragma once

#include <simpleherm/detail/solve/lanczos.hpp>
#include <simpleherm/detail/solve/spectra.hpp>
#include <simpleherm/spectral/hermitian_laplacian.hpp>
#include <simpleherm/spectral/levels.hpp>

#include <optional>

namespace simpleherm::detail {

/// An eigenpair of L. The vector has unit length, and is stored as 2n reals in the first column.
struct Mode {
    double value = 0;
    double residual = 0;
    Eigen::MatrixXd vector;
};

/// How long to try before giving an eigenvector up.
enum class Effort { modest, full };

/// The lowest eigenpairs of the Hermitian Laplacian of one connected graph.
///
/// Spectra is given 2I + N, never L: it multiplies its start by the operator, and so would lose an
/// eigenvalue of 0 while reporting success.
class Eigensolver {
public:
    Eigensolver(const Graph& graph, double angle, const SolverOptions& options, const RunOptions& run)
        : graph_(graph), angle_(angle), rows_(2 * Index{graph.size}), options_(options), run_(run),
          tolerance_(options.tolerance.value_or(graph.active < 1000 ? 1e-9 : default_tolerance)) {}

    /// With a modest effort, it gives up as soon as the eigenvector is sure to have less than
    /// `least_cosine` in common with sqrt(degree).
    std::optional<Mode> lowest(Effort effort, double least_cosine = 0) {
        if (graph_.edges == graph_.active - 1) {
            return exact(connected_levels(graph_, options_, run_).level, 0);
        }
        if (is_symmetric(graph_)) {
            return exact(Buffer<double>(graph_.size, 0.0), 1 - std::cos(angle_));
        }
        Buffer<double> start = degree_start(graph_, start_noise, run_.seed);
        if (!is_small(rows_) && WarmStart::suits(graph_)) {
            if (!warm_up(start, effort == Effort::modest ? least_cosine : 0)) {
                return effort == Effort::full ? persist(start) : std::nullopt;
            }
            // From so near, the smallest basis is enough, and Spectra's serial work is least.
            if (auto mode = krylov(start, 2, tolerance_ < default_tolerance ? 0 : 6)) {
                return mode;
            }
            perturb(start);
        }
        auto mode = krylov(start, graph_.size < 10'000 ? 20 : 8, modest_products());
        return mode || effort == Effort::modest ? mode : persist(start);
    }

    /// The second smallest eigenvalue, given the first pair.
    std::optional<double> second(const Mode& first) {
        deflated_ = first.vector.data();
        products_before_ = products_;
        const Buffer<double> start = random_start(rows_, run_.seed, -1);
        auto mode = krylov(start, 20, modest_products());
        mode = mode ? mode : persist(start);
        deflated_ = nullptr;
        return mode ? std::optional(mode->value) : std::nullopt;
    }

    [[nodiscard]] Index products() const { return products_; }
    [[nodiscard]] bool was_too_far() const { return was_too_far_; }

    [[noreturn]] void fail() const {
        throw NotConverged(
            text({"the eigenvector did not reach a residual of ", tolerance_, " within ",
                  options_.max_products, " products; raise max_products or the tolerance, or use levels"}));
    }

private:
    static constexpr double start_noise = 0.03;

    [[nodiscard]] Index products_left() const {
        return product_limit(options_) - (products_ - products_before_);
    }

    [[nodiscard]] Index modest_products() const {
        return std::clamp<Index>(300'000'000 / (graph_.edges + 15 * rows_), 40, 2000);
    }

    /// The pair whose phases follow `level`. On a tree every edge can turn by exactly omega.
    Mode exact(const Buffer<double>& level, double value) {
        Eigen::MatrixXd vector(rows_, 1);
        for_each_index(graph_.size, graph_.threads, [&](Index v) {
            vector(2 * v, 0) = std::sqrt(graph_.degree(v)) * std::cos(angle_ * level[v]);
            vector(2 * v + 1, 0) = -std::sqrt(graph_.degree(v)) * std::sin(angle_ * level[v]);
        });
        Mode mode = measure(std::move(vector));
        mode.value = value;
        return mode;
    }

    bool warm_up(Buffer<double>& start, double least_cosine) {
        WarmStart warm(graph_, angle_, start, run_);
        const Index patience = std::clamp<Index>(1'500'000'000 / (graph_.edges + 4 * rows_), 80, 600);
        // Spectra's first products gain the last factor, and single precision reaches no further.
        const auto outcome =
            warm.iterate(2 * std::max(tolerance_, default_tolerance), std::min(patience, products_left() / 2),
                         least_cosine - start_noise);
        const bool converged = outcome == WarmStart::Outcome::converged;
        was_too_far_ = outcome == WarmStart::Outcome::too_far;
        if (converged) {
            warm.combine(start);
        }
        products_ += warm.products();
        return converged;
    }

    /// Spectra 1.0 returns garbage from a start that is an eigenvector to eight digits.
    void perturb(Buffer<double>& start) const {
        Random random(run_.seed, -2);
        for (double& entry : start) {
            entry *= 1 + 1e-5 * random.centred();
        }
    }

    void project(double* x) const {
        if (deflated_ != nullptr) {
            deflate(x, deflated_, rows_, true, graph_.threads);
        }
    }

    void multiply(const double* x, double* y) {
        if (!operator_) {
            operator_.emplace(graph_, angle_);
        }
        report(run_, "eigenvector", products_++);
        operator_->apply_shifted(2, x, y);
    }

    /// The Rayleigh quotient and the true residual of the first column.
    Mode measure(Eigen::MatrixXd vector) {
        double* x = vector.data();
        project(x);
        normalise(x, rows_, graph_.threads);
        Buffer<double> y(rows_);
        multiply(x, y.data());
        project(y.data());
        const double quotient = sum_of(rows_, graph_.threads, [&](Index i) { return x[i] * y[i]; });
        const double square = sum_of(rows_, graph_.threads, [&](Index i) {
            return (y[i] - quotient * x[i]) * (y[i] - quotient * x[i]);
        });
        return {std::max(0.0, 3 - quotient), std::sqrt(square), std::move(vector)};
    }

    std::optional<Mode> solve(FunctionRef<void(const double*, double*)> apply, const double* start,
                              KrylovSettings settings) {
        const auto projected = [&](const double* x, double* y) {
            apply(x, y);
            project(y);
        };
        settings.products = std::min(settings.products, products_left() - 1);
        Eigen::MatrixXd vectors = top_eigenvectors({rows_, projected}, start, settings);
        return vectors.size() > 0 ? std::optional(measure(std::move(vectors))) : std::nullopt;
    }

    std::optional<Mode> krylov(const Buffer<double>& start, Index basis, Index products) {
        auto mode = solve([&](const double* x, double* y) { multiply(x, y); }, start.data(),
                          {1, basis, tolerance_ / 3.1, products});
        return mode && mode->residual <= tolerance_ ? std::move(mode) : std::nullopt;
    }

    std::optional<Mode> persist(const Buffer<double>& start) {
        auto mode = shift_and_invert(start);
        return mode ? mode : krylov(start, 32, products_left());
    }

    /// Iterates with (L - shift I)^-1, which separates the crowded eigenvalues of lattices. Rough
    /// solves move the shift up towards the eigenvalue; a positive factor proves it still below.
    std::optional<Mode> shift_and_invert(const Buffer<double>& start) {
        SparseFactor factor(run_);
        const auto entries = [&](SparseFactor::EntryVisitor visit) {
            for (int v = 0; v < graph_.size; ++v) {
                visit(v, v, 1);
            }
            for_laplacian_terms(graph_, angle_, visit);
        };
        if (graph_.edges + graph_.size > SparseFactor::most_entries ||
            !factor.analyse(graph_.size, entries, 5e9)) {
            return std::nullopt;
        }
        double shift = -1e-12;
        if (!factor.factor(shift)) {
            return std::nullopt;
        }
        const auto invert = [&](const double* x, double* y) {
            report(run_, "eigenvector", products_++);
            std::copy_n(x, rows_, y);
            project(y);
            factor.solve(y);
        };
        for (int round = 0; round < 8; ++round) {
            auto mode =
                solve(invert, start.data(), {1, 10, tolerance_ / 100, deflated_ != nullptr ? 500 : 30});
            if (mode && mode->residual <= tolerance_) {
                return mode;
            }
            if (deflated_ != nullptr || !(mode = solve(invert, start.data(), {1, 10, 1e-2, 200}))) {
                break;
            }
            double gap = (mode->value - shift) / 50;
            for (int tries = 0; !factor.factor(std::max(shift, mode->value - gap)); ++tries) {
                if (tries == 30) {
                    return std::nullopt;
                }
                gap = 4 * std::abs(gap) + 1e-15;
            }
            shift = std::max(shift, mode->value - gap);
        }
        return std::nullopt;
    }

    const Graph& graph_;
    double angle_;
    Index rows_;
    const SolverOptions& options_;
    const RunOptions& run_;
    double tolerance_;
    std::optional<HermitianOperator<double>> operator_; ///< Made once the warm start is freed.
    const double* deflated_ = nullptr;
    Index products_ = 0;
    Index products_before_ = 0; ///< Spent on earlier solves.
    bool was_too_far_ = false;
};

} // namespace simpleherm::detail
