#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/function_ref.hpp>
#include <simpleherm/detail/base/text.hpp>
#include <simpleherm/graph/adjacency.hpp>

#include <algorithm>
#include <limits>
#include <memory>
#include <vector>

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

/// Sorts each row, sums repeated entries and drops zeros.
inline void tidy(Adjacency& matrix) {
    int* start = matrix.outerIndexPtr();
    int* other = matrix.innerIndexPtr();
    double* weight = matrix.valuePtr();
    std::vector<std::uint64_t> keys; // An entry's other end, then its place.
    std::vector<double> weights;
    int size = 0;
    for (Index u = 0, begin = 0; u < matrix.rows(); ++u) {
        const Index end = start[u + 1];
        weights.assign(weight + begin, weight + end);
        keys.clear();
        for (Index at = begin; at < end; ++at) {
            keys.push_back(static_cast<std::uint64_t>(other[at]) << 32U |
                           static_cast<std::uint64_t>(at - begin));
        }
        std::sort(keys.begin(), keys.end());
        for (auto key = keys.begin(); key != keys.end();) {
            const std::uint64_t v = *key >> 32U;
            double sum = 0;
            for (; key != keys.end() && *key >> 32U == v; ++key) {
                sum += weights[static_cast<std::uint32_t>(*key)];
            }
            other[size] = static_cast<int>(v);
            weight[size] = sum;
            size += is_nonzero(sum) ? 1 : 0;
        }
        begin = end;
        start[u + 1] = size;
    }
    matrix.resizeNonZeros(size);
}

/// Makes a tidy matrix of the edges that `list(visit)` gives, and gives again.
template <class List> void assemble(Adjacency& matrix, int size, Index entries, const List& list) {
    require_int_entries(entries);
    matrix.resize(size, size);
    matrix.resizeNonZeros(entries);
    int* next = matrix.outerIndexPtr() + 1;
    int* other = matrix.innerIndexPtr();
    double* weight = matrix.valuePtr();
    advise_huge_pages(other, static_cast<std::size_t>(entries) * sizeof(int));
    advise_huge_pages(weight, static_cast<std::size_t>(entries) * sizeof(double));
    bool is_weighted = false; // If not, half of the random writes are spared.
    list([&](const Edge& edge) {
        ++next[edge.from];
        is_weighted = is_weighted || bits_of(edge.weight) != bits_of(1);
    });
    for (int u = 0, total = 0; u < size; ++u) {
        total += std::exchange(next[u], total);
    }
    list([=](const Edge& edge) {
        const int at = next[edge.from]++;
        other[at] = edge.to;
        if (is_weighted) {
            weight[at] = edge.weight;
        }
    });
    std::fill_n(weight, is_weighted ? 0 : entries, 1.0);
    tidy(matrix);
}

/// The rows as a tidy matrix, times `unit`.
inline Adjacency to_adjacency(const Rows& rows, double unit = 1) {
    Adjacency matrix;
    assemble(matrix, rows.size(), rows.entries(), [&](const auto& visit) {
        for (int u = 0; u < rows.size(); ++u) {
            for (Index at = rows.start[u]; at < rows.start[u + 1]; ++at) {
                visit(rows.edge(u, rows.other[at], rows.weight[at] * unit));
            }
        }
    });
    return matrix;
}

} // namespace simpleherm::detail
