#pragma once

#include <simpleherm/detail/cluster/block_fit.hpp>
#include <simpleherm/detail/cluster/coordinate_clusters.hpp>

#include <optional>

// EM finds only the optimum that is near its start. So the block model is fitted from a chain and from
// Herm-RW, and the likelier fit is kept. One eigenvector cannot part clusters that have no net flow;
// Herm-RW's several can.

namespace simpleherm::detail {

class BlockSearch {
public:
    BlockSearch(const Subgraph& subgraph, int largest_k, const RunOptions& run)
        : graph_(with_damped_weights(subgraph.graph)), map_(subgraph.map), run_(run), fitter_(graph_, map_),
          largest_k_(largest_k) {}

    [[nodiscard]] int threads() const { return graph_.threads; }
    [[nodiscard]] const RunOptions& run() const { return run_; }

    /// Whether it fits other weights than those of the graph that it was given.
    [[nodiscard]] bool has_damped(const Graph& given) const { return graph_.rows != given.rows; }

    /// For single fits, from given labels alone.
    BlockFitter& fitter() { return fitter_; }

    /// That of all fits and their starts so far, in entries.
    [[nodiscard]] std::int64_t work() const { return fitter_.work() + start_work_; }

    /// Whether a step takes so long, some ten milliseconds, that the search should spare them.
    [[nodiscard]] bool is_large() const {
        constexpr Index large_work = 2'000'000;
        return product_work(graph_) > large_work;
    }

    /// The best fit that is found. That is never worse than `chain` as it stands.
    BlockFit fit(const Eigen::VectorXi& chain, int k, BlockGoal goal, bool chain_only = false) {
        BlockFit best = fitter_.fit(chain, k, goal, run_);
        const double start_score = best.start_score;
        // The second start costs several fits, and a fit that is sure has little need of it.
        const bool is_settled = is_large() ? best.is_sure() : best.is_near_start();
        if (k > 1 && !is_settled && !chain_only && find_vectors(k, goal)) {
            constexpr std::int64_t lloyd_steps = 30; // Of all restarts, in the time of as many entries.
            start_work_ += lloyd_steps * std::min(graph_.active, restart_points) * k * k;
            BlockFit rival = fitter_.fit(skew_start(k), k, goal, run_);
            // Near the limit of detection the chain's blocks merge, at almost no cost in score. So the
            // labels of Herm-RW's fit win a tie.
            const double margin = goal == BlockGoal::labels ? k * std::log(graph_.active) : 0;
            if (rival.score > std::max(best.score - margin, start_score)) {
                return rival;
            }
        }
        return start_score > best.score ? fitter_.assess(chain, k) : std::move(best);
    }

private:
    static constexpr int usual_k = 13; ///< One beyond the default range.
    // The eigenvectors only start a fit, which corrects an error of a few percent.
    static constexpr double start_tolerance = 1e-3;
    static constexpr double rough_tolerance = 2e-2;
    static constexpr std::int64_t most_products = 2000;

    /// The eigenvectors need only be rough, and total degrees serve for net ones, which would take a
    /// copy of the edges. The vectors for one k serve every smaller one, so they are found for a few
    /// counts ahead.
    bool find_vectors(int k, BlockGoal goal) {
        if (k > covered_k_) {
            covered_k_ = std::max(k, std::min(largest_k_, std::max(usual_k, 2 * covered_k_)));
            vectors_.emplace();
            const Graph largest = only_component(graph_, map_, map_.largest);
            try {
                *vectors_ = skew_eigenvectors(
                    largest, *largest.degrees, (covered_k_ + 1) / 2,
                    {is_large() || goal == BlockGoal::screening ? rough_tolerance : start_tolerance,
                     most_products},
                    run_);
            } catch (const NotConverged&) {
                return false;
            }
        }
        return !vectors_->empty();
    }

    /// Vertices of other components start undecided, and follow the rates that the largest sets.
    [[nodiscard]] Eigen::VectorXi skew_start(int k) const {
        const Graph largest = only_component(graph_, map_, map_.largest);
        const Coordinates points =
            random_walk_points(*vectors_, static_cast<std::size_t>(k + 1) / 2, 2, largest.size,
                               [&](Index v) { return largest.degree(v); });
        return cluster_coordinates(largest, points, k, {}, run_).labels;
    }

    Graph graph_;
    const ComponentMap& map_;
    const RunOptions& run_;
    BlockFitter fitter_;
    std::int64_t start_work_ = 0;
    int largest_k_;
    int covered_k_ = 0; ///< The count that the vectors were found for.
    std::optional<std::vector<RealEigenpair>> vectors_;
};

} // namespace simpleherm::detail
