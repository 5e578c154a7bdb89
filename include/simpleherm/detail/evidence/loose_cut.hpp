#pragma once

#include <simpleherm/detail/evidence/standard_errors.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

// Where few edges join two large groups, noise on those edges shifts one group against the other as a whole.
// Such a shift is a slow mode of the Laplacian. The draws for the standard errors already hold it, one step
// of inverse iteration cleans it, and a sweep along it finds the cut (Cheeger's rounding).

namespace simpleherm::detail {

/// Two large groups, and the few edges between them.
struct LooseCut {
    std::vector<Edge> edges; ///< Empty if there is no such cut.
    Index smaller = 0;       ///< The groups' counts of vertices.
    Index larger = 0;
};

/// The largest component's vertices, in the order of the slowest mode that the draw holds.
inline std::vector<int> order_by_slow_mode(const Graph& graph, LevelSolver& solver, const LevelNoise& noise) {
    Buffer<Real> mode(graph.size);
    for_each_index(graph.size, graph.threads,
                   [&](Index v) { mode[v] = {{graph.degree(v) * noise.widest_draw[v]}}; });
    solver.solve(mode, {LevelGoal::Use::noise});
    std::vector<std::pair<double, int>> keys;
    for (int v = 0; v < graph.size; ++v) {
        if (noise.in_largest[v] && is_finite(mode[v].at[0])) {
            keys.emplace_back(mode[v].at[0], v);
        }
    }
    std::sort(keys.begin(), keys.end());
    std::vector<int> order(keys.size());
    std::transform(keys.begin(), keys.end(), order.begin(), [](const auto& key) { return key.second; });
    return order;
}

/// `spread` is the standard deviation of the positions. A cut matters if its error is a good part of that.
inline LooseCut find_loose_cut(const Graph& graph, LevelSolver& solver, const LevelNoise& noise,
                               double spread) {
    constexpr double large_share = 0.1;     // Of the volume, on each side.
    constexpr double few_observations = 10; // Their mean climb is unsure by a third of a level.
    constexpr double least_contrast = 20;   // The smaller side's own weight over that of the cut.
    constexpr double telling_error = 0.2;   // Of the spread.
    const double most = std::min(few_observations, 1 / std::max(tiny, std::pow(telling_error * spread, 2)));
    const auto [volume, from_afar] = sum_each(graph.size, graph.threads, [&](Index v) {
        const double degree = noise.in_largest[v] ? graph.degree(v) : 0;
        return std::array{degree, degree * noise.from_afar[v]};
    });
    if (2 * from_afar / volume < large_share / most) { // Any such cut would add more to the errors.
        return {};
    }
    const std::vector<int> order = order_by_slow_mode(graph, solver, noise);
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
            change[p][1] += sign * noise.variance_of(edge.weight);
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
    LooseCut cut{{}, std::min(best + 1, size - best - 1), std::max(best + 1, size - best - 1)};
    graph.for_edges([&](const Edge& edge) {
        if ((place[edge.from] <= best) != (place[edge.to] <= best)) {
            cut.edges.push_back({edge.from, edge.to, edge.weight * graph.unit});
        }
    });
    std::stable_sort(cut.edges.begin(), cut.edges.end(),
                     [](const Edge& a, const Edge& b) { return a.weight > b.weight; });
    return cut;
}

} // namespace simpleherm::detail
