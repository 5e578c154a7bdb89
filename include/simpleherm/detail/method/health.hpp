#pragma once

#include <simpleherm/detail/base/team.hpp>
#include <simpleherm/detail/graph/graph.hpp>
#include <simpleherm/detail/solve/routes.hpp>
#include <simpleherm/detail/solve/settings.hpp>

#include <Eigen/Core>

#include <complex>

namespace simpleherm::detail {

/// |z|^2 without the square root that std::norm may take.
inline double squared(std::complex<double> z) { return z.real() * z.real() + z.imag() * z.imag(); }

/// The ways in which an eigenvector can fail to show a chain. Healthy points lie on a short arc.
struct Health {
    bool localised = false;
    bool wrapped = false;
    bool flat = false; ///< All points coincide.

    [[nodiscard]] bool has_failed() const { return localised || wrapped; }

    /// Takes in another component's.
    void add(const Health& other) {
        *this = {localised || other.localised, wrapped || other.wrapped, flat && other.flat};
    }
};

/// Points whose mean has a smaller square than this, over their mean square, have wrapped round.
inline constexpr double least_overlap = 0.5;

/// Points whose radii hold more of their variance than this have gathered on one part. Healthy real
/// graphs stay under 0.04, and the first that fail are above 0.06.
inline constexpr double most_radial_share = 0.05;

/// A point within a tenth of the mean radius of the origin has faded.
inline constexpr double faded_square = 0.01;

/// Beyond these, an eigenvector is sure to fail its tests.
inline Limits limits_of_health() { return {std::sqrt(least_overlap), most_radial_share}; }

/// Points that are closer than this differ by solver error alone.
inline double resolution_of(double residual, double angle) {
    constexpr double widest = 1e-3; // Of a level, however loose the tolerance.
    return std::max(default_tolerance, std::min(error_per_residual * residual, widest * angle));
}

/// Judges one component's points, whose degree-weighted mean square must be 1. `degree(v)` is 0 outside it.
template <class Degree, class Point>
Health judge(const Team& team, Index size, const Degree& degree, const Point& point_of, double resolution) {
    const auto [volume, x, y, radius, square, faded_majority] = team.sum_each(size, [&](Index v) {
        const double d = degree(v);
        const std::complex<double> point = point_of(v);
        const double r2 = squared(point);
        const double faded = r2 < faded_square ? 1 : -1;
        return std::array<double, 6>{d,      d * point.real(), d * point.imag(), d * std::sqrt(r2),
                                     d * r2, d > 0 ? faded : 0};
    });
    const double mean_square = square / volume;
    const double overlap = squared({x / volume, y / volume});
    const double variance = mean_square - overlap;
    const double radial_variance = mean_square - (radius / volume) * (radius / volume);
    Health health;
    health.flat = variance <= resolution * resolution;
    // A few very heavy edges can hold so much of the volume that weighted means overlook the rest.
    health.localised = (!health.flat && radial_variance > most_radial_share * variance) || faded_majority > 0;
    health.wrapped = overlap < least_overlap * mean_square;
    return health;
}

} // namespace simpleherm::detail
