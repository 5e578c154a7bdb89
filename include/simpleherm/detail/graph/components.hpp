#pragma once

#include <simpleherm/detail/graph/disjoint_sets.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/graph/components.hpp>

namespace simpleherm::detail {

/// The weakly connected components of the vertices that have edges.
struct ComponentMap {
    int count = 1;
    int largest = 0;
    Buffer<int> of;    ///< Each vertex's component, or -1. This and the rest are empty if count is 1.
    Buffer<int> first; ///< Component c is members[first[c]] up to members[first[c + 1]].
    Buffer<int> members;

    [[nodiscard]] bool is_in_largest(Index v) const { return count <= 1 || of[v] == largest; }
    [[nodiscard]] int size(int component) const { return first[component + 1] - first[component]; }
};

inline int count_sets(const DisjointSets& sets, const Degrees& degrees, int threads) {
    return static_cast<int>(sum_of(degrees.out.size(), threads,
                                   [&](Index v) { return sets.is_root(v) && degrees[v] > 0 ? 1.0 : 0.0; }));
}

inline ComponentMap number_sets(DisjointSets& sets, const Degrees& degrees, int threads) {
    ComponentMap map;
    map.count = count_sets(sets, degrees, threads);
    if (map.count <= 1) {
        return map;
    }
    const auto size = static_cast<int>(degrees.out.size());
    map.of = Buffer<int>(size, -1);
    map.first = Buffer<int>(map.count + 1, 0);
    Buffer<double> volume(map.count, 0.0);
    for (int v = 0, next = 0; v < size; ++v) {
        if (degrees[v] > 0) {
            map.of[v] = sets.is_root(v) ? next++ : map.of[sets.find(v)];
            ++map.first[map.of[v] + 1];
            volume[map.of[v]] += degrees[v];
        }
    }
    for (int c = 1; c < map.count; ++c) {
        if (std::pair(map.first[c + 1], volume[c]) >
            std::pair(map.first[map.largest + 1], volume[map.largest])) {
            map.largest = c;
        }
    }
    int total = 0;
    for (int c = 0; c < map.count; ++c) {
        total += std::exchange(map.first[c + 1], total);
    }
    map.members = Buffer<int>(total);
    for (int v = 0; v < size; ++v) {
        if (map.of[v] >= 0) {
            map.members[map.first[map.of[v] + 1]++] = v;
        }
    }
    return map;
}

/// Slices list every edge at both ends. So once two edges of each vertex have joined most of the graph to its
/// busiest vertex, only the rows outside that set need be read. The sets are of places, which keeps their
/// roots in the cache.
inline ComponentMap components_by_slices(const Graph& graph) {
    constexpr int first_entries = 2;
    const Slices& slices = *graph.slices;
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
    if (sum_of(graph.size, graph.threads,
               [&](Index p) { return places.is_root(p) && graph.degree(vertex[p]) > 0 ? 1.0 : 0.0; }) == 1) {
        return {};
    }
    DisjointSets sets(graph.size, graph.threads);
    for_each_index(graph.size, graph.threads,
                   [&](Index v) { sets.join(static_cast<int>(v), vertex[places.find(slices.place()[v])]); });
    return number_sets(sets, *graph.degrees, graph.threads);
}

inline ComponentMap find_components(const Graph& graph) {
    if (graph.slices) {
        return components_by_slices(graph);
    }
    DisjointSets sets(graph.size, graph.threads);
    const Rows& rows = *graph.rows;
    // Two edges from each vertex connect most graphs. Then the rest need not be read, or only to find
    // the few that still join two sets (Afforest: Sutton, Ben-Nun and Barak, IPDPS 2018).
    constexpr Index first_entries = 2;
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
    if (count_sets(sets, *graph.degrees, graph.threads) <= 1) {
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
    return number_sets(sets, *graph.degrees, graph.threads);
}

/// The degrees with those outside one component set to zero.
inline Degrees degrees_within(const Degrees& degrees, const ComponentMap& map, int component) {
    Degrees kept{degrees.out.copy(), degrees.in.copy()};
    for (Index v = 0; v < map.of.size(); ++v) {
        if (map.of[v] != component) {
            kept.out[v] = kept.in[v] = 0;
        }
    }
    return kept;
}

/// One component, with the numbering and the arrays of the whole graph.
inline Graph only_component(const Graph& whole, const ComponentMap& map, int component) {
    Graph graph = whole;
    if (map.count > 1) {
        graph.degrees = std::make_shared<Degrees>(degrees_within(*graph.degrees, map, component));
        graph.active = map.size(component);
        graph.masked = true;
        for (int c = 0; c < map.count; ++c) { // The others are usually far smaller.
            for (int i = map.first[c]; c != component && i < map.first[c + 1]; ++i) {
                whole.for_row(map.members[i], [&](int, double) { --graph.edges; });
            }
        }
    }
    return graph;
}

/// A connected graph, and where its vertices belong in the whole.
struct Component {
    Graph graph;
    const int* members = nullptr; ///< Null if the numbering is that of the whole.
    bool is_largest = true;

    [[nodiscard]] Index global(Index v) const { return members != nullptr ? members[v] : v; }

    /// Calls `visit(vertex here, vertex in the whole)` for each member, in parallel.
    template <class Visit> void for_members(const Visit& visit) const {
        for_each_index(graph.size, graph.threads, [&](Index v) {
            if (graph.degree(v) > 0) {
                visit(v, global(v));
            }
        });
    }
};

inline Graph copy_component(const Graph& graph, const int* members, int size, Buffer<int>& local) {
    for (int v = 0; v < size; ++v) {
        local[members[v]] = v;
    }
    Graph part = inspect(gather_rows(size,
                                     [&](EdgeVisitor visit) {
                                         for (int u = 0; u < size; ++u) {
                                             graph.for_row(members[u], [&](int v, double w) {
                                                 visit(graph.rows->edge(u, local[v], w));
                                             });
                                         }
                                     }),
                         graph.threads, graph.may_copy);
    part.unit *= graph.unit;
    return part;
}

/// A component that shares the arrays pays for all the vertices, so only a few large ones may.
inline constexpr int most_sharing_components = 4;
inline constexpr int least_shared_vertices = 1000;

/// Visits the components, largest first, until `visit` returns false. Large ones share the arrays of
/// the whole; small ones are copied out, so that each costs time in proportion to its own size.
inline void for_components(const Graph& graph, const ComponentMap& map,
                           FunctionRef<bool(const Component&)> visit) {
    if (map.count == 1) {
        visit({graph});
        return;
    }
    Buffer<int> local(graph.size);
    for (int i = 0; i < map.count; ++i) {
        const int c = (map.largest + i) % map.count;
        const int* members = &map.members[map.first[c]];
        const bool shares =
            map.size(c) > std::max(least_shared_vertices, graph.size / most_sharing_components);
        if (!visit(
                {shares ? only_component(graph, map, c) : copy_component(graph, members, map.size(c), local),
                 shares ? nullptr : members, i == 0})) {
            return;
        }
    }
}

/// The part of a graph that a method works on.
struct Subgraph {
    Graph graph;
    ComponentMap map;
    int components = 1; ///< In the whole graph.
};

inline Subgraph select_subgraph(const Graph& graph, Components components, int k) {
    require_k(k, graph.active);
    Subgraph subgraph{graph, find_components(graph)};
    subgraph.components = subgraph.map.count;
    if (components == Components::largest && subgraph.components > 1) {
        subgraph.graph = only_component(graph, subgraph.map, subgraph.map.largest);
        subgraph.map = {};
        require_k(k, subgraph.graph.active, "the largest component");
    }
    return subgraph;
}

} // namespace simpleherm::detail
