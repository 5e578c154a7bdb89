#pragma once

#include <simpleherm/detail/solve/spectra.hpp>

#include <Eigen/Jacobi>
#include <Spectra/SymEigsSolver.h>

// The only file that includes Spectra. It is slow to compile, so SimpleHerm::Compiled builds it as a part of
// its own.

namespace simpleherm::detail {

static_assert(!Eigen::MatrixXd::IsRowMajor,
              "Spectra reads its matrices by columns, so EIGEN_DEFAULT_TO_ROW_MAJOR must not be defined");

/// All eigenvectors of a small operator, largest first, by cyclic Jacobi rotations (Golub and Van
/// Loan, section 8.5). Eigen's dense solver would add a fifth to the time that a user's file takes to
/// compile.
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

SIMPLEHERM_INLINE Eigen::MatrixXd top_eigenvectors(SymmetricOperator op, const double* start,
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
    bool is_multiplying = false; // What the operator throws, such as Cancelled, is for the caller.
    const auto apply = [&](const double* x, double* y) {
        is_multiplying = true;
        op.apply(x, y);
        is_multiplying = false;
    };
    SymmetricOperator watched{op.size, apply};
    try {
        Spectra::SymEigsSolver<SymmetricOperator> solver(watched, settings.count, basis);
        solver.init(start);
        solver.compute(Spectra::SortRule::LargestAlge,
                       std::max<Index>(1, (settings.products - basis - 1) / per_restart), settings.tolerance);
        return solver.info() == Spectra::CompInfo::Successful ? solver.eigenvectors() : Eigen::MatrixXd();
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception&) {
        if (is_multiplying) {
            throw;
        }
        return {}; // A breakdown is one more way not to converge.
    }
}

} // namespace simpleherm::detail
