#pragma once

#include <simpleherm/detail/base/team.hpp>
#include <simpleherm/detail/cluster/block_fit.hpp>
#include <simpleherm/detail/cluster/partition.hpp>
#include <simpleherm/detail/graph/chance_estimate.hpp>
#include <simpleherm/detail/method/health.hpp>
#include <simpleherm/detail/solve/levels.hpp>
#include <simpleherm/detail/solve/routes.hpp>
#include <simpleherm/spectral/embedding_types.hpp>

namespace simpleherm::detail {

/// What is known of the whole graph, the same in every part.
struct Facts {
    std::int64_t active = 0; ///< Vertices that are clustered.
    std::int64_t edges = 0;
    std::int64_t edges_kept = 0;
    std::int64_t self_loops = 0;
    int components = 1;
    double stray_share = not_a_number; ///< As Result::stray_share.
    bool all_clustered = true;         ///< Whether no component was left out.
    bool symmetric = false;
    bool exact_flows = true;
    double unit = 1; ///< The caller's weights over those of the engine's flows.
};

/// One attempt at the bottom eigenvector of each component.
struct Eigenvectors {
    enum class Status { converged, not_converged, gathering, far };

    /// The last two mean that the solve was given up: the vector was gathering on one part of the graph,
    /// or was sure to be too far from sqrt(degree).
    Status status = Status::not_converged; ///< Of the largest component, like the next three.
    double eigenvalue = not_a_number;
    double second_eigenvalue = not_a_number;
    double residual = not_a_number;
    double worst_residual = 0;
    Index products = 0;
    /// f / sqrt(degree), in each component scaled to a mean square of 1 and turned to a mean phase of 0.
    Eigen::VectorXcd points;
};

/// Where each vertex lies, and how that was found.
struct Placement {
    Eigen::VectorXcd points;
    Eigen::VectorXd position; ///< In levels: an edge that fits the chain climbs by 1.
    Buffer<double> weight;    ///< For k-means.
    double resolution = 0;    ///< Points, or levels, that are closer differ by solver error alone.
    Embedding used = Embedding::published;
    EmbeddingReason reason = EmbeddingReason::requested;
    Health health;
    bool levels_converged = true;
    double eigenvalue = not_a_number;
    double second_eigenvalue = not_a_number;
    double residual = not_a_number;
    Index products = 0;
};

/// A graph's edges with directions drawn by coins: one for each pair of vertices.
class NullModel {
public:
    /// What does not depend on the coins.
    struct Shape {
        std::int64_t cycles = 0;   ///< Independent cycles among the pairs. A forest has none.
        double heaviest_share = 0; ///< Of the total weight, the greatest net weight of a pair.
        /// By how many standard deviations the counts of pairs that lead in and out of the vertices
        /// differ more than coins would make them. Weights play no part in it.
        double sign_score = 0;
        double work = 0; ///< Of one product, in entries.
    };

    virtual ~NullModel() = default;
    [[nodiscard]] virtual Shape shape() const = 0;

    /// The share that levels explain with the coins of this draw. Draw 0 is the graph as it is.
    virtual double explained(int draw) = 0;

    /// Whether a draw turns the pair round. It depends on nothing but its arguments.
    static bool turns(std::uint64_t seed, int draw, std::uint64_t u, std::uint64_t v) {
        return draw > 0 &&
               (mix(mix(mix(seed + static_cast<std::uint64_t>(draw)) + std::min(u, v)) + std::max(u, v)) &
                1U) != 0;
    }

protected:
    /// The sum over vertices of (net count)^2 / count has a mean of `vertices`, and a variance of about twice
    /// that.
    static double sign_score(double sum, double vertices) {
        return vertices > 0 ? (sum - vertices) / std::sqrt(2 * vertices) : 0;
    }
};

/// Owns a graph, and does whatever touches all its edges. The method sees only the vertices that the
/// engine holds here, and sums over the rest through its team.
class Engine {
public:
    Engine() = default;
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;
    virtual ~Engine() = default;

    [[nodiscard]] virtual Team team() const = 0;
    [[nodiscard]] virtual Facts facts() const = 0;

    // The next four concern the graph that is solved, which may be a sample.

    /// A vertex of degree 0 takes no part in anything.
    [[nodiscard]] virtual const Degrees& degrees() const = 0;

    /// With a modest effort it may give up as soon as the vectors are sure to fail their tests.
    virtual Eigenvectors eigenvectors(double angle, Effort effort) = 0;

    /// As exact as labels need, unless the options give a tolerance.
    virtual Levels levels() = 0;

    /// In a balanced graph, replaces the levels of each component that is a ring by its layers. Does
    /// nothing, and returns false, unless the largest is one.
    virtual bool open_rings(Levels& levels) = 0;

    // The rest concern the whole graph.

    [[nodiscard]] virtual const Degrees& whole_degrees() const { return degrees(); }

    virtual ChanceEstimate estimate_chance() = 0;

    /// Dearer than the estimate. Where the edges are not at hand, it is that of the sample.
    virtual std::unique_ptr<NullModel> null_model() = 0;

    /// Carries a placement from the graph that was solved to the whole.
    virtual void complete(Placement& /*placement*/, double /*angle*/) {}

    /// The weighted mean of `value` over each vertex's neighbours. It is NaN for a vertex that has more
    /// than 1 / `quorum` of its weight on one edge, and for all where the edges are not at hand.
    virtual Buffer<double> neighbour_means(const Buffer<double>& value, double quorum) = 0;

    /// The weight from each cluster to each.
    virtual Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) = 0;

    virtual BlockFit fit_blocks(const Eigen::VectorXi& start, int k) = 0;

    /// Moves single vertices while the flow ratio rises. Returns whether any moved.
    virtual bool climb_flow_ratio(Partition& clusters, double floor_share) = 0;
};

} // namespace simpleherm::detail
