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

SIMPLEHERM_INLINE Eigen::MatrixXd detail::flow_matrix_of(StoredMatrix matrix, const Eigen::VectorXi& labels,
                                                         const RunOptions& run) {
    const Graph graph = inspect_in_place(std::move(matrix), run);
    return graph.unit * checked_flows(graph, labels);
}

SIMPLEHERM_INLINE double detail::flow_ratio_of(StoredMatrix matrix, const Eigen::VectorXi& labels,
                                               const RunOptions& run) {
    return ratio_of(checked_flows(inspect_in_place(std::move(matrix), run), labels));
}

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
    return detail::OrderSearch(detail::checked_flow(flow), ordering, run).best();
}

SIMPLEHERM_INLINE Eigen::VectorXi order_clusters(const Eigen::MatrixXd& flow, Ordering ordering) {
    return order_clusters(flow, ordering, {});
}

SIMPLEHERM_INLINE Eigen::VectorXi relabel(const Eigen::VectorXi& labels, const Eigen::VectorXi& order) {
    using namespace detail;
    Buffer<int> place(order.size(), -1);
    for (int j = 0; j < order.size(); ++j) {
        require(order[j] >= 0 && order[j] < order.size() && place[order[j]] < 0,
                {"the order must hold each of 0 to ", order.size() - 1, " once, but entry ", j, " is ",
                 order[j]});
        place[order[j]] = j;
    }
    for (Index v = 0; v < labels.size(); ++v) {
        if (labels[v] < -1 || labels[v] >= order.size()) {
            reject({"vertex ", v, " has label ", labels[v], ", which is not in the order"});
        }
    }
    return labels.unaryExpr([&](int label) { return label < 0 ? -1 : place[label]; });
}

// The points and the weights are scaled so that no sum overflows.
SIMPLEHERM_INLINE KMeansResult weighted_kmeans(const Eigen::VectorXcd& points, const Eigen::VectorXd& weights,
                                               int k, const KMeansOptions& options, const RunOptions& run) {
    using namespace detail;
    constexpr double resolution = 1e-13; // Rounding, for points within the unit square.
    const Index size = points.size();
    check(options);
    require(weights.size() == size,
            {"given ", size, " {point|points} but ", weights.size(), " {weight|weights}"});
    require(k >= 1 && k <= size, {"k must lie between 1 and the ", size, " {point|points}, not at ", k});
    double reach = std::numeric_limits<double>::min();
    double heaviest = 0;
    for (Index i = 0; i < size; ++i) {
        if (!is_finite(points[i].real()) || !is_finite(points[i].imag())) {
            reject({"point ", i, " is not finite"});
        }
        if (!is_weight(weights[i])) {
            reject({"point ", i, " has weight ", weights[i], "; weights must be finite and not negative"});
        }
        reach = std::max({reach, std::abs(points[i].real()), std::abs(points[i].imag())});
        heaviest = std::max(heaviest, weights[i]);
    }
    require(heaviest > 0, {"all weights are 0"});
    const Eigen::VectorXd values =
        Eigen::VectorXd::Map(reinterpret_cast<const double*>(points.data()), 2 * size) / reach;
    const Eigen::VectorXd weight = weights / heaviest;
    KMeansResult result =
        cluster_plane({values.data(), weight.data(), size, {threads_for(k * size, run.threads)}}, k,
                      resolution, options, run);
    result.centres *= reach;
    result.cost = result.cost * heaviest * reach * reach;
    return result;
}

SIMPLEHERM_INLINE double explained_by_clusters(const Eigen::MatrixXd& flow) {
    return detail::direction_share(detail::checked_flow(flow));
}

} // namespace simpleherm
