#pragma once

#include <simpleherm/detail/graph/disjoint_sets.hpp>
#include <simpleherm/detail/product/edge_passes.hpp>

#include <algorithm>
#include <limits>
#include <optional>

// Two edges from each vertex connect most of a graph. The other edges then need not be read, or only to find
// the few that still join two sets (Afforest: Sutton, Ben-Nun and Barak, IPDPS 2018).

namespace simpleherm::detail {

inline constexpr int first_entries = 2;

/// Slices list every edge at both ends, so the rows in the busiest vertex's set can be skipped. The sets are
/// of places, which keeps their roots in the cache.
inline std::optional<DisjointSets> connected_sets(const Graph& graph, const Slices& slices) {
    const Buffer<int>& vertex = slices.order();
    DisjointSets places(graph.size, graph.threads);
    const auto join_entries = [&](Index p, int first, int most) {
        const int end =
            graph.masked && graph.degree(vertex[p]) == 0 ? 0 : std::min(most, slices.length_of(vertex[p]));
        for (int entry = first; entry < end; ++entry) {
            places.join(static_cast<int>(p), slices.neighbour(p, entry));
        }
    };
    for_each_index(graph.size, graph.threads, [&](Index p) { join_entries(p, 0, first_entries); });
    for_each_index(graph.size, graph.threads, [&](Index p) {
        if (places.find(static_cast<int>(p)) != 0) {
            join_entries(p, first_entries, std::numeric_limits<int>::max());
        }
    });
    if (places.count([&](Index p) { return graph.degree(vertex[p]) > 0; }, graph.threads) == 1) {
        return {};
    }
    DisjointSets sets(graph.size, graph.threads);
    for_each_index(graph.size, graph.threads,
                   [&](Index v) { sets.join(static_cast<int>(v), vertex[places.find(slices.place()[v])]); });
    return sets;
}

/// The weakly connected components. It may be empty if there is only one.
inline std::optional<DisjointSets> connected_sets(const Graph& graph) {
    if (const Slices* slices = Layout::of<Slices>(graph)) {
        return connected_sets(graph, *slices);
    }
    DisjointSets sets(graph.size, graph.threads);
    const Rows& rows = *graph.rows;
    for_row_ranges(graph, [&](int first, int end) {
        for (int u = first; u < end; ++u) {
            const Index stop =
                graph.degree(u) > 0 ? std::min(rows.start[u + 1], rows.start[u] + first_entries) : 0;
            for (Index at = rows.start[u]; at < stop; ++at) {
                if (graph.weight(at) > 0) {
                    sets.join(u, rows.other[at]);
                }
            }
        }
    });
    if (sets.count([&](Index v) { return graph.degree(v) > 0; }, graph.threads) <= 1) {
        return {};
    }
    for_each_index(graph.size, graph.threads, [&](Index v) { sets.flatten(static_cast<int>(v)); });
    for_edges_together(graph, [&](int u, int v, double) {
        if (!sets.share_parent(u, v)) {
            sets.join(u, v);
            sets.flatten(u);
            sets.flatten(v);
        }
    });
    return sets;
}

} // namespace simpleherm::detail
