#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/base/random.hpp>

#include <Eigen/Core>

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

/// Whether a dense solve is as quick as a Krylov basis, or the basis would fill the space.
inline bool is_small(Index rows, Index count = 1) {
    constexpr Index most_dense_rows = 24;
    return rows <= std::max<Index>(most_dense_rows, 2 * count + 2);
}

/// Eigenvectors of the largest eigenvalues, largest first: at least `count` columns, or none if
/// Spectra does not converge. Spectra can report a false success, so callers check the residual.
SIMPLEHERM_INLINE Eigen::MatrixXd top_eigenvectors(SymmetricOperator op, const double* start,
                                                   const KrylovSettings& settings);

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

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/solve/spectra_body.hpp>
#endif
