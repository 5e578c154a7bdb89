#pragma once

#include <simpleherm/detail/product/slices.hpp>
#include <simpleherm/detail/product/tiles.hpp>

// The one rule that chooses how the edges are laid out for products.

namespace simpleherm::detail {

enum class Layout {
    in_place, ///< The caller's own rows, with no copy.
    slices,   ///< For vectors that fit the cache.
    tiles,    ///< For larger ones.
};

inline Layout layout_for(const Rows& rows, bool may_copy) {
    constexpr Index least_entries = 1024; // Fewer are quicker to solve than to copy.
    // Long rows are about as quick as they stand, and a dense graph takes too few products to repay a copy.
    constexpr Index long_row = 200;
    constexpr Index least_dense_entries = 300'000;
    // Beyond these, gathers miss the last-level cache, and storing each edge twice costs more than it saves.
    constexpr int most_sliced_vertices = 400'000;
    constexpr Index most_sliced_entries = 4'000'000;
    const Index entries = rows.entries();
    if (!may_copy || entries < least_entries ||
        (entries >= least_dense_entries && entries / long_row >= rows.size())) {
        return Layout::in_place;
    }
    return rows.size() <= most_sliced_vertices && entries <= most_sliced_entries ? Layout::slices
           : Tiles::are_filled_by(rows)                                          ? Layout::tiles
                                                                                 : Layout::in_place;
}

} // namespace simpleherm::detail
