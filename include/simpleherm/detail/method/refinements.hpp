#pragma once

#include <simpleherm/detail/cluster/block_search.hpp>
#include <simpleherm/detail/cluster/refine_flow_ratio.hpp>
#include <simpleherm/detail/evidence/loose_cut.hpp>
#include <simpleherm/detail/evidence/standard_errors.hpp>

namespace simpleherm::detail {

/// The optional part of an Engine: the work that needs the edges in one process's memory.
class Refinements {
public:
    Refinements(const Subgraph& subgraph, LevelSolver& solver, const RunOptions& run)
        : subgraph_(subgraph), solver_(solver), run_(run) {}

    [[nodiscard]] const Graph& graph() const { return subgraph_.graph; }

    [[nodiscard]] BlockSearch block_search(int largest_k) const { return {subgraph_, largest_k, run_}; }

    [[nodiscard]] BlockFit fit_blocks(const Eigen::VectorXi& start, int k) const {
        return block_search(k).fit(start, k, BlockGoal::labels);
    }

    /// Moves single vertices while the flow ratio rises. Returns whether any moved.
    bool climb_flow_ratio(Partition& clusters, double floor_share) const {
        return FlowRatioClimber(subgraph_.graph, clusters, floor_share).climb(run_);
    }

    /// Adds the noise from beyond each vertex's own edges, by about this many draws.
    void add_far_noise(int draws, LevelNoise& noise) const {
        detail::add_far_noise(subgraph_, solver_, draws, run_.seed, noise);
    }

    /// It needs that noise.
    [[nodiscard]] LooseCut loose_cut(const LevelNoise& noise, double spread) const {
        return find_loose_cut(subgraph_.graph, solver_, noise, spread);
    }

private:
    const Subgraph& subgraph_;
    LevelSolver& solver_;
    const RunOptions& run_;
};

} // namespace simpleherm::detail
