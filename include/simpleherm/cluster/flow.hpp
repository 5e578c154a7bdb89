#pragma once

#include <simpleherm/detail/cluster/flow_ratio.hpp>
#include <simpleherm/detail/graph/flows.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/run_options.hpp>

namespace simpleherm {

/// The flow between clusters: entry (i, j) is the weight of the edges from cluster i to cluster j.
/// Vertices with label -1, and their edges, are left out.
/// \throws InvalidInput for a bad matrix or bad labels.
template <class Derived>
Eigen::MatrixXd flow_matrix(const Eigen::EigenBase<Derived>& adjacency, const Eigen::VectorXi& labels,
                            const RunOptions& run = {}) {
    const detail::Graph graph = detail::inspect_in_place(detail::StoredMatrix(adjacency), run);
    Eigen::MatrixXd flow = detail::checked_flows(graph, labels);
    detail::scale(flow, graph.unit);
    return flow;
}

/// The paper's objective: the sum over j of flow(j, j + 1) / (volume(j) + volume(j + 1)).
/// \throws InvalidInput unless the matrix is square, finite and not negative.
inline double flow_ratio(const Eigen::MatrixXd& flow) { return detail::ratio_of(detail::checked_flow(flow)); }

/// The flow ratio of the chain 0 -> 1 -> ... that `labels` makes of a graph.
/// \throws InvalidInput for a bad matrix or bad labels.
template <class Derived>
double flow_ratio(const Eigen::EigenBase<Derived>& adjacency, const Eigen::VectorXi& labels,
                  const RunOptions& run = {}) {
    return detail::ratio_of(
        detail::checked_flows(detail::inspect_in_place(detail::StoredMatrix(adjacency), run), labels));
}

} // namespace simpleherm
