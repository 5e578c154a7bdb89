#pragma once

namespace simpleherm {

/// What to do with a graph that is not connected.
enum class Components {
    all,     ///< Solve each weakly connected component alone, and cluster them together.
    largest, ///< Keep the component with the most vertices. Other vertices get label -1.
};

} // namespace simpleherm
