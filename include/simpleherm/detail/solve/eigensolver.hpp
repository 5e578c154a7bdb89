#pragma once

#include <simpleherm/detail/solve/lanczos.hpp>
#include <simpleherm/detail/solve/levels.hpp>
#include <simpleherm/detail/solve/shift_invert.hpp>
#include <simpleherm/detail/solve/spectra_driver.hpp>

#include <optional>

// The paper needs one eigenvector of a Hermitian matrix that is never formed. Cheap Lanczos steps come close
// to it, Spectra finishes, and the residual is then measured. Harder graphs go on to dearer methods.

namespace simpleherm::detail {

/// The vector whose phases follow `level`, not yet of unit length. It is exact on a tree, where every edge
/// can turn by omega, and with equal levels on a symmetric graph.
template <class Degree>
Eigen::MatrixXd vector_of_levels(const Buffer<double>& level, double angle, const Degree& degree) {
    Eigen::MatrixXd vector(2 * level.size(), 1);
    for (Index v = 0; v < level.size(); ++v) {
        const std::complex<double> entry = std::polar(std::sqrt(degree(v)), -angle * level[v]);
        vector(2 * v, 0) = entry.real();
        vector(2 * v + 1, 0) = entry.imag();
    }
    return vector;
}

/// The lowest eigenpairs of the Hermitian Laplacian L = I - N of one connected graph.
///
/// Whatever the method, a pair counts only once its true residual has been measured.
class Eigensolver {
public:
    Eigensolver(const Component& component, double angle, const EigenpairOptions& options,
                const RunOptions& run)
        : component_(component), graph_(component.graph), angle_(angle), rows_(2 * Index{graph_.size}),
          options_(options), run_(run), tolerance_(eigenvector_tolerance(options, graph_.active)),
          driver_(rows_, true, graph_.threads, run.seed) {}

    RealEigenpair lowest(Effort effort, LanczosWatch watch) {
        if (graph_.edges == graph_.active - 1) { // On a tree every edge can turn by omega.
            return exact_pair(connected_levels(graph_, goal_of(options_), run_).level, 0);
        }
        if (is_symmetric(graph_)) {
            return exact_pair(Buffer<double>(graph_.size, 0.0), 1 - std::cos(angle_));
        }
        set_start(first_guess());
        const bool suits_lanczos = !is_small(rows_) && Lanczos::suits(graph_);
        const bool came_soon =
            suits_lanczos ? improve_start(watch) && (finish() || modest_krylov()) : modest_krylov();
        return came_soon || (effort == Effort::full && try_harder()) ? std::move(pair_)
                                                                     : RealEigenpair{failure_};
    }

    /// The second smallest eigenvalue, given the first pair. Nothing more can be asked after it. If it does
    /// not converge it is NaN, or an error if it `is_required`.
    double second(const RealEigenpair& first, bool is_required) {
        driver_.locked.push_back(first);
        products_before_ = products_;
        set_start(random_start(rows_, run_.seed, second_start_stream));
        const bool converged = modest_krylov() || try_harder();
        if (!converged && is_required) {
            fail();
        }
        return converged ? pair_.value : not_a_number;
    }

    /// From above, the distance to the next eigenvalue. It is 0 if no Lanczos steps were there to tell.
    [[nodiscard]] double gap() const { return gap_; }

    [[nodiscard]] Index products() const { return products_; }

    /// The levels that the phases of a localising vector stood for when it was given up. Empty otherwise.
    Buffer<double> take_rough_levels() { return std::move(rough_levels_); }

    [[noreturn]] void fail() const {
        fail_eigenvector(options_, products_ - products_before_, failure_ == Outcome::localising);
    }

private:
    /// The share of sqrt(degree) in a caller's start, which could otherwise lack the lowest eigenvector.
    static constexpr double own_share_of_start = 1e-3;
    /// From a start that is nearly an eigenvector, Spectra's second vector is a small difference of large
    /// ones. With a million vertices its result is then off by a millionth of the eigenvalue. So the operator
    /// is shifted until that eigenvalue is only this many times the tolerance.
    static constexpr double eigenvalue_per_tolerance = 100;
    static constexpr double least_eigenvalue = 1e-5; ///< The Ritz value is good to a hundredth of this.

    // Krylov bases. Spectra's serial work grows with their square, and its restarts shrink.
    static constexpr Index least_basis = 2;
    static constexpr Index lean_basis = 8;
    static constexpr Index usual_basis = 20;
    static constexpr Index wide_basis = 32;
    static constexpr Index most_vertices_for_usual_basis = 10'000;
    static constexpr Index finishing_products = 8;

    /// A modest effort is about a second's work, but never so few steps that a sound eigenvector is missed.
    static constexpr Index modest_lanczos_work = 1'500'000'000;
    static constexpr Index least_lanczos_steps = 80;
    static constexpr Index most_lanczos_steps = 600;
    static constexpr std::int64_t long_work = 10'000'000'000; ///< A minute of Spectra's steps.
    static constexpr Index spectra_step_cost = 5;             ///< In Lanczos steps.
    static constexpr Index most_modest_products = 2000;

    /// Shift-and-invert if a sparse factor is affordable, and then a wide basis for all the products that are
    /// left.
    bool try_harder() { return invert() || (!would_take_minutes() && krylov(wide_basis, products_left())); }

    [[nodiscard]] Index products_left() const {
        return product_limit(options_) - (products_ - products_before_);
    }

    [[nodiscard]] Buffer<double> first_guess() const {
        Buffer<double> start = degree_start(graph_, start_noise, run_.seed);
        if (options_.start.size() == 0) {
            return start;
        }
        Buffer<double> given(rows_, 0.0);
        double largest = std::numeric_limits<double>::min();
        for (Index v = 0; v < graph_.size; ++v) {
            if (graph_.degree(v) > 0) {
                given[2 * v] = options_.start[component_.global(v)].real();
                given[2 * v + 1] = options_.start[component_.global(v)].imag();
                largest = std::max({largest, std::abs(given[2 * v]), std::abs(given[2 * v + 1])});
            }
        }
        Eigen::VectorXd::Map(given.data(), rows_) /= largest;
        if (normalise(given.data(), rows_, graph_.threads) > 0) {
            auto mixed = Eigen::VectorXd::Map(start.data(), rows_);
            mixed = Eigen::VectorXd::Map(given.data(), rows_) + own_share_of_start / mixed.norm() * mixed;
        }
        return start;
    }

    /// The pair whose phases follow `level`.
    RealEigenpair exact_pair(const Buffer<double>& level, double value) {
        RealEigenpair pair =
            measure(vector_of_levels(level, angle_, [&](Index v) { return graph_.degree(v); }));
        pair.value = value;
        return pair;
    }

    /// Threaded Lanczos steps in single precision, which only prepare a start.
    bool improve_start(LanczosWatch watch) {
        Lanczos lanczos(graph_, angle_, start_, run_);
        const Index steps =
            std::clamp(modest_lanczos_work / product_work(graph_), least_lanczos_steps, most_lanczos_steps);
        // Spectra's first products gain the last fifth, and single precision reaches no further.
        constexpr double head_start = 1.2;
        const Outcome outcome = lanczos.iterate(head_start * std::max(tolerance_, default_tolerance),
                                                std::min(steps, products_left() / 2), watch);
        const bool converged = outcome == Outcome::good;
        if (converged) {
            lanczos.combine(start_);
            ritz_value_ = lanczos.matrix().eigenvalue(0);
            gap_ = *ritz_value_ - lanczos.matrix().eigenvalue(1);
        }
        if (outcome == Outcome::localising && lanczos.products() <= Lanczos::least_kept) {
            Buffer<double> vector(rows_);
            lanczos.combine(vector);
            rough_levels_ = Buffer<double>(graph_.size);
            for_each_index(graph_.size, graph_.threads, [&](Index v) {
                rough_levels_[v] = widened(std::atan2(static_cast<float>(-vector[2 * v + 1]),
                                                      static_cast<float>(vector[2 * v]))) /
                                   angle_;
            });
        }
        products_ += lanczos.products();
        failure_ = converged ? Outcome::failed : outcome;
        return converged;
    }

    /// Spectra from that start. The basis has room for the digits that single precision left, at the rate of
    /// the steps so far.
    bool finish() {
        const double share_left =
            std::log(default_tolerance / tolerance_) / std::log(start_noise / default_tolerance);
        const auto steps =
            static_cast<Index>(std::ceil(std::max(0.0, share_left) * static_cast<double>(products_)));
        const Index basis = std::min(least_basis + steps, widest_usual_basis());
        return krylov(basis, finishing_products + 2 * steps);
    }

    [[nodiscard]] Index widest_usual_basis() const {
        return graph_.size >= most_vertices_for_usual_basis && driver_.locked.empty() ? lean_basis
                                                                                      : usual_basis;
    }

    /// Where a vector is localising and neither Lanczos steps nor a factor found it, eigenvalues crowd so
    /// closely that Spectra would take minutes, for a vector that shows no chain. Raising max_products
    /// insists.
    [[nodiscard]] bool would_take_minutes() const {
        return failure_ == Outcome::localising && options_.max_products <= SolverOptions{}.max_products &&
               products_left() > long_work / product_work(graph_);
    }

    bool modest_krylov() {
        const Index products = std::clamp(modest_lanczos_work / spectra_step_cost / product_work(graph_),
                                          least_lanczos_steps / 2, most_modest_products);
        const bool converged = krylov(widest_usual_basis(), products);
        if (!converged && ritz_value_) { // The later routes have no shift, so they need a rougher start.
            set_start(first_guess());
        }
        return converged;
    }

    void set_start(Buffer<double> start) {
        start_ = std::move(start);
        ritz_value_.reset();
    }

    void multiply(const double* x, double* y, double shift = spectral_shift) {
        if (!operator_) {
            operator_.emplace(graph_, angle_);
        }
        report_progress(run_, "eigenvector", products_++);
        operator_->apply_shifted(shift, x, y);
    }

    /// The first column as an eigenpair of L.
    RealEigenpair measure(Eigen::MatrixXd vector) {
        RealEigenpair pair =
            driver_.measure([&](const double* x, double* y) { multiply(x, y); }, std::move(vector));
        pair.value = std::max(0.0, top_of_spectrum - pair.value);
        return pair;
    }

    /// Runs Spectra, and returns whether it gave a pair. That pair is then `pair_`.
    bool solve(MatrixProduct apply, KrylovSettings settings) {
        settings.products = std::min(settings.products, products_left() - 1);
        Eigen::MatrixXd vectors = driver_.run(apply, start_.data(), settings);
        pair_ = vectors.size() > 0 ? measure(std::move(vectors)) : RealEigenpair{};
        return pair_.outcome == Outcome::good;
    }

    bool krylov(Index basis, Index products) {
        constexpr double margin = 1.03; // Between Spectra's estimate of the residual and the true one.
        const double top =
            ritz_value_ ? std::clamp(eigenvalue_per_tolerance * tolerance_, least_eigenvalue, top_of_spectrum)
                        : top_of_spectrum;
        const double shift = top - ritz_value_.value_or(1);
        // Spectra first moves its start into the operator's range, where a Ritz vector is already.
        const auto apply = [&](const double* x, double* y) {
            if (x == start_.data() && ritz_value_) {
                for_each_index(rows_, graph_.threads, [=](Index i) { y[i] = x[i]; });
            } else {
                multiply(x, y, shift);
            }
        };
        return solve(apply, {1, basis, tolerance_ / (margin * top), products}) &&
               pair_.residual <= tolerance_ && (!ritz_value_ || is_near_start());
    }

    /// A pair that is far from a converged Ritz vector shows that eigenvalues crowd within that one's
    /// residual, as where light edges join very heavy groups. A small residual then proves nothing of the
    /// vector.
    [[nodiscard]] bool is_near_start() const {
        constexpr double most_square_sine = 1e-4;
        const auto [dot, square] =
            sum_each(rows_, graph_.threads, [x = pair_.vector.data(), s = start_.data()](Index i) {
                return std::array<double, 2>{x[i] * s[i], s[i] * s[i]};
            });
        return dot * dot >= (1 - most_square_sine) * square;
    }

    bool invert() {
        const auto solve_with = [&](MatrixProduct inverse, KrylovSettings settings) {
            const auto apply = [&](const double* x, double* y) {
                report_progress(run_, "eigenvector", products_++);
                std::copy_n(x, rows_, y);
                driver_.project(y);
                inverse(y, y);
            };
            return solve(apply, settings) ? std::optional(pair_.value) : std::nullopt;
        };
        return shift_and_invert(graph_, angle_, tolerance_, !driver_.locked.empty(), run_, solve_with,
                                [&] { return pair_.residual <= tolerance_; });
    }

    const Component& component_;
    const Graph& graph_;
    double angle_;
    Index rows_;
    const EigenpairOptions& options_;
    const RunOptions& run_;
    double tolerance_;
    SpectraDriver driver_;
    Buffer<double> start_;
    std::optional<double> ritz_value_; ///< Set while the start is a Ritz vector.
    double gap_ = 0;
    Buffer<double> rough_levels_;
    RealEigenpair pair_;
    std::optional<HermitianOperator<double>> operator_; ///< Made once the Lanczos vectors are freed.
    Index products_ = 0;
    Index products_before_ = 0;         ///< Spent on earlier solves.
    Outcome failure_ = Outcome::failed; ///< The cause to give if no route succeeds.
};

} // namespace simpleherm::detail
