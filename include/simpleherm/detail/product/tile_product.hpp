#pragma once

#include <simpleherm/detail/product/layout.hpp>
#include <simpleherm/detail/product/pack.hpp>

namespace simpleherm::detail {

/// What the next tile will read. A tile is too short for the processor to notice its streams in time.
struct Upcoming {
    Tiles::Tile tile;
    const char* x;
    Index x_bytes;
};

/// Adds one tile's share: `sums[row] += weight x[other]`, or the reverse if `Transposed`.
///
/// Neighbouring entries often share a row, and each addition would wait for the one before. So the
/// four quarters of the tile are walked side by side.
template <bool Transposed, class Weights, class Scalar, int Width>
SIMPLEHERM_FLATTEN void add_tile(const Tiles::Tile tile, [[maybe_unused]] const Weights weights,
                                 const Pack<Scalar, Width>* x, Pack<Scalar, Width>* sums,
                                 const Upcoming next) {
    const auto add = [&](Index i) {
        const Tiles::Entry entry = tile.entries[i];
        Pack<Scalar, Width>& sum = sums[Transposed ? entry.other : entry.row];
        const Pack<Scalar, Width> value = x[Transposed ? entry.row : entry.other];
        if constexpr (!are_unit<Weights>) {
            sum = sum + as_factor<Scalar>(widened(weights[tile.first + i])) * value;
        } else {
            sum = sum + value;
        }
    };
    const Index quarter = Width <= 2 ? tile.count / 4 : 0; // Wide sums hide the wait by themselves.
    // Each turn fetches an equal share of what comes next.
    const Index turns = std::max<Index>(quarter, 1);
    constexpr Index fraction = 16; // Of an entry, in the stride.
    const Index entry_stride = scaled(next.tile.count, fraction, turns);
    const Index x_stride = std::min<Index>(next.x_bytes / turns, cache_line);
    for (Index i = 0; i < quarter; ++i) {
        const auto ahead =
            static_cast<Index>(static_cast<std::uint64_t>(std::int64_t{i} * entry_stride) / fraction);
        prefetch(next.tile.entries + ahead);
        prefetch(next.x + i * x_stride);
        if constexpr (!are_unit<Weights>) {
            prefetch(weights + next.tile.first + ahead);
        }
        add(i);
        add(i + quarter);
        add(i + 2 * quarter);
        add(i + 3 * quarter);
    }
    for (Index i = 4 * quarter; i < tile.count; ++i) {
        add(i);
    }
}

/// How many blocks one task takes together. Each task reads all of x, so where x outgrows the cache a
/// group of blocks saves traffic. It changes no block's order of summing.
inline Index blocks_per_task(const Tiles& tiles, Index value_bytes, int threads) {
    constexpr Index cached_bytes = Index{3}
                                   << 20U; // A core's share of the last cache, which the sums must fit.
    constexpr Index tasks_per_thread = 8;  // To even the loads.
    const Index stretch_bytes = tiles.first_of(1) * value_bytes;
    if (stretch_bytes <= cached_bytes / tiles.blocks()) {
        return 1;
    }
    return std::max<Index>(
        1, std::min(cached_bytes / stretch_bytes / 2 + 1, tiles.blocks() / (tasks_per_thread * threads)));
}

/// Sums the rows and the columns of tiles of the blocks from `first` to `end`.
template <class Weights, class Value>
void add_blocks(const Tiles& tiles, Weights weights, Index first, Index end, const Value* x, Value* gathered,
                Value* scattered) {
    for (Index other = 0; other < tiles.blocks(); ++other) {
        const Value* stretch = x + tiles.first_of(other);
        const Index after = std::min(other + 1, tiles.blocks() - 1);
        const auto* next_x = reinterpret_cast<const char*>(x + tiles.first_of(after));
        const Index share =
            (tiles.first_of(after + 1) - tiles.first_of(after)) * Index{sizeof(Value)} / (2 * (end - first));
        for (Index block = first; block < end; ++block, next_x += 2 * share) {
            const Upcoming row{tiles.tile(block, other), next_x, share};
            const Upcoming next_column{block + 1 < end ? tiles.tile(other, block + 1)
                                                       : tiles.tile(after, first),
                                       next_x + share, share};
            const Index begin = tiles.first_of(block);
            add_tile<true>(tiles.tile(other, block), weights, stretch, scattered + begin, row);
            add_tile<false>(row.tile, weights, stretch, gathered + begin, next_column);
        }
    }
}

/// The product on tiles. Each block sums its row and its column of tiles, always in the same order.
template <class Value>
double multiply_tiles(const Graph& graph, const Tiles& tiles, const Value* x, Value* gathered,
                      Value* scattered, SumsReceiver<Value> receive) {
    const Index group = blocks_per_task(tiles, sizeof(Value), graph.threads);
    Buffer<double> results(tiles.blocks());
    parallel_for((tiles.blocks() - 1) / group + 1, graph.threads, [&](Index task) {
        const Index first = task * group;
        const Index end = std::min(first + group, tiles.blocks());
        std::fill(gathered + tiles.first_of(first), gathered + tiles.first_of(end), Value{});
        std::fill(scattered + tiles.first_of(first), scattered + tiles.first_of(end), Value{});
        const auto add = [&](auto weights) {
            add_blocks(tiles, weights, first, end, x, gathered, scattered);
        };
        if constexpr (std::is_integral_v<std::remove_extent_t<decltype(Value::at)>>) { // It counts edges.
            add(UnitWeights{});
        } else {
            tiles.weights().visit(add);
        }
        for (Index block = first; block < end; ++block) {
            results[block] = receive(tiles.first_of(block), tiles.first_of(block + 1), gathered, scattered);
        }
    });
    double total = 0;
    for (const double result : results) {
        total += result;
    }
    return total;
}

} // namespace simpleherm::detail
