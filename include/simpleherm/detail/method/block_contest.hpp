#pragma once

#include <simpleherm/detail/cluster/block_scan.hpp>
#include <simpleherm/detail/method/engine.hpp>

#include <vector>

// The block model's score rewards density too, and would return continents for football. So blocks replace
// the chain only where they predict the direction of left-out pairs better than the levels do.

namespace simpleherm::detail {

/// The lead, in standard errors, that decides.
inline constexpr double clear_lead = 3;

/// Compares blocks with the levels, on the graph that the blocks are fitted to.
class BlockContest {
public:
    BlockContest(Engine& engine, const Levels& levels, BlockSearch& search)
        : search_(search), team_{search.threads()},
          pairs_(sample_pairs(engine.refinements()->graph(), engine.statistics().has_all_pairs
                                                                 ? levels.level.data()
                                                                 : engine.levels().level.data())),
          levels_losses_(losses(pairs_, left_out_climbs(pairs_, median_weight(pairs_, team_)), team_)) {}

    /// Blocks pay for one parameter, a lean, between each two of them that are joined.
    Lead lead_over_levels(const BlockFit& blocks) {
        // Clear blocks come back from the search as they went in, and are judged only once.
        if (judged_.size() == 0 || blocks.labels != judged_) {
            judged_ = blocks.labels;
            blocks_losses_ = losses_of(blocks);
        }
        return lead_in_prediction(pairs_, blocks_losses_, levels_losses_, blocks.leans, team_);
    }

    /// Communities that split a tier add density, but nothing to predict by. So more blocks than the chain's
    /// cut has must also predict better than that cut.
    bool is_won_by(const BlockFit& blocks, const Levels& levels, int cut_k) {
        if (lead_over_levels(blocks).penalised <= clear_lead) {
            return false;
        }
        if (cut_k < 2 || blocks.k <= cut_k) {
            return true;
        }
        const BlockFit cut = search_.assess(cut_levels(search_, levels, cut_k), cut_k);
        return lead_in_prediction(pairs_, blocks_losses_, losses_of(cut),
                                  std::max(1, blocks.leans - cut.leans), team_)
                   .penalised > 0;
    }

private:
    std::vector<double> losses_of(const BlockFit& blocks) {
        return losses(pairs_, search_.left_out_odds(blocks.labels, blocks.k, pairs_), team_);
    }

    BlockSearch& search_;
    Team team_;
    PairSample pairs_;
    std::vector<double> levels_losses_;
    Eigen::VectorXi judged_; ///< The labels that `blocks_losses_` are of.
    std::vector<double> blocks_losses_;
};

} // namespace simpleherm::detail
