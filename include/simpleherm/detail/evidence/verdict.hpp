#pragma once

#include <simpleherm/detail/evidence/chance_estimate.hpp>
#include <simpleherm/detail/evidence/null_model.hpp>
#include <simpleherm/evidence.hpp>

#include <cstdint>

// Whether a chain is real: a test of the share of the direction that it explains against the null model. A
// clear case is settled by a tail bound, and any other by drawing coins.

namespace simpleherm::detail {

/// The test's level: a chain is called real where chance does as well in one graph of so many.
inline constexpr double test_level = 1e-3;

/// A verdict, and how often chance would do as well at most.
struct Judgement {
    Evidence evidence;
    double p_value = 1;
};

/// How far above its mean `explained` comes by chance in one graph of a thousand, at most. It is a
/// quadratic form in the coins, none of whose eigenvalues exceeds the heaviest pair's share of the weight
/// (the bound of Laurent and Massart, Annals of Statistics 28, 2000).
inline double chance_margin(double mean, double heaviest_share) {
    constexpr double log_odds = 7;
    return 2 * std::sqrt(log_odds * heaviest_share * mean) + 2 * log_odds * heaviest_share;
}

/// The same bound, solved for how often chance reaches this share.
inline double chance_of_reaching(double share, double mean, double heaviest_share) {
    const double root = std::sqrt(std::max(mean, 2 * share - mean)) - std::sqrt(mean);
    return std::exp(-root * root / (4 * std::max(heaviest_share, tiny)));
}

/// The upper tail of chi-squared, by the cube root of Wilson and Hilferty (PNAS 17, 1931).
inline double chi_squared_tail(double value, double freedom) {
    const double variance = 2 / (9 * freedom);
    return std::erfc((std::cbrt(value / freedom) - 1 + variance) / std::sqrt(2 * variance)) / 2;
}

/// Adds the test of a coin for each contest, under which contests times `explained` is chi-squared. Alone it
/// would call repeated noise a chain, so the share must also be well above what a coin for each pair gives.
inline Judgement judge_counts(const Judgement& by_pairs, double contests, double free_levels) {
    constexpr double clear_excess = 1.25;
    constexpr double enough_spare = 21; // Contests beyond a spanning tree's, as for the pairs below.
    Judgement found = by_pairs;
    Evidence& evidence = found.evidence;
    const double p_value = chi_squared_tail(contests * evidence.explained, free_levels);
    if (p_value < test_level && evidence.explained > clear_excess * evidence.chance) {
        found.p_value = evidence.verdict == Verdict::chain ? std::min(p_value, found.p_value) : p_value;
        evidence.verdict = Verdict::chain;
    } else if (p_value >= test_level && by_pairs.p_value > test_level &&
               evidence.verdict != Verdict::chance && contests - free_levels >= enough_spare) {
        // The contests are enough to tell, so a lenient or an open verdict of the pairs does not stand.
        found.p_value = p_value;
        evidence.verdict = Verdict::chance;
    }
    return found;
}

/// The share of the direction that a chain explains, and chance would not.
inline double beyond_chance(const Evidence& evidence) { return evidence.explained - evidence.chance; }

/// A generous mean for the bounds: the estimate was within 17% on 26 real graphs.
inline constexpr double formula_error = 1.25;

/// Whether the estimate alone shows a chain.
///
/// Where returned edges cancel, the rest may be bridges, whose resistance the estimate misses. So the
/// netted estimate counts only if the degrees' own share, whose mean it gives exactly, is beyond it too.
inline bool is_clear_chain(double explained, double explained_by_degrees, const ChanceEstimate& estimate) {

    constexpr double standard_errors = 3;
    const auto beats = [&](double share, double mean, double factor) {
        return share > factor * (mean + standard_errors * estimate.error) +
                           chance_margin(mean, estimate.heaviest_share);
    };
    if (beats(explained, estimate.unnetted, formula_error) ||
        (beats(explained, estimate.netted, formula_error) &&
         beats(explained_by_degrees, estimate.netted, 1))) {
        return true;
    }
    // A few heavy edges widen that margin beyond use. But where the counts alone are so lopsided that no
    // coins could have made them, it is enough to be clearly above the mean.
    constexpr double overwhelming = 20;
    return explained > formula_error * (estimate.netted + standard_errors * estimate.error) &&
           estimate.sign_score() > overwhelming;
}

/// A Monte Carlo test that stops as soon as its answer is plain (Besag and Clifford, Biometrika 78, 1991).
///
/// Its level is one in a thousand. Heavy weights leave `explained` little power, so it is one in twenty
/// where the directions, with no regard to weights, are lopsided by three standard deviations.
/// `estimate` holds the figures to give where a solve fails, and its own share needs no solve if it
/// `is_exact`. Such a draw counts against the chain.
inline Judgement test_by_coins(NullModel& model, const Evidence& estimate, bool is_exact) {
    constexpr double lopsided = 3;
    constexpr int strict_draws = 1999; // With no more than one of them as high as the graph.
    constexpr int lenient_draws = 39;
    constexpr double steps_per_draw = 20;
    constexpr double quick_work = 4e6; // A few milliseconds, spent for the sake of the mean.
    constexpr double most_work = 2e9;
    constexpr double least_draws = 3;
    constexpr double usual_draws = 20;
    constexpr double normal_bound = 4; // In standard deviations, where too few draws were affordable.
    // Where each draw is dear, five of them settle a share that is this far out. Student's t gives 1 in
    // 3,000.
    constexpr int least_for_far = 5;
    constexpr double far_bound = 11;
    // Coins put a round robin of seven in perfect order once in 400, and one of eight, with this many cycles,
    // once
    // in 6,500. With fewer, the test cannot reach its level.
    constexpr std::int64_t enough_cycles = 21;
    constexpr double tie = 1e-4;       // The solves' error.
    constexpr double rounding = 1e-12; // What a balanced graph may seem to explain.

    const NullModel::PairStatistics statistics = model.statistics();
    const double own = is_exact ? estimate.explained : model.explained(0, {});
    Evidence evidence{is_finite(own) ? std::clamp(own, 0.0, 1.0) : estimate.explained};
    evidence.chance = evidence.explained;
    if (statistics.cycles == 0) {
        return {evidence};
    }
    const int needed = statistics.sign_score > lopsided ? lenient_draws : strict_draws;
    const double least = std::clamp(quick_work / steps_per_draw / statistics.work, least_draws, usual_draws);
    const double most =
        std::min<double>(needed, std::max(usual_draws, most_work / steps_per_draw / statistics.work));
    double sum = 0;
    double squares = 0;
    int higher = 0;
    int draws = 0;
    int tries = 0;
    bool is_beyond_doubt = false;
    const auto deviation = [&] {
        return std::sqrt(std::max(0.0, squares - sum * evidence.chance) / (draws - 1));
    };
    while (draws < least || (draws < most && higher <= 1 && !is_beyond_doubt)) {
        const double drawn = model.explained(++tries, evidence.explained);
        if (!is_finite(drawn)) {
            if (++higher > 1) {
                return {
                    {evidence.explained, draws > 0 ? evidence.chance : estimate.chance, Verdict::untestable}};
            }
            continue;
        }
        ++draws;
        sum += drawn;
        squares += drawn * drawn;
        higher += drawn >= evidence.explained * (1 - tie) - rounding ? 1 : 0;
        evidence.chance = sum / draws;
        is_beyond_doubt =
            evidence.explained > evidence.chance + chance_margin(evidence.chance, statistics.heaviest_share) *
                                                       std::sqrt(1 + 1.0 / draws);
        is_beyond_doubt = is_beyond_doubt || (least == least_draws && draws >= least_for_far &&
                                              evidence.explained > evidence.chance + far_bound * deviation());
    }

    const bool is_chain = higher <= 1 && (is_beyond_doubt || draws == needed ||
                                          evidence.explained > evidence.chance + normal_bound * deviation());
    const double counted = (higher + 1.0) / (draws + 1);
    if (is_chain) {
        evidence.verdict = Verdict::chain;
        const double bound = chance_of_reaching(evidence.explained, formula_error * evidence.chance,
                                                statistics.heaviest_share);
        return {evidence, std::min(bound, draws == needed ? counted : test_level)};
    }
    // A good fit that is not significant may show only that the graph is too small.
    const bool is_too_small =
        evidence.explained > (statistics.cycles < enough_cycles ? evidence.chance : 1 - tie);
    evidence.verdict = is_too_small ? Verdict::untestable : Verdict::chance;
    return {evidence, counted};
}

} // namespace simpleherm::detail
