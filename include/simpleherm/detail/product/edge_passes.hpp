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
                visit(first_row + tile.entries[i].row, first_other + tile.entries[i].other,
                      tiles->weights()[tile.first + i]);
            }
        }
    });
}

} // namespace simpleherm::detail
