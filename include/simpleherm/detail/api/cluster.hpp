#pragma once

#include <simpleherm/cluster/compare.hpp>
#include <simpleherm/cluster/flow.hpp>
#include <simpleherm/cluster/ordering.hpp>
#include <simpleherm/cluster/weighted_kmeans.hpp>
#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/cluster/kmeans.hpp>
#include <simpleherm/detail/cluster/order_search.hpp>
#include <simpleherm/detail/cluster/overlap.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/product/flows.hpp>

// The bodies of cluster/: flows, orders, k-means and comparisons.

namespace simpleherm {

namespace detail {

SIMPLEHERM_INLINE Eigen::MatrixXd flow_matrix_of(StoredMatrix matrix, const Eigen::VectorXi& labels,
                                                 const RunOptions& run) {
    const Graph graph = inspect_in_place(std::move(matrix), run);
    Eigen::MatrixXd flow = checked_flows(graph, labels);
    scale(flow, graph.unit);
    return flow;
}

SIMPLEHERM_INLINE double flow_ratio_of(StoredMatrix matrix, const Eigen::VectorXi& labels,
                                       const RunOptions& run) {
    return ratio_of(checked_flows(inspect_in_place(std::move(matrix), run), labels));
}

} // namespace detail

SIMPLEHERM_INLINE double adjusted_rand_index(const Eigen::VectorXi& a, const Eigen::VectorXi& b) {
    return detail::rand_index_of(detail::count_overlap(a, b), a.size());
}

SIMPLEHERM_INLINE std::int64_t symmetric_difference(const Eigen::VectorXi& a, const Eigen::VectorXi& b) {
    return detail::difference_of(detail::count_overlap(a, b));
}

SIMPLEHERM_INLINE double flow_ratio(const Eigen::MatrixXd& flow) {
    return detail::ratio_of(detail::checked_flow(flow));
}

SIMPLEHERM_INLINE Eigen::VectorXi order_clusters(const Eigen::MatrixXd& flow, Ordering ordering,
                                                 const RunOptions& run) {
    const detail::Buffer<int> best = detail::OrderSearch(detail::checked_flow(flow), ordering, run).best();
    Eigen::VectorXi order(best.size());
    std::copy(best.begin(), best.end(), order.data());
    return order;
}

SIMPLEHERM_INLINE Eigen::VectorXi order_clusters(const Eigen::MatrixXd& flow, Ordering ordering) {
    return order_clusters(flow, ordering, {});
}

SIMPLEHERM_INLINE Eigen::VectorXi relabel(const Eigen::VectorXi& labels, const Eigen::VectorXi& order) {
    return detail::checked_relabel(labels, order);
}

SIMPLEHERM_INLINE KMeansResult weighted_kmeans(const Eigen::VectorXcd& points, const Eigen::VectorXd& weights,
                                               int k, const KMeansOptions& options, const RunOptions& run) {
    return detail::checked_kmeans(points, weights, k, options, run);
}

SIMPLEHERM_INLINE double explained_by_clusters(const Eigen::MatrixXd& flow) {
    return detail::direction_share(detail::checked_flow(flow));
}

} // namespace simpleherm
