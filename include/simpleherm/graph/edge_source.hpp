#pragma once

#include <simpleherm/graph/adjacency.hpp>

#include <functional>

namespace simpleherm {

/// Receives one edge.
using EdgeSink = std::function<void(const Edge&)>;

/// Hands every edge of a graph to the sink, and the same edges each time that it is called.
///
/// Vertices are numbered from 0 to the largest number seen. To name a vertex that has no edge, give
/// it a self-loop of weight 0.
using EdgeSource = std::function<void(const EdgeSink&)>;

} // namespace simpleherm
