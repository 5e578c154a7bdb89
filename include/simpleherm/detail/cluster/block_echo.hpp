#pragma once

#include <simpleherm/detail/cluster/block_rates.hpp>

#include <cmath>

// Mean-field beliefs are too sure, because each vertex hears its own belief back from its neighbours. This
// removes that echo by the cavity correction of belief propagation, averaged over each block.

namespace simpleherm::detail {

/// Entry (a, j) is the probability of block j that the average neighbour of a vertex in block a would lose if
/// their edge were cut.
///
/// `counts(u, a)` are the edges that u has with block a in one direction, and `log_rate(a, j)` the log of the
/// rate of such edges.
inline Buffer<double> block_echoes(const Graph& graph, Index k, const BlockTable& member,
                                   const BlockTable& counts, const BlockTable& log_rate) {
    constexpr double most_undone = 2; // In logarithms, below the top rate. More would only magnify rounding.
    Buffer<double> undo(k * k);
    for (Index a = 0; a < k; ++a) {
        double top = widened(log_rate(a, 0));
        for (Index j = 1; j < k; ++j) {
            top = std::max(top, widened(log_rate(a, j)));
        }
        for (Index j = 0; j < k; ++j) {
            undo[a * k + j] = std::exp(std::min(most_undone, top - widened(log_rate(a, j))));
        }
    }
    Buffer<double> sums(k * k + k); // The echoes, then the counts that they are a mean over.
    sum_chunks(graph.size, graph.threads, sums.size(), sums.data(),
               [&](Index begin, Index end, double* part) {
                   for (Index u = begin; u < end; ++u) {
                       for (Index a = 0; a < k && graph.degree(u) > 0; ++a) {
                           double total = 0;
                           for (Index j = 0; j < k; ++j) {
                               total += widened(member(u, j)) * undo[a * k + j];
                           }
                           const double count = widened(counts(u, a));
                           const double share = count / total;
                           for (Index j = 0; j < k; ++j) {
                               part[a * k + j] += widened(member(u, j)) * (count - share * undo[a * k + j]);
                           }
                           part[k * k + a] += count;
                       }
                   }
               });
    for (Index aj = 0; aj < k * k; ++aj) {
        sums[aj] /= sums[k * k + aj / k] + least_count;
    }
    return sums;
}

/// Takes the echoes out of each vertex's counts.
inline void discount_echoes(const Graph& graph, double to_counts, const BlockRates& rates,
                            BlockBeliefs& beliefs) {
    const Index k = beliefs.k;
    const auto discount = [&](BlockTable& counts, const Buffer<double>& degree,
                              const Buffer<double>& echoes) {
        for_each_index(graph.size, graph.threads, [&](Index v) {
            for (Index j = 0; j < k; ++j) {
                double echo = 0;
                for (Index a = 0; a < k; ++a) {
                    echo += widened(beliefs.member(v, a)) * echoes[a * k + j];
                }
                counts(v, j) =
                    std::max(0.0F, counts(v, j) - static_cast<float>(echo * degree[v] * to_counts));
            }
        });
    };
    const Buffer<double> from_heads = block_echoes(graph, k, beliefs.member, beliefs.in, rates.log_from());
    const Buffer<double> from_tails = block_echoes(graph, k, beliefs.member, beliefs.out, rates.log_to());
    discount(beliefs.out, graph.degrees->out, from_heads);
    discount(beliefs.in, graph.degrees->in, from_tails);
}

} // namespace simpleherm::detail
