#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/graph/block_model.hpp>
#include <simpleherm/run_options.hpp>

namespace simpleherm {

/// Draws a graph from the block model, in time and memory that follow its edges.
/// \throws InvalidInput if a probability is outside [0, 1], or k is outside 1 to `vertices`.
PlantedGraph directed_block_model(const BlockModel& model, std::uint64_t seed = 0);

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/graph.hpp>
#endif
