#pragma once

#include <simpleherm/detail/cluster/block_table.hpp>
#include <simpleherm/detail/graph/components.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

// The degree-corrected block model (Karrer and Newman, Phys. Rev. E 83, 2011), with directions. The weight
// from u to v is a Poisson count with mean d(u) d(v) rate(block of u, block of v) / (volume of their
// component), so no block is spent on telling components apart. This is its M step, and the posterior that
// the E step takes from it.

namespace simpleherm::detail {

/// Added to counts, so that a pair of blocks with no edge has a small rate and not 0 / 0.
inline constexpr double least_count = 1e-9;

/// What is believed of each vertex, and so of its neighbours.
struct BlockBeliefs {
    Index k = 0;
    BlockTable member; ///< Each vertex's probability of each block. All are 0 if it has no edge.
    BlockTable out;    ///< Its counts to each block.
    BlockTable in;
};

/// The likeliest parameters, given beliefs.
class BlockRates {
public:
    using Lanes = BlockTable::Lanes;

    /// `to_counts` turns the graph's weights into the counts of the beliefs.
    BlockRates(const Graph& graph, const ComponentMap& map, double to_counts, const BlockBeliefs& beliefs)
        : graph_(graph), map_(map), k_(beliefs.k), stride_(beliefs.member.packs() * width), flow_(k_ * k_),
          rate_(k_ * k_, least_count), log_to_(k_, k_, 0), log_from_(k_, k_, 0), log_share_(1, k_, unused),
          is_block_(1, k_, 0), expected_(map.count, k_, 0) {
        constexpr double least_share = 1e-12; // Keeps the logarithms of an empty block finite.
        Buffer<double> sums((k_ + 1 + map.count) * stride_);
        sum_chunks(graph.size, graph.threads, sums.size(), sums.data(),
                   [&](Index begin, Index end, double* part) { add_up(beliefs, begin, end, part); });
        for (Index i = 0; i < k_; ++i) {
            is_block_(0, i) = 1;
            log_share_(0, i) =
                static_cast<float>(std::log(sums[k_ * stride_ + i] / graph.active + least_share));
            for (Index j = 0; j < k_; ++j) {
                flow_[i * k_ + j] = sums[i * stride_ + j] + least_count;
            }
        }
        set_rates(&sums[(k_ + 1) * stride_], to_counts);
    }

    /// The count from block i to block j.
    [[nodiscard]] double flow(Index i, Index j) const { return flow_[i * k_ + j]; }
    [[nodiscard]] double rate(Index i, Index j) const { return rate_[i * k_ + j]; }
    /// Row j: each block's log rate to j.
    [[nodiscard]] const BlockTable& log_to() const { return log_to_; }
    /// Row j: each block's log rate from j.
    [[nodiscard]] const BlockTable& log_from() const { return log_from_; }
    /// One row: the log of each block's share of the vertices.
    [[nodiscard]] const BlockTable& log_share() const { return log_share_; }

    /// Sets the one row of `belief` to the posterior of v, whose `counts(j)` lead out to block j and in from
    /// it.
    template <class Counts>
    SIMPLEHERM_FLATTEN void posterior(Index v, const Counts& counts, BlockTable& belief) const {
        constexpr float least_log_odds = -30; // The floor keeps slow denormal numbers away.
        float top = unused;
        for (Index pack = 0; pack < belief.packs(); ++pack) {
            Lanes field = log_share_.lanes(0, pack) -
                          static_cast<float>(graph_.degree(v)) * expected_.lanes(component(v), pack);
            for (Index j = 0; j < k_; ++j) {
                const auto [out, in] = counts(j);
                field += out * log_to_.lanes(j, pack) + in * log_from_.lanes(j, pack);
            }
            belief.lanes(0, pack) = field;
            top = std::max(top, field.maxCoeff());
        }
        float total = 0;
        for (Index pack = 0; pack < belief.packs(); ++pack) {
            belief.lanes(0, pack) =
                is_block_.lanes(0, pack) * (belief.lanes(0, pack) - top).max(least_log_odds).exp();
            total += belief.lanes(0, pack).sum();
        }
        for (Index pack = 0; pack < belief.packs(); ++pack) {
            belief.lanes(0, pack) *= 1 / total;
        }
    }

private:
    static constexpr int width = BlockTable::width;
    static constexpr float unused = -1e30F; ///< The log share of the lanes beyond the last block.

    [[nodiscard]] Index component(Index v) const { return map_.count > 1 ? map_.of[v] : 0; }

    /// Adds rows of `stride_` sums: each block's flows, the count of members, and each component's volumes.
    SIMPLEHERM_FLATTEN void add_up(const BlockBeliefs& beliefs, Index begin, Index end, double* sums) const {
        constexpr Index run = 64; // So many vertices can be summed in floats.
        for (Index pack = 0; pack < beliefs.member.packs(); ++pack) {
            const auto row = [&](Index i) {
                return Eigen::Map<Eigen::Array<double, width, 1>>(sums + i * stride_ + pack * width);
            };
            for (Index first = begin; first < end; first += run) {
                const Index stop = std::min(first + run, end);
                for (Index i = 0; i < k_; ++i) {
                    Lanes flows = Lanes::Zero();
                    for (Index v = first; v < stop; ++v) {
                        flows += beliefs.member(v, i) * beliefs.out.lanes(v, pack);
                    }
                    row(i) += flows.cast<double>();
                }
                for (Index v = first; v < stop; ++v) {
                    if (graph_.degree(v) > 0) {
                        row(k_) += beliefs.member.lanes(v, pack).cast<double>();
                        row(k_ + 1 + component(v)) +=
                            graph_.degree(v) * beliefs.member.lanes(v, pack).cast<double>();
                    }
                }
            }
        }
    }

    void set_rates(const double* volumes, double to_counts) {
        Buffer<double> totals(map_.count);
        for (Index c = 0; c < map_.count; ++c) {
            const double* volume = volumes + c * stride_;
            totals[c] = std::accumulate(volume, volume + k_, tiny);
            for (Index ij = 0; ij < k_ * k_; ++ij) {
                rate_[ij] += volume[ij / k_] / totals[c] * volume[ij % k_] * to_counts;
            }
        }
        for (Index ij = 0; ij < k_ * k_; ++ij) {
            rate_[ij] = flow_[ij] / rate_[ij];
            log_to_(ij % k_, ij / k_) = log_from_(ij / k_, ij % k_) = static_cast<float>(std::log(rate_[ij]));
        }
        for (Index c = 0; c < map_.count; ++c) {
            for (Index i = 0; i < k_; ++i) {
                double sum = 0;
                for (Index j = 0; j < k_; ++j) {
                    sum += (rate(i, j) + rate(j, i)) * volumes[c * stride_ + j] / totals[c];
                }
                expected_(c, i) = static_cast<float>(sum * to_counts);
            }
        }
    }

    const Graph& graph_;
    const ComponentMap& map_;
    Index k_;
    Index stride_;
    Buffer<double> flow_;
    Buffer<double> rate_;
    BlockTable log_to_;
    BlockTable log_from_;
    BlockTable log_share_;
    BlockTable is_block_; ///< 1, or 0 in those lanes.
    BlockTable expected_; ///< Counts per unit of degree, by component and block.
};

} // namespace simpleherm::detail
