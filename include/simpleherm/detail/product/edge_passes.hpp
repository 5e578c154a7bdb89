#pragma once

#include <simpleherm/detail/product/product.hpp>

#include <cstdint>

// The passes over the edges that are no products, each by the quickest way that the layout offers.

namespace simpleherm::detail {

/// Calls `visit(one end, other end, weight)` for each edge, on several threads at once.
template <class Visit> void for_edges_together(const Graph& graph, const Visit& visit) {
    const Tiles* tiles = Layout::of<Tiles>(graph);
    if (tiles == nullptr || graph.masked) {
        return for_row_ranges(graph, [&](int first, int end) {
            for (int u = first; u < end; ++u) {
                graph.for_row(u, [&](int v, double w) { visit(u, v, w); });
            }
        });
    }
    parallel_for(tiles->blocks(), graph.threads, [&](Index block) {
        const auto first_row = static_cast<int>(tiles->first_of(block));
        for (Index other = 0; other < tiles->blocks(); ++other) {
            const auto first_other = static_cast<int>(tiles->first_of(other));
            const Tiles::Tile tile = tiles->tile(block, other);
            for (Index i = 0; i < tile.count; ++i) {
                visit(first_row + tile.entries[i].row, first_other + tile.entries[i].other, tile.weight(i));
            }
        }
    });
}

/// The degrees if every edge weighed 1.
inline Degrees edge_counts(const Graph& graph) {
    Degrees counts{Buffer<double>(graph.size), Buffer<double>(graph.size)};
    const auto set = [&](Index v, double out, double in) {
        counts.out[v] = graph.degree(v) > 0 ? out : 0;
        counts.in[v] = graph.degree(v) > 0 ? in : 0;
        return 0.0;
    };
    if (graph.uniform) {
        for_each_index(graph.size, graph.threads,
                       [&](Index v) { set(v, graph.degrees->out[v], graph.degrees->in[v]); });
    } else if (const Slices* slices = Layout::of<Slices>(graph)) {
        for_each_index(graph.size, graph.threads, [&](Index v) {
            const int out =
                graph.rows->incoming ? slices->length_of(v) - slices->stored_at(v) : slices->stored_at(v);
            set(v, out, slices->length_of(v) - out);
        });
    } else {
        using Count = Pack<std::uint64_t, 2>; // The width that other integer products have compiled already.
        Product<std::uint64_t, 2>{graph}(
            [](Index) {
                return Count{{1, 0}};
            },
            [&](Index v, Count out, Count in) {
                return set(v, static_cast<double>(out.at[0]), static_cast<double>(in.at[0]));
            });
    }
    return counts;
}

} // namespace simpleherm::detail
