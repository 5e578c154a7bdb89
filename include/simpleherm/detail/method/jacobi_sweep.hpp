#pragma once

#include <simpleherm/detail/method/engine.hpp>

#include <algorithm>

// Positions that were found on a sample are carried over to the whole graph. One Jacobi step over all the
// edges removes most of the sample's noise, and places the vertices that the sample missed.

namespace simpleherm::detail {

/// Weights the vertices by their true degrees. One that lost all its edges is placed by those alone.
inline void carry_to_whole(Engine& engine, double* position, Buffer<double>& weight) {
    constexpr double least_fitting_weight = 1e-200; // A weight of 0 would mean no label.
    const Degrees& whole = engine.degrees();
    const Degrees& sampled = engine.solved_degrees();
    const int threads = engine.team().threads;
    const double heaviest = engine.team().extent(whole.sums(threads).data(), whole.size())[1];
    for_each_index(whole.size(), threads, [&](Index v) {
        const double discount = sampled[v] > 0 ? weight[v] / sampled[v] : 1;
        position[v] = sampled[v] > 0 ? position[v] : whole.imbalance(v);
        weight[v] = whole[v] > 0 ? std::max(discount * (whole[v] / heaviest), least_fitting_weight) : 0;
    });
    if (engine.statistics().has_jacobi_sweep) {
        const Buffer<double> means = engine.neighbour_means(position, 0);
        for_each_index(whole.size(), threads,
                       [&](Index v) { position[v] = whole[v] > 0 ? means[v] + whole.imbalance(v) : 0; });
    }
}

/// The levels of the whole graph, on any engine.
inline Levels whole_levels(Engine& engine) {
    Levels levels = engine.levels();
    if (engine.statistics().is_sampled()) {
        carry_to_whole(engine, levels.level.data(), levels.weight);
    }
    return levels;
}

} // namespace simpleherm::detail
