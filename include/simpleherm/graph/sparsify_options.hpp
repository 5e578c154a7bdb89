#pragma once

#include <simpleherm/error.hpp>

#include <Eigen/Core>

#include <cstdint>
#include <optional>

namespace simpleherm {

/// What lets the sparsifier skip most edges unread. The library takes these figures on trust, and
/// checks only the entries that it happens to read.
struct KnownDegrees {
    Eigen::VectorXd out;   ///< Each vertex's total outgoing weight, without self-loops.
    Eigen::VectorXd in;    ///< Each vertex's total incoming weight, without self-loops.
    double max_weight = 1; ///< No edge is heavier. A tight bound means fewer entries read.
};

/// How the paper's sparsifier samples. Each end of an edge of weight w picks it with probability
/// min(1, w alpha log(n) / (lambda_2 d)), where d is the tail's out-degree or the head's in-degree.
struct SparsifyOptions {
    /// More keeps more edges. Empty, the default, means 0.5 where a Jacobi sweep will correct the positions
    /// and 2 elsewhere, and lets the library use the whole graph where sampling would save nothing.
    std::optional<double> alpha;
    /// The Laplacian's second smallest eigenvalue. Empty, the default, estimates it from a pilot sample.
    std::optional<double> lambda2;
    /// Keep about this many edges. With `alpha` or `lambda2` it is a ceiling.
    std::optional<std::int64_t> edge_budget;
    /// With these, time follows the sample instead of the graph, and flows are estimates.
    std::optional<KnownDegrees> known_degrees;
    /// Whether one Jacobi sweep over the whole graph corrects each vertex's position; true by default.
    /// It is never made with `known_degrees`.
    bool mend = true;
};

} // namespace simpleherm
