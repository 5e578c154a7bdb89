#pragma once

#include <simpleherm/detail/graph/graph.hpp>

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
};

/// Points whose mean has a smaller square than this, over their mean square, have wrapped round.
inline constexpr double least_overlap = 0.5;

/// If a component's eigenvector has a smaller cosine with sqrt(degree), then the graph fails the test
/// of overlap whatever its other components do.
inline double least_healthy_cosine(const Graph& component, const Graph& whole) {
    const auto volume = [](const Graph& graph) {
        return sum_of(graph.size, graph.threads, [&](Index v) { return graph.degree(v); });
    };
    const double share = volume(component) / volume(whole) * (component.unit / whole.unit);
    return 1 - (1 - std::sqrt(least_overlap)) / share;
}

/// Judges the points of all components together. Their degree-weighted mean square must be 1.
inline Health judge(const Graph& graph, const Eigen::VectorXcd& points, double resolution) {
    const auto [volume, x, y, radius, square, faded] = sum_each(graph.size, graph.threads, [&](Index v) {
        const double d = graph.degree(v);
        const std::complex<double> point = points[v];
        const double r2 = squared(point);
        return std::array<double, 6>{
            d, d * point.real(), d * point.imag(), d * std::sqrt(r2), d * r2, d > 0 && r2 < 0.01 ? 1.0 : 0.0};
    });
    const double mean_square = square / volume;
    const double overlap = squared({x / volume, y / volume});
    const double variance = mean_square - overlap;
    const double radial_variance = mean_square - (radius / volume) * (radius / volume);
    Health health;
    health.flat = variance <= resolution * resolution;
    // A few very heavy edges can hold so much of the volume that weighted means overlook the rest.
    health.localised = (!health.flat && radial_variance > 0.05 * variance) || 2 * faded > graph.active;
    health.wrapped = overlap < least_overlap * mean_square;
    return health;
}

} // namespace simpleherm::detail
