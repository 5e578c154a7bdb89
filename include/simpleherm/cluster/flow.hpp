#pragma once

#include <simpleherm/detail/graph/inspect.hpp>

#include <Eigen/Core>

namespace simpleherm {
namespace detail {

/// The weight from each cluster to each, in the graph's unit. Label -1 counts nowhere.
inline Eigen::MatrixXd sum_flows(const Graph& graph, const int* labels, int k) {
    const Index stride = k + 1; // Slot 0 takes label -1, which spares a branch.
    // Entries take turns between two sums, so that an addition seldom waits for the one before.
    const Index area = (2 * stride * stride + 15) / 8 * 8;
    const int workers = slots_for(graph, 8 * area);
    const Index ahead = look_ahead(4 * Index{graph.size});
    Buffer<double> sums(workers * area);
    Eigen::MatrixXd flow = Eigen::MatrixXd::Zero(k, k);
    const Rows& rows = *graph.rows;
    for_lanes(
        graph, workers,
        [&](int slot, int first, int end) {
            std::fill_n(&sums[slot * area], area, 0.0);
            const int* other = rows.other;
            const double* weight = graph.uniform ? nullptr : rows.weight;
            const Index last_ahead = ahead > 0 ? rows.start[end] - ahead : 0;
            for (int u = first; u < end; ++u) {
                double* row = &sums[slot * area + 2 * ((labels[u] + 1) * stride + 1)];
                for (Index at = rows.start[u], stop = rows.start[u + 1]; at < stop; ++at) {
                    if (at < last_ahead) {
                        prefetch(labels + other[at + ahead]);
                    }
                    if (other[at] != u) {
                        row[2 * Index{labels[other[at]]} + (at & 1)] += weight != nullptr ? weight[at] : 1;
                    }
                }
            }
        },
        [&](int used, bool, bool) {
            for (int slot = 0; slot < used; ++slot) {
                for (Index i = 0; i < k; ++i) {
                    for (Index j = 0; j < k; ++j) {
                        const double* pair = &sums[slot * area + 2 * ((i + 1) * stride + j + 1)];
                        (rows.incoming ? flow(j, i) : flow(i, j)) += pair[0] + pair[1];
                    }
                }
            }
        });
    return flow;
}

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

inline Eigen::MatrixXd checked_flows(const Graph& graph, const Eigen::VectorXi& labels) {
    require(labels.size() == graph.size,
            {"there are ", labels.size(), " labels for ", graph.size, " vertices"});
    int k = 0;
    for (Index v = 0; v < labels.size(); ++v) {
        if (labels[v] < -1 || labels[v] >= graph.size) {
            reject({"vertex ", v, " has label ", labels[v], "; labels must lie between -1 and ",
                    graph.size - 1});
        }
        k = std::max(k, labels[v] + 1);
    }
    return sum_flows(graph, labels.data(), k);
}

} // namespace detail

/// The flow between clusters: entry (i, j) is the weight of the edges from cluster i to cluster j.
/// Vertices with label -1, and their edges, are left out.
/// \throws InvalidInput for a bad matrix or bad labels.
template <class Derived>
Eigen::MatrixXd flow_matrix(const Eigen::EigenBase<Derived>& adjacency, const Eigen::VectorXi& labels,
                            const RunOptions& run = {}) {
    const detail::Graph graph = detail::inspect(detail::StoredMatrix(adjacency), run);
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
        detail::checked_flows(detail::inspect(detail::StoredMatrix(adjacency), run), labels));
}

} // namespace simpleherm
