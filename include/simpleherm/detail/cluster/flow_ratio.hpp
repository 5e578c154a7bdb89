#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/text.hpp>

#include <Eigen/Core>

#include <algorithm>

// What can be told from the k by k matrix of flows alone.

namespace simpleherm::detail {

inline Eigen::VectorXd volumes_of(const Eigen::MatrixXd& flow) {
    Eigen::VectorXd volumes(flow.rows());
    for (Index i = 0; i < flow.rows(); ++i) {
        volumes[i] = 0;
        for (Index j = 0; j < flow.rows(); ++j) {
            volumes[i] += flow(i, j) + flow(j, i);
        }
    }
    return volumes;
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

inline void scale(Eigen::MatrixXd& flow, double factor) {
    std::for_each_n(flow.data(), flow.size(), [=](double& entry) { entry *= factor; });
}

/// A caller's flow matrix, in units of its largest entry so that no sum overflows.
inline Eigen::MatrixXd checked_flow(Eigen::MatrixXd flow) {
    require(flow.rows() == flow.cols(),
            {"the flow matrix must be square, but has ", flow.rows(), " rows and ", flow.cols(), " columns"});
    double largest = std::numeric_limits<double>::min();
    for (Index i = 0; i < flow.size(); ++i) {
        require(is_weight(flow(i)), {"the flow from cluster ", i % flow.rows(), " to ", i / flow.rows(),
                                     " is ", flow(i), "; flows must be finite and not negative"});
        largest = std::max(largest, flow(i));
    }
    std::for_each_n(flow.data(), flow.size(), [=](double& entry) { entry /= largest; });
    return flow;
}

} // namespace simpleherm::detail
