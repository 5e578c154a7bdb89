#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/cluster/partition.hpp>
#include <simpleherm/detail/graph/flows.hpp>

namespace simpleherm::detail {

/// Moves single vertices between the clusters of a chain while its flow ratio rises.
///
/// Left alone, such moves game the ratio with tiny clusters. So no vertex leaves a cluster that
/// would then be empty, or have less volume than the floor.
class FlowRatioClimber {
public:
    FlowRatioClimber(const Graph& graph, Partition& clusters, double floor_share)
        : graph_(graph), incidence_(graph), labels_(clusters.labels), k_(clusters.count), link_(k_, 0.0),
          members_(k_, 0), out_(k_), in_(k_) {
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
    bool climb(const RunOptions& run) {
        for (int sweep = 0;; ++sweep) {
            report_progress(run, "refining", sweep);
            Index moves = 0;
            for (int v = 0; v < graph_.size; ++v) {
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
        const auto ratio_after = [&](int to) {
            double ratio = 0;
            for (int c = 0; c + 1 < k_; ++c) {
                ratio += link_ratio(link_after(c, to),
                                    volume_[c] + volume_[c + 1] + (shift(c, to) + shift(c + 1, to)) * degree);
            }
            return ratio;
        };
        int best = from;
        double highest = ratio_after(from) + rounding;
        for (int to = 0; to < k_; ++to) {
            if (const double ratio = to != from ? ratio_after(to) : 0; ratio > highest) {
                highest = ratio;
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
        incidence_.for_edges_at(v, [&](const Edge& edge) {
            (edge.from == v ? out_[labels_[edge.to]] : in_[labels_[edge.from]]) += edge.weight;
        });
    }

    const Graph& graph_;
    Incidence incidence_;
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
