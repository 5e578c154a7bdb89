#pragma once

#include <simpleherm/cluster/cluster_types.hpp>
#include <simpleherm/detail/api/linkage.hpp>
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

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/cluster.hpp>
#endif
