#pragma once

#include <Eigen/Core>

#include <complex>
#include <optional>

namespace simpleherm {

/// How clusters are lined up into a chain.
enum class Ordering {
    forward,    ///< The least weight pointing backwards; ties go to the higher flow ratio.
    flow_ratio, ///< The highest flow ratio, as in the paper. This can run against the flow.
};

/// How hard k-means searches.
struct KMeansOptions {
    /// Seeded k-means++ runs, beside the exact start. Empty, the default, means 10, but none for
    /// points that lie on an arc or a line, where they would find nothing better.
    std::optional<int> restarts;
};

/// Clusters of points in the plane.
struct KMeansResult {
    Eigen::VectorXi labels; ///< Each point's index into `centres`.
    /// Sorted by falling imaginary part, then by rising real part. There are fewer than k where the
    /// points of positive weight have fewer than k distinct positions.
    Eigen::VectorXcd centres;
    double cost = 0; ///< The sum of weight times squared distance to the centre.
};

} // namespace simpleherm
