#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/cluster/block_echo.hpp>
#include <simpleherm/detail/graph/components.hpp>
#include <simpleherm/detail/graph/pair_sample.hpp>
#include <simpleherm/detail/graph/weights.hpp>
#include <simpleherm/detail/product/product.hpp>

#include <Eigen/Core>

#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace simpleherm::detail {

/// What a fit is for. A probe takes a first few steps, and screening stops once clear blocks would have
/// shown. Calibrating the confidence of labels takes a few more steps.
enum class BlockGoal { probe, screening, score, labels };

/// A fitted degree-corrected directed block model.
struct BlockFit {
    Eigen::VectorXi labels;     ///< The likeliest block, or -1.
    Eigen::VectorXd confidence; ///< Its probability.
    double score = 0;           ///< The penalised log-likelihood.
    double direction = 0;       ///< The part of the score that letting flows be lopsided earns.
    double doubt = 0;           ///< One less the mean confidence, in the block where that is largest.
};

/// Damped mean-field EM for the degree-corrected block model (Karrer and Newman, Phys. Rev. E 83,
/// 2011): estimate the rates from the beliefs, then each belief from its neighbours'. The weight from u to v
/// is a Poisson count with mean d(u) d(v) rate(block of u, block of v) / (volume of their component), so no
/// block is spent on telling components apart.
class BlockFitter {
public:
    BlockFitter(const Graph& graph, const ComponentMap& map) : graph_(graph), map_(map), product_(graph) {
        // Weights have no unit, so scale them until they vary as counts do.
        const WeightMoments moments = weight_moments(graph);
        to_counts_ = moments.sum / moments.squares;
        counts_ = moments.sum * to_counts_;
    }

    /// The labels as they stand: their score, and each one's posterior probability.
    BlockFit assess(const Eigen::VectorXi& labels, int k) {
        start_from(labels, k, 0);
        count_neighbours();
        estimate_rates();
        BlockFit fit = score();
        update_members(1);
        read_labels(fit, &labels);
        return fit;
    }

    BlockFit fit(const Eigen::VectorXi& start, int k, BlockGoal goal, const RunOptions& run) {
        start_from(start, k, first_doubt);
        for (int step = 0; step < steps_for(goal); ++step) {
            report_progress(run, "block model", step);
            count_neighbours();
            estimate_rates();
            if (update_members(damping) < settled_move * graph_.active) {
                break;
            }
        }
        count_neighbours();
        estimate_rates();
        BlockFit fit = score();
        if (goal == BlockGoal::labels) {
            calibrate(run);
        }
        read_labels(fit);
        return fit;
    }

    /// For each pair, the log odds that it leads from its tail to its head under these blocks, with the pair
    /// taken out of the beliefs about both its ends.
    std::vector<double> left_out_odds(const Eigen::VectorXi& labels, int k, const PairSample& pairs) {
        assess(labels, k);
        count_neighbours();
        estimate_rates();
        Buffer<double> smooth(k_ * k_); // Half a count more in each cell, so that no odds are infinite.
        for (Index ij = 0; ij < smooth.size(); ++ij) {
            smooth[ij] = rate_[ij] * (1 + 0.5 / flow_[ij]);
        }
        std::vector<double> odds(pairs.size());
        for_chunks(static_cast<Index>(pairs.size()), graph_.threads, [&](Index begin, Index end) {
            Buffer<float> tail(packs_ * width);
            Buffer<float> head(packs_ * width);
            for (Index at = begin; at < end; ++at) {
                const SampledPair& pair = pairs.data()[at];
                believe_without(pair.tail.vertex, pair.head.vertex, tail);
                believe_without(pair.head.vertex, pair.tail.vertex, head);
                double along = tiny;
                double against = tiny;
                for (Index i = 0; i < k_; ++i) {
                    for (Index j = 0; j < k_; ++j) {
                        along += smooth[i * k_ + j] * tail[i] * head[j];
                        against += smooth[j * k_ + i] * tail[i] * head[j];
                    }
                }
                odds.data()[at] = std::log(along / against);
            }
        });
        return odds;
    }

    /// How many steps all fits so far have taken.
    [[nodiscard]] std::int64_t steps() const { return steps_; }

private:
    static constexpr int width = 8;        ///< Blocks in one product: with their sums they fill a cache line.
    static constexpr int most_steps = 100; ///< Clear blocks take about 15; beyond this a fit only drifts.
    static constexpr int screening_steps = 25;
    static constexpr int probe_steps = 3;
    static constexpr double settled_move = 1e-4; ///< The mean move of a vertex's beliefs at which a fit ends.
    static constexpr int most_calibrations = 12;
    static constexpr double calibrated_move = 5e-4; ///< Confidences are good to two digits at best.
    static constexpr double least_share = 1e-12;    ///< Keeps the logarithms of an empty block finite.
    static constexpr float least_log_odds = -40;    ///< The floor keeps slow denormal numbers away.
    static constexpr float least_odds = 4e-18F;
    static constexpr float first_doubt = 0.2F; ///< A start without doubt could never leave its labels.
    static constexpr float damping = 0.5F;     ///< Full steps of all vertices at once oscillate.
    using Value = Pack<float, width>;

    static int steps_for(BlockGoal goal) {
        switch (goal) {
        case BlockGoal::probe: return probe_steps;
        case BlockGoal::screening: return screening_steps;
        default: return most_steps;
        }
    }

    /// The odds of each block for v, were it not joined to `other`.
    void believe_without(Index v, Index other, Buffer<float>& odds) {
        const auto count = [&](Index from, Index to) {
            return static_cast<float>(to_counts_ *
                                      edge_weight(graph_, static_cast<int>(from), static_cast<int>(to)));
        };
        const float out = count(v, other);
        const float in = count(other, v);
        find_odds(
            v,
            [&](Index j) {
                const float member = entry(member_, other, j);
                return std::pair(entry(out_, v, j) - out * member, entry(in_, v, j) - in * member);
            },
            odds);
    }

    void start_from(const Eigen::VectorXi& start, int k, float doubt) {
        k_ = k;
        packs_ = (k + width - 1) / width;
        for (Buffer<Value>* table : {&member_, &out_, &in_}) {
            *table = {}; // Freed first, so that two sets never coexist.
            *table = Buffer<Value>(graph_.size * packs_);
        }
        for_each_index(graph_.size, graph_.threads, [&](Index v) {
            std::fill_n(&member_[v * packs_], packs_, Value{});
            for (int c = 0; c < k && graph_.degree(v) > 0; ++c) {
                entry(member_, v, c) = doubt / static_cast<float>(k) + (start[v] == c ? 1 - doubt : 0.0F);
            }
        });
    }

    float& entry(Buffer<Value>& table, Index v, Index c) const {
        return table[v * packs_ + c / width].at[c % width];
    }
    [[nodiscard]] Index component(Index v) const { return map_.count > 1 ? map_.of[v] : 0; }

    /// Mean-field beliefs feed on their own echoes. A few steps without those, at fixed rates, bring
    /// them down to the odds of being right. Fitting the rates that way too is unstable.
    void calibrate(const RunOptions& run) {
        const auto table = [this](Buffer<Value>& of) {
            return [this, &of](Index row, Index column) -> double { return entry(of, row, column); };
        };
        for (int step = 0; step < most_calibrations; ++step) {
            report_progress(run, "confidence", step);
            if (step > 0) {
                count_neighbours();
            }
            const auto from_heads = block_echoes(graph_, k_, table(member_), table(in_), table(log_from_));
            const auto from_tails = block_echoes(graph_, k_, table(member_), table(out_), table(log_to_));
            discount(out_, graph_.degrees->out, from_heads);
            discount(in_, graph_.degrees->in, from_tails);
            if (update_members(damping) < calibrated_move * graph_.active) {
                break;
            }
        }
    }

    void discount(Buffer<Value>& counts, const Buffer<double>& degree, const Buffer<double>& echoes) {
        for_each_index(graph_.size, graph_.threads, [&](Index v) {
            for (Index j = 0; j < k_; ++j) {
                double echo = 0;
                for (Index a = 0; a < k_; ++a) {
                    echo += entry(member_, v, a) * echoes[a * k_ + j];
                }
                float& count = entry(counts, v, j);
                count = std::max(0.0F, count - static_cast<float>(echo * degree[v] * to_counts_));
            }
        });
    }

    void count_neighbours() {
        ++steps_;
        for (Index pack = 0; pack < packs_; ++pack) {
            product_([&](Index v) { return member_[v * packs_ + pack]; },
                     [&, factor = static_cast<float>(to_counts_)](Index v, Value out, Value in) {
                         out_[v * packs_ + pack] = factor * out;
                         in_[v * packs_ + pack] = factor * in;
                         return 0.0;
                     });
        }
    }

    void estimate_rates() {
        // Each block's flows, then its count of members, then its volume in each component.
        const Index stride = packs_ * width;
        const Index volumes_at = k_ * stride + k_;
        Buffer<double> sums(volumes_at + map_.count * k_);
        sum_chunks(graph_.size, graph_.threads, sums.size(), sums.data(),
                   [&](Index begin, Index end, double* part) {
                       for (Index v = begin; v < end; ++v) {
                           for (Index i = 0; i < k_ && graph_.degree(v) > 0; ++i) {
                               const double p = entry(member_, v, i);
                               for (Index pack = 0; pack < packs_; ++pack) {
                                   const Value out = out_[v * packs_ + pack];
                                   for (Index j = 0; j < width; ++j) {
                                       part[i * stride + pack * width + j] += p * out.at[j];
                                   }
                               }
                               part[k_ * stride + i] += p;
                               part[volumes_at + component(v) * k_ + i] += p * graph_.degree(v) * to_counts_;
                           }
                       }
                   });
        flow_ = Buffer<double>(k_ * k_);
        log_share_ = Buffer<double>(k_);
        for (Index i = 0; i < k_; ++i) {
            log_share_[i] = std::log(sums[k_ * stride + i] / graph_.active + least_share);
            for (Index j = 0; j < k_; ++j) {
                flow_[i * k_ + j] = sums[i * stride + j] + least_count;
            }
        }
        set_rates(&sums[volumes_at]);
    }

    void set_rates(const double* volumes) {
        Buffer<double> totals(map_.count);
        rate_ = Buffer<double>(k_ * k_, least_count);
        for (Index c = 0; c < map_.count; ++c) {
            const double* volume = volumes + c * k_;
            totals[c] = std::accumulate(volume, volume + k_, tiny);
            for (Index ij = 0; ij < k_ * k_; ++ij) {
                rate_[ij] += volume[ij / k_] / totals[c] * volume[ij % k_];
            }
        }
        log_to_ = Buffer<Value>(k_ * packs_, Value{});
        log_from_ = Buffer<Value>(k_ * packs_, Value{});
        for (Index ij = 0; ij < k_ * k_; ++ij) {
            rate_[ij] = flow_[ij] / rate_[ij];
            entry(log_to_, ij % k_, ij / k_) = entry(log_from_, ij / k_, ij % k_) =
                static_cast<float>(std::log(rate_[ij]));
        }
        expected_ = Buffer<double>(map_.count * k_, 0.0);
        for (Index ci = 0; ci < expected_.size(); ++ci) {
            const Index c = ci / k_;
            const Index i = ci % k_;
            for (Index j = 0; j < k_; ++j) {
                expected_[ci] +=
                    (rate_[i * k_ + j] + rate_[j * k_ + i]) * volumes[c * k_ + j] / totals[c] * to_counts_;
            }
        }
    }

    /// Moves each vertex a share `step` of the way to its posterior, and returns how far all moved together.
    double update_members(float step) {
        double moved = 0;
        sum_chunks(graph_.size, graph_.threads, 1, &moved, [&](Index begin, Index end, double* part) {
            Buffer<float> odds(packs_ * width);
            double sum = 0;
            for (Index v = begin; v < end; ++v) {
                sum += graph_.degree(v) > 0 ? update_member(v, step, odds) : 0;
            }
            *part = sum;
        });
        return moved;
    }

    /// The odds of each block for v, whose `counts(j)` lead out to block j and in from it. Returns their sum.
    template <class Counts> float find_odds(Index v, const Counts& counts, Buffer<float>& odds) {
        for (Index pack = 0; pack < packs_; ++pack) {
            Value field{};
            for (Index j = 0; j < k_; ++j) {
                const auto [out, in] = counts(j);
                field = field + out * log_to_[j * packs_ + pack] + in * log_from_[j * packs_ + pack];
            }
            std::copy_n(field.at, width, &odds[pack * width]);
        }
        for (Index i = 0; i < k_; ++i) {
            odds[i] +=
                static_cast<float>(log_share_[i] - graph_.degree(v) * expected_[component(v) * k_ + i]);
        }
        const float top = *std::max_element(odds.data(), odds.data() + k_);
        float total = 0;
        for (Index i = 0; i < k_; ++i) {
            total += odds[i] = odds[i] - top > least_log_odds ? std::exp(odds[i] - top) : least_odds;
        }
        return total;
    }

    double update_member(Index v, float step, Buffer<float>& odds) {
        const float total = find_odds(
            v, [&](Index j) { return std::pair(entry(out_, v, j), entry(in_, v, j)); }, odds);
        float moved = 0;
        for (Index i = 0; i < k_; ++i) {
            const float change = (odds[i] / total - entry(member_, v, i)) * step;
            entry(member_, v, i) += change;
            moved += std::abs(change);
        }
        return moved;
    }

    BlockFit score() {
        BlockFit fit;
        fit.score = sum_of(graph_.size, graph_.threads, [&](Index v) {
            double sum = 0;
            for (int c = 0; c < k_ && graph_.degree(v) > 0; ++c) {
                const double p = entry(member_, v, c);
                sum += p * (log_share_[c] - std::log(p + tiny));
            }
            return sum;
        });
        const auto k = static_cast<double>(k_);
        const double per_rate = std::log(std::max(counts_, 2.0)) / 2;
        fit.score -= (k * k - 1) * per_rate + (k - 1) * std::log(graph_.active) / 2;
        fit.direction = -k * (k - 1) / 2 * per_rate;
        for (Index ij = 0; ij < k_ * k_; ++ij) {
            // One block has rate 1/2, and so scores 0.
            fit.score += flow_[ij] * std::log(2 * rate_[ij]);
            fit.direction +=
                flow_[ij] * std::log(2 * flow_[ij] / (flow_[ij] + flow_[ij % k_ * k_ + ij / k_]));
        }
        return fit;
    }

    /// Each vertex takes its likeliest block, or else the one that it is `given`.
    void read_labels(BlockFit& fit, const Eigen::VectorXi* given = nullptr) {
        fit.labels.setConstant(graph_.size, -1);
        fit.confidence.setZero(graph_.size);
        Buffer<double> sums(2 * k_, 0.0); // Each block's confidence, then its size.
        for (Index v = 0; v < graph_.size; ++v) {
            for (int c = 0; c < k_ && graph_.degree(v) > 0; ++c) {
                if (const double p = entry(member_, v, c);
                    given != nullptr ? (*given)[v] == c : p > fit.confidence[v]) {
                    fit.labels[v] = c;
                    fit.confidence[v] = std::min(p, 1.0);
                }
            }
            if (fit.labels[v] >= 0) {
                sums[fit.labels[v]] += fit.confidence[v];
                sums[k_ + fit.labels[v]] += 1;
            }
        }
        for (Index c = 0; c < k_; ++c) {
            fit.doubt = std::max(fit.doubt, 1 - sums[c] / std::max(1.0, sums[k_ + c]));
        }
    }

    const Graph& graph_;
    const ComponentMap& map_;
    Product<float, width> product_;
    double to_counts_ = 1;
    double counts_ = 0;
    std::int64_t steps_ = 0;
    Index k_ = 0;
    Index packs_ = 0;
    Buffer<Value> member_; ///< Each vertex's probability of each block.
    Buffer<Value> out_;    ///< Its counts to each block.
    Buffer<Value> in_;
    Buffer<double> flow_;
    Buffer<double> rate_;
    Buffer<Value> log_to_;   ///< Row j: each block's log rate to j.
    Buffer<Value> log_from_; ///< Row j: each block's log rate from j.
    Buffer<double> log_share_;
    Buffer<double> expected_; ///< Counts per unit of degree, by component and block.
};

} // namespace simpleherm::detail
