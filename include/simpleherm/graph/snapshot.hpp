#pragma once

#include <simpleherm/graph/adjacency.hpp>

#include <string>
#include <vector>

namespace simpleherm {

/// One period of a graph that changes.
struct Snapshot {
    std::string period;  ///< Its name, such as 2008-Q3.
    Adjacency adjacency; ///< Among this period's own vertices.
    /// Each row's number in the whole series, ascending. If empty, row i is vertex i.
    std::vector<int> vertices = {};

    /// A row's number in the whole series.
    [[nodiscard]] int vertex(Eigen::Index row) const {
        return vertices.empty() ? static_cast<int>(row) : vertices[static_cast<std::size_t>(row)];
    }
};

} // namespace simpleherm
