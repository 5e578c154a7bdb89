#pragma once

#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/graph/entry_weights.hpp>
#include <simpleherm/detail/graph/rows.hpp>

#include <cstdint>

namespace simpleherm::detail {

/// A copy of the entries in square tiles: compressed sparse blocks (Buluc, Fineman, Frigo, Gilbert and
/// Leiserson, SPAA 2009).
///
/// Vertices are cut into blocks, and a tile lists the entries from one block to another. A block's row
/// of tiles gives its share of M x, and its column its share of M^T x. So each block is a task that
/// writes nothing of another's, the vectors that a tile reads fit the cache, and short rows cost no branch.
class Tiles {
public:
    /// An entry's row and other end, each counted from the start of its block.
    struct Entry {
        std::uint16_t row;
        std::uint16_t other;
    };

    struct Tile {
        const Entry* entries;
        Index count;
        Index first; ///< Where its entries start among `weights()`.
    };

    /// Whether the entries outnumber the tiles.
    static bool are_filled_by(const Rows& rows) {
        return rows.entries() / blocks_for(rows) > blocks_for(rows);
    }

    /// Lays out empty tiles. `count` must then be told of each row of tiles, and `fill` called.
    explicit Tiles(const Rows& rows)
        : size_(rows.size()), width_((size_ - 1) / blocks_for(rows) + 1), blocks_((size_ - 1) / width_ + 1),
          start_(blocks_ * blocks_ + 1, 0) {
        // Division by multiplication, exact below 2^31 (Granlund and Montgomery, PLDI 1994).
        while (Index{1} << (shift_ - vertex_bits) < width_) {
            ++shift_;
        }
        reciprocal_ = (std::uint64_t{1} << shift_) / static_cast<std::uint64_t>(width_) + 1;
    }

    [[nodiscard]] const EntryWeights& weights() const { return weights_; }
    [[nodiscard]] Index blocks() const { return blocks_; }
    [[nodiscard]] Index first_of(Index block) const { return std::min(block * width_, size_); }

    /// A function from a vertex to its block, small enough to stay in registers.
    [[nodiscard]] auto block_finder() const {
        return [reciprocal = reciprocal_, shift = shift_](int v) {
            return static_cast<Index>(static_cast<std::uint32_t>(v) * reciprocal >> shift);
        };
    }

    [[nodiscard]] Tile tile(Index row_block, Index other_block) const {
        const Index* at = &start_[row_block * blocks_ + other_block];
        return {entries_.data() + at[0], at[1] - at[0], at[0]};
    }

    /// Takes the count of edges in each tile of one row of tiles.
    void count(Index row_block, const Buffer<Index>& counts) {
        std::copy(counts.begin(), counts.end(), &start_[row_block * blocks_ + 1]);
    }

    /// Copies the edges, which have been checked and counted. Zeros and self-loops are left out.
    void fill(const Rows& rows, EntryWeights::Kind kind, int threads) {
        for (Index t = 1; t < start_.size(); ++t) {
            start_[t] += start_[t - 1];
        }
        entries_ = Buffer<Entry>(start_[blocks_ * blocks_]);
        weights_ = {kind, entries_.size()};
        parallel_for(blocks_, threads, [&](Index block) {
            Buffer<Index> ends(blocks_);
            std::copy_n(&start_[block * blocks_], blocks_, ends.data());
            const auto block_of = block_finder();
            Index* next = ends.data();
            Entry* entries = entries_.data();
            const bool is_weighted = kind != EntryWeights::Kind::ones;
            const int* other = rows.other;
            const double* given = rows.weight;
            const Index width = width_;
            for (Index first = first_of(block), u = first, end = first_of(block + 1); u < end; ++u) {
                for (Index at = rows.start[u], stop = rows.start[u + 1]; at < stop; ++at) {
                    if (const int v = other[at]; v != u && (!is_weighted || given[at] > 0)) {
                        const Index other_block = block_of(v);
                        const Index place = next[other_block]++;
                        entries[place] = {static_cast<std::uint16_t>(u - first),
                                          static_cast<std::uint16_t>(v - other_block * width)};
                        if (is_weighted) {
                            weights_.set(place, given[at]);
                        }
                    }
                }
            }
        });
    }

private:
    static constexpr unsigned vertex_bits = 31;

    /// Up to 64 blocks, so as many threads have work, while a tile keeps enough entries to hide the cost
    /// of starting on it. More only where a block would outgrow its 16 bits.
    static Index blocks_for(const Rows& rows) {
        constexpr Index widest = Index{1} << 16U;
        constexpr Index least_per_tile = 2048;
        Index blocks = 2;
        while (blocks < most_threads && rows.entries() / least_per_tile >= (blocks + 2) * (blocks + 2)) {
            blocks += 2;
        }
        return std::max<Index>(blocks, (rows.size() - 1) / widest + 1);
    }

    Index size_;
    Index width_;
    Index blocks_;
    unsigned shift_ = vertex_bits;
    std::uint64_t reciprocal_ = 0;
    Buffer<Index> start_;
    Buffer<Entry> entries_;
    EntryWeights weights_;
};

} // namespace simpleherm::detail
