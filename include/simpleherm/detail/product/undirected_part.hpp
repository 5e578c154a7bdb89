#pragma once

#include <simpleherm/detail/base/buckets.hpp>
#include <simpleherm/detail/graph/undirected.hpp>
#include <simpleherm/detail/product/layout.hpp>

#include <algorithm>

namespace simpleherm::detail {

/// Slices list each edge at both ends already, so their rows only need copying. Their order, by falling
/// length, also keeps the busiest vertices together and the branches foreseeable.
inline void copy_rows(const Graph& graph, const Slices& slices, const Buffer<int>& vertex,
                      const Buffer<int>& number, UndirectedGraph& part) {
    part.start =
        prefix_sums(part.size(), graph.threads, [&](Index i) { return slices.length_of(vertex[i]); });
    part.other = Buffer<int>(part.start[part.size()]);
    part.weight = {graph.weight_kind(), part.entries()};
    for_each_task(part.start, graph.threads, [&](Index begin, Index end) {
        for (Index i = begin; i < end; ++i) {
            Index at = part.start[i];
            slices.for_entries(slices.place()[vertex[i]], part.start[i + 1] - at,
                               [&, other = part.other.data()](int place, double w) {
                                   other[at] = number[place];
                                   part.weight.set(at, w);
                                   at += number[place] >= 0 ? 1 : 0;
                               });
            part.length[i] = static_cast<int>(at - part.start[i]);
        }
    });
}

/// Any other layout has each edge once, so the ends are sorted into rows.
inline void sort_rows(const Graph& graph, const Buffer<int>& number, UndirectedGraph& part) {
    const auto list = [&](Index range, int ranges, const auto& put) {
        for (int u = range_start(*graph.rows, ranges, range),
                 end = range_start(*graph.rows, ranges, range + 1);
             u < end; ++u) {
            graph.for_row(u, [&, a = number[u]](int v, double w) {
                if (const int b = number[v]; std::min(a, b) >= 0) {
                    put(a, b, w);
                    put(b, a, w);
                }
            });
        }
    };
    const auto allocate = [&](Index entries) {
        part.other = Buffer<int>(entries);
        part.weight = {graph.weight_kind(), entries};
    };
    part.start =
        sort_into_buckets(part.size(), graph.threads, list, allocate, [&part](Index at, int other, double w) {
            part.other[at] = other;
            part.weight.set(at, w);
        });
    for_each_index(part.size(), graph.threads,
                   [&](Index i) { part.length[i] = static_cast<int>(part.start[i + 1] - part.start[i]); });
}

/// The edges among the vertices whose `degrees` are positive. `vertex` is set to those, in their new order.
inline UndirectedGraph undirected_part(const Graph& graph, const Degrees& degrees, Buffer<int>& vertex) {
    const Slices* slices = Layout::of<Slices>(graph);
    const auto vertex_at = [&](Index p) {
        return slices != nullptr ? slices->order()[p] : static_cast<int>(p);
    };
    Buffer<double> degree(graph.size);
    const Buffer<Index> before = prefix_sums(
        graph.size, graph.threads, [&](Index p) { return (degree[p] = degrees[vertex_at(p)]) > 0 ? 1 : 0; });
    const Index size = before[graph.size];
    UndirectedGraph part{{}, Buffer<int>(size), {}, {}, Buffer<double>(size)};
    vertex = Buffer<int>(size);
    Buffer<int> number(graph.size); // By place.
    for_each_index(graph.size, graph.threads, [&](Index p) {
        number[p] = degree[p] > 0 ? static_cast<int>(before[p]) : -1;
        if (number[p] >= 0) {
            vertex[number[p]] = vertex_at(p);
            part.degree[number[p]] = degree[p];
        }
    });
    if (slices != nullptr) {
        copy_rows(graph, *slices, vertex, number, part);
    } else {
        sort_rows(graph, number, part);
    }
    return part;
}

} // namespace simpleherm::detail
