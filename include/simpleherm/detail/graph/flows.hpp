#pragma once

#include <simpleherm/detail/graph/graph.hpp>

#include <Eigen/Core>

namespace simpleherm::detail {

/// The weight from each cluster to each, in the graph's unit. Label -1 counts nowhere.
inline Eigen::MatrixXd sum_flows(const Graph& graph, const int* labels, int k) {
    const Index stride = k + 1; // Slot 0 takes label -1, which spares a branch.
    // Entries take turns between two sums, so that an addition seldom waits for the one before.
    const Index area = padded(2 * stride * stride);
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

} // namespace simpleherm::detail
