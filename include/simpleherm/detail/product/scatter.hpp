#pragma once

#include <simpleherm/detail/graph/graph.hpp>

#include <algorithm>

// A pass over the caller's own rows adds into the far end of each entry. Threads cannot share those sums, so
// each range of rows scatters into a vector of its own, and the vectors are added in a fixed order.

namespace simpleherm::detail {

/// Each range that scatters needs a vector of its own, so a range must have many edges per vertex.
inline int scatter_ranges(const Graph& graph) {
    const Index entries = graph.rows->entries();
    const int size = graph.size;
    constexpr Index least_entries = 24'000; // Below it, a second vector costs more than a thread gains.
    constexpr Index least_per_vertex = 16;
    if (entries < least_entries || entries < size) {
        return 1;
    }
    int ranges = 2;
    while (ranges < most_threads && entries / (2 * ranges * least_per_vertex) >= size) {
        ranges *= 2;
    }
    return ranges;
}

/// How many ranges make one round when each needs `bytes` of its own. Each round ends in a wait, so small
/// ones all go at once, even on few threads.
inline int workers_for(const Graph& graph, Index bytes) {
    constexpr Index least_workers = 4;
    constexpr Index cached_bytes = Index{2} << 20U;
    constexpr Index spare_bytes = Index{64} << 20U; // About a last-level cache.
    bytes = std::max<Index>(bytes, 1);
    const Index affordable = std::max(least_workers, spare_bytes / bytes);
    return static_cast<int>(std::min<Index>(
        scatter_ranges(graph), std::max(cached_bytes / bytes, std::min<Index>(graph.threads, affordable))));
}

/// Runs `work(slot, first row, end row)` on every range, `workers` ranges at a time. After each round,
/// `merge(workers used, is first)` must fold the workers, in order, into the total.
inline void for_scatter_ranges(const Graph& graph, int workers, FunctionRef<void(int, int, int)> work,
                               FunctionRef<void(int, bool)> merge) {
    const int ranges = scatter_ranges(graph);
    for (int first = 0; first < ranges; first += workers) {
        const int used = std::min(workers, ranges - first);
        parallel_for(used, graph.threads, [&](Index slot) {
            work(static_cast<int>(slot), range_start(*graph.rows, ranges, first + slot),
                 range_start(*graph.rows, ranges, first + slot + 1));
        });
        merge(used, first == 0);
    }
}

} // namespace simpleherm::detail
