#pragma once

#include <simpleherm/detail/graph/graph.hpp>

// One pass over the entries checks them, sums the degrees and learns whether weights matter.

namespace simpleherm::detail {

/// Throws unless the edge is a self-loop, which is ignored whatever it weighs, or is sound.
inline void check_edge(const Edge& edge, Index size) {
    if (edge.from < 0 || edge.from >= size || edge.to < 0 || edge.to >= size) {
        reject({"the edge ", edge.from, " -> ", edge.to, " {name|names} a vertex outside 0 to ", size - 1});
    }
    if (edge.from != edge.to && !is_weight(edge.weight)) {
        reject({"the edge ", edge.from, " -> ", edge.to, " has weight ", edge.weight,
                "; weights must be finite and not negative"});
    }
}

struct EntryStatistics {
    Index diagonal = 0;
    Index self_loops = 0;
    Index zeros = 0;
    double lightest = unbounded; ///< Of the positive weights.
    double heaviest = 0;
    std::uint64_t bits = 0; ///< Those that are set in any weight.
    bool sorted = true;     ///< Whether the other ends rise within each row, so that none is repeated.

    void add(const EntryStatistics& part) {
        diagonal += part.diagonal;
        self_loops += part.self_loops;
        zeros += part.zeros;
        lightest = std::min(lightest, part.lightest);
        heaviest = std::max(heaviest, part.heaviest);
        bits |= part.bits;
        sorted = sorted && part.sorted;
    }

    /// Whether a float holds every weight exactly.
    [[nodiscard]] bool fits_float() const {
        constexpr unsigned lost_bits =
            std::numeric_limits<double>::digits - std::numeric_limits<float>::digits;
        return bits % (std::uint64_t{1} << lost_bits) == 0 && lightest >= std::numeric_limits<float>::min();
    }
};

/// Takes note of an entry that is faulty, no edge, or a record weight. Returns whether it is an edge.
inline bool note_unusual(const Rows& rows, int u, Index at, EntryStatistics& seen) {
    const int v = rows.other[at];
    const double& w = rows.weight[at];
    check_edge(rows.edge(u, v, w), rows.size());
    if (v == u || !is_nonzero(w)) {
        ++(v == u ? seen.diagonal : seen.zeros);
        seen.self_loops += is_nonzero(w) ? 1 : 0;
        return false;
    }
    seen.lightest = std::min(seen.lightest, w);
    seen.heaviest = std::max(seen.heaviest, w);
    return true;
}

/// Checks some rows, sums their weights into `own`, and hands `take(entry, weight)` each edge.
template <class Take>
EntryStatistics scan_rows(const Rows& rows, Index first, Index end, double* own, const Take take) {
    EntryStatistics seen;
    std::int64_t falls = 0; // Negative once an other end has failed to rise.
    std::uint64_t all_bits = 0;
    const auto size = static_cast<unsigned>(rows.size());
    const int* other = rows.other;
    const double* weight = rows.weight;
    for (Index u = first; u < end; ++u) {
        double total = 0;
        std::int64_t previous = -1;
        for (Index at = rows.start[u], stop = rows.start[u + 1]; at < stop;) {
            // The usual entries run through a loop without calls, which keeps its numbers in registers.
            const std::uint64_t lightest = bits_of(seen.lightest);
            const std::uint64_t heaviest = bits_of(seen.heaviest);
            double sum = total;
            for (; at < stop; ++at) {
                const int v = other[at];
                const std::uint64_t bits = bits_of(weight[at]);
                if (bits < lightest || bits > heaviest || static_cast<unsigned>(v) >= size || v == u) {
                    break;
                }
                falls |= v - std::exchange(previous, v) - 1;
                all_bits |= bits;
                sum += weight[at];
                take(at, weight[at]);
            }
            total = sum;
            if (at < stop && !note_unusual(rows, static_cast<int>(u), at, seen)) {
                falls |= other[at] - std::exchange(previous, other[at]) - 1;
                ++at;
            }
        }
        own[u] = total;
    }
    seen.bits = all_bits;
    seen.sorted = falls >= 0;
    return seen;
}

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
        [&](int used, bool is_first, bool) {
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
        : size_(graph.size), ranges_(std::min(graph.scatter_ranges, most_ranges)), lengths_(size_),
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
    std::shared_ptr<Slices> finish(const Graph& graph, const EntryStatistics& seen, Degrees& degrees) {
        const Rows& rows = *graph.rows;
        auto slices = std::make_shared<Slices>(std::move(lengths_), cursors_, graph.threads);
        slices->allocate(!graph.uniform, seen.fits_float(), graph.threads);
        Buffer<double> sums(graph.uniform ? 0 : ranges_ * size_);
        parallel_for(ranges_, graph.threads, [&](Index range) {
            double* own = graph.uniform ? nullptr : &sums[range * size_];
            std::fill_n(own, graph.uniform ? 0 : size_, 0.0);
            slices->fill(rows, range_start(rows, ranges_, range), range_start(rows, ranges_, range + 1),
                         &cursors_[range * size_], own);
        });
        for_each_index(
            size_, graph.threads, [&, total = (rows.incoming ? degrees.out : degrees.in).data()](Index v) {
                total[v] = graph.uniform ? (slices->length_of(v) - slices->stored_at(v)) * seen.heaviest : 0;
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
    tiles.fill(*graph.rows, !graph.uniform, seen.fits_float(), graph.threads);
    double* total = (graph.rows->incoming ? degrees.out : degrees.in).data();
    parallel_for(tiles.blocks(), graph.threads, [&](Index block) {
        double* sums = total + tiles.first_of(block);
        std::fill(sums, total + tiles.first_of(block + 1), 0.0);
        for (Index row = 0; row < tiles.blocks(); ++row) {
            const Tiles::Tile tile = tiles.tile(row, block);
            for (Index i = 0; i < tile.count; ++i) {
                sums[tile.entries[i].other] += tile.weight(i) * common;
            }
        }
    });
}

} // namespace simpleherm::detail
