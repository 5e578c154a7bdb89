#pragma once

#include <simpleherm/graph/adjacency.hpp>
#include <simpleherm/warning.hpp>

#include <cstdint>
#include <vector>

namespace simpleherm {

/// A sample of a graph's edges that stands in for it.
struct Sparsifier {
    /// Each kept edge with its weight over its probability, so every cut is right on average.
    Adjacency adjacency;
    std::int64_t edges = 0;      ///< In the whole graph.
    std::int64_t edges_kept = 0; ///< In the sample.
    /// alpha log(n) / lambda_2: about how many edges each vertex picks in each direction. Infinite if
    /// the whole graph was kept without drawing.
    double rate = 0;
    double lambda2 = 0;            ///< As given or as estimated. NaN where it was not needed.
    std::vector<Warning> warnings; ///< Says so if every edge was kept.
};

} // namespace simpleherm
