#pragma once

#include <simpleherm/detail/graph/graph.hpp>

#include <algorithm>

namespace simpleherm::detail {

/// A graph without its directions, with each edge listed at both ends. A pair may be listed more than once.
struct UndirectedGraph {
    Buffer<Index> start; ///< Of each row. There may be gaps between rows.
    Buffer<int> length;
    Buffer<int> other;
    EntryWeights weight;
    Buffer<double> degree;

    [[nodiscard]] Index size() const { return degree.size(); }
    [[nodiscard]] Index end(Index v) const { return start[v] + length[v]; }
    [[nodiscard]] Index entries() const { return other.size(); }
    [[nodiscard]] Index work() const { return entries() + work_per_vertex * size(); }
};

/// Calls `work(begin, end)` on ranges of rows that have about equal work, given where each row starts.
inline void for_each_task(const Buffer<Index>& start, int threads, FunctionRef<void(Index, Index)> work) {
    const Index size = start.size() - 1;
    const Index tasks = std::clamp<Index>(start[size] / chunk_size, 1, most_tasks);
    const auto first_of = [&](Index task) {
        return task == tasks
                   ? size
                   : std::lower_bound(start.begin(), start.end(), scaled(start[size], task, tasks)) -
                         start.begin();
    };
    parallel_for(tasks, threads, [&](Index task) { work(first_of(task), first_of(task + 1)); });
}

} // namespace simpleherm::detail
