#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/graph/net_edges.hpp>
#include <simpleherm/detail/graph/planting.hpp>

// The bodies of graph/.

namespace simpleherm {

namespace detail {

SIMPLEHERM_INLINE Adjacency net_flow_of(StoredMatrix matrix, const RunOptions& run) {
    return net_adjacency(inspect_in_place(std::move(matrix), run));
}

} // namespace detail

SIMPLEHERM_INLINE PlantedGraph directed_block_model(const BlockModel& model, std::uint64_t seed) {
    return detail::plant_blocks(model, seed);
}

} // namespace simpleherm
