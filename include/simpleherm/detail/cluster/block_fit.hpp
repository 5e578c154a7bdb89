#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/cluster/block_echo.hpp>
#include <simpleherm/detail/cluster/block_odds.hpp>
#include <simpleherm/detail/graph/weights.hpp>
#include <simpleherm/detail/product/product.hpp>

#include <Eigen/Core>

#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

// Mean-field EM for the block model: estimate the rates from the beliefs, then each belief from its
// neighbours'. A step costs one product for every eight blocks.

namespace simpleherm::detail {

/// What a fit is for. A probe takes a first few steps, and screening stops once clear blocks would have
/// shown. Calibrating the confidence of labels takes a few more steps.
enum class BlockGoal { probe, screening, score, labels };

/// A fitted degree-corrected directed block model.
struct BlockFit {
    int k = 1;
    Eigen::VectorXi labels;     ///< The likeliest block, or -1.
    Eigen::VectorXd confidence; ///< Its probability.
    double score = 0;           ///< The penalised log-likelihood.
    double direction = 0;       ///< The part of the score that letting flows be lopsided earns.
    double doubt = 1;           ///< One less the mean confidence, in the block where that is largest.
    int leans = 0;              ///< How many pairs of blocks have edges between them, and so a lean to fit.
    double start_score = 0;     ///< That of the labels that it started from.

    /// Two blocks that share one cluster, or noise that is fitted, leave far more doubt.
    [[nodiscard]] bool is_sure() const {
        constexpr double sure_doubt = 0.05;
        return doubt < sure_doubt;
    }

    /// Whether it only tidied its start, which then held the same blocks.
    [[nodiscard]] bool is_near_start() const { return is_sure() && start_score > score / 2; }
};

class BlockFitter {
public:
    BlockFitter(const Graph& graph, const ComponentMap& map) : graph_(graph), map_(map), product_(graph) {
        // Weights have no unit, so scale them until they vary as counts do.
        const WeightMoments moments = weight_moments(graph);
        to_counts_ = moments.sum / moments.squares;
        counts_ = moments.sum * to_counts_;
    }

    /// Believes these labels without any doubt.
    void start_from(const Eigen::VectorXi& labels, int k) {
        beliefs_.k = k;
        for (BlockTable* table : {&beliefs_.member, &beliefs_.out, &beliefs_.in}) {
            if (table->packs() != BlockTable::packs_for(k)) {
                *table = {}; // Freed first, so that two sets never coexist.
                *table = BlockTable(graph_.size, k);
            }
        }
        for_each_index(graph_.size, graph_.threads, [&](Index v) {
            for (Index pack = 0; pack < beliefs_.member.packs(); ++pack) {
                beliefs_.member.lanes(v, pack).setZero();
            }
            if (graph_.degree(v) > 0 && labels[v] >= 0) {
                beliefs_.member(v, labels[v]) = 1;
            }
        });
        count_neighbours();
        estimate_rates();
    }

    /// The labels as they stand: their score, and each one's posterior probability.
    BlockFit assess(const Eigen::VectorXi& labels, int k) {
        start_from(labels, k);
        BlockFit fit = score();
        update_members(1);
        read_labels(fit, &labels);
        return fit;
    }

    /// From a good start, full steps settle clear blocks in two or three. They are damped once they
    /// shrink more slowly than half steps would, as when they oscillate. A start that is worse than one
    /// block is damped from the first, since a full step forgets the little that it knows.
    BlockFit fit(const Eigen::VectorXi& start, int k, BlockGoal goal, const RunOptions& run) {
        start_from(start, k);
        const double start_score = score().score;
        add_doubt();
        float share = start_score > 0 ? 1 : damping;
        double last_move = unbounded;
        double last_score = -unbounded;
        for (int step = 0; step < steps_for(goal); ++step) {
            report_progress(run, "block model", step);
            const double move = update_members(share);
            count_neighbours();
            estimate_rates();
            const double now = goal == BlockGoal::screening ? score().score : 0;
            if (move < settled_move || std::abs(now - last_score) < settled_gain * now) {
                break;
            }
            if (move > widened(damping) * last_move) {
                share = damping;
            }
            last_move = move;
            last_score = now;
        }
        BlockFit fit = score();
        fit.start_score = start_score;
        read_labels(fit);
        if (goal == BlockGoal::labels && fit.doubt > calibrated_move) {
            calibrate(run);
            read_labels(fit);
        }
        return fit;
    }

    /// One whole step of EM from these labels.
    void step_from(const Eigen::VectorXi& labels, int k) {
        start_from(labels, k);
        update_members(1);
        count_neighbours();
        estimate_rates();
    }

    /// For each pair, the log odds that it leads from its tail to its head, from the beliefs and rates as
    /// they stand. After `start_from`, it looks one step of EM ahead.
    [[nodiscard]] std::vector<double> leave_one_out_odds(const PairSample& pairs) const {
        return detail::leave_one_out_odds(graph_, to_counts_, beliefs_, *rates_, pairs);
    }

    /// The share of the vertices that one step from `start_from` would move, from about this many of them.
    [[nodiscard]] double share_that_would_move(const Eigen::VectorXi& labels, Index samples) const {
        BlockTable belief(1, beliefs_.k);
        double seen = 0;
        double moved = 0;
        for (Index v = 0; v < graph_.size; v += 1 + graph_.size / samples) {
            if (labels[v] >= 0) {
                rates_->posterior(
                    v, [&](Index j) { return std::pair(beliefs_.out(v, j), beliefs_.in(v, j)); }, belief);
                moved += 1 - widened(belief(0, labels[v]));
                ++seen;
            }
        }
        return moved / std::max(1.0, seen);
    }

    /// What one step with k blocks costs, in entries.
    [[nodiscard]] std::int64_t step_work(Index k) const {
        return BlockTable::packs_for(k) * (product_work(graph_) + std::int64_t{k} * graph_.size);
    }

    /// That of all fits so far.
    [[nodiscard]] std::int64_t work() const { return work_; }

private:
    static constexpr int most_steps = 100; ///< Beyond this a fit only drifts.
    static constexpr int screening_steps = 25;
    static constexpr int probe_steps = 2;
    /// The mean move of a vertex's beliefs at which a fit ends.
    static constexpr double settled_move = 1e-4;
    /// Screening also ends at this gain in a step, as a share of the score. All its steps would then
    /// gain less than a spare block does.
    static constexpr double settled_gain = 2e-4;
    static constexpr int most_calibrations = 12;
    static constexpr double calibrated_move = 5e-4; ///< Confidences are good to two digits at best.
    static constexpr float damping = 0.5F;
    using Value = BlockTable::Value;
    using Lanes = BlockTable::Lanes;

    static int steps_for(BlockGoal goal) {
        switch (goal) {
        case BlockGoal::probe: return probe_steps;
        case BlockGoal::screening: return screening_steps;
        default: return most_steps;
        }
    }

    /// A start without doubt could never leave its labels. The counts are linear in the beliefs, so they
    /// follow without a product.
    void add_doubt() {
        constexpr float doubt = 0.2F;
        const float each = doubt / static_cast<float>(beliefs_.k);
        for_each_index(graph_.size, graph_.threads, [&](Index v) {
            const auto mix = [&](BlockTable& table, double whole) {
                for (Index c = 0; c < beliefs_.k; ++c) {
                    table(v, c) = (1 - doubt) * table(v, c) + each * static_cast<float>(whole);
                }
            };
            mix(beliefs_.member, graph_.degree(v) > 0 ? 1 : 0);
            mix(beliefs_.out, to_counts_ * graph_.degrees->out[v]);
            mix(beliefs_.in, to_counts_ * graph_.degrees->in[v]);
        });
        estimate_rates();
    }

    /// A few steps without echoes, at fixed rates, bring the beliefs down to the odds of being right. Fitting
    /// the rates that way too is unstable.
    void calibrate(const RunOptions& run) {
        for (int step = 0; step < most_calibrations; ++step) {
            report_progress(run, "confidence", step);
            if (step > 0) {
                count_neighbours();
            }
            discount_echoes(graph_, to_counts_, *rates_, beliefs_);
            if (update_members(damping) < calibrated_move) {
                break;
            }
        }
    }

    void count_neighbours() {
        work_ += step_work(beliefs_.k);
        for (Index pack = 0; pack < beliefs_.member.packs(); ++pack) {
            product_.of(beliefs_.member.column(pack),
                        [to = beliefs_.out.column(pack), from = beliefs_.in.column(pack),
                         factor = static_cast<float>(to_counts_)](Index v, Value out, Value in) {
                            to[v] = factor * out;
                            from[v] = factor * in;
                            return 0.0;
                        });
        }
    }

    const BlockRates& estimate_rates() { return rates_.emplace(graph_, map_, to_counts_, beliefs_); }

    /// Moves each vertex a share of the way to its posterior, and returns the mean move.
    double update_members(float share) {
        double moved = 0;
        sum_chunks(graph_.size, graph_.threads, 1, &moved,
                   [&](Index begin, Index end, double* part) { *part = update_range(begin, end, share); });
        return moved / graph_.active;
    }

    SIMPLEHERM_FLATTEN double update_range(Index begin, Index end, float share) {
        BlockTable belief(1, beliefs_.k);
        double moved = 0;
        for (Index v = begin; v < end; ++v) {
            if (graph_.degree(v) > 0) {
                rates_->posterior(
                    v, [&](Index j) { return std::pair(beliefs_.out(v, j), beliefs_.in(v, j)); }, belief);
                for (Index pack = 0; pack < belief.packs(); ++pack) {
                    auto member = beliefs_.member.lanes(v, pack);
                    moved += widened((belief.lanes(0, pack) - member).abs().sum());
                    member = (1 - share) * member + share * belief.lanes(0, pack);
                }
            }
        }
        return widened(share) * moved;
    }

    [[nodiscard]] BlockFit score() const {
        BlockFit fit;
        fit.k = static_cast<int>(beliefs_.k);
        fit.score = sum_of(graph_.size, graph_.threads, [&](Index v) {
            constexpr float least = std::numeric_limits<float>::min();
            double sum = 0;
            for (Index pack = 0; pack < beliefs_.member.packs(); ++pack) {
                const Lanes p = beliefs_.member.lanes(v, pack);
                sum += widened((p * (rates_->log_share().lanes(0, pack) - p.max(least).log())).sum());
            }
            return sum;
        });
        const auto k = static_cast<double>(beliefs_.k);
        const double per_rate = std::log(std::max(counts_, 2.0)) / 2;
        fit.score -= (k * k - 1) * per_rate + (k - 1) * std::log(graph_.active) / 2;
        fit.direction = -k * (k - 1) / 2 * per_rate;
        for (Index i = 0; i < beliefs_.k; ++i) {
            for (Index j = 0; j < beliefs_.k; ++j) {
                const double flow = rates_->flow(i, j);
                fit.score += flow * std::log(2 * rates_->rate(i, j)); // One block has rate 1/2, and scores 0.
                fit.leans += i < j && flow + rates_->flow(j, i) >= 1 ? 1 : 0;
                fit.direction += flow * std::log(2 * flow / (flow + rates_->flow(j, i)));
            }
        }
        return fit;
    }

    /// Each vertex takes its likeliest block, or else the one that it is `given`.
    void read_labels(BlockFit& fit, const Eigen::VectorXi* given = nullptr) const {
        const Index k = beliefs_.k;
        fit.labels.resize(graph_.size);
        fit.confidence.resize(graph_.size);
        Buffer<double> sums(2 * k); // Each block's confidence, then its size.
        sum_chunks(
            graph_.size, graph_.threads, sums.size(), sums.data(), [&](Index begin, Index end, double* part) {
                for (Index v = begin; v < end; ++v) {
                    int label = given != nullptr ? (*given)[v] : 0;
                    for (int c = 1; c < k && given == nullptr; ++c) {
                        label = beliefs_.member(v, c) > beliefs_.member(v, label) ? c : label;
                    }
                    fit.labels[v] = graph_.degree(v) > 0 ? label : -1;
                    fit.confidence[v] = 0;
                    if (fit.labels[v] >= 0) {
                        part[label] += fit.confidence[v] = widened(std::min(beliefs_.member(v, label), 1.0F));
                        part[k + label] += 1;
                    }
                }
            });
        fit.doubt = 0;
        for (Index c = 0; c < k; ++c) {
            fit.doubt = std::max(fit.doubt, 1 - sums[c] / std::max(1.0, sums[k + c]));
        }
    }

    const Graph& graph_;
    const ComponentMap& map_;
    Product<float, BlockTable::width> product_;
    double to_counts_ = 1;
    double counts_ = 0;
    std::int64_t work_ = 0;
    BlockBeliefs beliefs_;
    std::optional<BlockRates> rates_;
};

} // namespace simpleherm::detail
