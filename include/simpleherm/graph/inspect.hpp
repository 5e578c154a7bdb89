#pragma once

#include <simpleherm/graph/graph.hpp>
#include <simpleherm/graph/stored_matrix.hpp>
#include <simpleherm/run_options.hpp>

#include <cmath>
#include <limits>

// One pass over the entries checks them, sums the degrees and learns whether weights matter.

namespace simpleherm::detail {

/// Throws unless the edge is a self-loop, which is ignored whatever it weighs, or is sound.
inline void check_edge(const Edge& edge, Index size) {
    if (edge.from < 0 || edge.from >= size || edge.to < 0 || edge.to >= size) {
        reject({"the edge ", edge.from, " -> ", edge.to, " names a vertex outside 0 to ", size - 1});
    }
    if (edge.from != edge.to && !is_weight(edge.weight)) {
        reject({"the edge ", edge.from, " -> ", edge.to, " has weight ", edge.weight,
                "; weights must be finite and not negative"});
    }
}

struct Census {
    Index diagonal = 0;
    Index self_loops = 0;
    Index zeros = 0;
    double lightest = unbounded; ///< Of the positive weights.
    double heaviest = 0;

    void add(const Census& part) {
        diagonal += part.diagonal;
        self_loops += part.self_loops;
        zeros += part.zeros;
        lightest = std::min(lightest, part.lightest);
        heaviest = std::max(heaviest, part.heaviest);
    }
};

/// Takes note of an entry that is faulty, no edge, or a record weight. Returns whether it is an edge.
inline bool note_unusual(const Rows& rows, int u, Index at, Census& census) {
    const int v = rows.other[at];
    const double w = rows.weight[at];
    check_edge(rows.edge(u, v, w), rows.size());
    if (v == u || w == 0) {
        ++(v == u ? census.diagonal : census.zeros);
        census.self_loops += w != 0 ? 1 : 0;
        return false;
    }
    census.lightest = std::min(census.lightest, w);
    census.heaviest = std::max(census.heaviest, w);
    return true;
}

inline Census survey_rows(const Rows& rows, int first, int end, double* own, double* scattered) {
    Census census;
    const auto size = static_cast<unsigned>(rows.size());
    const int* other = rows.other;
    const double* weight = rows.weight;
    const Index ahead = look_ahead(8 * Index{rows.size()});
    const Index last_ahead = ahead > 0 ? rows.start[end] - ahead : 0;
    for (int u = first; u < end; ++u) {
        own[u] = 0;
        for (Index at = rows.start[u], stop = rows.start[u + 1]; at < stop;) {
            // The usual entries run through a loop without calls, which keeps its numbers in registers.
            const double lightest = census.lightest;
            const double heaviest = census.heaviest;
            double sum = own[u];
            for (; at < stop; ++at) {
                if (at < last_ahead && static_cast<unsigned>(other[at + ahead]) < size) {
                    prefetch(scattered + other[at + ahead]);
                }
                const int v = other[at];
                const double w = weight[at];
                if (!(w >= lightest && w <= heaviest && static_cast<unsigned>(v) < size && v != u)) {
                    break;
                }
                sum += w;
                scattered[v] += w;
            }
            own[u] = sum;
            if (at < stop && !note_unusual(rows, u, at, census)) {
                ++at;
            }
        }
    }
    return census;
}

inline Census survey(const Graph& graph, Degrees& degrees) {
    const Index size = graph.size;
    double* own = (graph.rows->incoming ? degrees.in : degrees.out).data();
    double* total = (graph.rows->incoming ? degrees.out : degrees.in).data();
    const int workers = slots_for(graph, 8 * size);
    Buffer<double> scattered(workers * size);
    Buffer<Census> parts(workers);
    Census census;
    for_lanes(
        graph, workers,
        [&](int slot, int first, int end) {
            std::fill_n(scattered.data() + slot * size, size, 0.0);
            parts[slot] = survey_rows(*graph.rows, first, end, own, scattered.data() + slot * size);
        },
        [&](int used, bool is_first, bool) {
            std::for_each_n(parts.data(), used, [&](const Census& part) { census.add(part); });
            for_each_index(size, graph.threads, [&](Index v) {
                double sum = is_first ? 0 : total[v];
                for (int slot = 0; slot < used; ++slot) {
                    sum += scattered[slot * size + v];
                }
                total[v] = sum;
            });
        });
    return census;
}

/// Replaces the weights by a copy in units of the heaviest, so that no sum or square overflows.
/// An edge too light to be told from nothing still counts as an edge.
inline void rescale(Rows& rows, double heaviest) {
    Buffer<double> scaled(rows.start[rows.size()]);
    for (Index at = rows.start[0]; at < scaled.size(); ++at) {
        const double w = rows.weight[at];
        scaled[at] = w > 0 ? std::max(w / heaviest, 1e-140) : w;
    }
    rows.own_weight = std::move(scaled);
    rows.weight = rows.own_weight.data();
}

/// Checks the rows and sums their degrees. The graph may have no edges.
inline Graph inspect(Rows unchecked, int threads) {
    const auto rows = std::make_shared<Rows>(std::move(unchecked));
    const auto degrees = std::make_shared<Degrees>();
    Graph graph;
    graph.rows = rows;
    graph.degrees = degrees;
    graph.size = rows->size();
    graph.threads = threads_for(rows->entries() + 4 * Index{graph.size}, threads);
    graph.lanes = lanes_for(rows->entries(), graph.size);
    *degrees = {Buffer<double>(graph.size), Buffer<double>(graph.size)};

    Census census = survey(graph, *degrees);
    if (census.heaviest > 0 &&
        (census.heaviest > 1e15 || census.heaviest < 1e-12 || census.lightest < 1e-140)) {
        graph.unit = census.heaviest;
        rescale(*rows, census.heaviest);
        census = survey(graph, *degrees);
    }
    graph.edges = rows->entries() - census.diagonal - census.zeros;
    graph.self_loops = census.self_loops;
    graph.diagonal = census.diagonal > 0;
    graph.uniform = census.zeros == 0 && census.lightest == census.heaviest;
    graph.heaviest = graph.uniform ? 1 : census.heaviest;
    const double common = graph.uniform ? census.heaviest : 1;
    graph.unit *= common;
    graph.active = static_cast<int>(sum_of(graph.size, graph.threads, [&](Index v) {
        if (common != 1) {
            degrees->out[v] = std::round(degrees->out[v] / common);
            degrees->in[v] = std::round(degrees->in[v] / common);
        }
        return (*degrees)[v] > 0 ? 1.0 : 0.0;
    }));
    return graph;
}

inline Graph inspect(StoredMatrix matrix, const RunOptions& run) {
    return inspect(std::move(matrix).into_rows(run.threads), run.threads);
}

inline void require_edges(Index size, Index edges, Index self_loops) {
    require(edges > 0, {"the graph has no edges: ", size, " vertices, 0 edges and ", self_loops,
                        " self-loops, which are ignored"});
}

inline void require_k(int k) { require(k >= 1, {"k must be at least 1, not ", k}); }

inline void require_k(int k, int vertices, const char* where = "the graph") {
    require_k(k);
    require(k <= vertices, {"k is ", k, ", but ", where, " has only ", vertices, " vertices with edges"});
}

/// A graph that has edges.
inline Graph checked_graph(StoredMatrix matrix, const RunOptions& run) {
    Graph graph = inspect(std::move(matrix), run);
    require_edges(graph.size, graph.edges, graph.self_loops);
    return graph;
}

} // namespace simpleherm::detail
