#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/graph/stored_matrix.hpp>
#include <simpleherm/detail/product/layout_builder.hpp>

#include <cmath>
#include <optional>

// From unchecked rows to a Graph.

namespace simpleherm::detail {

/// Between these, weights are used as they are: no sum or square overflows, even in single precision.
inline constexpr double least_plain_weight = 1e-12;
inline constexpr double greatest_plain_weight = 1e15;

/// No edge weighs less, in the graph's unit, so that a product of two degrees is still a number.
inline constexpr double least_weight = 1e-140;

/// The unit in which to count weights, given the heaviest.
inline double unit_for(double heaviest) {
    return heaviest > 0 && (heaviest < least_plain_weight || heaviest > greatest_plain_weight) ? heaviest : 1;
}

/// An edge too light to be told from nothing still counts as an edge.
inline double in_units(double weight, double unit) {
    return weight > 0 ? std::max(weight / unit, least_weight) : weight;
}

/// Replaces the weights by a copy in this unit.
inline void rescale(Rows& rows, double unit) {
    Buffer<double> weights(rows.start[rows.size()]);
    for (Index at = rows.start[0]; at < weights.size(); ++at) {
        weights[at] = is_finite(rows.weight[at]) ? in_units(rows.weight[at], unit) : 1; // Else a self-loop.
    }
    rows.own_weight = std::move(weights);
    rows.weight = rows.own_weight.data();
}

/// Replaces rows that name an other end twice by a copy in which such entries are summed, so that no
/// later step can tell how the edges were listed. Returns whether there were any.
inline bool sum_repeats(Rows& rows) {
    Buffer<Index> place(rows.size(), -1); // Where each other end was last put.
    Index repeats = 0;
    for (int u = 0; u < rows.size(); ++u) {
        for (Index at = rows.start[u]; at < rows.start[u + 1]; ++at) {
            repeats += std::exchange(place[rows.other[at]], at) >= rows.start[u] ? 1 : 0;
        }
    }
    if (repeats == 0) {
        return false;
    }
    Rows summed;
    summed.incoming = rows.incoming;
    summed.start = Buffer<Index>(rows.start.size(), 0);
    summed.allocate(rows.entries() - repeats);
    std::fill(place.begin(), place.end(), -1);
    for (int u = 0; u < rows.size(); ++u) {
        Index& end = summed.start[u + 1] = summed.start[u];
        for (Index at = rows.start[u]; at < rows.start[u + 1]; ++at) {
            const int v = rows.other[at];
            if (place[v] < summed.start[u]) {
                summed.own_other[end] = v;
                summed.own_weight[end] = 0;
                place[v] = end++;
            }
            summed.own_weight[place[v]] += rows.weight[at];
        }
    }
    rows = std::move(summed);
    return true;
}

/// Checks the rows and sums their degrees. The graph may have no edges. Only tests name a layout.
inline Graph inspect(Rows unchecked, int threads, bool may_copy, std::optional<LayoutKind> layout = {}) {
    const auto rows = std::make_shared<Rows>(std::move(unchecked));
    const auto degrees = std::make_shared<Degrees>();
    Graph graph;
    graph.rows = rows;
    graph.degrees = degrees;
    graph.size = rows->size();
    graph.threads =
        threads_for(std::int64_t{rows->entries()} + work_per_vertex * std::int64_t{graph.size}, threads);
    *degrees = {Buffer<double>(graph.size), Buffer<double>(graph.size)};

    graph.may_copy = may_copy;
    LayoutBuilder builder;
    const auto scan = [&] {
        return builder.scan(graph, layout.value_or(may_copy ? best_layout(*rows) : LayoutKind::in_place),
                            *degrees);
    };
    EntryStatistics seen = scan();
    if (unit_for(seen.heaviest) != 1 || seen.lightest < least_weight) {
        graph.unit = seen.heaviest;
        rescale(*rows, graph.unit);
        seen = scan();
    }
    if (!seen.sorted && sum_repeats(*rows)) {
        seen = scan();
    }
    graph.edges = rows->entries() - seen.diagonal - seen.zeros;
    graph.self_loops = seen.self_loops;
    graph.sorted = seen.sorted;
    graph.diagonal = seen.diagonal > 0;
    graph.fits_float = seen.fits_float();
    graph.uniform = seen.zeros == 0 && seen.lightest == seen.heaviest;
    graph.lightest = graph.uniform ? 1 : seen.lightest;
    graph.heaviest = graph.uniform ? 1 : seen.heaviest;
    const double common = graph.uniform ? seen.heaviest : 1;
    graph.unit *= common;
    graph.layout = std::make_shared<Layout>(builder.finish(graph, seen, *degrees));
    graph.active = static_cast<int>(sum_of(graph.size, graph.threads, [&](Index v) {
        if (common != 1) {
            degrees->out[v] = std::round(degrees->out[v] / common);
            degrees->in[v] = std::round(degrees->in[v] / common);
        }
        return (*degrees)[v] > 0 ? 1.0 : 0.0;
    }));
    return graph;
}

inline void require_edges(std::int64_t size, std::int64_t edges, std::int64_t self_loops) {
    require(edges > 0, {"the graph has no edges: ", size, " {vertex|vertices}, 0 edges and ", self_loops,
                        " {self-loop|self-loops}, which {is|are} ignored"});
}

inline void require_k(int k, std::int64_t vertices, const char* where = "the graph") {
    require_k(k);
    require(k <= vertices,
            {"k is ", k, ", but ", where, " has only ", vertices, " {vertex|vertices} with edges"});
}

/// The same edges with the weights `weigh(weight)`, in a unit of 1. It shares the other ends.
inline Graph reweighted(const Graph& graph, FunctionRef<double(double)> weigh) {
    Rows rows;
    rows.start = graph.rows->start.copy();
    rows.other = graph.rows->other;
    rows.incoming = graph.rows->incoming;
    rows.lender = graph.rows;
    rows.own_weight = Buffer<double>(rows.start[graph.size]);
    rows.weight = rows.own_weight.data();
    for_each_index(graph.size, graph.threads, [&](Index u) {
        for (Index at = rows.start[u]; at < rows.start[u + 1]; ++at) {
            const bool is_edge = graph.degree(u) > 0 && rows.other[at] != u && graph.weight(at) > 0;
            rows.own_weight[at] = is_edge ? std::max(weigh(graph.weight(at)), least_weight) : 0;
        }
    });
    Graph copy = inspect(std::move(rows), graph.threads, graph.may_copy);
    copy.self_loops = graph.self_loops;
    return copy;
}

/// A graph for one or two passes, which a copy would not repay.
inline Graph inspect_in_place(StoredMatrix matrix, const RunOptions& run) {
    return inspect(std::move(matrix).into_rows(run.threads), run.threads, false);
}

/// A graph that has edges.
inline Graph checked_graph(StoredMatrix matrix, const RunOptions& run) {
    Graph graph = inspect(std::move(matrix).into_rows(run.threads), run.threads, run.copy_edges);
    require_edges(graph.size, graph.edges, graph.self_loops);
    return graph;
}

} // namespace simpleherm::detail
