#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/error.hpp>

#include <cstdint>

namespace simpleherm {

/// The adjusted Rand index: 1 for equal partitions, and about 0 for unrelated ones. The numbering of
/// the clusters does not matter, and -1 is a label like any other.
/// \throws InvalidInput if the sizes differ.
double adjusted_rand_index(const Eigen::VectorXi& a, const Eigen::VectorXi& b);

/// The sum of the sizes of the symmetric differences between matched clusters, under the matching
/// that makes it least. A vertex that changes cluster counts twice. One with a negative label is in
/// no cluster, so it counts once if the other clustering has it. Time is cubic in the clusters.
/// \throws InvalidInput if the sizes differ.
std::int64_t symmetric_difference(const Eigen::VectorXi& a, const Eigen::VectorXi& b);

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/cluster.hpp>
#endif
