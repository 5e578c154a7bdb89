#pragma once

#include <simpleherm/detail/base/parallel.hpp>

#include <algorithm>
#include <utility>

namespace simpleherm::detail {

/// A stable counting sort on several threads. Returns where each bucket starts, and then the end.
///
/// `list(range, ranges, put)` calls `put(bucket, item...)` for the items of one range of the input. It is
/// called twice: to count, and then to `store(place, item...)`. Between the two comes `allocate(total)`.
template <class List, class Allocate, class Store>
Buffer<Index> sort_into_buckets(Index buckets, int threads, const List& list, const Allocate& allocate,
                                const Store& store) {
    constexpr int most_ranges = 8; // Each has a cursor for every bucket.
    const int ranges = std::min(threads, most_ranges);
    Buffer<int> cursors(ranges * buckets);
    parallel_for(ranges, threads, [&](Index range) {
        int* count = cursors.data() + range * buckets;
        std::fill_n(count, buckets, 0);
        list(range, ranges, [count](Index bucket, auto...) { ++count[bucket]; });
    });
    Buffer<Index> start = prefix_sums(buckets, threads, [&](Index bucket) {
        int total = 0;
        for (Index at = bucket; at < cursors.size(); at += buckets) {
            total += std::exchange(cursors[at], total);
        }
        return total;
    });
    allocate(start[buckets]);
    parallel_for(ranges, threads, [&](Index range) {
        list(range, ranges,
             [store, first = start.data(), next = cursors.data() + range * buckets](
                 Index bucket, auto... item) { store(first[bucket] + next[bucket]++, item...); });
    });
    return start;
}

} // namespace simpleherm::detail
