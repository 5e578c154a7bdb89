#pragma once

#include <simpleherm/cluster/cluster_types.hpp>
#include <simpleherm/cluster/flow.hpp>
#include <simpleherm/detail/cluster/order_search.hpp>

namespace simpleherm {

/// The clusters from source to sink: entry j is the row of `flow` that belongs at place j.
/// The order is exact up to 12 clusters, and comes from a local search beyond.
/// \throws InvalidInput unless the matrix is square, finite and not negative.
inline Eigen::VectorXi order_clusters(const Eigen::MatrixXd& flow, Ordering ordering = Ordering::forward) {
    const detail::Buffer<int> best = detail::OrderSearch(detail::checked_flow(flow), ordering).best();
    Eigen::VectorXi order(best.size());
    std::copy(best.begin(), best.end(), order.data());
    return order;
}

/// The labels renumbered so that cluster `order[j]` becomes cluster j. Label -1 stays.
///
///     labels = relabel(labels, order_clusters(flow_matrix(adjacency, labels)));
///
/// \throws InvalidInput unless `order` holds each number below its size once, and every label is -1 or one of
/// those.
inline Eigen::VectorXi relabel(const Eigen::VectorXi& labels, const Eigen::VectorXi& order) {
    return detail::checked_relabel(labels, order);
}

} // namespace simpleherm
