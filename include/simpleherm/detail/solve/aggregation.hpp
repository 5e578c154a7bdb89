#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/graph/disjoint_sets.hpp>
#include <simpleherm/detail/graph/undirected.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

// Real graphs are made of communities that are tightly knit within and loosely joined to each other: sites,
// genres, districts. This file finds small aggregates, and contracts each to one vertex. Every choice is made
// from the state before its pass, so the aggregates do not depend on the threads.

namespace simpleherm::detail {

/// Some aggregates of vertices. An aggregate may be empty.
struct Aggregates {
    Buffer<int> of;      ///< Each vertex's.
    Buffer<Index> start; ///< Aggregate g is members[start[g]] up to members[start[g + 1]].
    Buffer<int> members;

    [[nodiscard]] Index count() const { return start.size() - 1; }
};

/// Calls `work(begin, end, scratch)` on ranges of [0, size). Each thread has its own scratch from `make()`.
template <class Make, class Work>
void for_ranges_with_scratch(Index size, Index range, int threads, const Make& make, const Work& work) {
    std::atomic<Index> next{0};
    parallel_for(threads, threads, [&](Index) {
        auto scratch = make();
        for (Index begin = 0; (begin = next.fetch_add(range, std::memory_order_relaxed)) < size;) {
            work(begin, std::min(size, begin + range), scratch);
        }
    });
}

/// Each vertex joins its strongest neighbour: by weight, over the root of that one's degree. Vertices without
/// edges all join each other. So the aggregates are at most half as many, and one more. Returns their count.
inline int join_strongest(const UndirectedGraph& graph, int threads, Buffer<int>& aggregate) {
    constexpr double tie_breaker = 1e-3; // Without it, a lattice would be joined into whole rows.
    const auto size = static_cast<int>(graph.size());
    Buffer<double> appeal(size);
    for_each_index(size, threads, [&](Index v) {
        appeal[v] = (1 + tie_breaker * Random(0, v).uniform()) / std::sqrt(std::max(graph.degree[v], tiny));
    });
    DisjointSets sets(size + 1, threads);

    graph.weight.visit([&](auto weight) {
        for_each_task(graph.start, threads, [&](Index begin, Index end) {
            Buffer<int> choice(end - begin); // The joins come later, so that their cache misses overlap.
            for (Index u = begin; u < end; ++u) {
                int strongest = size;
                std::uint64_t most = 0; // Integers are compared without a branch.
                for (Index at = graph.start[u], stop = graph.end(u); at < stop; ++at) {
                    const int v = graph.other[at];
                    const std::uint64_t strength = bits_of(widened(weight[at]) * appeal[v]);
                    strongest += (v - strongest) & -static_cast<int>(strength > most);
                    most = std::max(most, strength);
                }
                choice[u - begin] = strongest;
            }
            for (Index u = begin; u < end; ++u) {
                sets.join(static_cast<int>(u), choice[u - begin]);
            }
        });
    });
    const Buffer<Index> roots_before =
        prefix_sums(size, threads, [&](Index v) { return sets.is_root(v) ? 1 : 0; });
    aggregate = Buffer<int>(size);
    for_each_index(size, threads, [&](Index v) {
        aggregate[v] = static_cast<int>(roots_before[sets.find(static_cast<int>(v))]);
    });
    return static_cast<int>(roots_before[size]);
}

/// Moves each vertex once, to the aggregate that holds most of its weight.
inline Buffer<int> follow_weight(const UndirectedGraph& graph, const Buffer<int>& aggregate, int count,
                                 int threads) {
    constexpr Index range = 512;
    Buffer<int> moved(graph.size());
    graph.weight.visit([&](auto weight) {
        const auto make = [&] { return Buffer<double>(count, 0.0); };
        for_ranges_with_scratch(
            graph.size(), range, threads, make, [&](Index begin, Index end, Buffer<double>& held_by) {
                for (Index u = begin; u < end; ++u) {
                    const Index first = graph.start[u];
                    const Index stop = graph.end(u);
                    int best = aggregate[u];
                    double own = 0;
                    for (Index at = first; at < stop; ++at) {
                        own += widened(weight[at]) * static_cast<double>(aggregate[graph.other[at]] == best);
                    }
                    moved[u] = best;
                    if (2 * own >= graph.degree[u]) {
                        continue;
                    }
                    for (Index at = first; at < stop; ++at) {
                        held_by[aggregate[graph.other[at]]] += widened(weight[at]);
                    }
                    std::uint64_t most = bits_of(held_by[best]);
                    for (Index at = first; at < stop; ++at) {
                        const int g = aggregate[graph.other[at]];
                        const std::uint64_t held = bits_of(std::exchange(held_by[g], 0));
                        best += (g - best) & -static_cast<int>(held > most);
                        most = std::max(most, held);
                    }
                    moved[u] = best;
                }
            });
    });
    return moved;
}

inline Aggregates find_aggregates(const UndirectedGraph& graph, int threads) {
    Aggregates aggregates;
    const int count = join_strongest(graph, threads, aggregates.of);

    aggregates.of = follow_weight(graph, aggregates.of, count, threads);
    aggregates.members = Buffer<int>(graph.size());
    const auto list = [&](Index range, int ranges, const auto& put) {
        for (Index v = scaled(graph.size(), range, ranges), end = scaled(graph.size(), range + 1, ranges);
             v < end; ++v) {
            put(aggregates.of[v], static_cast<int>(v));
        }
    };
    aggregates.start = sort_into_buckets(
        count, threads, list, [](Index) {},
        [members = aggregates.members.data()](Index at, int v) { members[at] = v; });
    return aggregates;
}

/// The graph of the aggregates, in which each pair is listed once at each end.
inline UndirectedGraph contract(const UndirectedGraph& graph, const Aggregates& aggregates, int threads) {
    constexpr Index range = 128;
    constexpr Index ahead = 8;
    const Index count = aggregates.count();
    struct Link {
        int other;
        double weight;
    };
    struct Scratch {
        Buffer<double> sum;
        Buffer<int> met;
    };
    std::vector<std::vector<Link>> links(static_cast<std::size_t>((count + range - 1) / range));
    UndirectedGraph coarse;
    Buffer<int>& length = coarse.length = Buffer<int>(count);
    coarse.degree = Buffer<double>(count);
    graph.weight.visit([&](auto weight) {
        const auto make = [&] { return Scratch{Buffer<double>(count, 0.0), Buffer<int>(count + 1)}; };
        for_ranges_with_scratch(count, range, threads, make, [&](Index begin, Index end, Scratch& scratch) {
            std::vector<Link> own;
            double* sum = scratch.sum.data();
            int* met = scratch.met.data();
            for (Index g = begin; g < end; ++g) {
                int found = 0;
                for (Index i = aggregates.start[g]; i < aggregates.start[g + 1]; ++i) {
                    const int u = aggregates.members[i];
                    const Index last =
                        aggregates.members.size() - 1; // Members' rows lie all over the arrays.
                    prefetch(&graph.start[aggregates.members[std::min(i + 2 * ahead, last)]]);
                    prefetch(&graph.length[aggregates.members[std::min(i + 2 * ahead, last)]]);
                    prefetch(graph.other.data() + graph.start[aggregates.members[std::min(i + ahead, last)]]);
                    for (Index at = graph.start[u], stop = graph.end(u); at < stop; ++at) {
                        const int h = met[found] = aggregates.of[graph.other[at]];
                        found += static_cast<int>(h != g) & static_cast<int>(bits_of(sum[h]) == 0);
                        sum[h] += widened(weight[at]);
                    }
                }
                double degree = sum[g] = 0;
                for (int i = 0; i < found; ++i) {
                    own.push_back({met[i], sum[met[i]]});
                    degree += std::exchange(sum[met[i]], 0);
                }
                length[g] = found;
                coarse.degree[g] = degree;
            }
            links.data()[begin / range] = std::move(own);
        });
    });
    coarse.start = prefix_sums(count, threads, [&](Index g) { return length[g]; });
    coarse.other = Buffer<int>(coarse.start[count]);
    using Kind = EntryWeights::Kind;
    coarse.weight = {graph.weight.kind() == Kind::doubles ? Kind::doubles : Kind::floats, coarse.entries()};
    parallel_for(static_cast<Index>(links.size()), threads, [&](Index block) {
        Index at = coarse.start[block * range];
        for (const Link& link : links.data()[block]) {
            coarse.other[at] = link.other;
            coarse.weight.set(at++, link.weight);
        }
    });
    return coarse;
}

} // namespace simpleherm::detail
