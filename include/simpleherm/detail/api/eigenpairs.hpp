#pragma once

#include <simpleherm/detail/api/hermitian_problem.hpp>
#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/solve/spectra_driver.hpp>

// The body of bottom_eigenpairs. The smallest eigenvalues of A are the largest of 2 I - A / norm, whose
// spectrum lies in about [1, 3], as the driver wants it.

namespace simpleherm::detail {

/// Estimates the norm of A by the power method, and its mean eigenvalue from a random vector. Refuses an A
/// that is not finite or not Hermitian.
inline std::pair<double, double> probe_spectrum(const HermitianProblem& problem, Index rows,
                                                std::uint64_t seed) {
    constexpr int steps = 8;       // They come within a factor of two, which is all that the shift needs.
    constexpr double slack = 1000; // For rounding, over what a sum of random errors comes to.
    Eigen::VectorXd x = Eigen::VectorXd::Map(random_start(rows, seed, norm_stream).data(), rows).normalized();
    const Eigen::VectorXd probe =
        Eigen::VectorXd::Map(random_start(rows, seed, symmetry_stream).data(), rows).normalized();
    Eigen::VectorXd image(rows);
    problem.multiply(probe.data(), image.data());
    const double one_way = x.dot(image);
    const double mean = probe.dot(image);
    double norm = 1;
    for (int step = 0; step < steps; ++step) {
        problem.multiply(x.data(), image.data());
        require(is_finite(image.sum()),
                {"the matrix has an entry that is not finite, or its products overflow"});
        if (image.stableNorm() == 0) {
            break;
        }
        norm = image.stableNorm();
        require(step > 0 ||
                    std::abs(probe.dot(image) - one_way) <= slack * problem.epsilon * norm / std::sqrt(rows),
                {"the matrix is not Hermitian: y* A x is not the conjugate of x* A y. For a graph, pass its "
                 "hermitian_laplacian; for one stored triangle, its selfadjointView"});
        x = image / norm;
    }
    return {norm, mean};
}

/// Locks the `count` largest eigenpairs, in falling order. A run sees a repeated eigenvalue once, so more
/// runs look for what was missed, until the largest that is left is no larger than the last.
inline void lock_all_copies(SpectraDriver& driver, MatrixProduct apply, Index count, Index size,
                            const LockSettings& settings) {
    // A missed copy would raise the next pair's residual by the gap between them times its share of the
    // start. So at this share of the gap, a random start overlooks a complex one in under one run of 10,000.
    constexpr double share_of_gap = 1e-2;
    std::vector<RealEigenpair>& pairs = driver.locked;
    while (true) {
        driver.lock(apply, count, settings);
        std::sort(pairs.begin(), pairs.end(), [](const auto& a, const auto& b) { return a.value > b.value; });
        const double last = pairs.back().value + settings.tolerance;
        const auto above =
            std::find_if(pairs.rbegin(), pairs.rend(), [=](const auto& pair) { return pair.value > last; });
        if (above == pairs.rend() || count == size) {
            return;
        }
        const double rough = share_of_gap * (above->value - last);
        driver.lock(apply, count + 1,
                    {settings.tolerance + rough, settings.most_residual + rough, settings.products,
                     settings.least_basis});
        const bool was_missed = pairs.back().value > last;
        pairs.resize(static_cast<std::size_t>(was_missed ? count - 1 : count));
        if (!was_missed) {
            return;
        }
    }
}

SIMPLEHERM_INLINE Eigenpairs<double> bottom_eigenpairs_of(const HermitianProblem& problem, Index count,
                                                          const SolverOptions& options,
                                                          const RunOptions& run) {
    constexpr double finest = 1e-12;        // Of the norm: what Spectra reaches on any size.
    constexpr double product_rounding = 32; // In epsilons of the norm.
    constexpr Index least_basis = 10;       // Spectra tests for convergence only when its basis is full.
    constexpr double least_shifted = 0.95;  // Under 1, since the norm is estimated from below.
    constexpr double least_cut = 1.4; // The filter of a narrower interval is so steep that it costs digits.
    const Index size = problem.size;
    require(count >= 1 && count <= size,
            {"count must lie between 1 and the ", size, " {row|rows}, not at ", count});
    check(options);
    const Index width = problem.is_complex ? 2 : 1;
    const Index rows = width * size;
    const int threads = threads_for(std::int64_t{rows} * count, run.threads);
    const auto spectrum = probe_spectrum(problem, rows, run.seed);
    const double norm = spectrum.first;
    const double tolerance =
        options.tolerance.value_or(std::max(eigenvector_tolerance(options, size) * std::min(1.0, norm),
                                            std::max(finest, product_rounding * problem.epsilon) * norm));

    Index products = 0;
    const auto apply = [&](const double* x, double* y) {
        report_progress(run, "eigenvectors", products++);
        problem.multiply(x, y);
        for_each_index(rows, threads, [=](Index i) { y[i] = spectral_shift * x[i] - y[i] / norm; });
    };
    const double share = tolerance / norm / 2; // The rest is for what locked vectors pass on to later ones.
    SpectraDriver driver(rows, problem.is_complex, threads, run.seed);
    if (!is_small(rows, 2 * count)) { // A few smallest eigenvalues seldom reach the mean of them all.
        driver.filter =
            ChebyshevFilter{least_shifted, std::max(spectral_shift - spectrum.second / norm, least_cut)};
    }
    lock_all_copies(driver, apply, count, size,
                    {share, tolerance / norm, product_limit(options), least_basis});

    Eigenpairs<double> found{Eigen::VectorXd(count), Eigen::MatrixXcd(size, count), Eigen::VectorXd(count)};
    const auto rounded = [&](double value) {
        return problem.epsilon > std::numeric_limits<double>::epsilon() ? widened(static_cast<float>(value))
                                                                        : value;
    };
    Eigen::VectorXd image(rows);
    for (Index j = 0; j < count; ++j) {
        const RealEigenpair& pair = driver.locked.data()[j];
        const Eigen::VectorXd f = pair.vector.col(0).unaryExpr(rounded);
        found.values[j] = rounded((spectral_shift - pair.value) * norm);
        problem.multiply(f.data(), image.data());
        image -= found.values[j] * f;
        found.residuals[j] = image.stableNorm();
        if (!(found.residuals[j] <= tolerance)) {
            throw NotConverged(
                text({"an eigenvector's residual stalled at ", found.residuals[j], "; raise the tolerance"}));
        }
        for (Index v = 0; v < size; ++v) {
            found.vectors(v, j) = {f[width * v], problem.is_complex ? f[2 * v + 1] : 0};
        }
    }
    return found;
}

} // namespace simpleherm::detail
