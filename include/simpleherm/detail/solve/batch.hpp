#pragma once

#include <simpleherm/detail/solve/level_solver.hpp>

#include <array>
#include <cstdint>

// The null model and the standard errors solve for eight right-hand sides at once. The edges are read once
// for all eight, so a step costs about as much as two or three for one.

namespace simpleherm::detail {

inline constexpr int batch_width = 8;

using Batch = Columns<batch_width>;
using BatchSums = std::array<double, batch_width>;

/// The lowest eight bits as 1 or -1. Looking them up is several times as fast as converting each.
inline const Batch& signs_of(std::uint64_t bits) {
    static constexpr auto table = [] {
        std::array<Batch, 1U << batch_width> signs{};
        for (std::size_t i = 0; i < signs.size() * batch_width; ++i) {
            signs[i / batch_width].at[i % batch_width] =
                (i / batch_width >> i % batch_width & 1U) == 0 ? 1 : -1;
        }
        return signs;
    }();
    return table[bits % table.size()];
}

/// Overwrites each column with its levels. Returns the share that they explain, or NaN where a solve failed.
inline Batch solve_batch(LevelSolver& solver, Buffer<Batch>& columns, const LevelGoal& goal) {
    if (const LevelSolution<batch_width> found = solver.try_jacobi(columns, goal); found.converged) {
        return found.explained;
    }
    Batch explained{};
    Buffer<Real> column(columns.size());
    for (int j = 0; j < batch_width; ++j) { // The multigrid's own vectors fit the cache only one at a time.
        for_each_index(column.size(), solver.threads(), [&](Index v) { column[v] = {{columns[v].at[j]}}; });
        const LevelSolution<1> found = solver.solve(column, goal);
        for_each_index(column.size(), solver.threads(), [&](Index v) { columns[v].at[j] = column[v].at[0]; });
        explained.at[j] = found.converged ? found.explained.at[0] : not_a_number;
    }
    return explained;
}

} // namespace simpleherm::detail
