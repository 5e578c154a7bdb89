#pragma once

#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/base/random.hpp>

#include <Eigen/Core>
#include <Eigen/Jacobi>
#include <Spectra/SymEigsSolver.h>

#include <algorithm>
#include <stdexcept>

// Every eigenproblem of the library goes through this one real operator type, so that Spectra is
// compiled once. A complex vector is viewed as 2n reals, which every version of Spectra can handle.

namespace simpleherm::detail {

/// Spectra multiplies its start by the operator, and so would lose an eigenvalue of 0 while reporting
/// success. So a spectrum in [-1, 1] is shifted to [1, 3].
inline constexpr double spectral_shift = 2;
inline constexpr double top_of_spectrum = spectral_shift + 1;

/// A real symmetric operator whose wanted eigenvalues are its largest, and well above zero.
struct SymmetricOperator {
    using Scalar = double;

    Index size;
    FunctionRef<void(const double*, double*)> apply;

    [[nodiscard]] Index rows() const { return size; }
    [[nodiscard]] Index cols() const { return size; }
    void perform_op(const double* x, double* y) const {
        advise_huge_pages(y, static_cast<std::size_t>(size) * sizeof(double));
        apply(x, y);
    }
};

struct KrylovSettings {
    Index count = 1;      ///< The eigenvectors wanted.
    Index basis = 20;     ///< The vectors kept between restarts.
    double tolerance = 0; ///< On the residual, relative to the eigenvalue.
    Index products = 0;
};

/// All eigenvectors of a small operator, largest first, by cyclic Jacobi rotations (Golub and Van
/// Loan, section 8.5). Eigen's dense solver would nearly double the time that a user's file takes to compile.
inline Eigen::MatrixXd dense_eigenvectors(const SymmetricOperator& op) {
    const Index size = op.size;
    Eigen::MatrixXd vectors = Eigen::MatrixXd::Identity(size, size);
    Eigen::MatrixXd matrix(size, size);
    for (Index j = 0; j < size; ++j) {
        op.apply(&vectors(0, j), &matrix(0, j));
    }
    const auto rotate = [size](double* x, double* y, Index stride, double cos, double sin) {
        for (Index i = 0; i < size * stride; i += stride) {
            y[i] = sin * std::exchange(x[i], cos * x[i] - sin * y[i]) + cos * y[i];
        }
    };
    constexpr int most_sweeps = 50;      // Convergence is quadratic, and takes about six.
    constexpr double negligible = 1e-15; // Rounding, in a matrix whose entries are at most 3.
    bool turned = true;
    for (int sweep = 0; sweep < most_sweeps && std::exchange(turned, false); ++sweep) {
        for (Index q = 1; q < size; ++q) {
            for (Index p = 0; p < q; ++p) {
                if (std::abs(matrix(p, q)) > negligible) {
                    Eigen::JacobiRotation<double> turn;
                    turn.makeJacobi(matrix(p, p), matrix(p, q), matrix(q, q));
                    rotate(&matrix(0, p), &matrix(0, q), 1, turn.c(), turn.s());
                    rotate(&matrix(p, 0), &matrix(q, 0), size, turn.c(), turn.s());
                    rotate(&vectors(0, p), &vectors(0, q), 1, turn.c(), turn.s());
                    turned = true;
                }
            }
        }
    }
    for (Index j = 0; j < size; ++j) {
        for (Index i = j + 1; i < size; ++i) {
            if (matrix(i, i) > matrix(j, j)) {
                std::swap(matrix(i, i), matrix(j, j));
                std::swap_ranges(&vectors(0, i), &vectors(0, i) + size, &vectors(0, j));
            }
        }
    }
    return vectors;
}

/// Whether a dense solve is as quick as a Krylov basis, or the basis would fill the space.
inline bool is_small(Index rows, Index count = 1) {
    constexpr Index most_dense_rows = 24;
    return rows <= std::max<Index>(most_dense_rows, 2 * count + 2);
}

/// Eigenvectors of the largest eigenvalues, largest first: at least `count` columns, or none if
/// Spectra does not converge. Spectra can report a false success, so callers check the residual.
inline Eigen::MatrixXd top_eigenvectors(SymmetricOperator op, const double* start,
                                        const KrylovSettings& settings) {
    if (is_small(op.size, settings.count)) {
        return dense_eigenvectors(op);
    }
    const Index basis = std::min(settings.basis, op.size);
    const Index per_restart = std::max<Index>(1, basis - std::max(settings.count, basis / 2));
    if (settings.products <= basis) {
        return {};
    }
    [[maybe_unused]] const SerialEigen serial;
    Spectra::SymEigsSolver<SymmetricOperator> solver(op, settings.count, basis);
    solver.init(start);
    solver.compute(Spectra::SortRule::LargestAlge,
                   std::max<Index>(1, (settings.products - basis - 1) / per_restart), settings.tolerance);
    return solver.info() == Spectra::CompInfo::Successful ? solver.eigenvectors() : Eigen::MatrixXd();
}

inline Buffer<double> random_start(Index size, std::uint64_t seed, std::int64_t stream) {
    Buffer<double> start(size);
    Random random(seed, stream);
    std::generate(start.begin(), start.end(), [&] { return random.centred(); });
    return start;
}

/// Removes from x its part along a unit vector. The real view of a complex problem doubles every
/// eigenvalue, so there the part along i times that vector goes too.
SIMPLEHERM_NOINLINE inline void deflate(double* x, const double* unit, Index size, bool is_complex,
                                        int threads) {
    const auto along = sum_each(size, threads, [=](Index i) {
        const double turned = !is_complex ? 0 : i % 2 == 0 ? -unit[i + 1] : unit[i - 1];
        return std::array<double, 2>{unit[i] * x[i], turned * x[i]};
    });
    for_each_index(size, threads, [=](Index i) {
        const double turned = !is_complex ? 0 : i % 2 == 0 ? -unit[i + 1] : unit[i - 1];
        x[i] -= along[0] * unit[i] + along[1] * turned;
    });
}

/// Scales x to unit length, and returns the length that it had.
SIMPLEHERM_NOINLINE inline double normalise(double* x, Index size, int threads) {
    const double length = std::sqrt(sum_of(size, threads, [=](Index i) { return x[i] * x[i]; }));
    for_each_index(size, threads, [=, factor = 1 / length](Index i) { x[i] *= factor; });
    return length;
}

} // namespace simpleherm::detail
