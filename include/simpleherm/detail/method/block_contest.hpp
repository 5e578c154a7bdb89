#pragma once

#include <simpleherm/detail/cluster/block_scan.hpp>
#include <simpleherm/detail/evidence/prediction.hpp>

#include <array>
#include <vector>

// The block model's score rewards density too, and would return continents for football. So blocks replace
// the chain only where they predict the direction of pairs, by leave-one-out, better than the levels do.

namespace simpleherm::detail {

/// The lead, in standard errors, that decides.
inline constexpr double clear_lead = 3;

/// In standard errors. A lead of 0 falls so low at some size of the sample once in 50.
inline constexpr double sure_loss = 2.5;

/// Compares blocks with the levels on samples of pairs. Each round's is four times the last, and most
/// contests are decided in the first rounds.
class BlockContest {
public:
    BlockContest(const Graph& graph, const double* level)
        : graph_(graph), level_(level), team_{graph.threads} {}

    /// The lead of one step of EM from a cut. It is no lead at all if that would move hardly a vertex.
    double lead_after_one_step(BlockFitter& fitter, const Partition& cut) {
        constexpr double few_moves = 0.003;   // They would raise the adjusted Rand index by under 0.01.
        constexpr Index looked_at = 4096;     // Vertices. A dozen of them move at that share.
        constexpr double edges_per_pair = 16; // More pairs would cost more than the solve did.
        fitter.start_from(cut.labels, cut.count);
        if (fitter.share_that_would_move(cut.labels, looked_at) <= few_moves) {
            return -unbounded;
        }
        for (std::size_t i = 0;; ++i) {
            const double lead = lead_in_round(i, fitter, 0).free;
            if (lead < -sure_loss || lead > clear_lead || i + 1 == last_round ||
                samples[i] > static_cast<double>(graph_.edges) / edges_per_pair) {
                return lead;
            }
        }
    }

    /// Blocks pay for one parameter, a lean, between each two of them that are joined.
    Lead lead_over_levels(BlockFitter& fitter, const BlockFit& blocks) {
        constexpr double early_lead = 2 * clear_lead; // A small sample can miss a few large losses.
        // Clear blocks come back from the search as they went in, and are judged only once.
        if (judged_.size() > 0 && blocks.labels == judged_) {
            return lead_;
        }
        judged_ = blocks.labels;
        fitter.step_from(blocks.labels, blocks.k);
        for (std::size_t i = 1;; ++i) {
            lead_ = lead_in_round(i, fitter, blocks.leans);
            if (lead_.penalised > early_lead || lead_.free < -early_lead || i == last_round ||
                samples[i] >= static_cast<double>(graph_.edges)) {
                return lead_;
            }
        }
    }

    /// Communities that split a tier add density, but nothing to predict by. So more blocks than the chain's
    /// cut has must also predict better than that cut.
    bool is_won_by(BlockSearch& search, const BlockFit& blocks, const Levels& levels, int cut_k) {
        BlockFitter& fitter = search.fitter();
        if (lead_over_levels(fitter, blocks).penalised <= clear_lead) {
            return false;
        }
        if (cut_k < 2 || blocks.k <= cut_k) {
            return true;
        }
        const PairSample& pairs = round(last_round).pairs;
        const auto losses_of = [&](const BlockFit& fit) {
            fitter.step_from(fit.labels, fit.k);
            return losses(pairs, fitter.leave_one_out_odds(pairs), team_);
        };
        const BlockFit cut = fitter.assess(cut_levels(search, levels, cut_k), cut_k);
        return lead_in_prediction(pairs, losses_of(blocks), losses_of(cut),
                                  std::max(1, blocks.leans - cut.leans), team_)
                   .penalised > 0;
    }

private:
    static constexpr std::array<double, 5> samples{256, 1024, 4096, 16'384, usual_pairs};
    static constexpr std::size_t last_round = samples.size() - 1;

    struct Round {
        PairSample pairs;
        std::vector<double> levels_losses;
    };

    const Round& round(std::size_t i) {
        auto& [pairs, levels_losses] = rounds_[i];
        if (pairs.empty()) {
            pairs = sample_pairs(graph_, level_, samples[i]);
            levels_losses =
                losses(pairs, leave_one_out_differences(pairs, median_weight(pairs, team_)), team_);
        }
        return rounds_[i];
    }

    Lead lead_in_round(std::size_t i, const BlockFitter& fitter, int leans) {
        const auto& [pairs, levels_losses] = round(i);
        return lead_in_prediction(pairs, losses(pairs, fitter.leave_one_out_odds(pairs), team_),
                                  levels_losses, leans, team_);
    }

    const Graph& graph_;
    const double* level_;
    Team team_;
    std::array<Round, samples.size()> rounds_;
    Eigen::VectorXi judged_; ///< The labels that `lead_` is of.
    Lead lead_;
};

/// Whether the positions scatter about their clusters' centres by more than noise. If there were k blocks,
/// each at one level, the best cut could scatter no more than they do. So this rules them out for a
/// continuous hierarchy, with no pass over the edges.
inline bool is_continuous(const Graph& graph, const double* position, const Partition& cut,
                          const Evidence& evidence) {
    constexpr double clear_excess = 1.25; // Planted blocks reach 1.05, and half of the real graphs pass 1.3.
    constexpr double deviations = 3;
    Buffer<std::array<double, 3>> sums(cut.count); // Of the degrees, times 1, the position and its square.
    sum_chunks(graph.size, graph.threads, 3 * sums.size(), sums[0].data(),
               [&](Index begin, Index end, double* part) {
                   for (Index v = begin; v < end; ++v) {
                       double* own = part + 3 * Index{std::max(0, cut.labels[v])};
                       own[0] += graph.degree(v);
                       own[1] += graph.degree(v) * position[v];
                       own[2] += graph.degree(v) * position[v] * position[v];
                   }
               });
    double volume = 0;
    double scatter = 0;
    for (const auto& [weight, sum, squares] : sums) {
        volume += weight;
        scatter += squares - sum * sum / std::max(weight, tiny);
    }
    // Noise alone explains `chance`, of what the chain leaves.
    return 2 * scatter / volume * (1 - evidence.chance) >
           std::max(clear_excess, 1 + deviations * std::sqrt(2.0 / graph.active)) * evidence.chance *
               (1 - evidence.explained);
}

/// The blocks of a given k, if they predict clearly better than the levels do. The cheaper tests come first.
/// Without a chain, its cut says nothing of blocks.
inline std::optional<BlockFit> better_blocks(const Subgraph& subgraph, const double* level,
                                             const Partition& cut, int k, const Evidence& evidence,
                                             const RunOptions& run) {
    const Graph& graph = subgraph.graph;
    const bool is_chain = evidence.verdict == Verdict::chain;
    // With fewer edges for each vertex, blocks lead only by telling leaves apart, after a fit of 20 solves'
    // time.
    constexpr Index least_edges = 3;
    if (is_chain &&
        (graph.edges < least_edges * graph.active || is_continuous(graph, level, cut, evidence))) {
        return {};
    }
    BlockContest contest(graph, level);
    if (BlockFitter as_given(graph, subgraph.map);
        is_chain && contest.lead_after_one_step(as_given, cut) < -sure_loss) {
        return {};
    }
    BlockSearch search(subgraph, k, run);
    BlockFitter& fitter = search.fitter();
    // A few heavy edges leave too few observations for a small lead to grow into a clear one.
    if (is_chain && search.has_damped(graph) && contest.lead_after_one_step(fitter, cut) < clear_lead) {
        return {};
    }
    // As without k, a short fit that clearly loses spares the whole one, which takes ten times as long.
    if (is_chain && contest.lead_over_levels(fitter, fitter.fit(cut.labels, k, BlockGoal::probe, run)).free <
                        -clear_lead) {
        return {};
    }
    BlockFit blocks = search.fit(cut.labels, k, BlockGoal::labels);
    const bool wins = blocks.direction > 0 && contest.lead_over_levels(fitter, blocks).penalised > clear_lead;
    return wins ? std::optional(std::move(blocks)) : std::nullopt;
}

} // namespace simpleherm::detail
