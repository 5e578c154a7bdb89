#pragma once

#include <simpleherm/detail/base/buckets.hpp>
#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/graph/entry_weights.hpp>
#include <simpleherm/detail/graph/rows.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

// A graph is a sparse matrix in compressed rows (CSR), borrowed from the caller, with what one pass over it
// has learnt: the degrees, and the range of the weights. Threads share it as ranges of rows with equal counts
// of entries.

namespace simpleherm::detail {

/// Sums of weights that differ by less than this share differ by rounding alone.
inline constexpr double rounding = 1e-12;

/// Each vertex's total weight out and in.
struct Degrees {
    Buffer<double> out;
    Buffer<double> in;

    double operator[](Index v) const { return out[v] + in[v]; }

    /// The least-squares level of v if all its neighbours were at level 0.
    [[nodiscard]] double imbalance(Index v) const {
        return (*this)[v] > 0 ? (in[v] - out[v]) / (*this)[v] : 0;
    }

    [[nodiscard]] Index size() const { return out.size(); }

    [[nodiscard]] Buffer<double> sums(int threads) const {
        Buffer<double> both(size());
        for_each_index(size(), threads, [&](Index v) { both[v] = (*this)[v]; });
        return both;
    }

    /// Whether in-degree equals out-degree at every vertex.
    [[nodiscard]] bool are_balanced() const {
        Index v = 0;
        while (v < size() && std::abs(imbalance(v)) <= rounding) {
            ++v;
        }
        return v == size();
    }
};

class Layout;

/// A checked graph. Copies share their arrays.
///
/// A vertex of degree 0 takes no part in anything, whatever its row holds. So zeroing the degrees
/// of whole components removes them without copying an edge.
struct Graph {
    std::shared_ptr<const Rows> rows;
    std::shared_ptr<const Degrees> degrees;
    std::shared_ptr<const Layout> layout; ///< How products find the edges. Only product/ looks inside.
    bool may_copy = true;                 ///< As RunOptions::copy_edges.
    int size = 0;
    int active = 0;  ///< Vertices with edges.
    Index edges = 0; ///< Stored entries, less zeros and self-loops.
    Index self_loops = 0;
    double unit = 1;         ///< The caller's weights over the ones used here.
    bool uniform = false;    ///< Whether every entry off the diagonal weighs one unit.
    bool fits_float = false; ///< Whether a float holds every weight exactly.
    bool diagonal = false;   ///< Whether any entry is stored on the diagonal.
    bool sorted = false;     ///< Whether the other ends rise within each row.
    bool masked = false;     ///< Whether some vertices of degree 0 have entries.
    double lightest = 0;
    double heaviest = 0;
    int threads = 1;

    [[nodiscard]] double degree(Index v) const { return (*degrees)[v]; }
    [[nodiscard]] double weight(Index entry) const { return uniform ? 1 : rows->weight[entry]; }

    /// How a copy of the edges should store their weights.
    [[nodiscard]] EntryWeights::Kind weight_kind() const {
        using Kind = EntryWeights::Kind;
        return uniform ? Kind::ones : fits_float ? Kind::floats : Kind::doubles;
    }

    /// Calls `visit(other end, weight)` for each edge stored in row u.
    template <class Visit> void for_row(int u, const Visit& visit) const {
        const int* other = rows->other;
        const double* weights = uniform ? nullptr : rows->weight;
        const Index end = degree(u) > 0 ? rows->start[u + 1] : 0;
        for (Index at = rows->start[u]; at < end; ++at) {
            const double w = weights != nullptr ? weights[at] : 1;
            if (other[at] != u && w > 0) {
                visit(other[at], w);
            }
        }
    }

    void for_edges(EdgeVisitor visit) const {
        for (int u = 0; u < size; ++u) {
            for_row(u, [&](int v, double w) { visit(rows->edge(u, v, w)); });
        }
    }
};

/// The work on a vertex's vectors in one step of a solver is about that on this many entries.
inline constexpr Index work_per_vertex = 8;

/// The first row of a range. Ranges hold equal shares of the entries.
inline int range_start(const Rows& rows, int ranges, Index range) {
    const Index entry = rows.start[0] + scaled(rows.entries(), range, ranges);
    return range == ranges ? rows.size()
                           : static_cast<int>(std::lower_bound(rows.start.begin(), rows.start.end(), entry) -
                                              rows.start.begin());
}

/// The tasks that a pass over the rows is cut into, if it scatters nothing.
inline int range_count(const Graph& graph) {
    constexpr Index least_entries = 16'384; // Some ten microseconds.
    return static_cast<int>(std::clamp<Index>(graph.rows->entries() / least_entries, 1, most_tasks));
}

/// Runs `work(first row, end row)` on every range.
inline void for_row_ranges(const Graph& graph, FunctionRef<void(int, int)> work) {
    const int ranges = range_count(graph);
    parallel_for(ranges, graph.threads, [&](Index range) {
        work(range_start(*graph.rows, ranges, range), range_start(*graph.rows, ranges, range + 1));
    });
}

/// How many entries ahead to prefetch into a vector of this size. One that fits the second-level cache
/// needs none.
inline Index look_ahead(Index bytes) {
    constexpr Index cached_bytes = Index{3} << 19U;
    constexpr Index entries_per_miss = 64; // What a core gets through while it waits for memory.
    return bytes > cached_bytes ? entries_per_miss : 0;
}

/// Rows that list, for each vertex, the edges that the graph's own row leaves out, if `keeps(one end, other
/// end)`. They are sorted.
template <class Keeps> Rows opposite_rows(const Graph& graph, const Keeps& keeps) {
    Rows rows;
    const auto list = [&](Index range, int ranges, const auto& put) {
        for (int u = range_start(*graph.rows, ranges, range),
                 end = range_start(*graph.rows, ranges, range + 1);
             u < end; ++u) {
            graph.for_row(u, [&](int v, double w) {
                if (keeps(u, v)) {
                    put(v, u, w);
                }
            });
        }
    };
    rows.start = sort_into_buckets(
        graph.size, graph.threads, list, [&](Index entries) { rows.allocate(entries); },
        [&](Index at, int u, double w) {
            rows.own_other[at] = u;
            rows.own_weight[at] = w;
        });
    rows.incoming = !graph.rows->incoming;
    return rows;
}

inline Rows opposite_rows(const Graph& graph) {
    return opposite_rows(graph, [](int, int) { return true; });
}

/// The same graph, with rows that list the edges that leave.
inline Graph with_outgoing_rows(Graph graph) {
    if (graph.rows->incoming) {
        graph.rows = std::make_shared<const Rows>(opposite_rows(graph));
    }
    return graph;
}

inline double volume_of(const Graph& graph) {
    return sum_of(graph.size, graph.threads, [&](Index v) { return graph.degree(v); });
}

} // namespace simpleherm::detail
