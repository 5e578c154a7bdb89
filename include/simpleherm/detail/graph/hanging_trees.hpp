#pragma once

#include <simpleherm/detail/product/neighbour_sums.hpp>

#include <cstdint>
#include <vector>

namespace simpleherm::detail {

/// What is left of a connected graph when leaves are removed until none remains, and how to put
/// them back. Of a tree, one vertex is left.
struct HangingTrees {
    std::vector<int> order; ///< The removed vertices, each before its parent.
    Buffer<int> parent;     ///< -1 in the core.
    Degrees link;           ///< A removed vertex's weight to and from its parent.
    Degrees core;           ///< Degrees within the core; 0 for removed vertices.
    Index core_edges = 0;
};

/// Finds leaves without lists of neighbours. Each vertex keeps a tally of its entries: their count, the sum
/// of their other ends, and the sum of those ends' hashes. If all ends are one vertex, the second number
/// names it and the third confirms it.
struct EntryTally {
    std::uint64_t count;
    std::uint64_t ends;
    std::uint64_t hashes;

    /// What one entry that leads to this vertex adds.
    static EntryTally of(std::int64_t id) {
        return {1, static_cast<std::uint64_t>(id), mix(static_cast<std::uint64_t>(id) + 1)};
    }

    /// The one neighbour of a leaf, or -1. A pair is joined by two entries at most.
    [[nodiscard]] std::int64_t only_neighbour() const {
        const auto other = static_cast<std::int64_t>(count == 2 ? ends / 2 : ends);
        return (count == 1 || count == 2) && count * of(other).hashes == hashes ? other : -1;
    }

    void remove(std::int64_t id, std::uint64_t entries) {
        count -= entries;
        ends -= entries * of(id).ends;
        hashes -= entries * of(id).hashes;
    }
};

inline void peel_leaves(const Graph& graph, HangingTrees& trees) {
    // An int leaves room for the count in the same word, so one product sums all three numbers.
    using Packed = Pack<std::uint64_t, 2>;
    constexpr unsigned count_bits = 28;
    const auto packed = [](Index v) {
        const EntryTally own = EntryTally::of(v);
        return Packed{{own.count + (own.ends << count_bits), own.hashes}};
    };
    Buffer<Packed> sums = NeighbourSums<std::uint64_t, 2>(graph).by_vertex(packed);
    for (int next = 0; next < graph.size; ++next) {
        for (int v = next; trees.parent[v] < 0;) {
            const EntryTally tally{sums[v].at[0] % (std::uint64_t{1} << count_bits),
                                   sums[v].at[0] >> count_bits, sums[v].at[1]};
            const auto parent = static_cast<int>(tally.only_neighbour());
            if (parent < 0) {
                break;
            }
            sums[parent] = sums[parent] + (0 - tally.count) * packed(v);
            trees.core_edges -= static_cast<Index>(tally.count);
            trees.order.push_back(v);
            v = trees.parent[v] = parent;
        }
    }
}

inline HangingTrees find_hanging_trees(const Graph& graph) {
    const int size = graph.size;
    HangingTrees trees{{}, Buffer<int>(size, -1), {}, {}, graph.edges};
    peel_leaves(graph, trees);
    if (trees.order.empty()) {
        trees.core = {graph.degrees->out.copy(), graph.degrees->in.copy()};
        return trees;
    }
    // The degrees are summed anew: subtracting a heavy leaf would wipe out the light edges beside it.
    trees.core = {Buffer<double>(size), Buffer<double>(size)};
    const auto in_core = [&](Index v) { return Real{{trees.parent[v] < 0 ? 1.0 : 0.0}}; };
    RealProduct{graph}(in_core, [&](Index v, Real out, Real in) {
        trees.core.out[v] = in_core(v).at[0] * out.at[0];
        trees.core.in[v] = in_core(v).at[0] * in.at[0];
        return 0.0;
    });
    trees.link = {Buffer<double>(size, 0.0), Buffer<double>(size, 0.0)};
    Buffer<double>& in_own_row = graph.rows->incoming ? trees.link.in : trees.link.out;
    Buffer<double>& in_parents_row = graph.rows->incoming ? trees.link.out : trees.link.in;
    Buffer<bool> touched(size, false);
    for (const int v : trees.order) {
        touched[v] = touched[trees.parent[v]] = true;
    }
    for_each_index(size, graph.threads, [&](Index u) {
        if (touched[u]) {
            graph.for_row(static_cast<int>(u), [&](int v, double w) {
                if (trees.parent[u] == v) {
                    in_own_row[u] += w;
                } else if (trees.parent[v] == u) {
                    in_parents_row[v] += w;
                }
            });
        }
    });
    return trees;
}

} // namespace simpleherm::detail
