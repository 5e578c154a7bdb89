#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/function_ref.hpp>
#include <simpleherm/detail/base/text.hpp>
#include <simpleherm/graph/adjacency.hpp>

#include <limits>
#include <memory>

namespace simpleherm::detail {

/// Compressed rows without gaps, on the caller's arrays where their types allow. Entries may be
/// unsorted, repeated, zero or on the diagonal.
struct Rows {
    Buffer<Index> start; ///< Row u holds the entries from start[u] up to start[u + 1].
    const int* other = nullptr;
    const double* weight = nullptr;
    bool incoming = false; ///< Whether a row lists the edges into its vertex, as a column does.
    Buffer<int> own_other;
    Buffer<double> own_weight;
    std::shared_ptr<const Rows> lender; ///< Keeps arrays alive that are borrowed from other rows.

    [[nodiscard]] int size() const { return static_cast<int>(start.size() - 1); }
    [[nodiscard]] Index entries() const { return start[size()] - start[0]; }

    [[nodiscard]] Edge edge(int row, int column, double value) const {
        return incoming ? Edge{column, row, value} : Edge{row, column, value};
    }

    /// Calls `visit(edge)` for every entry, whatever it holds.
    template <class Visit> void for_entries(const Visit& visit) const {
        for (int u = 0; u < size(); ++u) {
            for (Index at = start[u]; at < start[u + 1]; ++at) {
                visit(edge(u, other[at], weight[at]));
            }
        }
    }

    void allocate(Index count) {
        own_other = Buffer<int>(count);
        own_weight = Buffer<double>(count);
        other = own_other.data();
        weight = own_weight.data();
    }
};

using EdgeVisitor = FunctionRef<void(const Edge&)>;

/// Sorts edges into rows by counting. `list` is called twice, and must give the same edges.
inline Rows gather_rows(int size, FunctionRef<void(EdgeVisitor)> list) {
    Rows rows;
    rows.start = Buffer<Index>(Index{size} + 1, 0);
    list([&](const Edge& edge) { ++rows.start[edge.from + 1]; });
    Index total = 0;
    for (int u = 0; u < size; ++u) {
        total += std::exchange(rows.start[u + 1], total);
    }
    rows.allocate(total);
    list([&](const Edge& edge) {
        const Index at = rows.start[edge.from + 1]++;
        rows.own_other[at] = edge.to;
        rows.own_weight[at] = edge.weight;
    });
    return rows;
}

inline void require_int_entries(Index entries) {
    require(entries <= std::numeric_limits<int>::max(),
            {"a matrix of ", entries, " {entry|entries} is too large for 32-bit indices"});
}

} // namespace simpleherm::detail
