#pragma once

#include <simpleherm/detail/graph/components.hpp>
#include <simpleherm/detail/solve/fiedler.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

// Where few edges join two large groups, those edges alone say where one group stands against the other. Such
// a shift is an eigenvector of the Laplacian with a very small eigenvalue, which the main solve has had to
// resolve. So only where it met one, two steps of inverse iteration find that vector, and a sweep along it
// finds the cut (Cheeger's rounding).

namespace simpleherm::detail {

/// Two large groups, and the few edges between them.
struct LooseCut {
    std::vector<Edge> edges; ///< Empty if there is no such cut.
    Index smaller = 0;       ///< The groups' counts of vertices.
    Index larger = 0;
};

/// The vertices that have edges, in the order of a connected graph's Fiedler vector, which may be known.
inline std::vector<int> order_by_fiedler_vector(const Graph& graph, Buffer<double> vector,
                                                const RunOptions& run) {
    if (vector.size() == 0) {
        LevelSolver solver(graph, *graph.degrees, run);
        vector = fiedler_vector(graph, *graph.degrees, solver);
    }
    std::vector<std::pair<double, int>> keys;
    for (int v = 0; v < graph.size; ++v) {
        if (graph.degree(v) > 0 && is_finite(vector[v])) {
            keys.emplace_back(vector[v], v);
        }
    }
    std::sort(keys.begin(), keys.end());
    std::vector<int> order(keys.size());
    std::transform(keys.begin(), keys.end(), order.begin(), [](const auto& key) { return key.second; });
    return order;
}

/// In the largest component. `contest` is the weight of one observation if weights count them. A cut matters
/// if its error is a good part of the positions' spread.
inline LooseCut find_loose_cut(const Subgraph& subgraph, const double* position, SlowMode slowest,
                               std::optional<double> contest, const RunOptions& run) {
    constexpr double large_share = 0.1;     // Of the volume, on each side.
    constexpr double few_observations = 10; // Their mean difference in level is unsure by a third.
    constexpr double least_contrast = 20;   // The smaller side's own weight over that of the cut.
    constexpr double telling_error = 0.2;   // Of the spread.
    constexpr double overestimate = 3;      // Of `slowest`, since a solve may end before it has resolved it.
    const auto [volume, squares] = sum_each(subgraph.graph.size, subgraph.graph.threads, [&](Index v) {
        const double degree = subgraph.map.is_in_largest(v) ? subgraph.graph.degree(v) : 0;
        return std::array{degree, degree * position[v] * position[v]};
    });
    const double most =
        std::min(few_observations, volume / std::max(tiny, telling_error * telling_error * squares));
    const double conductance = std::min(
        1 / (2 * least_contrast), most * contest.value_or(subgraph.graph.heaviest) / (large_share * volume));
    if (most < 1 ||
        slowest.value > overestimate * conductance) { // Cheeger's easy inequality rules such a cut out.
        return {};
    }
    const Graph graph = only_component(subgraph.graph, subgraph.map, subgraph.map.largest);
    const std::vector<int> order = order_by_fiedler_vector(graph, std::move(slowest.vector), run);
    const auto size = static_cast<Index>(order.size());
    Buffer<int> place(graph.size, 0);
    for (int p = 0; p < size; ++p) {
        place[order.data()[p]] = p;
    }
    Buffer<std::array<double, 2>> change(size + 1, {}); // In the cut's weight and variance, at each place.
    graph.for_edges([&](const Edge& edge) {
        const auto [first, last] = std::minmax(place[edge.from], place[edge.to]);
        for (const auto& [p, sign] : {std::pair(first, 1), {last, -1}}) {
            change[p][0] += sign * edge.weight;
            change[p][1] += sign * edge.weight * contest.value_or(edge.weight);
        }
    });
    Index best = -1;
    double fewest = most;
    double inside = 0;
    double weight = 0;
    double variance = 0;
    for (Index p = 0; p < size; ++p) {
        inside += graph.degree(order.data()[p]);
        weight += change[p][0];
        variance += change[p][1];
        const double smaller = std::min(inside, volume - inside);
        const double observations = weight * weight / std::max(variance, tiny);
        if (smaller > std::max(large_share * volume, 2 * least_contrast * weight) && observations <= fewest) {
            best = p;
            fewest = observations;
        }
    }
    if (best < 0) {
        return {};
    }
    LooseCut cut{{}, std::min(best + 1, size - best - 1), std::max(best + 1, size - best - 1)};
    graph.for_edges([&](const Edge& edge) {
        if ((place[edge.from] <= best) != (place[edge.to] <= best)) {
            cut.edges.push_back({edge.from, edge.to, edge.weight * graph.unit});
        }
    });
    return cut;
}

} // namespace simpleherm::detail
