#pragma once

#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/product/connected_sets.hpp>
#include <simpleherm/graph/components.hpp>

#include <optional>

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

inline ComponentMap number_sets(DisjointSets& sets, const Degrees& degrees, int threads) {
    ComponentMap map;
    map.count = sets.count([&](Index v) { return degrees[v] > 0; }, threads);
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

inline ComponentMap find_components(const Graph& graph) {
    std::optional<DisjointSets> sets = connected_sets(graph);
    return sets ? number_sets(*sets, *graph.degrees, graph.threads) : ComponentMap{};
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
    const auto list = [&](EdgeVisitor visit) {
        for (int u = 0; u < size; ++u) {
            graph.for_row(members[u], [&](int v, double w) { visit(graph.rows->edge(u, local[v], w)); });
        }
    };
    Graph part = inspect(gather_rows(size, list), graph.threads, graph.may_copy);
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
