#pragma once

#include <simpleherm/detail/base/team.hpp>
#include <simpleherm/detail/cluster/block_search.hpp>
#include <simpleherm/detail/cluster/partition.hpp>
#include <simpleherm/detail/evidence/chance_estimate.hpp>
#include <simpleherm/detail/evidence/null_model.hpp>
#include <simpleherm/detail/evidence/standard_errors.hpp>
#include <simpleherm/detail/method/health.hpp>
#include <simpleherm/detail/solve/levels.hpp>
#include <simpleherm/detail/solve/routes.hpp>
#include <simpleherm/spectral/embedding_types.hpp>

namespace simpleherm::detail {

/// What is known of the whole graph, the same in every part.
struct GraphStatistics {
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
    enum class Status { converged, not_converged, gathering, far_off };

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
    Health health = {false, false, true}; ///< Of the components whose eigenvector was kept.
    /// The levels that stand in where a stray component's eigenvector failed, and NaN elsewhere. Empty if
    /// none did.
    Buffer<double> stand_in = {};

    void set_stand_in(Index v, double level) {
        if (stand_in.size() == 0) {
            stand_in = Buffer<double>(points.size(), not_a_number);
        }
        stand_in[v] = level;
    }
};

/// What one component's unit eigenvector f is multiplied by to give those points. `degree(v)` is 0 outside
/// it.
template <class Degree>
std::complex<double> centring_factor(const Team& team, Index size, const double* f, const Degree& degree) {
    const auto [volume, x, y] = team.sum_each(size, [&](Index v) {
        const double root = std::sqrt(degree(v));
        return std::array<double, 3>{degree(v), root * f[2 * v], root * f[2 * v + 1]};
    });
    return std::polar(std::sqrt(volume), -std::atan2(y, x));
}

/// Where each vertex lies, and how that was found.
struct Placement {
    Eigen::VectorXcd points;
    Eigen::VectorXd position; ///< In levels: an edge that fits the chain climbs by 1.
    Buffer<double> weight;    ///< For k-means.
    double resolution = 0;    ///< Points, or levels, that are closer differ by solver error alone.
    Embedding used = Embedding::published;
    EmbeddingReason reason = EmbeddingReason::requested;
    Health health;
    std::string levels_failure; ///< As Levels::failure.
    double eigenvalue = not_a_number;
    double second_eigenvalue = not_a_number;
    double residual = not_a_number;
    Index products = 0;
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
    [[nodiscard]] virtual GraphStatistics statistics() const = 0;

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

    /// Dearer than the estimate. It has each pair of vertices once, with its edges netted.
    virtual std::unique_ptr<NullModel> null_model() = 0;

    /// Whether those pairs are the whole graph's, and not a sample's.
    [[nodiscard]] virtual bool has_all_pairs() const { return true; }

    /// Whether the pairs form no cycle. Each has two edges at most, so the counts settle most graphs.
    virtual bool is_forest() {
        const GraphStatistics whole = statistics();
        return whole.edges <= 2 * (whole.active - (whole.all_clustered ? whole.components : 1)) &&
               null_model()->statistics().cycles == 0;
    }

    /// For standard errors, in the unit of `whole_degrees`. An engine may ignore the draws.
    virtual LevelNoise level_noise(int draws) = 0;

    /// Carries a placement from the graph that was solved to the whole.
    virtual void complete(Placement& /*placement*/, double /*angle*/) {}

    /// The weighted mean of `value` over each vertex's neighbours. It is NaN for a vertex that has more
    /// than 1 / `quorum` of its weight on one edge, and for all where the edges are not at hand.
    virtual Buffer<double> neighbour_means(const Buffer<double>& value, double quorum) = 0;

    /// The weight from each cluster to each.
    virtual Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) = 0;

    /// Null where blocks cannot be sought, or could not rival a chain that the graph has.
    virtual std::unique_ptr<BlockSearch> block_search(int /*largest_k*/, bool /*has_chain*/) {
        return nullptr;
    }

    virtual BlockFit fit_blocks(const Eigen::VectorXi& start, int k) = 0;

    /// Moves single vertices while the flow ratio rises. Returns whether any moved.
    virtual bool climb_flow_ratio(Partition& clusters, double floor_share) = 0;
};

} // namespace simpleherm::detail
