#pragma once

#include <simpleherm/detail/graph/ring.hpp>
#include <simpleherm/petsc/detail/graph_part.hpp>

namespace simpleherm::detail {

/// Collective: ring_layers for the balanced component whose own vertices `is_member` marks. Each rank
/// searches its own rows as far as they lead, and then the ghosts that it reached wake their owners.
inline std::optional<Buffer<double>> ring_layers(const GraphPart& part, FunctionRef<bool(Index)> is_member) {
    const Team team = part.ranks().team();
    const Index first = part.first_own();
    Buffer<double> depth(part.graph().size, unbounded);
    Buffer<bool> is_searched(part.size(), false);
    Index root = 0;
    while (root < part.size() && !is_member(root)) {
        ++root;
    }
    const double own_root = root < part.size() ? static_cast<double>(part.id_of_own(root)) : unbounded;
    if (-team.max(-own_root) == own_root) {
        depth[first + root] = 0;
    }
    for (bool goes_on = true; goes_on; part.from_ghosts(depth.data(), MPI_MIN)) {
        std::vector<Index> queue;
        for (Index v = 0; v < part.size(); ++v) {
            queue.insert(queue.end(),
                         depth[first + v] < unbounded && !std::exchange(is_searched[v], true) ? 1 : 0,
                         first + v);
        }
        for (std::size_t next = 0; next < queue.size(); ++next) {
            part.graph().for_row(static_cast<int>(queue[next]), [&](int v, double) {
                depth[v] = std::min(depth[v], depth[queue[next]] + 1);
                queue.insert(
                    queue.end(),
                    v >= first && v < first + part.size() && !std::exchange(is_searched[v - first], true) ? 1
                                                                                                          : 0,
                    v);
            });
        }
        goes_on = part.ranks().any(!queue.empty());
    }
    part.to_ghosts(depth.data());
    const auto depth_of = [&](Index v) { return static_cast<std::int64_t>(depth[v]); };
    RingPeriod period;
    part.for_edges([&](int u, int v, double) {
        if (depth[u] < unbounded) {
            period.add_edge(depth_of(u), depth_of(v));
        }
    });
    for (const RingPeriod& each : part.ranks().to_all(std::vector{period})) {
        period.add(each);
    }
    if (!period.is_ring()) {
        return {};
    }
    Buffer<double> layer(part.size());
    for (Index v = 0; v < part.size(); ++v) {
        layer[v] = is_member(v) ? period.layer_at(depth_of(first + v)) : 0;
    }
    return layer;
}

} // namespace simpleherm::detail
