#pragma once

#include <simpleherm/detail/method/vector_checks.hpp>
#include <simpleherm/detail/solve/eigensolver.hpp>
#include <simpleherm/options.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

// Each connected component has an eigenvector of its own. The largest decides whether the embedding stands. A
// smaller one must not decide for the rest, so where its eigenvector fails its levels take over.

namespace simpleherm::detail {

/// One attempt at the bottom eigenvector of each component.
struct Eigenvectors {
    explicit Eigenvectors(Index vertices) : size(vertices) {}

    void set_fallback(Index v, double level) {
        if (fallback.size() == 0) {
            fallback = Buffer<double>(size, not_a_number);
        }
        fallback[v] = level;
    }

    /// Most attempts on real graphs fail, so the points are made only when they are needed.
    void make_points(int threads) {
        if (points.size() == 0) {
            points = large_vector<Eigen::VectorXcd>(size);
            for_each_index(size, threads, [&](Index v) { points[v] = 0; });
        }
    }

    Index size;
    Outcome solve = Outcome::good;    ///< Whether the vectors were found. They are checked apart.
    double eigenvalue = not_a_number; ///< Of the largest component, like the next two.
    double second_eigenvalue = not_a_number;
    double residual = not_a_number;
    double gap = 0; ///< As Eigensolver::gap.
    double worst_residual = 0;
    Index products = 0;
    /// f / sqrt(degree), in each component scaled to a mean square of 1 and turned to a mean phase of 0.
    Eigen::VectorXcd points;
    VectorChecks checks = {false, false, true}; ///< Of the components whose eigenvector was kept.
    /// The levels of the small components whose eigenvector failed, and NaN elsewhere. Empty if none did.
    Buffer<double> fallback;
};

/// Writes one component's points, and judges them.
template <class Part>
VectorChecks write_points(const Part& part, const RealEigenpair& pair, double angle,
                          Eigen::VectorXcd& points) {
    const double* f = pair.vector.data();
    const Team team = part.team();
    const auto [volume, x, y] = team.sum_each(part.size(), [&](Index v) {
        const double root = std::sqrt(part.degree(v));
        return std::array<double, 3>{part.degree(v), root * f[2 * v], root * f[2 * v + 1]};
    });
    const std::complex<double> turn = std::polar(std::sqrt(volume), -std::atan2(y, x));
    const PointMoments moments(team.sum_each(part.size(), [&](Index v) {
        if (part.degree(v) == 0) {
            return PointMoments::Sums{};
        }
        const double root = std::sqrt(part.degree(v));
        const std::complex<double> turned = turn * std::complex(f[2 * v], f[2 * v + 1]);
        points[part.global(v)] = turned / root;
        return PointMoments::terms(root, turned.real(), turned.imag());
    }));
    return judge(moments, resolution_of(pair.residual, angle));
}

/// Adds one component to `found`.
///
/// A Part has a `team()`, and `size()` vertices whose `degree(v)` is 0 outside the component and whose number
/// in `found` is `global(v)`. It knows whether it `is_largest()` and `is_tree()`, and solves for its
/// `eigenpair(found)` and its `levels()`.
template <class Part>
void place_component(Part& part, double angle, const Options& options, Eigenvectors& found) {
    const bool must_stand = part.is_largest() || options.embedding == Embedding::published;
    if (must_stand || !part.is_tree()) { // The phases of a tree are its levels, but may wrap round.
        const RealEigenpair pair = part.eigenpair(found);
        if (pair.outcome == Outcome::good) {
            if (part.is_largest()) {
                found.eigenvalue = pair.value;
                found.residual = pair.residual;
            }
            found.make_points(part.team().threads);
            const VectorChecks checks = write_points(part, pair, angle, found.points);
            if (must_stand || !checks.has_failed()) {
                found.worst_residual = std::max(found.worst_residual, pair.residual);
                found.checks.add(checks);
                return;
            }
        } else if (must_stand) {
            found.solve = part.is_largest() ? pair.outcome : Outcome::failed;
            return;
        }
    }
    const Levels levels = part.levels();
    found.products += levels.products;
    found.make_points(part.team().threads);
    const auto [low, high] = part.team().extent(levels.level.data(), part.size());
    found.checks.flat = found.checks.flat && high - low <= rounding;
    for (Index v = 0; v < part.size(); ++v) {
        if (part.degree(v) > 0) {
            found.points[part.global(v)] = 0;
            found.set_fallback(part.global(v), levels.level[v]);
        }
    }
}

} // namespace simpleherm::detail
