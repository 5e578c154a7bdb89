#pragma once

#include <simpleherm/detail/solve/chebyshev_filter.hpp>
#include <simpleherm/detail/solve/outcome.hpp>
#include <simpleherm/detail/solve/settings.hpp>
#include <simpleherm/detail/solve/spectra.hpp>

#include <vector>

// A Krylov space holds one vector of each eigenspace, so one run of Spectra sees a repeated eigenvalue once.
// So each eigenpair that is found is locked, and later runs are kept orthogonal to it (Saad, Numerical
// Methods for Large Eigenvalue Problems, section 4.2). Every eigenproblem in memory goes through this driver:
// bottom_eigenpairs, the paper's eigenvector, lambda_2 and the baselines.

namespace simpleherm::detail {

/// An eigenpair whose vector has unit length, and is stored as reals in the first column: 2n if it is
/// complex.
struct RealEigenpair {
    Outcome outcome = Outcome::failed; ///< The rest is set only if this is `good`.
    double value = 0;
    double residual = 0;
    Eigen::MatrixXd vector = {};
};

/// When a search for several eigenpairs ends.
struct LockSettings {
    double tolerance;     ///< For Spectra's estimate of a residual.
    double most_residual; ///< For the measured one.
    Index products;
    Index least_basis;
    double floor = 0; ///< Eigenvalues below this are not wanted.
};

/// Finds the largest eigenvalues of a symmetric operator, apart from those that are locked.
class SpectraDriver {
public:
    SpectraDriver(Index rows, bool is_complex, int threads, std::uint64_t seed)
        : rows_(rows), is_complex_(is_complex), threads_(threads), seed_(seed) {}

    std::vector<RealEigenpair> locked;
    std::optional<ChebyshevFilter>
        filter; ///< For `lock`, which drops it if it proves to hide a wanted eigenvalue.

    /// Removes from x its part along each locked vector f, and in a complex problem along i f too.
    SIMPLEHERM_NOINLINE void project(double* x) const {
        std::vector<const double*> vectors(locked.size());
        std::transform(locked.begin(), locked.end(), vectors.begin(),
                       [](auto& pair) { return pair.vector.data(); });
        if (is_complex_ && !vectors.empty()) {
            deflate(reinterpret_cast<std::complex<double>*>(x), vectors, rows_ / 2, threads_);
        } else if (!vectors.empty()) {
            deflate(x, vectors, rows_, threads_);
        }
    }

    /// One run of Spectra. See top_eigenvectors.
    [[nodiscard]] Eigen::MatrixXd run(MatrixProduct apply, const double* start,
                                      const KrylovSettings& settings) const {
        const auto projected = [&](const double* x, double* y) {
            apply(x, y);
            project(y);
        };
        return top_eigenvectors({rows_, projected, is_complex_, threads_}, start, settings);
    }

    /// The Rayleigh quotient and the true residual of the first column. It fails for a copy of a locked
    /// vector.
    [[nodiscard]] RealEigenpair measure(MatrixProduct apply, Eigen::MatrixXd vector) const {
        constexpr double least_new_part = 0.3; // Of its length. A copy has next to none.
        double* x = vector.data();
        normalise(x, rows_, threads_);
        project(x);
        if (!locked.empty() && !(normalise(x, rows_, threads_) > least_new_part)) {
            return {};
        }
        Buffer<double> y(rows_);
        apply(x, y.data());
        project(y.data());
        const double quotient = sum_of(rows_, threads_, [&](Index i) { return x[i] * y[i]; });
        const double square = sum_of(
            rows_, threads_, [&](Index i) { return (y[i] - quotient * x[i]) * (y[i] - quotient * x[i]); });
        return {Outcome::good, quotient, std::sqrt(square), std::move(vector)};
    }

    /// Runs Spectra from random starts until `count` pairs are locked, or the next is below the floor. The
    /// spectrum must lie in about [1, 3].
    void lock(MatrixProduct multiply, Index count, const LockSettings& settings) {
        constexpr int most_idle_runs = 6;  // A breakdown seldom comes twice.
        constexpr Index spare_vectors = 4; // Spectra wants a basis of over twice the count.
        Index products = 0;
        Buffer<double> spare(filter ? rows_ : 0);
        const auto apply = [&](const double* x, double* y) {
            products += filter ? ChebyshevFilter::degree : 1;
            filter ? filter->apply({rows_, multiply, is_complex_, threads_}, x, y, spare) : multiply(x, y);
        };
        for (int idle_runs = 0; size() < count;) {
            const Index before = size();
            const Index missing = idle_runs > 1 ? 1 : count - before; // One pair is the surest to come.
            const KrylovSettings krylov{
                missing, std::max(2 * missing + spare_vectors, settings.least_basis),
                settings.tolerance / (filter ? filter->high - filter->low : top_of_spectrum),
                (settings.products - products) / (filter ? ChebyshevFilter::degree + 1 : 1),
                is_complex_ && missing > 1 && idle_runs == 0};
            const Eigen::MatrixXd vectors = run(apply, random_start(rows_, seed_, runs_++).data(), krylov);
            for (Index j = 0; j < vectors.cols() && size() < count; ++j) {
                RealEigenpair pair = measure(multiply, vectors.col(j));
                if (pair.outcome != Outcome::good) {
                    continue;
                }
                if (!(pair.residual <= settings.most_residual) || (filter && pair.value < filter->high)) {
                    break;
                }
                if (pair.value < settings.floor) {
                    return;
                }
                locked.push_back(std::move(pair));
            }
            if (size() > before) {
                idle_runs = 0;
            } else if (settings.floor > 0 && is_small(rows_, missing)) {
                return; // The dense solve has shown them all.
            } else if (++idle_runs > most_idle_runs) {
                throw NotConverged(text({"the eigenvectors did not converge within ", settings.products,
                                         " {product|products}; raise max_products or the tolerance"}));
            } else {
                filter.reset();
            }
        }
    }

private:
    [[nodiscard]] Index size() const { return static_cast<Index>(locked.size()); }

    Index rows_;
    bool is_complex_;
    int threads_;
    std::uint64_t seed_;
    int runs_ = 0;
};

} // namespace simpleherm::detail
