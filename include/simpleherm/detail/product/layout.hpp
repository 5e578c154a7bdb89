#pragma once

#include <simpleherm/detail/graph/graph.hpp>
#include <simpleherm/detail/product/slices.hpp>
#include <simpleherm/detail/product/tiles.hpp>

#include <utility>
#include <variant>

// How the edges lie in memory decides the speed of a pass over them, and never its result. There are three
// layouts: the caller's own rows, slices and tiles. The rest of the library reaches them only through
//
//   products             Product, NeighbourSums, TurnedSums and sum_flows;
//   visits of the edges  for_edges_together, connected_sets and undirected_part.

namespace simpleherm::detail {

enum class LayoutKind {
    in_place, ///< The caller's own rows, with no copy.
    slices,   ///< For vectors that fit the cache.
    tiles,    ///< For larger ones.
};

/// The one rule that chooses.
inline LayoutKind best_layout(const Rows& rows) {
    constexpr Index least_entries = 1024; // Fewer are quicker to solve than to copy.
    // Long rows are about as quick as they stand, and a dense graph takes too few products to repay a copy.
    constexpr Index long_row = 200;
    constexpr Index least_dense_entries = 300'000;
    // Beyond these, gathers miss the last-level cache, and storing each edge twice costs more than it saves.
    constexpr int most_sliced_vertices = 1'000'000;
    constexpr Index most_sliced_entries = 4'000'000;
    const Index entries = rows.entries();
    Index filled_rows = 0;
    for (Index u = 0; u < rows.size(); ++u) {
        filled_rows += rows.start[u + 1] > rows.start[u] ? 1 : 0;
    }
    if (entries < least_entries || (entries >= least_dense_entries && entries / long_row >= filled_rows)) {
        return LayoutKind::in_place;
    }
    if (rows.size() <= most_sliced_vertices && entries <= most_sliced_entries) {
        return LayoutKind::slices;
    }
    return Tiles::are_filled_by(rows) ? LayoutKind::tiles : LayoutKind::in_place;
}

/// A graph's copy of its edges, if it has one.
class Layout {
public:
    Layout() = default;
    template <class Copy> explicit Layout(Copy copy) : copy_(std::move(copy)) {}

    /// Null unless the graph's copy is of this kind.
    template <class Copy> static const Copy* of(const Graph& graph) {
        return std::get_if<Copy>(&graph.layout->copy_);
    }

private:
    std::variant<std::monostate, Slices, Tiles> copy_;
};

} // namespace simpleherm::detail
