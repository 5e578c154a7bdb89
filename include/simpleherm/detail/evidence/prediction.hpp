#pragma once

#include <simpleherm/detail/base/median.hpp>
#include <simpleherm/detail/graph/pair_sample.hpp>
#include <simpleherm/evidence.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

// A model is judged by how well it predicts the direction of a pair that it has not seen. No refit is needed
// for that: a level is the mean of where a vertex's edges put it, so one pair can be taken out of both its
// ends in closed form. A logistic curve with one scale turns the difference in level that is left into a
// probability.

namespace simpleherm::detail {

/// The median weight of the edges that a sample stands for.
inline double median_weight(const PairSample& pairs, const Team& team) {
    return median_of(team, static_cast<Index>(pairs.size()), [&](Index i) {
        const SampledPair& pair = pairs.data()[i];
        return std::pair(pair.weight, pair.mass / pair.weight);
    });
}

/// For each pair, the difference in level once both ends stand where their other edges put them. One more
/// edge of weight `unit`, to level 0, keeps thin ends modest.
inline std::vector<double> leave_one_out_differences(const PairSample& pairs, double unit) {
    std::vector<double> differences;
    differences.reserve(pairs.size());
    for (const SampledPair& pair : pairs) {
        const auto without = [&](const PairEnd& own, const PairEnd& other, double inflow) {
            const double rest = std::max(0.0, own.degree - pair.both());
            const double sum = own.degree * own.level - pair.both() * other.level - inflow;
            return rest > rounding * own.degree ? sum / (rest + unit) : 0;
        };
        const double net = pair.weight - pair.back;
        differences.push_back(without(pair.head, pair.tail, net) - without(pair.tail, pair.head, -net));
    }
    return differences;
}

/// Under counts, how many times wider than sampling alone the margins must be.
///
/// Many games shrink the errors, while the linear model's lack of fit stays. Pearson's dispersion measures
/// that, at the best stretch of the positions, since phases are stretched levels. It misranks a vertex only
/// through the opponents that it has not met, so a finite-population correction removes it from a balanced
/// round robin.
inline double margin_factor(const PairSample& pairs, double contest, double explained, double free_levels,
                            double teams, const Team& team) {
    const auto [count, weight, weights, leans, along, squares] =
        team.sum_each(static_cast<Index>(pairs.size()), [&](Index i) {
            const SampledPair& pair = pairs.data()[i];
            const double lean = 2 * pair.forward_share() - 1;
            const double difference = pair.head.level - pair.tail.level;
            return std::array{pair.mass / pair.both(),       pair.mass,
                              pair.mass * pair.both(),       pair.mass * lean * lean,
                              pair.mass * lean * difference, pair.mass * difference * difference};
        });
    const double misfit = (leans - along * along / std::max(squares, tiny)) / contest;
    const double dispersion =
        misfit / std::max(1.0, count - free_levels) / std::max(1 - explained, contest / weight);
    const double met =
        weight / weights * weight / (teams * (teams - 1) / 2); // By Kish's effective count of pairs.
    return std::sqrt(1 + std::max(0.0, dispersion - 1) * std::max(0.0, 1 - met));
}

/// The loss of these log odds on a pair of which a share leads forward.
inline double log_loss(double log_odds, double forward_share) {
    return std::log1p(std::exp(-std::abs(log_odds))) + std::max(log_odds, 0.0) - forward_share * log_odds;
}

/// The share of a pair's weight that leads the way its score favours.
inline double share_right(const SampledPair& pair, double score) {
    constexpr double no_lead = 1e-5; // What the solver's error may leave between equals.
    if (std::abs(score) < no_lead) {
        return 0.5;
    }
    return score > 0 ? pair.forward_share() : 1 - pair.forward_share();
}

/// Fits the scale that turns each pair's score into log odds, by Newton's method. The loss is convex and its
/// curvature falls, so steps from 0 never overshoot.
inline double fitted_scale(const PairSample& pairs, const std::vector<double>& scores, const Team& team) {
    constexpr double greatest_scale = 50;     // A perfect order would take it to infinity.
    constexpr double greatest_log_odds = 700; // Beyond it, exp overflows.
    constexpr double settled = 1e-4;
    constexpr int most_steps = 30;

    const auto size = static_cast<Index>(pairs.size());
    double scale = 0;
    for (int step = 0; step < most_steps && scale < greatest_scale; ++step) {
        const auto [slope, curvature] = team.sum_each(size, [&](Index i) {
            const SampledPair& pair = pairs.data()[i];
            const double score = scores.data()[i];
            const double p = 1 / (1 + std::exp(std::min(-scale * score, greatest_log_odds)));
            return std::array{pair.mass * score * (pair.forward_share() - p),
                              pair.mass * score * score * p * (1 - p)};
        });
        const double move = slope / std::max(curvature, tiny);
        if (move <= settled * scale) {
            break;
        }
        scale = std::min(greatest_scale, scale + move);
    }
    return scale;
}

inline Prediction predict(const PairSample& pairs, const std::vector<double>& scores, const Team& team) {
    const double scale = fitted_scale(pairs, scores, team);
    const auto [mass, right, loss] = team.sum_each(static_cast<Index>(pairs.size()), [&](Index i) {
        const SampledPair& pair = pairs.data()[i];
        const double score = scores.data()[i];
        return std::array{pair.mass, pair.mass * share_right(pair, score),
                          pair.mass * log_loss(scale * score, pair.forward_share())};
    });
    return mass > 0 ? Prediction{right / mass, loss / mass, scale} : Prediction{0.5, log_loss(0, 1), 0};
}

/// The bins that hold anything.
inline std::vector<CalibrationBin> calibrate(const PairSample& pairs, const std::vector<double>& scores,
                                             double scale, const Team& team) {
    constexpr Index bins = 10;
    Buffer<double> sums(3 * bins); // Each bin's weight, and that times the prediction and the outcome.
    team.sum_chunks(static_cast<Index>(pairs.size()), sums.size(), sums.data(),
                    [&](Index begin, Index end, double* part) {
                        for (Index i = begin; i < end; ++i) {
                            const SampledPair& pair = pairs.data()[i];
                            const double lean = std::tanh(scale * std::abs(scores.data()[i]) / 2);
                            double* bin = part + 3 * std::min(bins - 1, static_cast<Index>(lean * bins));
                            bin[0] += pair.mass;
                            bin[1] += pair.mass * (1 + lean) / 2;
                            bin[2] += pair.mass * share_right(pair, scores.data()[i]);
                        }
                    });
    std::vector<CalibrationBin> found;
    double total = 0;
    for (Index at = 0; at < sums.size(); at += 3) {
        if (sums[at] > 0) {
            found.push_back({sums[at + 1] / sums[at], sums[at + 2] / sums[at], sums[at]});
            total += sums[at];
        }
    }
    for (CalibrationBin& bin : found) {
        bin.share /= total;
    }
    return found;
}

/// By how many standard errors one model predicts better than another.
struct Lead {
    double free = 0;
    double penalised =
        0; ///< Once it has paid for its parameters, as the Bayesian information criterion asks.
};

/// Each pair's log loss, under the scale that suits these scores best.
inline std::vector<double> losses(const PairSample& pairs, std::vector<double> scores, const Team& team) {
    const double scale = fitted_scale(pairs, scores, team);
    for_each_index(static_cast<Index>(pairs.size()), team.threads, [&](Index i) {
        scores.data()[i] = log_loss(scale * scores.data()[i], pairs.data()[i].forward_share());
    });
    return scores;
}

inline Lead lead_in_prediction(const PairSample& pairs, const std::vector<double>& own_losses,
                               const std::vector<double>& rival_losses, double parameters, const Team& team) {
    const auto [mass, gains, weights, spread, spread_gains, spread_squares] =
        team.sum_each(static_cast<Index>(pairs.size()), [&](Index i) {
            const SampledPair& pair = pairs.data()[i];
            const double gain = rival_losses.data()[i] - own_losses.data()[i];
            const double square = pair.mass * std::max(pair.mass, pair.both());
            return std::array{pair.mass, pair.mass * gain, pair.mass * pair.both(),
                              square,    square * gain,    square * gain * gain};
        });
    const double mean = gains / mass;
    const double error =
        std::sqrt(std::max(tiny, spread_squares - 2 * mean * spread_gains + mean * mean * spread)) / mass;
    const double observations = mass / weights * mass; // Kish's effective count of pairs.
    return {mean / error, (mean - parameters / 2 * std::log(observations) / observations) / error};
}

} // namespace simpleherm::detail
