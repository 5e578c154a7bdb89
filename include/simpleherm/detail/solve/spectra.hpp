#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/base/random.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <vector>

// Every eigenproblem of the library goes through this one real operator type, so that Spectra is
// compiled once. A complex vector is viewed as 2n reals, which every version of Spectra can handle.

namespace simpleherm::detail {

/// Spectra multiplies its start by the operator, and so would lose an eigenvalue of 0 while reporting
/// success. So a spectrum in [-1, 1] is shifted to [1, 3].
inline constexpr double spectral_shift = 2;
inline constexpr double top_of_spectrum = spectral_shift + 1;

/// Writes y = A x.
using MatrixProduct = FunctionRef<void(const double* x, double* y)>;

/// A real symmetric operator whose wanted eigenvalues are its largest, and well above zero.
struct SymmetricOperator {
    using Scalar = double;

    Index size;
    MatrixProduct apply;
    bool is_complex = false; ///< Whether it is the real view of a Hermitian operator.
    int threads = 1;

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
    bool keeps_complex_basis = false; ///< See SpectraSolver. It spoils the run if the Krylov space runs out.
};

/// Whether a dense solve is as quick as a Krylov basis, or the basis would fill the space.
inline bool is_small(Index rows, Index count = 1) {
    constexpr Index most_dense_rows = 24;
    return rows <= std::max<Index>(most_dense_rows, 4 * count + 4);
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

/// Removes from x its part along each of some orthonormal vectors, which are real or complex as x is. With
/// `only_turned`, it removes only the part along i times each.
template <class Scalar>
void deflate(Scalar* x, const std::vector<const double*>& vectors, Index size, int threads,
             bool only_turned = false) {
    using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;
    const auto piece = [&](std::size_t j, Index begin, Index end) {
        return Vector::Map(reinterpret_cast<const Scalar*>(vectors[j]) + begin, end - begin);
    };
    std::vector<Scalar> along(vectors.size());
    sum_chunks(size, threads, static_cast<Index>(along.size() * sizeof(Scalar) / sizeof(double)),
               reinterpret_cast<double*>(along.data()), [&](Index begin, Index end, double* part) {
                   for (std::size_t j = 0; j < along.size(); ++j) {
                       reinterpret_cast<Scalar*>(part)[j] =
                           piece(j, begin, end).dot(Vector::Map(x + begin, end - begin));
                   }
               });
    for_chunks(size, threads, [&](Index begin, Index end) {
        for (std::size_t j = 0; j < along.size(); ++j) {
            Vector::Map(x + begin, end - begin) -=
                (only_turned ? along[j] - std::real(along[j]) : along[j]) * piece(j, begin, end);
        }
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
