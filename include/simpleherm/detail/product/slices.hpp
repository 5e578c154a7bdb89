#pragma once

#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/graph/entry_weights.hpp>
#include <simpleherm/detail/graph/rows.hpp>

#include <cstdint>
#include <numeric>
#include <vector>

namespace simpleherm::detail {

/// A copy of the edges in sliced ELLPACK form (Kreutzer and others, SIAM J. Sci. Comput. 36, 2014), with each
/// edge stored at both its ends. A product then only gathers: an entry costs no store and no branch, and the
/// sums stay in registers.
///
/// Vertices get new places, by falling count of entries, which also keeps the busiest ones together in the
/// cache. Eight rows of like length are interleaved into a slice. A long row fills a slice by itself, so hubs
/// need no padding. An entry holds twice the place of its other end, plus 1 if it is the mirror image of a
/// stored entry.
class Slices {
public:
    static constexpr int height = 8;

    /// Where one range of rows puts its mirrored entries for a vertex. It first counts them.
    struct Cursor {
        std::uint32_t next;
        std::uint32_t code; ///< The vertex's place times 2, plus 1 if its row is long.
    };

    /// `cursors` has, for each range of rows, the count of edges that name each vertex. `lengths` has those
    /// in each row.
    Slices(Buffer<int> lengths, Buffer<Cursor>& cursors, int threads)
        : size_(lengths.size()), order_(size_), place_(size_) {
        const Index ranges = cursors.size() / size_;
        Buffer<int> total(size_);
        for_each_index(size_, threads, [&](Index v) {
            total[v] = lengths[v];
            for (Index range = 0; range < ranges; ++range) {
                total[v] += static_cast<int>(cursors[range * size_ + v].next);
            }
        });
        sort_by(total);
        lay_out(total);
        for_each_index(size_, threads, [&](Index v) {
            const Index p = place_[v];
            Index at = first_entry(p) + stride(p) * lengths[v];
            for (Index range = 0; range < ranges; ++range) {
                Cursor& cursor = cursors[range * size_ + v];
                const Index count = cursor.next;
                cursor = {static_cast<std::uint32_t>(at),
                          static_cast<std::uint32_t>(2 * p + (p < long_rows_ ? 1 : 0))};
                at += stride(p) * count;
            }
        });
        lengths_ = std::move(total);
        stored_ = std::move(lengths);
    }

    /// Makes room for the entries, and pads it.
    void allocate(EntryWeights::Kind kind, int threads) {
        const Index entries = start_.back();
        short_ = Buffer<std::uint16_t>(is_compact() ? entries : 0);
        long_ = Buffer<std::uint32_t>(is_compact() ? 0 : entries);
        weights_ = {kind, entries};
        with_arrays(*this, [&](auto* codes, auto /*weights*/) {
            for_each_index(places(), threads, [&](Index p) {
                const Index end = start_.data()[slice_of(p) + 1];
                for (Index at = first_entry(p) + stride(p) * (p < size_ ? lengths_[order_[p]] : 0); at < end;
                     at += stride(p)) {
                    codes[at] = static_cast<std::remove_pointer_t<decltype(codes)>>(2 * places());
                    weights_.set(at, 0);
                }
            });
        });
    }

    /// Copies the checked rows from `first` to `end` with their range's cursors. Unless all weights are
    /// equal, it adds each to its other end's `far_degree`.
    void fill(const Rows& rows, int first, int end, Cursor* cursors, double* far_degree) {
        with_arrays(*this, [&](auto* codes, auto weights) {
            using Code = std::remove_pointer_t<decltype(codes)>;
            constexpr bool is_weighted = !are_unit<decltype(weights)>;
            const int* other = rows.other;
            const double* given = rows.weight;
            for (int u = first; u < end; ++u) {
                const Index p = place_[u];
                const Index step = stride(p);
                const auto mirror = static_cast<Code>(2 * p + 1);
                for (Index at = rows.start[u], stop = rows.start[u + 1], own = first_entry(p); at < stop;
                     ++at) {
                    const int v = other[at];
                    if (v == u || (is_weighted && !(given[at] > 0))) {
                        continue;
                    }
                    const Cursor cursor = cursors[v];
                    cursors[v].next = cursor.next + height - (height - 1) * (cursor.code & 1U);
                    codes[own] = static_cast<Code>(cursor.code & ~1U);
                    codes[cursor.next] = mirror;
                    if constexpr (is_weighted) {
                        const double weight = given[at];
                        weights_.set(own, weight);
                        weights_.set(cursor.next, weight);
                        far_degree[v] += weight;
                    }
                    own += step;
                }
            }
        });
    }

    /// The count of vertices, rounded up to whole slices. Padding names the place after the last.
    [[nodiscard]] Index places() const { return (size_ + height - 1) / height * height; }
    [[nodiscard]] const Buffer<int>& order() const { return order_; }
    [[nodiscard]] const Buffer<int>& place() const { return place_; }
    [[nodiscard]] int length_of(Index v) const { return lengths_[v]; }
    [[nodiscard]] int stored_at(Index v) const { return stored_[v]; }
    [[nodiscard]] Index long_rows() const { return long_rows_; }
    [[nodiscard]] Index slice_of(Index p) const {
        return p < long_rows_ ? p : long_rows_ + (p - long_rows_) / height;
    }
    [[nodiscard]] Index start_of(Index slice) const { return start_.data()[slice]; }

    /// The places that each task of a product starts at, and then the end.
    [[nodiscard]] const std::vector<Index>& tasks() const { return tasks_; }

    /// Calls `work(codes, weights)` with the arrays in their own types.
    template <class Self, class Work> static void with_arrays(Self& self, const Work& work) {
        self.weights_.visit([&](auto weights) {
            if (self.is_compact()) {
                work(self.short_.data(), weights);
            } else {
                work(self.long_.data(), weights);
            }
        });
    }

    /// Calls `visit(other end's place, weight)` for a place's first `count` entries.
    template <class Visit> void for_entries(Index p, Index count, const Visit& visit) const {
        with_arrays(*this, [&](const auto* codes, auto weights) {
            for (Index at = first_entry(p), step = stride(p), end = at + count * step; at < end; at += step) {
                visit(static_cast<int>(codes[at] / 2), widened(weights[at]));
            }
        });
    }

    /// The place at the other end of one of a place's entries.
    [[nodiscard]] int neighbour(Index p, Index entry) const {
        const Index at = first_entry(p) + entry * stride(p);
        return static_cast<int>((is_compact() ? short_[at] : long_[at]) / 2);
    }

private:
    /// From this length on, adding a row's eight sums together costs less than the padding would.
    static constexpr int long_row = 96;

    [[nodiscard]] bool is_compact() const { return 2 * places() <= UINT16_MAX; }
    [[nodiscard]] Index stride(Index p) const { return p < long_rows_ ? 1 : height; }
    [[nodiscard]] Index first_entry(Index p) const {
        return start_.data()[slice_of(p)] + (p < long_rows_ ? 0 : p % height);
    }

    /// A counting sort. Hubs beyond the last key keep their order, since each has a slice of its own.
    void sort_by(const Buffer<int>& total) {
        constexpr int keys = 1024;
        const auto key = [&](Index v) { return keys - 1 - std::min(total[v], keys - 1); };
        Buffer<int> next(keys + 1, 0);
        for (Index v = 0; v < size_; ++v) {
            ++next[key(v) + 1];
        }
        std::partial_sum(next.begin(), next.end(), next.begin());
        long_rows_ = (next[keys - long_row] + height - 1) / height * height;
        for (Index v = 0; v < size_; ++v) {
            order_[place_[v] = next[key(v)]++] = static_cast<int>(v);
        }
    }

    void lay_out(const Buffer<int>& total) {
        constexpr Index work_per_place = 8;  // In entries: what a solver does with each sum.
        constexpr Index least_task = 16'000; // Some ten microseconds.
        for (Index p = 0; p < places(); p += p < long_rows_ ? 1 : height) {
            const Index length = p < size_ ? total[order_[p]] : 0;
            start_.push_back(start_.back() +
                             height * (p < long_rows_ ? (length + height - 1) / height : length));
        }
        const auto work_before = [&](Index p) { return start_of(slice_of(p)) + work_per_place * p; };
        const Index count = std::clamp<Index>(work_before(places()) / least_task / 2 * 2, 1, most_tasks);
        for (Index p = height; p < places(); p += height) {
            if (work_before(p) >= scaled(work_before(places()), static_cast<Index>(tasks_.size()), count)) {
                tasks_.push_back(p);
            }
        }
        tasks_.push_back(places());
    }

    Index size_;
    Index long_rows_ = 0;
    Buffer<int> order_; ///< The vertex at each place.
    Buffer<int> place_;
    Buffer<int> lengths_; ///< By vertex.
    Buffer<int> stored_;  ///< How many of those entries are no mirror images.
    std::vector<Index> start_{0};
    std::vector<Index> tasks_{0};
    Buffer<std::uint16_t> short_;
    Buffer<std::uint32_t> long_;
    EntryWeights weights_;
};

} // namespace simpleherm::detail
