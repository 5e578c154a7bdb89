#pragma once

#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/graph/rows.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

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

    /// Whether in-degree equals out-degree at every vertex.
    [[nodiscard]] bool are_balanced() const {
        for (Index v = 0; v < size(); ++v) {
            if (std::abs(imbalance(v)) > rounding) {
                return false;
            }
        }
        return true;
    }
};

/// A checked graph. Copies share their arrays.
///
/// A vertex of degree 0 takes no part in anything, whatever its row holds. So zeroing the degrees
/// of whole components removes them without copying an edge.
struct Graph {
    std::shared_ptr<const Rows> rows;
    std::shared_ptr<const Degrees> degrees;
    int size = 0;
    int active = 0;  ///< Vertices with edges.
    Index edges = 0; ///< Stored entries, less zeros and self-loops.
    Index self_loops = 0;
    double unit = 1;       ///< The caller's weights over the ones used here.
    bool uniform = false;  ///< Whether every entry off the diagonal weighs one unit.
    bool diagonal = false; ///< Whether any entry is stored on the diagonal.
    double lightest = 0;
    double heaviest = 0;
    int threads = 1;
    int lanes = 1; ///< The pieces that a pass over the edges is cut into.

    [[nodiscard]] double degree(Index v) const { return (*degrees)[v]; }
    [[nodiscard]] double weight(Index entry) const { return uniform ? 1 : rows->weight[entry]; }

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

/// Each lane that scatters needs a vector of its own, so a lane must have a few edges per vertex.
inline int lanes_for(Index entries, int size) {
    if (entries + 4 * Index{size} < 2 * work_per_thread) {
        return 1;
    }
    int lanes = 2;
    while (lanes < 32 && entries / (8 * lanes) >= size) {
        lanes *= 2;
    }
    return lanes;
}

/// The first row of a lane. Lanes hold equal shares of the entries.
inline int lane_start(const Rows& rows, int lanes, Index lane) {
    const Index entry = rows.start[0] + scaled(rows.entries(), lane, lanes);
    return lane == lanes ? rows.size()
                         : static_cast<int>(std::lower_bound(rows.start.begin(), rows.start.end(), entry) -
                                            rows.start.begin());
}

/// How many lanes may run at once when each needs `bytes` of its own: four, or what fits in 32 MB.
inline int slots_for(const Graph& graph, Index bytes) {
    const Index affordable = std::max<Index>(4, (Index{32} << 20U) / std::max<Index>(bytes, 1));
    return static_cast<int>(std::min<Index>(std::min(graph.threads, graph.lanes), affordable));
}

/// Runs `work(slot, first row, end row)` on every lane, `workers` lanes at a time. After each round,
/// `merge(workers used, is first, is last)` must fold the workers, in order, into the total.
inline void for_lanes(const Graph& graph, int workers, FunctionRef<void(int, int, int)> work,
                      FunctionRef<void(int, bool, bool)> merge) {
    for (int first = 0; first < graph.lanes; first += workers) {
        const int used = std::min(workers, graph.lanes - first);
        parallel_for(used, graph.threads, [&](Index slot) {
            work(static_cast<int>(slot), lane_start(*graph.rows, graph.lanes, first + slot),
                 lane_start(*graph.rows, graph.lanes, first + slot + 1));
        });
        merge(used, first == 0, first + used == graph.lanes);
    }
}

/// Runs `work(first row, end row)` on every lane, for work that shares no sums.
inline void for_lanes(const Graph& graph, FunctionRef<void(int, int)> work) {
    for_lanes(
        graph, graph.lanes, [&](int, int first, int end) { work(first, end); }, [](int, bool, bool) {});
}

/// How many entries ahead to prefetch into a vector of this size. A cached one needs none.
inline Index look_ahead(Index bytes) { return bytes > (Index{3} << 19U) ? 64 : 0; }

/// Rows that list, for each vertex, the edges that the graph's own row leaves out.
inline Rows opposite_rows(const Graph& graph) {
    Rows rows = gather_rows(graph.size, [&](EdgeVisitor visit) {
        for (int u = 0; u < graph.size; ++u) {
            graph.for_row(u, [&](int v, double w) { visit({v, u, w}); });
        }
    });
    rows.incoming = !graph.rows->incoming;
    return rows;
}

/// Every edge at a vertex, both ways. It costs a transposed copy.
class Incidence {
public:
    explicit Incidence(const Graph& graph) : graph_(graph), opposite_(opposite_rows(graph)) {}

    /// Calls `visit(edge)` for each edge that leaves or enters v.
    template <class Visit> void for_edges_at(int v, const Visit& visit) const {
        graph_.for_row(v, [&](int u, double w) { visit(graph_.rows->edge(v, u, w)); });
        for (Index at = opposite_.start[v]; at < opposite_.start[v + 1]; ++at) {
            visit(opposite_.edge(v, opposite_.other[at], opposite_.weight[at]));
        }
    }

private:
    const Graph& graph_;
    Rows opposite_;
};

inline double volume_of(const Graph& graph) {
    return sum_of(graph.size, graph.threads, [&](Index v) { return graph.degree(v); });
}

} // namespace simpleherm::detail
