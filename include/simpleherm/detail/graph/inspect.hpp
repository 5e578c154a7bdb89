#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/graph/graph.hpp>
#include <simpleherm/detail/graph/stored_matrix.hpp>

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
    bool sorted = true; ///< Whether the other ends rise within each row, so that none is repeated.

    void add(const Census& part) {
        diagonal += part.diagonal;
        self_loops += part.self_loops;
        zeros += part.zeros;
        lightest = std::min(lightest, part.lightest);
        heaviest = std::max(heaviest, part.heaviest);
        sorted = sorted && part.sorted;
    }
};

/// Takes note of an entry that is faulty, no edge, or a record weight. Returns whether it is an edge.
inline bool note_unusual(const Rows& rows, int u, Index at, Census& census) {
    const int v = rows.other[at];
    const double& w = rows.weight[at];
    check_edge(rows.edge(u, v, w), rows.size());
    if (v == u || !is_nonzero(w)) {
        ++(v == u ? census.diagonal : census.zeros);
        census.self_loops += is_nonzero(w) ? 1 : 0;
        return false;
    }
    census.lightest = std::min(census.lightest, w);
    census.heaviest = std::max(census.heaviest, w);
    return true;
}

inline Census survey_rows(const Rows& rows, int first, int end, double* own, double* scattered) {
    Census census;
    int falls = 0; // Negative once an other end has failed to rise.
    const auto size = static_cast<unsigned>(rows.size());
    const int* other = rows.other;
    const double* weight = rows.weight;
    const Index ahead = look_ahead(8 * Index{rows.size()});
    const Index last_ahead = ahead > 0 ? rows.start[end] - ahead : 0;
    for (int u = first; u < end; ++u) {
        own[u] = 0;
        int previous = -1;
        for (Index at = rows.start[u], stop = rows.start[u + 1]; at < stop;) {
            // The usual entries run through a loop without calls, which keeps its numbers in registers.
            const std::uint64_t lightest = bits_of(census.lightest);
            const std::uint64_t heaviest = bits_of(census.heaviest);
            double sum = own[u];
            for (; at < stop; ++at) {
                if (at < last_ahead && static_cast<unsigned>(other[at + ahead]) < size) {
                    prefetch(scattered + other[at + ahead]);
                }
                const int v = other[at];
                const std::uint64_t bits = bits_of(weight[at]);
                if (bits < lightest || bits > heaviest || static_cast<unsigned>(v) >= size || v == u) {
                    break;
                }
                falls |= v - previous - 1;
                previous = v;
                sum += weight[at];
                scattered[v] += weight[at];
            }
            own[u] = sum;
            if (at < stop && !note_unusual(rows, u, at, census)) {
                falls |= other[at] - previous - 1;
                previous = other[at++];
            }
        }
    }
    census.sorted = falls >= 0;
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
    if (unit_for(census.heaviest) != 1 || census.lightest < least_weight) {
        graph.unit = census.heaviest;
        rescale(*rows, graph.unit);
        census = survey(graph, *degrees);
    }
    if (!census.sorted && sum_repeats(*rows)) {
        graph.lanes = lanes_for(rows->entries(), graph.size);
        census = survey(graph, *degrees);
    }
    graph.edges = rows->entries() - census.diagonal - census.zeros;
    graph.self_loops = census.self_loops;
    graph.diagonal = census.diagonal > 0;
    graph.uniform = census.zeros == 0 && census.lightest == census.heaviest;
    graph.lightest = graph.uniform ? 1 : census.lightest;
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

inline void require_edges(std::int64_t size, std::int64_t edges, std::int64_t self_loops) {
    require(edges > 0, {"the graph has no edges: ", size, " vertices, 0 edges and ", self_loops,
                        " self-loops, which are ignored"});
}

inline void require_k(int k) { require(k >= 1, {"k must be at least 1, not ", k}); }

inline void require_k(int k, std::int64_t vertices, const char* where = "the graph") {
    require_k(k);
    require(k <= vertices, {"k is ", k, ", but ", where, " has only ", vertices, " vertices with edges"});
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
    Graph copy = inspect(std::move(rows), graph.threads);
    copy.self_loops = graph.self_loops;
    return copy;
}

/// A graph that has edges.
inline Graph checked_graph(StoredMatrix matrix, const RunOptions& run) {
    Graph graph = inspect(std::move(matrix), run);
    require_edges(graph.size, graph.edges, graph.self_loops);
    return graph;
}

} // namespace simpleherm::detail
