#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/run_options.hpp>

namespace simpleherm {

/// The flow between clusters: entry (i, j) is the weight of the edges from cluster i to cluster j.
/// Vertices with label -1, and their edges, are left out.
/// \throws InvalidInput for a bad matrix or bad labels.
template <class Derived>
Eigen::MatrixXd flow_matrix(const Eigen::EigenBase<Derived>& adjacency, const Eigen::VectorXi& labels,
                            const RunOptions& run = {}) {
    return detail::flow_matrix_of(detail::StoredMatrix(adjacency), labels, run);
}

/// The paper's objective: the sum over j of flow(j, j + 1) / (volume(j) + volume(j + 1)).
/// \throws InvalidInput unless the matrix is square, finite and not negative.
double flow_ratio(const Eigen::MatrixXd& flow);

/// The share of the edges' direction that clusters explain: the sum over pairs of clusters of (net flow)^2 /
/// (flow both ways), over all the weight. It is 1 if all edges between two clusters agree and none stays
/// inside one. Density earns nothing, so communities score near 0.
/// \throws InvalidInput unless the matrix is square, finite and not negative.
double explained_by_clusters(const Eigen::MatrixXd& flow);

/// The flow ratio of the chain 0 -> 1 -> ... that `labels` makes of a graph.
/// \throws InvalidInput for a bad matrix or bad labels.
template <class Derived>
double flow_ratio(const Eigen::EigenBase<Derived>& adjacency, const Eigen::VectorXi& labels,
                  const RunOptions& run = {}) {
    return detail::flow_ratio_of(detail::StoredMatrix(adjacency), labels, run);
}

/// \cond
// A graph would convert to a dense matrix, and be taken for the flows between as many clusters.
template <class Derived> void flow_ratio(const Eigen::SparseMatrixBase<Derived>& /*adjacency*/) {
    static_assert(sizeof(Derived) == 0, "for a graph, write flow_ratio(adjacency, labels)");
}
template <class Derived> void explained_by_clusters(const Eigen::SparseMatrixBase<Derived>& /*adjacency*/) {
    static_assert(sizeof(Derived) == 0,
                  "for a graph, write explained_by_clusters(flow_matrix(adjacency, labels))");
}
template <class Derived, class... Rest>
void order_clusters(const Eigen::SparseMatrixBase<Derived>& /*adjacency*/, const Rest&... /*rest*/) {
    static_assert(sizeof(Derived) == 0, "for a graph, write order_clusters(flow_matrix(adjacency, labels))");
}
/// \endcond

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/cluster.hpp>
#endif
