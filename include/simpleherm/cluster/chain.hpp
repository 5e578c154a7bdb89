#pragma once

#include <simpleherm/cluster/ordering.hpp>
#include <simpleherm/cluster/weighted_kmeans.hpp>
#include <simpleherm/graph/components.hpp>
#include <simpleherm/warning.hpp>

#include <vector>

namespace simpleherm {

/// An ordered chain of clusters, as every method returns it.
struct Chain {
    /// Each vertex's cluster. Cluster 0 is the source, and flow runs 0 -> 1 -> ... A vertex with no
    /// edge, or outside the component that was chosen, has -1.
    Eigen::VectorXi labels;
    /// flow(i, j) is the weight from cluster i to cluster j. It has fewer than k rows when the graph
    /// has fewer than k distinct positions.
    Eigen::MatrixXd flow;
    Eigen::VectorXd volumes;       ///< Each cluster's sum of degrees.
    double flow_ratio = 0;         ///< The sum over j of flow(j, j + 1) / (volume j + volume j + 1).
    std::vector<Warning> warnings; ///< Empty if there is nothing to beware of.
};

} // namespace simpleherm
