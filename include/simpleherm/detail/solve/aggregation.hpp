#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/graph/disjoint_sets.hpp>
#include <simpleherm/detail/graph/undirected.hpp>
#include <simpleherm/detail/product/pack.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

// Real graphs are made of groups that are tightly knit within and loosely joined to each other: sites,
// genres, districts. This file finds small groups, and contracts each to one vertex. Every choice is made
// from the state before its pass, so the groups do not depend on the threads.

namespace simpleherm::detail {

/// Some groups of vertices. A group may be empty.
struct Groups {
    Buffer<int> of;      ///< Each vertex's.
    Buffer<Index> start; ///< Group g is members[start[g]] up to members[start[g + 1]].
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

/// A few random vectors, averaged over neighbours a few times. Within a tightly knit group they soon agree,
/// and across a bridge they do not (the algebraic distance of Chen and Safro, SIAM J. Sci. Comput. 33, 2011).
inline Buffer<Pack<float, 4>> smoothed_noise(const UndirectedGraph& graph, int threads) {
    using Noise = Pack<float, 4>;
    constexpr int sweeps = 4;       // They halve the steps on communities. More cost what they save.
    constexpr float damping = 0.8F; // Without it, a lattice's two colours would swap for ever.
    Buffer<Noise> x(graph.size());
    Buffer<Noise> next(graph.size());
    for_each_index(graph.size(), threads, [&](Index v) {
        std::uint64_t bits = mix(static_cast<std::uint64_t>(v) + 1);
        for (float& value : x[v].at) {
            value =
                static_cast<float>(static_cast<std::int16_t>(std::exchange(bits, bits >> 16U))) * 0x1p-15F;
        }
    });
    for (int sweep = 0; sweep < sweeps; ++sweep, std::swap(x, next)) {
        graph.weight.visit([&](auto weight) {
            for_each_task(graph.start, threads, [&](Index begin, Index end) {
                for (Index u = begin; u < end; ++u) {
                    const double share = damping / std::max(graph.degree[u], tiny);
                    Noise sum = (1 - damping) * x[u];
                    for (Index at = graph.start[u], stop = graph.end(u); at < stop; ++at) {
                        sum = sum + static_cast<float>(share * weight[at]) * x[graph.other[at]];
                    }
                    next[u] = sum;
                }
            });
        });
    }
    return x;
}

/// Each vertex joins its strongest neighbour: by weight, over their squared distance and the root of that
/// one's degree. Vertices without edges all join each other. So the groups are at most half as many, and one
/// more. Returns their count.
inline int join_strongest(const UndirectedGraph& graph, int threads, Buffer<int>& group) {
    constexpr double least_distance = 1e-4; // Any closer is as good as one group.
    constexpr Index least_knit =
        8; // In entries a vertex. Thinner graphs, such as lattices, hold no tight groups.
    constexpr double tie_breaker = 1e-3; // Without it, a lattice would be joined into whole rows.
    const auto size = static_cast<int>(graph.size());
    const bool is_knit = graph.entries() >= least_knit * size;
    const Buffer<Pack<float, 4>> noise = is_knit ? smoothed_noise(graph, threads) : Buffer<Pack<float, 4>>();
    const auto closeness = [&](Index u, Index v) {
        const Pack<float, 4> gap = (noise[u] - noise[v]) * (noise[u] - noise[v]);
        return 1 / (least_distance + ((gap.at[0] + gap.at[2]) + (gap.at[1] + gap.at[3])));
    };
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
                    const std::uint64_t strength =
                        bits_of(weight[at] * appeal[v] * (is_knit ? closeness(u, v) : 1));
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
    group = Buffer<int>(size);
    for_each_index(size, threads, [&](Index v) {
        group[v] = static_cast<int>(roots_before[sets.find(static_cast<int>(v))]);
    });
    return static_cast<int>(roots_before[size]);
}

/// Moves each vertex once, to the group that holds most of its weight.
inline Buffer<int> follow_weight(const UndirectedGraph& graph, const Buffer<int>& group, int count,
                                 int threads) {
    constexpr Index range = 512;
    Buffer<int> moved(graph.size());
    graph.weight.visit([&](auto weight) {
        const auto make = [&] { return Buffer<double>(count, 0.0); };
        for_ranges_with_scratch(
            graph.size(), range, threads, make, [&](Index begin, Index end, Buffer<double>& pull) {
                for (Index u = begin; u < end; ++u) {
                    const Index first = graph.start[u];
                    const Index stop = graph.end(u);
                    int best = group[u];
                    double own = 0;
                    for (Index at = first; at < stop; ++at) {
                        own += weight[at] * static_cast<double>(group[graph.other[at]] == best);
                    }
                    moved[u] = best;
                    if (2 * own >= graph.degree[u]) {
                        continue;
                    }
                    for (Index at = first; at < stop; ++at) {
                        pull[group[graph.other[at]]] += weight[at];
                    }
                    std::uint64_t most = bits_of(pull[best]);
                    for (Index at = first; at < stop; ++at) {
                        const int g = group[graph.other[at]];
                        const std::uint64_t held = bits_of(std::exchange(pull[g], 0));
                        best += (g - best) & -static_cast<int>(held > most);
                        most = std::max(most, held);
                    }
                    moved[u] = best;
                }
            });
    });
    return moved;
}

inline Groups aggregate(const UndirectedGraph& graph, int threads) {
    Groups groups;
    const int count = join_strongest(graph, threads, groups.of);

    groups.of = follow_weight(graph, groups.of, count, threads);
    groups.members = Buffer<int>(graph.size());
    const auto list = [&](Index range, int ranges, const auto& put) {
        for (Index v = scaled(graph.size(), range, ranges), end = scaled(graph.size(), range + 1, ranges);
             v < end; ++v) {
            put(groups.of[v], static_cast<int>(v));
        }
    };
    groups.start = sort_into_buckets(
        count, threads, list, [](Index) {},
        [members = groups.members.data()](Index at, int v) { members[at] = v; });
    return groups;
}

/// The graph of the groups, in which each pair is listed once at each end.
inline UndirectedGraph contract(const UndirectedGraph& graph, const Groups& groups, int threads) {
    constexpr Index range = 128;
    constexpr Index ahead = 8;
    const Index count = groups.count();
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
                for (Index i = groups.start[g]; i < groups.start[g + 1]; ++i) {
                    const int u = groups.members[i];
                    const Index last = groups.members.size() - 1; // Members' rows lie all over the arrays.
                    prefetch(&graph.start[groups.members[std::min(i + 2 * ahead, last)]]);
                    prefetch(&graph.length[groups.members[std::min(i + 2 * ahead, last)]]);
                    prefetch(graph.other.data() + graph.start[groups.members[std::min(i + ahead, last)]]);
                    for (Index at = graph.start[u], stop = graph.end(u); at < stop; ++at) {
                        const int h = met[found] = groups.of[graph.other[at]];
                        found += static_cast<int>(h != g) & static_cast<int>(bits_of(sum[h]) == 0);
                        sum[h] += weight[at];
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
