#pragma once

#include <simpleherm/detail/graph/product.hpp>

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

/// Finds the leaves without lists of neighbours. Each vertex keeps the count of its entries, the sum
/// of their other ends, and the sum of those ends' hashes. If all ends are one vertex, the second
/// sum names it and the third confirms it.
inline void peel_leaves(const Graph& graph, HangingTrees& trees) {
    using Tally = Pack<std::uint64_t, 2>;
    constexpr unsigned count_bits = 28;
    constexpr std::uint64_t most_parallel_edges = 2;
    const auto tally_of = [=](Index v) {
        const auto id = static_cast<std::uint64_t>(v);
        return Tally{{1 + (id << count_bits), mix(id + 1)}};
    };
    Buffer<Tally> tally(graph.size);
    Product<std::uint64_t, 2>{graph}(tally_of, [&](Index v, Tally out, Tally in) {
        tally[v] = out + in;
        return 0.0;
    });
    for (int next = 0; next < graph.size; ++next) {
        for (int v = next; trees.parent[v] < 0;) {
            const std::uint64_t count = tally[v].at[0] % (std::uint64_t{1} << count_bits);
            if (count == 0 || count > most_parallel_edges) {
                break;
            }
            const auto parent = static_cast<Index>((tally[v].at[0] >> count_bits) / count);
            if (count * tally_of(parent).at[1] != tally[v].at[1]) {
                break;
            }
            tally[parent] = tally[parent] + (0 - count) * tally_of(v);
            trees.core_edges -= static_cast<Index>(count);
            trees.order.push_back(v);
            v = trees.parent[v] = static_cast<int>(parent);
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
