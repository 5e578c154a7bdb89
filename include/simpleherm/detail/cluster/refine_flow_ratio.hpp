#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/cluster/partition.hpp>
#include <simpleherm/detail/product/flows.hpp>

#include <cmath>

namespace simpleherm::detail {

/// Moves single vertices between the clusters of a chain while its flow ratio rises.
///
/// Left alone, such moves game the ratio with tiny clusters. So no vertex leaves a cluster that
/// would then be empty, or have less volume than the floor.
class FlowRatioSearch {
public:
    FlowRatioSearch(const Graph& graph, Partition& clusters, double floor_share)
        : graph_(graph), opposite_(opposite_rows(graph)), labels_(clusters.labels), k_(clusters.count),
          link_(k_, 0.0), members_(k_, 0), out_(k_), in_(k_) {
        const Eigen::MatrixXd flow = sum_flows(graph, labels_.data(), k_);
        volume_ = volumes_of(flow);
        for (int c = 0; c < k_; ++c) {
            floor_ += floor_share * volume_[c];
            link_[c] = c + 1 < k_ ? flow(c, c + 1) : 0;
        }
        for (int v = 0; v < graph.size; ++v) {
            if (labels_[v] >= 0) {
                ++members_[labels_[v]];
            }
        }
    }

    /// Returns whether any vertex moved.
    bool improve(const RunOptions& run) {
        for (int sweep = 0;; ++sweep) {

            Index moves = 0;
            for (int v = 0; v < graph_.size; ++v) {
                if (v % chunk_size == 0) {
                    report_progress(run, "refining", sweep);
                }
                moves += graph_.degree(v) > 0 && move_if_better(v) ? 1 : 0;
            }
            if (moves == 0 || sweep == most_sweeps) {
                return moves > 0 || sweep > 0;
            }
        }
    }

private:
    static constexpr int most_sweeps = 200; ///< Real graphs settle within a few dozen.

    bool move_if_better(int v) {
        const int from = labels_[v];
        const double degree = graph_.degree(v);
        if (members_[from] == 1 || volume_[from] - degree < floor_) {
            return false;
        }
        tally(v);
        const auto shift = [&](int c, int to) { return (c == to ? 1.0 : 0.0) - (c == from ? 1.0 : 0.0); };
        const auto link_after = [&](int c, int to) {
            return link_[c] + shift(c, to) * out_[c + 1] + shift(c + 1, to) * in_[c];
        };
        // A move changes only the links on either side of its two clusters.
        const auto gain_at = [&](int c, int to) {
            if (c < 0 || c + 1 >= k_) {
                return 0.0;
            }
            const double volume = volume_[c] + volume_[c + 1];
            return link_ratio(link_after(c, to), volume + (shift(c, to) + shift(c + 1, to)) * degree) -
                   link_ratio(link_[c], volume);
        };
        const double leaving = gain_at(from - 1, -1) + gain_at(from, -1);
        int best = from;
        double highest = rounding;
        for (int to = 0; to < k_; ++to) {
            double gain = leaving;
            if (std::abs(to - from) == 1) {
                const int shared = std::min(to, from);
                gain = gain_at(shared - 1, to) + gain_at(shared, to) + gain_at(shared + 1, to);
            } else if (to != from && ((to > 0 && in_[to - 1] > 0) || (to + 1 < k_ && out_[to + 1] > 0) ||
                                      leaving > highest)) {
                gain += gain_at(to - 1, to) + gain_at(to, to); // Elsewhere it would only add volume.
            }
            if (to != from && gain > highest) {
                highest = gain;
                best = to;
            }
        }
        if (best == from) {
            return false;
        }
        for (int c = 0; c + 1 < k_; ++c) {
            link_[c] = link_after(c, best);
        }
        volume_[from] -= degree;
        volume_[best] += degree;
        --members_[from];
        ++members_[best];
        labels_[v] = best;
        return true;
    }

    /// Sums v's weight to and from each cluster.
    void tally(int v) {
        std::fill(out_.begin(), out_.end(), 0.0);
        std::fill(in_.begin(), in_.end(), 0.0);
        const auto add = [&](int other, const Edge& edge) {
            (edge.from == v ? out_ : in_)[labels_[other]] += edge.weight;
        };
        graph_.for_row(v, [&](int u, double w) { add(u, graph_.rows->edge(v, u, w)); });
        for (Index at = opposite_.start[v]; at < opposite_.start[v + 1]; ++at) {
            add(opposite_.other[at], opposite_.edge(v, opposite_.other[at], opposite_.weight[at]));
        }
    }

    const Graph& graph_;
    Rows opposite_; ///< The edges at each vertex that its own row leaves out.
    Eigen::VectorXi& labels_;
    int k_;
    double floor_ = 0;
    Eigen::VectorXd volume_;
    Buffer<double> link_; ///< The flow from each cluster to the next.
    Buffer<int> members_;
    Buffer<double> out_;
    Buffer<double> in_;
};

} // namespace simpleherm::detail
