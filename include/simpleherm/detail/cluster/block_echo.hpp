#pragma once

#include <simpleherm/detail/graph/graph.hpp>

#include <cmath>

namespace simpleherm::detail {

/// Added to counts, so that a pair of blocks with no edge has a small rate and not 0 / 0.
inline constexpr double least_count = 1e-9;

/// Undoing a rate further below the top one than this, in logarithms, would only magnify rounding.
inline constexpr double most_undone = 2;

/// The cavity correction of belief propagation, averaged over each block.
///
/// How much of a neighbour's belief is only the echo of one's own: entry (a, j) is the probability of
/// block j that the average neighbour of a vertex in block a would lose if their edge were cut.
///
/// `member(u, j)` is a belief, `counts(u, a)` the edges that u has with block a in one direction, and
/// `log_rate(a, j)` the log of the rate of such edges.
template <class Member, class Counts, class LogRate>
Buffer<double> block_echoes(const Graph& graph, Index k, const Member& member, const Counts& counts,
                            const LogRate& log_rate) {
    Buffer<double> undo(k * k);
    for (Index a = 0; a < k; ++a) {
        double top = log_rate(a, 0);
        for (Index j = 1; j < k; ++j) {
            top = std::max<double>(top, log_rate(a, j));
        }
        for (Index j = 0; j < k; ++j) {
            undo[a * k + j] = std::exp(std::min(most_undone, top - log_rate(a, j)));
        }
    }
    Buffer<double> sums(k * k + k); // The echoes, then the counts that they are a mean over.
    sum_chunks(graph.size, graph.threads, sums.size(), sums.data(),
               [&](Index begin, Index end, double* part) {
                   for (Index u = begin; u < end; ++u) {
                       for (Index a = 0; a < k && graph.degree(u) > 0; ++a) {
                           double total = 0;
                           for (Index j = 0; j < k; ++j) {
                               total += member(u, j) * undo[a * k + j];
                           }
                           const double count = counts(u, a);
                           const double share = count / total;
                           for (Index j = 0; j < k; ++j) {
                               part[a * k + j] += member(u, j) * (count - share * undo[a * k + j]);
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

} // namespace simpleherm::detail
