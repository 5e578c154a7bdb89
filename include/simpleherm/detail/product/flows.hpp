#pragma once

#include <simpleherm/detail/product/layout.hpp>

#include <Eigen/Core>

#include <algorithm>

namespace simpleherm::detail {

/// The weight from each cluster to each, in the graph's unit. Label -1 counts nowhere.
inline Eigen::MatrixXd sum_flows(const Graph& graph, const int* labels, int k) {
    const Index stride = k + 1; // Slot 0 takes label -1, which spares a branch.
    // Entries take turns between two sums, so that an addition seldom waits for the one before.
    const Index area = padded(2 * stride * stride);
    const Rows& rows = *graph.rows;
    const Index ahead = look_ahead(graph.size * Index{sizeof(int)});
    const Tiles* copy = Layout::of<Tiles>(graph);
    const Index parts = copy != nullptr ? copy->blocks() : range_count(graph);
    const auto tasks = static_cast<int>(std::clamp<Index>(rows.entries() / area, 1, parts));
    Buffer<double> sums(tasks * area);
    const auto sum_tiles = [&](const Tiles& tiles, Index block, double* part) {
        constexpr Index per_line = cache_line / sizeof(int);
        const int* row_labels = labels + tiles.first_of(block);
        for (Index other = 0; other < tiles.blocks(); ++other) {
            const int* other_labels = labels + tiles.first_of(other);
            const Tiles::Tile tile = tiles.tile(block, other);
            const Index next = tiles.first_of(other + 1);
            const Index lines = ahead > 0 ? (tiles.first_of(other + 2) - next) / per_line : 0;
            // Labels are looked up apart from the sums, or each lookup may wait for the store before it.
            constexpr Index batch = 256;
            Index slot[batch];
            for (Index first = 0; first < tile.count; first += batch) {
                const Index count = std::min(batch, tile.count - first);
                const Tiles::Entry* entries = tile.entries + first;
                for (Index i = 0; i < count; ++i) {
                    if (first + i < lines) {
                        prefetch(labels + next + (first + i) * per_line);
                    }
                    slot[i] = row_labels[entries[i].row] * stride + other_labels[entries[i].other];
                }
                for (Index i = 0; i < count; ++i) {
                    part[2 * slot[i] + (i & 1)] += tiles.weights()[tile.first + first + i];
                }
            }
        }
    };
    const auto sum_rows = [&](int first, int end, double* part) {
        const int* other = rows.other;
        const double* weight = graph.uniform ? nullptr : rows.weight;
        const Index last_ahead = ahead > 0 ? rows.start[end] - ahead : 0;
        for (int u = first; u < end; ++u) {
            double* row = part + 2 * stride * labels[u];
            for (Index at = rows.start[u], stop = rows.start[u + 1]; at < stop; ++at) {
                if (at < last_ahead) {
                    prefetch(labels + other[at + ahead]);
                }
                if (other[at] != u) {
                    row[2 * Index{labels[other[at]]} + (at & 1)] += weight != nullptr ? weight[at] : 1;
                }
            }
        }
    };
    const auto origin = [&](Index task) { return &sums[task * area + 2 * (stride + 1)]; };
    parallel_for(tasks, graph.threads, [&](Index task) {
        std::fill_n(&sums[task * area], area, 0.0);
        if (copy == nullptr) {
            return sum_rows(range_start(rows, tasks, task), range_start(rows, tasks, task + 1), origin(task));
        }
        for (Index block = task; block < parts; block += tasks) {
            sum_tiles(*copy, block, origin(task));
        }
    });
    Eigen::MatrixXd flow = Eigen::MatrixXd::Zero(k, k);
    for (Index task = 0; task < tasks; ++task) {
        for (Index i = 0; i < k; ++i) {
            for (Index j = 0; j < k; ++j) {
                const double* pair = origin(task) + 2 * (i * stride + j);
                flow(rows.incoming ? j : i, rows.incoming ? i : j) += pair[0] + pair[1];
            }
        }
    }
    return flow;
}

inline Eigen::MatrixXd checked_flows(const Graph& graph, const Eigen::VectorXi& labels) {
    require(labels.size() == graph.size,
            {"given ", labels.size(), " {label|labels} for ", graph.size, " {vertex|vertices}"});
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
