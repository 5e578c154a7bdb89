#pragma once

#include <simpleherm/detail/cluster/block_rates.hpp>
#include <simpleherm/detail/graph/pair_sample.hpp>

#include <cmath>
#include <utility>
#include <vector>

// What blocks predict of a pair that they have not seen. Its edges are taken out of the counts of both its
// ends, and the posteriors that are left give the odds of its direction.

namespace simpleherm::detail {

/// For each pair, the log odds that it leads from its tail to its head. The pairs' weights may be other than
/// the graph's.
inline std::vector<double> leave_one_out_odds(const Graph& graph, double to_counts,
                                              const BlockBeliefs& beliefs, const BlockRates& rates,
                                              const PairSample& pairs) {
    const Index k = beliefs.k;
    BlockTable smooth(k, k, 0); // Half a count more in each cell, so that no odds are infinite.
    for (Index i = 0; i < k; ++i) {
        for (Index j = 0; j < k; ++j) {
            smooth(i, j) = static_cast<float>(rates.rate(i, j) * (1 + 0.5 / rates.flow(i, j)));
        }
    }
    const auto count = [&](Index from, Index to) {
        return static_cast<float>(to_counts *
                                  edge_weight(graph, static_cast<int>(from), static_cast<int>(to)));
    };
    const auto believe_without = [&](Index v, Index other, float out, float in, BlockTable& belief) {
        const auto counts_left = [&](Index j) {
            const float member = beliefs.member(other, j);
            return std::pair(beliefs.out(v, j) - out * member, beliefs.in(v, j) - in * member);
        };
        rates.posterior(v, counts_left, belief);
    };
    const auto rate_between = [&](const BlockTable& from, const BlockTable& to) {
        BlockTable::Lanes sum = BlockTable::Lanes::Zero();
        for (Index pack = 0; pack < smooth.packs(); ++pack) {
            for (Index i = 0; i < k; ++i) {
                sum += from(0, i) * smooth.lanes(i, pack) * to.lanes(0, pack);
            }
        }
        return widened(sum.sum()) + tiny;
    };
    std::vector<double> odds(pairs.size());
    for_chunks(static_cast<Index>(pairs.size()), graph.threads, [&](Index begin, Index end) {
        BlockTable tail(1, k);
        BlockTable head(1, k);
        for (Index at = begin; at < end; ++at) {
            const Index u = pairs.data()[at].tail.vertex;
            const Index v = pairs.data()[at].head.vertex;
            const float along = count(u, v);
            const float against = count(v, u);
            believe_without(u, v, along, against, tail);
            believe_without(v, u, against, along, head);
            odds.data()[at] = std::log(rate_between(tail, head) / rate_between(head, tail));
        }
    });
    return odds;
}

} // namespace simpleherm::detail
