#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace simpleherm::detail {

/// The matrix that Lanczos steps build, with eigenvalues in (-2, 2). The steps ask for its top
/// eigenpair again and again, so this finds one pair in linear time where Eigen's solver would find
/// them all in cubic time.
struct Tridiagonal {
    std::vector<double> alpha; ///< The diagonal.
    std::vector<double> beta;  ///< Entry i joins rows i and i + 1. The last one is the residual.

    /// A tight upper bound on the eigenvalue that has `rank` others above it, by multisection on the
    /// Sturm count: the negative pivots of shift I - T (Golub and Van Loan, section 8.4).
    [[nodiscard]] double eigenvalue(int rank) const {
        // Several shifts are counted at once, since each division must wait for the one before.
        constexpr std::size_t shifts = 7;
        double low = -2;
        double width = 4;
        while (width > precision) {
            width /= shifts + 1;
            std::array<double, shifts> pivot{};
            std::array<int, shifts> above{};
            pivot.fill(1);
            for (std::size_t i = 0; i < alpha.size(); ++i) {
                for (std::size_t s = 0; s < shifts; ++s) {
                    pivot[s] = next_pivot(low + static_cast<double>(s + 1) * width, i, pivot[s]);
                    above[s] += pivot[s] <= 0 ? 1 : 0;
                }
            }
            low += width * static_cast<double>(std::count_if(above.begin(), above.end(),
                                                             [=](int count) { return count > rank; }));
        }
        return low + width;
    }

    /// The unit eigenvector of the top eigenvalue, by inverse iteration from just above it.
    [[nodiscard]] std::vector<double> top_eigenvector() const {
        const double shift = eigenvalue(0) + precision;
        const std::size_t size = alpha.size();
        std::vector<double> pivot(size);
        std::vector<double> x(size, 1.0);
        for (std::size_t i = 0; i < size; ++i) {
            pivot[i] = next_pivot(shift, i, i > 0 ? pivot[i - 1] : 1);
        }
        for (int round = 0; round < inverse_iterations; ++round) {
            for (std::size_t i = 1; i < size; ++i) {
                x[i] += beta[i - 1] / pivot[i - 1] * x[i - 1];
            }
            double square = 0;
            for (std::size_t i = size; i-- > 0;) {
                x[i] = (x[i] + (i + 1 < size ? beta[i] * x[i + 1] : 0)) / pivot[i];
                square += x[i] * x[i];
            }
            for (double& entry : x) {
                entry /= std::sqrt(square);
            }
        }
        return x;
    }

private:
    static constexpr double precision = 1e-11;   ///< Far below any gap that Lanczos steps can resolve.
    static constexpr int inverse_iterations = 2; ///< Each gains a factor of the gap over the precision.
    static constexpr double tiny_pivot = 1e-100; ///< Stands in for 0, which cannot be divided by.

    [[nodiscard]] double next_pivot(double shift, std::size_t i, double before) const {
        const double pivot = shift - alpha[i] - (i > 0 ? beta[i - 1] * beta[i - 1] / before : 0);
        return pivot != 0 ? pivot : -tiny_pivot;
    }
};

} // namespace simpleherm::detail
