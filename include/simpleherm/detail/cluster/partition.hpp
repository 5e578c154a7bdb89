#pragma once

#include <simpleherm/detail/cluster/kmeans.hpp>
#include <simpleherm/detail/cluster/order_search.hpp>

namespace simpleherm::detail {

/// Labels from 0 to count - 1, each in use, or -1.
struct Partition {
    Eigen::VectorXi labels;
    int count = 0;
};

/// Takes the labels of the vertices that have weight.
inline Partition label_active(KMeansResult clusters, const Buffer<double>& weight, int threads) {
    for_each_index(weight.size(), threads,
                   [&](Index v) { clusters.labels[v] = weight[v] > 0 ? clusters.labels[v] : -1; });
    return {std::move(clusters.labels), static_cast<int>(clusters.centres.size())};
}

/// Renumbers labels below `count` so that none is unused, keeping their order.
inline Partition drop_empty(Eigen::VectorXi labels, int count) {
    Buffer<int> place(count, 0);
    for (Index v = 0; v < labels.size(); ++v) {
        if (labels[v] >= 0) {
            place[labels[v]] = 1;
        }
    }
    int used = 0;
    for (int& entry : place) {
        used += std::exchange(entry, used);
    }
    renumber(labels, place, 1);
    return {std::move(labels), used};
}

/// Renumbers clusters and their flows in the best order.
inline void put_in_order(Partition& clusters, Eigen::MatrixXd& flow, Ordering ordering, int threads,
                         const RunOptions& run) {
    const Eigen::VectorXi order = OrderSearch(flow, ordering, run).best();
    Buffer<int> place(clusters.count);
    for (int i = 0; i < clusters.count; ++i) {
        place[order[i]] = i;
    }
    flow = flow(order, order).eval();
    renumber(clusters.labels, place, threads);
}

} // namespace simpleherm::detail
