#pragma once

#include <simpleherm/detail/solve/hermitian_operator.hpp>
#include <simpleherm/detail/solve/sparse_factor.hpp>
#include <simpleherm/detail/solve/spectra.hpp>

#include <algorithm>
#include <optional>

// On lattices the lowest eigenvalues of L crowd together, and products with L take for ever to part them.
// Those of (L - sigma I)^-1 lie far apart once sigma is just below the lowest. Rough solves move sigma up,
// and a positive factor proves that it is still below.

namespace simpleherm::detail {

/// Iterates on the factor until `is_done`, if the factor is affordable.
///
/// `solve(factor, settings)` runs Spectra and returns the eigenvalue of L that it found, if any. With
/// `is_second` the lowest pair is projected out, so the shift cannot pass it.
inline bool shift_and_invert(const Graph& graph, double angle, double tolerance, bool is_second,
                             const RunOptions& run,
                             FunctionRef<std::optional<double>(const SparseFactor&, KrylovSettings)> solve,
                             FunctionRef<bool()> is_done) {
    constexpr double most_work = 2.5e9; // Several seconds for each factor.
    constexpr int most_shifts = 8;      // Each narrows the gap fiftyfold, so these reach rounding.
    constexpr double narrowing = 50;    // What a rough solve can vouch for.
    constexpr KrylovSettings rough{1, 10, 1e-2, 200};
    constexpr Index quick_products = 30; // More means that a closer shift would pay.
    constexpr Index last_products = 500; // Where there is no closer shift.
    const KrylovSettings fine{1, rough.basis, tolerance * rough.tolerance,
                              is_second ? last_products : quick_products};
    const auto entries = [&](SparseFactor::EntryVisitor visit) {
        for (int v = 0; v < graph.size; ++v) {
            visit(v, v, 1);
        }
        for_laplacian_terms(graph, angle, visit);
    };
    SparseFactor factor(run);
    double sigma = -rounding;
    if (graph.edges + graph.size > SparseFactor::most_entries ||
        !factor.analyse(graph.size, entries, most_work) || !factor.factor(sigma)) {
        return false;
    }
    for (int round = 0; round < most_shifts; ++round) {
        if (solve(factor, fine) && is_done()) {
            return true;
        }
        const std::optional<double> estimate = is_second ? std::nullopt : solve(factor, rough);
        if (!estimate) {
            break;
        }
        // Backs off from the estimate until the factor is positive, at worst to the last shift.
        double next = *estimate;
        for (double share = 1 / narrowing; next > sigma; share *= 4) {
            next = std::max(sigma, *estimate - share * (*estimate - sigma));
            if (factor.factor(next)) {
                break;
            }
        }
        sigma = std::max(sigma, next);
    }
    return false;
}

} // namespace simpleherm::detail
