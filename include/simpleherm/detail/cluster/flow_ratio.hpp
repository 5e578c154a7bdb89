#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/text.hpp>

#include <Eigen/Core>

#include <algorithm>

// What can be told from the k by k matrix of flows alone.

namespace simpleherm::detail {

inline Eigen::VectorXd volumes_of(const Eigen::MatrixXd& flow) {
    return flow.rowwise().sum() + flow.colwise().sum().transpose();
}

/// One term of the flow ratio.
inline double link_ratio(double flow, double volume) { return volume > 0 ? flow / volume : 0; }

inline double ratio_of(const Eigen::MatrixXd& flow) {
    const Eigen::VectorXd volumes = volumes_of(flow);
    double ratio = 0;
    for (Index j = 0; j + 1 < flow.rows(); ++j) {
        ratio += link_ratio(flow(j, j + 1), volumes[j] + volumes[j + 1]);
    }
    return ratio;
}

/// A caller's flow matrix, in units of its largest entry so that no sum overflows.
inline Eigen::MatrixXd checked_flow(const Eigen::MatrixXd& flow) {
    require(flow.rows() == flow.cols(), {"the flow matrix must be square, but has ", flow.rows(),
                                         " {row|rows} and ", flow.cols(), " {column|columns}"});
    double largest = std::numeric_limits<double>::min();
    for (Index i = 0; i < flow.size(); ++i) {
        require(is_weight(flow(i)), {"the flow from cluster ", i % flow.rows(), " to ", i / flow.rows(),
                                     " is ", flow(i), "; flows must be finite and not negative"});
        largest = std::max(largest, flow(i));
    }
    return flow / largest;
}

/// The net share of the weight that moves exactly one cluster forward. It peaks at a chain's natural k.
inline double step_share(const Eigen::MatrixXd& flow) {
    return flow.rows() > 1 ? (flow.diagonal(1).sum() - flow.diagonal(-1).sum()) / flow.sum() : 0;
}

/// As explained_by_clusters.
inline double direction_share(const Eigen::MatrixXd& flow) {
    double explained = 0;
    for (Index i = 0; i < flow.rows(); ++i) {
        for (Index j = 0; j < flow.rows(); ++j) {
            const double net = flow(i, j) - flow(j, i);
            explained += net > 0 ? net * (net / (flow(i, j) + flow(j, i))) : 0;
        }
    }
    return explained > 0 ? explained / flow.sum() : 0;
}

/// Whether each of three or more clusters clearly feeds the next, and the last one the first.
inline bool is_cycle(const Eigen::MatrixXd& flow) {
    constexpr double least_link = 0.25; // Of the strongest: a cycle is only as strong as its weakest link.
    constexpr double least_lean = 0.1;  // Of a link's weight both ways.
    const Index k = flow.rows();
    double weakest = unbounded;
    double strongest = 0;
    for (Index i = 0; i < k; ++i) {
        const double forward = flow(i, (i + 1) % k);
        const double back = flow((i + 1) % k, i);
        weakest = std::min(weakest, forward - back > least_lean * (forward + back) ? forward - back : 0);
        strongest = std::max(strongest, forward - back);
    }
    return k > 2 && weakest > least_link * strongest;
}

} // namespace simpleherm::detail
