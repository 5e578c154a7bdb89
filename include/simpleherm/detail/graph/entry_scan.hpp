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
        return bits % (std::uint64_t{1} << lost_bits) == 0 &&
               lightest >= widened(std::numeric_limits<float>::min());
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

} // namespace simpleherm::detail
