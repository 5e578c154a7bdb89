#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/solve/laplacian_terms.hpp>
#include <simpleherm/detail/solve/spectra.hpp>

#include <Eigen/SparseCholesky>

#include <algorithm>
#include <optional>

// On lattices the lowest eigenvalues of L crowd together, and products with L take for ever to part them.
// Those of (L - sigma I)^-1 lie far apart once sigma is just below the lowest. Rough solves move sigma up,
// and a positive factor proves that it is still below.

namespace simpleherm::detail {

using ComplexMatrix = Eigen::SparseMatrix<std::complex<double>>;

/// Whether Eigen's factor of this Hermitian matrix takes at most `most_work` multiplications. Eigen cannot
/// foresee that, so this orders the rows as it will, and counts the fill along the elimination tree (Liu,
/// SIAM J. Matrix Anal. Appl. 11, 1990) until the bound is passed. Long thin graphs have small factors.
inline bool has_cheap_factor(const ComplexMatrix& matrix, double most_work) {
    constexpr Index most_fill = 50'000'000; // A gigabyte.
    Eigen::AMDOrdering<int>::PermutationType order;
    Eigen::AMDOrdering<int>()(matrix, order);
    const auto size = static_cast<int>(matrix.rows());
    Buffer<int> place(size, size); // In that order. A row that is yet to come has `size`.
    Buffer<int> parent(size, -1);
    Buffer<int> seen(size, -1);
    Buffer<int> column_length(size, 0);
    Index fill = 0;
    double work = 0;
    for (int j = 0; j < size && fill <= most_fill && work <= most_work; ++j) {
        place[order.indices()[j]] = j;
        for (ComplexMatrix::InnerIterator entry(matrix, order.indices()[j]); entry; ++entry) {
            for (int i = place[entry.index()]; i < j && seen[i] != j; i = parent[i]) {
                parent[i] = parent[i] < 0 ? j : parent[i];
                seen[i] = j;
                work += ++column_length[i];
                ++fill;
            }
        }
    }
    return fill <= most_fill && work <= most_work;
}

/// Iterates on the factor until `is_done`, if the factor is affordable.
///
/// `solve(inverse, settings)` runs Spectra and returns the eigenvalue of L that it found, if any. With
/// `is_second` the lowest pair is projected out, so the shift cannot pass it.
inline bool shift_and_invert(const Graph& graph, double angle, double tolerance, bool is_second,
                             const RunOptions& run,
                             FunctionRef<std::optional<double>(MatrixProduct, KrylovSettings)> solve,
                             FunctionRef<bool()> is_done) {
    constexpr double most_work = 2.5e9;       // Several seconds for each factor.
    constexpr Index most_entries = 8'000'000; // A larger matrix is not worth ordering.
    constexpr int most_shifts = 8;            // Each narrows the gap fiftyfold, so these reach rounding.
    constexpr double narrowing = 50;          // What a rough solve can vouch for.
    constexpr KrylovSettings rough{1, 10, 1e-2, 200};
    constexpr Index quick_products = 30; // More means that a closer shift would pay.
    constexpr Index last_products = 500; // Where there is no closer shift.
    const KrylovSettings fine{1, rough.basis, tolerance * rough.tolerance,
                              is_second ? last_products : quick_products};
    if (graph.edges + graph.size > most_entries) {
        return false;
    }
    report_progress(run, "factoring", 0);
    const ComplexMatrix laplacian =
        matrix_of_terms<std::complex<double>>(graph.size, laplacian_terms(graph, angle));
    if (!has_cheap_factor(laplacian, most_work)) {
        return false;
    }
    Eigen::SimplicialLDLT<ComplexMatrix> factor;
    factor.analyzePattern(laplacian);
    int factors = 0;
    const auto is_positive_at = [&](double shift) {
        report_progress(run, "factoring", ++factors);
        factor.setShift(-shift).factorize(laplacian);
        return factor.info() == Eigen::Success && factor.vectorD().real().minCoeff() > 0;
    };
    const auto inverse = [&](const double* x, double* y) {
        const Eigen::VectorXcd solution =
            factor.solve(Eigen::VectorXcd::Map(reinterpret_cast<const std::complex<double>*>(x), graph.size));
        std::copy_n(reinterpret_cast<const double*>(solution.data()), 2 * solution.size(), y);
    };
    double sigma = -rounding;
    if (!is_positive_at(sigma)) {
        return false;
    }
    for (int round = 0; round < most_shifts; ++round) {
        if (solve(inverse, fine) && is_done()) {
            return true;
        }
        const std::optional<double> estimate = is_second ? std::nullopt : solve(inverse, rough);
        if (!estimate) {
            break;
        }
        // Backs off from the estimate until the factor is positive, at worst to the last shift.
        double next = *estimate;
        for (double share = 1 / narrowing; next > sigma; share *= 4) {
            next = std::max(sigma, *estimate - share * (*estimate - sigma));
            if (is_positive_at(next)) {
                break;
            }
        }
        sigma = std::max(sigma, next);
    }
    return false;
}

} // namespace simpleherm::detail
