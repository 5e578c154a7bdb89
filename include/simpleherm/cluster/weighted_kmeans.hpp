#pragma once

#include <simpleherm/cluster/cluster_types.hpp>
#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/detail/base/text.hpp>
#include <simpleherm/run_options.hpp>

namespace simpleherm {

/// Splits points of the complex plane into k clusters, minimising sum(weight * |point - centre|^2).
///
/// The start is the exact optimum among runs of consecutive phases (or of consecutive points on the
/// main axis, if that fits better). Seeded restarts compete with it, and Lloyd's steps finish.
/// \throws InvalidInput if the sizes differ, k is outside 1 to their count, a number is not finite,
/// a weight is negative, or none is positive.
KMeansResult weighted_kmeans(const Eigen::VectorXcd& points, const Eigen::VectorXd& weights, int k,
                             const KMeansOptions& options = {}, const RunOptions& run = {});

/// The same on any Eigen vectors or vector expressions, in any precision. Points may be real. The sums are
/// taken in `double`.
///
///     weighted_kmeans(bottom.vectors.col(0).array() / degrees.array().sqrt(), degrees, k);
///
/// \throws InvalidInput as above, or for a matrix.
template <class Points, class Weights,
          class = std::void_t<decltype(std::declval<Points>().matrix()),
                              decltype(std::declval<Weights>().matrix())>>
KMeansResult weighted_kmeans(const Points& points, const Weights& weights, int k,
                             const KMeansOptions& options = {}, const RunOptions& run = {}) {
    const auto z = points.template cast<std::complex<double>>().eval();
    const auto w = weights.template cast<double>().eval();
    detail::require(std::min(z.rows(), z.cols()) <= 1,
                    {"the points must be a vector of complex numbers, but form a matrix of ", z.rows(),
                     " by ", z.cols(), "; pass one column, or x + i y for two real ones"});
    detail::require(std::min(w.rows(), w.cols()) <= 1,
                    {"the weights must be a vector, but form a matrix of ", w.rows(), " by ", w.cols()});
    return weighted_kmeans(Eigen::VectorXcd(z.reshaped()), Eigen::VectorXd(w.reshaped()), k, options, run);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/cluster.hpp>
#endif
