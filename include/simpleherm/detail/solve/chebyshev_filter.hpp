#pragma once

#include <simpleherm/detail/solve/spectra.hpp>

// Each of Spectra's steps orthogonalises against its whole basis on one thread, which on a sparse matrix
// costs more than the matrix-vector product. So it is given a Chebyshev polynomial of the matrix, which stays
// within
// [-1, 1] on the unwanted eigenvalues and rises steeply on the wanted ones. It then takes a few more products
// in far fewer steps (Saad, Numerical Methods for Large Eigenvalue Problems, chapter 7).

namespace simpleherm::detail {

/// T(t) = 4 t^3 - 3 t, where t maps the unwanted interval to [-1, 1]. On five real graphs, higher degrees
/// lost more in products than they saved. An odd degree never takes an eigenvalue below the interval for a
/// wanted one.
struct ChebyshevFilter {
    static constexpr int degree = 3;

    double low;
    double high; ///< It keeps the order of the eigenvalues above this.

    void apply(const SymmetricOperator& op, const double* x, double* y, Buffer<double>& spare) const {
        const double centre = (low + high) / 2;
        const double factor = 2 / (high - low);
        const auto step = [&](const double* from, double* to, double scale, double of_x) {
            op.apply(from, to);
            for_each_index(op.size, op.threads, [=](Index i) {
                to[i] = scale * factor * (to[i] - centre * from[i]) + of_x * x[i];
            });
        };
        step(x, y, 1, 0);
        step(y, spare.data(), 4, -3);
        step(spare.data(), y, 1, 0);
    }
};

} // namespace simpleherm::detail
