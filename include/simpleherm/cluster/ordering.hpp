#pragma once

#include <simpleherm/cluster/cluster_types.hpp>
#include <simpleherm/cluster/flow.hpp>
#include <simpleherm/detail/api/linkage.hpp>

namespace simpleherm {

/// The clusters from source to sink: entry j is the row of `flow` that belongs at place j.
/// The order is exact up to 12 clusters, and comes from a local search beyond.
/// \throws InvalidInput unless the matrix is square, finite and not negative.
Eigen::VectorXi order_clusters(const Eigen::MatrixXd& flow, Ordering ordering = Ordering::forward);

/// The same with a progress callback, which can stop it.
Eigen::VectorXi order_clusters(const Eigen::MatrixXd& flow, Ordering ordering, const RunOptions& run);

/// The labels renumbered so that cluster `order[j]` becomes cluster j. Label -1 stays.
///
///     labels = relabel(labels, order_clusters(flow_matrix(adjacency, labels)));
///
/// \throws InvalidInput unless `order` holds each number below its size once, and every label is -1 or one of
/// those.
Eigen::VectorXi relabel(const Eigen::VectorXi& labels, const Eigen::VectorXi& order);

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/cluster.hpp>
#endif
