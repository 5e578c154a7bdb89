#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/graph/graph.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

// Systematic sampling of a graph's edges, in proportion to their weights, each with the edge that returns it.

namespace simpleherm::detail {

/// The weight of the entry (u, v), or 0.
inline double stored_weight(const Graph& graph, int u, int v) {
    const int* begin = graph.rows->other + graph.rows->start[u];
    const int* end = graph.rows->other + graph.rows->start[u + 1];
    const int* found = graph.sorted ? std::lower_bound(begin, end, v) : std::find(begin, end, v);
    return found != end && *found == v ? graph.weight(found - graph.rows->other) : 0;
}

/// The weight of the edge from u to v, or 0.
inline double edge_weight(const Graph& graph, int u, int v) {
    return graph.rows->incoming ? stored_weight(graph, v, u) : stored_weight(graph, u, v);
}

/// Calls `take(row, entry, mass)` for the entries of some rows at equal steps of weight, each with the weight
/// that it stands for. A step of 0 takes every entry.
template <class Take>
void for_sampled_entries(const Graph& graph, double step, Index first, Index end, const Take& take) {
    const Buffer<double>& row_weight = graph.rows->incoming ? graph.degrees->in : graph.degrees->out;
    const Rows& rows = *graph.rows;
    const bool can_jump = graph.uniform && !graph.diagonal;
    double due = step * Random(0, first).uniform(); // The weight still to pass before the next sample.
    for (auto u = static_cast<int>(first); u < end; ++u) {
        if (row_weight[u] <= due) {
            due -= row_weight[u];
            continue;
        }
        for (Index at = rows.start[u], stop = rows.start[u + 1]; at < stop; ++at) {
            if (can_jump) {
                const Index skipped = std::min(static_cast<Index>(due), stop - 1 - at);
                at += skipped;
                due -= static_cast<double>(skipped);
            }
            if ((due -= rows.other[at] != u ? graph.weight(at) : 0) < 0) {
                const double mass = step > 0 ? step * std::ceil(-due / step) : -due;
                take(u, at, mass);
                due = std::max(0.0, due + mass);
            }
        }
    }
}

/// One end of a sampled edge.
struct PairEnd {
    Index vertex = 0; ///< Its number where the whole graph is held.
    double degree = 0;
    double level = 0;
};

/// An edge that was drawn in proportion to its weight, and the edge that returns it.
struct SampledPair {
    PairEnd tail;
    PairEnd head;
    double weight = 0;
    double back = 0;
    double mass = 0; ///< The weight that it stands for.

    [[nodiscard]] double both() const { return weight + back; }
    [[nodiscard]] double forward_share() const { return weight / both(); }
};

using PairSample = std::vector<SampledPair>;

/// So many pairs give an accuracy to 0.002.
inline constexpr double usual_pairs = 65'536;

/// The weight between two samples, or 0 to take every edge.
inline double pair_step(std::int64_t edges, double weight, double samples = usual_pairs) {
    return static_cast<double>(edges) <= samples ? 0 : weight / samples;
}

inline PairSample sample_pairs(const Graph& graph, const double* level, double samples = usual_pairs) {
    const double step = pair_step(graph.edges, volume_of(graph) / 2, samples);
    std::vector<PairSample> parts(static_cast<std::size_t>(chunk_count(graph.size)));
    for_chunks(graph.size, graph.threads, [&](Index first, Index end) {
        for_sampled_entries(graph, step, first, end, [&](int u, Index at, double mass) {
            const int v = graph.rows->other[at];
            const Edge edge = graph.rows->edge(u, v, graph.weight(at));
            parts.data()[first / chunk_size].push_back(
                {{edge.from, graph.degree(edge.from), level[edge.from]},
                 {edge.to, graph.degree(edge.to), level[edge.to]},
                 edge.weight,
                 stored_weight(graph, v, u),
                 mass});
        });
    });
    PairSample all;
    for (const PairSample& part : parts) {
        all.insert(all.end(), part.begin(), part.end());
    }
    return all;
}

} // namespace simpleherm::detail
