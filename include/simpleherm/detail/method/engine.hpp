#pragma once

#include <simpleherm/detail/base/team.hpp>
#include <simpleherm/detail/evidence/null_model.hpp>
#include <simpleherm/detail/evidence/prediction.hpp>
#include <simpleherm/detail/evidence/standard_errors.hpp>
#include <simpleherm/detail/method/components.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>

// An engine owns a graph, and does whatever touches all its edges. It decides nothing. The method sees only
// the vertices that the engine holds here, and sums over the rest through its team.

namespace simpleherm::detail {

/// What is known of the whole graph, the same in every part.
struct GraphStatistics {
    std::int64_t active = 0; ///< Vertices that are clustered.
    std::int64_t edges = 0;
    std::int64_t edges_kept = 0;
    std::int64_t self_loops = 0;
    int components = 1;
    double small_component_share = not_a_number; ///< As Result::stray_share.
    bool all_clustered = true;                   ///< Whether no component was left out.
    bool symmetric = false;
    bool exact_flows = true;
    bool has_all_pairs = true;     ///< Whether the null model is of the whole graph, and not of a sample.
    bool has_jacobi_sweep = false; ///< Whether positions from a sample are to be corrected by all edges.
    double unit = 1;               ///< The caller's weights over those of the engine's flows.

    double sample_unit =
        1; ///< The weights of the degrees over those of the flows, where a sample gives the flows.

    [[nodiscard]] bool is_sampled() const { return edges_kept < edges; }
    /// The caller's weights over those of the degrees.
    [[nodiscard]] double degree_unit() const { return unit / sample_unit; }
    /// How many levels are free: all but one in each component.
    [[nodiscard]] double free_levels() const {
        return static_cast<double>(active - (all_clustered ? components : 1));
    }
};

/// As Result::stray_share.
template <class IsInLargest>
double small_component_share(const Team& team, const Degrees& degrees, const IsInLargest& is_in_largest) {
    const auto [vertices, volume, in_small, small_volume] = team.sum_each(degrees.size(), [&](Index v) {
        const double counts = degrees[v] > 0 ? 1 : 0;
        const double is_in_small = is_in_largest(v) ? 0 : 1;
        return std::array{counts, degrees[v], is_in_small * counts, is_in_small * degrees[v]};
    });
    return std::max(in_small / vertices, small_volume / volume);
}

class Engine {
public:
    Engine() = default;
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;
    virtual ~Engine() = default;

    [[nodiscard]] const Team& team() const { return team_; }
    [[nodiscard]] const GraphStatistics& statistics() const { return statistics_; }
    /// Of the whole graph. A vertex of degree 0 takes no part in anything.
    [[nodiscard]] const Degrees& degrees() const { return *degrees_; }
    /// Of the graph that is solved, which may be a sample.
    [[nodiscard]] const Degrees& solved_degrees() const {
        return solved_degrees_ ? *solved_degrees_ : *degrees_;
    }
    /// The edges, which the block model, the refinement of the flow ratio and the errors from the whole graph
    /// need. Null where they are spread over processes. A sampling engine may hold only its sample.
    [[nodiscard]] const Subgraph* held() const { return held_; }

    // The next three concern the graph that is solved.

    /// With a modest effort it may give up as soon as the vectors are sure to fail their tests.
    virtual Eigenvectors eigenvectors(double angle, Effort effort) = 0;
    /// As exact as labels need, unless the options give a tolerance.
    virtual Levels levels() = 0;
    /// In a balanced graph, replaces the levels of each component that is a ring by its layers. Does
    /// nothing, and returns false, unless the largest is one.
    virtual bool open_rings(Levels& levels) = 0;

    // The rest concern the whole graph.

    /// The weighted mean of `value` over each vertex's neighbours. It is NaN for a vertex that has more than
    /// 1 / `least_neighbours` of its weight on one edge.
    virtual Buffer<double> neighbour_means(const double* value, double least_neighbours) = 0;
    /// The weight from each cluster to each. Label -1 counts nowhere.
    virtual Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) = 0;
    virtual ChanceEstimate estimate_chance() = 0;
    /// Dearer than the estimate. It has each pair of vertices once, with its edges netted.
    virtual std::unique_ptr<NullModel> null_model() = 0;
    /// What each vertex's own edges add to its standard error, in the unit of `degrees`.
    virtual LevelNoise own_noise() = 0;
    /// The edges that are sampled here, with these levels at their ends, in the unit of `degrees`.
    virtual PairSample sample_pairs(const double* level) = 0;

protected:
    Team team_;
    GraphStatistics statistics_;
    std::shared_ptr<const Degrees> degrees_;
    std::shared_ptr<const Degrees> solved_degrees_; ///< Null unless they differ.
    const Subgraph* held_ = nullptr;
};

} // namespace simpleherm::detail
