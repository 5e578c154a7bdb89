#pragma once

#include <simpleherm/detail/graph/entry_scan.hpp>
#include <simpleherm/detail/product/layout.hpp>
#include <simpleherm/detail/product/scatter.hpp>

#include <algorithm>
#include <optional>
#include <utility>

// The pass that checks the entries also counts what the chosen layout must know, and the pass that copies
// them sums the degrees of their far ends. So a copy costs one more pass, and not two.

namespace simpleherm::detail {

/// Each range adds the far ends' degrees into a vector of its own.
inline EntryStatistics scan_in_place(const Graph& graph, Degrees& degrees) {
    const Index size = graph.size;
    double* own = (graph.rows->incoming ? degrees.in : degrees.out).data();
    double* total = (graph.rows->incoming ? degrees.out : degrees.in).data();
    const int workers = workers_for(graph, size * Index{sizeof(double)});
    Buffer<double> scattered(workers * size);
    Buffer<EntryStatistics> parts(workers);
    EntryStatistics seen;
    for_scatter_ranges(
        graph, workers,
        [&](int slot, int first, int end) {
            std::fill_n(scattered.data() + slot * size, size, 0.0);
            double* sums = scattered.data() + slot * size;
            const Index ahead = look_ahead(size * Index{sizeof(double)});
            const Index last_ahead = ahead > 0 ? graph.rows->start[end] - ahead : 0;
            parts[slot] =
                scan_rows(*graph.rows, first, end, own, [=, other = graph.rows->other](Index at, double w) {
                    if (at < last_ahead && other[at + ahead] >= 0 && other[at + ahead] < size) {
                        prefetch(sums + other[at + ahead]);
                    }
                    sums[other[at]] += w;
                });
        },
        [&](int used, bool is_first) {
            std::for_each_n(parts.data(), used, [&](const EntryStatistics& part) { seen.add(part); });
            for_each_index(size, graph.threads, [&](Index v) {
                double sum = is_first ? 0 : total[v];
                for (int slot = 0; slot < used; ++slot) {
                    sum += scattered[slot * size + v];
                }
                total[v] = sum;
            });
        });
    return seen;
}

/// Counts, for each range of rows, the edges that name each vertex. The far ends' degrees are left for
/// `finish`.
class SliceScan {
public:
    explicit SliceScan(const Graph& graph)
        : size_(graph.size), ranges_(std::min(scatter_ranges(graph), most_ranges)), lengths_(size_),
          cursors_(ranges_ * size_) {}

    EntryStatistics scan(const Graph& graph, Degrees& degrees) {
        const Rows& rows = *graph.rows;
        Buffer<EntryStatistics> parts(ranges_);
        parallel_for(ranges_, graph.threads, [&](Index range) {
            Slices::Cursor* cursors = &cursors_[range * size_];
            std::fill_n(cursors, size_, Slices::Cursor{});
            const int first = range_start(rows, ranges_, range);
            const int end = range_start(rows, ranges_, range + 1);
            parts[range] =
                scan_rows(rows, first, end, (rows.incoming ? degrees.in : degrees.out).data(),
                          [cursors, other = rows.other](Index at, double) { ++cursors[other[at]].next; });
            const bool are_all_edges = parts[range].diagonal + parts[range].zeros == 0;
            for (int u = first; u < end; ++u) {
                lengths_[u] = static_cast<int>(rows.start[u + 1] - rows.start[u]);
                for (Index at = rows.start[u]; !are_all_edges && at < rows.start[u + 1]; ++at) {
                    lengths_[u] -= rows.other[at] == u || !is_nonzero(rows.weight[at]) ? 1 : 0;
                }
            }
        });
        EntryStatistics seen;
        std::for_each(parts.begin(), parts.end(), [&](const EntryStatistics& part) { seen.add(part); });
        return seen;
    }

    /// Copies the edges, and sums the far ends' degrees.
    Slices finish(const Graph& graph, const EntryStatistics& seen, Degrees& degrees) {
        const Rows& rows = *graph.rows;
        Slices slices(std::move(lengths_), cursors_, graph.threads);
        slices.allocate(graph.weight_kind(), graph.threads);
        Buffer<double> sums(graph.uniform ? 0 : ranges_ * size_);
        parallel_for(ranges_, graph.threads, [&](Index range) {
            double* own = graph.uniform ? nullptr : &sums[range * size_];
            std::fill_n(own, graph.uniform ? 0 : size_, 0.0);
            slices.fill(rows, range_start(rows, ranges_, range), range_start(rows, ranges_, range + 1),
                        &cursors_[range * size_], own);
        });
        for_each_index(
            size_, graph.threads, [&, total = (rows.incoming ? degrees.out : degrees.in).data()](Index v) {
                total[v] = graph.uniform ? (slices.length_of(v) - slices.stored_at(v)) * seen.heaviest : 0;
                for (Index at = v; at < sums.size(); at += size_) {
                    total[v] += sums[at];
                }
            });
        return slices;
    }

private:
    static constexpr int most_ranges = 8; ///< More would write into each other's cache lines at every entry.

    Index size_;
    int ranges_;
    Buffer<int> lengths_;
    Buffer<Slices::Cursor> cursors_;
};

/// Only counts the edges of each tile. The far ends' degrees are left for finish_tiles.
inline EntryStatistics scan_for_tiles(const Graph& graph, Degrees& degrees, Tiles& tiles) {
    double* own = (graph.rows->incoming ? degrees.in : degrees.out).data();
    Buffer<EntryStatistics> parts(tiles.blocks());
    parallel_for(tiles.blocks(), graph.threads, [&](Index block) {
        Buffer<Index> counts(tiles.blocks(), 0);
        parts[block] =
            scan_rows(*graph.rows, tiles.first_of(block), tiles.first_of(block + 1), own,
                      [count = counts.data(), other = graph.rows->other,
                       block_of = tiles.block_finder()](Index at, double) { ++count[block_of(other[at])]; });
        tiles.count(block, counts);
    });
    EntryStatistics seen;
    std::for_each(parts.begin(), parts.end(), [&](const EntryStatistics& part) { seen.add(part); });
    return seen;
}

/// Copies the edges, and sums the far ends' degrees down each column of tiles.
inline void finish_tiles(const Graph& graph, const EntryStatistics& seen, Degrees& degrees, Tiles& tiles) {
    const double common = graph.uniform ? seen.heaviest : 1;
    tiles.fill(*graph.rows, graph.weight_kind(), graph.threads);
    double* total = (graph.rows->incoming ? degrees.out : degrees.in).data();
    parallel_for(tiles.blocks(), graph.threads, [&](Index block) {
        double* sums = total + tiles.first_of(block);
        std::fill(sums, total + tiles.first_of(block + 1), 0.0);
        for (Index row = 0; row < tiles.blocks(); ++row) {
            const Tiles::Tile tile = tiles.tile(row, block);
            for (Index i = 0; i < tile.count; ++i) {
                sums[tile.entries[i].other] += tiles.weights()[tile.first + i] * common;
            }
        }
    });
}

/// Lays a graph out in two steps, between which its weights are settled.
class LayoutBuilder {
public:
    /// Checks the entries, and sums at least the degrees of the rows' own vertices.
    EntryStatistics scan(const Graph& graph, LayoutKind kind, Degrees& degrees) {
        slicing_.reset();
        tiles_.reset();
        switch (kind) {
        case LayoutKind::slices: return slicing_.emplace(graph).scan(graph, degrees);
        case LayoutKind::tiles: return scan_for_tiles(graph, degrees, tiles_.emplace(*graph.rows));
        default: return scan_in_place(graph, degrees);
        }
    }

    /// Makes any copy, and completes the degrees.
    Layout finish(const Graph& graph, const EntryStatistics& seen, Degrees& degrees) {
        if (slicing_) {
            return Layout(slicing_->finish(graph, seen, degrees));
        }
        if (tiles_) {
            finish_tiles(graph, seen, degrees, *tiles_);
            return Layout(std::move(*tiles_));
        }
        return {};
    }

private:
    std::optional<SliceScan> slicing_;
    std::optional<Tiles> tiles_;
};

} // namespace simpleherm::detail
