#pragma once

#include <simpleherm/graph/snapshot.hpp>
#include <simpleherm/io/named_graph.hpp>

namespace simpleherm {

/// A graph that was read period by period.
struct NamedSeries {
    NamedGraph whole;                ///< All periods summed. Its rows are the numbers that the snapshots use.
    std::vector<Snapshot> snapshots; ///< In the order of time.
};

} // namespace simpleherm
