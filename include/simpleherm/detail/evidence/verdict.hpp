#pragma once

#include <simpleherm/detail/evidence/chance_estimate.hpp>
#include <simpleherm/detail/evidence/null_model.hpp>
#include <simpleherm/evidence.hpp>

#include <cstdint>

// Whether a chain is real: a sign-flip permutation test of the share of the direction that it explains. That
// share is a quadratic form in the signs, so a tail bound settles a clear case. Any other is settled by
// replicates.

namespace simpleherm::detail {

/// The test's level: a chain is called real where chance does as well in one graph of so many.
inline constexpr double strict_level = 1e-3;

/// Heavy weights leave `explained` little power. So one in twenty is enough where the directions, with no
/// regard to weights, are lopsided by three standard deviations.
inline double level_for(double sign_score) {
    constexpr double lopsided = 3;
    constexpr double lenient_level = 0.05;
    return sign_score > lopsided ? lenient_level : strict_level;
}

/// A verdict, and how often chance would do as well at most.
struct Judgement {
    Evidence evidence;
    double p_value = 1;
    double level = strict_level;
    bool has_failed_solves = false;
};

/// How often chance reaches this share, at most: Chernoff's bound for a quadratic form in random signs that
/// has this mean. None of its eigenvalues exceeds the heaviest pair's share of the weight.
inline double chance_of_reaching(double share, double mean, double heaviest_share) {
    return share > mean ? std::exp(-(share - mean - mean * std::log(share / std::max(mean, tiny))) /
                                   (2 * std::max(heaviest_share, tiny)))
                        : 1;
}

/// The upper tail of chi-squared, by the cube root of Wilson and Hilferty (PNAS 17, 1931).
inline double chi_squared_tail(double value, double freedom) {
    const double variance = 2 / (9 * freedom);
    return std::erfc((std::cbrt(value / freedom) - 1 + variance) / std::sqrt(2 * variance)) / 2;
}

/// Adds the test of a random sign for each contest, under which contests times `explained` is chi-squared.
/// Alone it would call repeated noise a chain, so the share must also be well above what a random sign for
/// each pair gives.
inline Judgement judge_counts(const Judgement& by_pairs, double contests, double free_levels) {
    constexpr double clear_excess = 1.25;
    constexpr double enough_spare = 21; // Contests beyond a spanning tree's. Fewer cannot reach the level.
    Judgement found = by_pairs;
    Evidence& evidence = found.evidence;
    const double p_value = chi_squared_tail(contests * evidence.explained, free_levels);
    if (p_value < strict_level && evidence.explained > clear_excess * evidence.chance) {
        found.p_value = std::min(p_value, found.p_value);
        found.level = strict_level;
        evidence.verdict = Verdict::chain;
    } else if (p_value >= strict_level && by_pairs.p_value > strict_level &&
               evidence.verdict != Verdict::chance && contests - free_levels >= enough_spare) {
        // The contests are enough to tell, so a lenient or an open verdict of the pairs does not stand.
        found.p_value = p_value;
        found.level = strict_level;
        evidence.verdict = Verdict::chance;
    }
    return found;
}

/// The share of the direction that a chain explains, and chance would not.
inline double beyond_chance(const Evidence& evidence) { return evidence.explained - evidence.chance; }

/// The tail bound without a solve.
///
/// Foster's theorem bounds the mean by the heaviest share times the count of free levels. Where a vertex has
/// over two edges, the degrees also estimate it. Where returned edges cancel, the rest may be bridges, whose
/// resistance that estimate misses. So the netted estimate counts only as far as the degrees' own share,
/// whose mean it gives exactly, is beyond it too.
inline double p_value_by_degrees(double explained, double explained_by_degrees,
                                 const ChanceEstimate& estimate, double free_levels) {
    constexpr double formula_error = 1.25; // The estimate was within 17% on 26 real graphs.
    constexpr double standard_errors = 3;
    const double heaviest = estimate.heaviest_share;
    const auto bound = [&](double share, double mean, double factor) {
        return estimate.unweighted < 0.5
                   ? chance_of_reaching(share, factor * (mean + standard_errors * estimate.error), heaviest)
                   : 1;
    };
    return std::min({chance_of_reaching(explained, heaviest * free_levels, heaviest),
                     bound(explained, estimate.unnetted, formula_error),
                     std::max(bound(explained, estimate.netted, formula_error),
                              bound(explained_by_degrees, estimate.netted, 1))});
}

/// The shares that the replicates so far explain, beside the graph's own.
struct Replicates {
    double own;
    int count = 0;
    int higher = 0; ///< With those whose solve failed, which count against the chain.
    int failed = 0;
    double mean = 0;
    double squares = 0; ///< About the mean.

    void add(double share) {
        constexpr double tie = 1e-4; // The solves' error.
        if (!is_finite(share)) {
            ++failed;
            ++higher;
            return;
        }
        const double step = share - mean;
        mean += step / ++count;
        squares += step * (share - mean);
        higher += share >= own * (1 - tie) - rounding ? 1 : 0;
    }

    [[nodiscard]] double variance() const { return count > 1 ? squares / (count - 1) : 0; }

    /// An upper confidence limit on the share of replicates that do as well. Where none did, it may be the
    /// tail of an exponential law with their mean and deviation, which is more skewed than the shares are. On
    /// 400 simulated graphs these margins left it under half the truth in one run of 10,000.
    [[nodiscard]] double p_value() const {
        constexpr double count_margin = 1.75; // A square root of a count has a standard deviation of 1/2.
        constexpr double deviation_margin =
            20; // A few shares' deviation can fall short by this over their count.
        constexpr int least_fitted = 4;
        const double counted =
            std::min(1.0, std::pow(std::sqrt(higher) + count_margin, 2) / (count + failed));
        if (higher > 0 || count < least_fitted) {
            return counted;
        }
        const double deviation = std::max(rounding, std::sqrt(variance())) * (1 + deviation_margin / count);
        return std::min(counted, std::exp(-1 - (own - mean) / deviation));
    }
};

/// A Monte Carlo test that stops as soon as its answer is plain (Besag and Clifford, Biometrika 78, 1991).
///
/// `estimate` holds the figures to give where solves fail, and its own share needs no solve if it `is_exact`.
inline Judgement sign_flip_test(NullModel& model, const Evidence& estimate, bool is_exact) {
    constexpr double steps_per_replicate = 20;
    constexpr double quick_work = 4e6; // A few milliseconds, spent for the sake of the mean.
    constexpr double sharpening =
        4; // And this many times that, for a sharper p-value than the verdict needs.
    constexpr double most_work = 2e9;
    constexpr double least_replicates = 3;
    constexpr double enough_for_moments = 64;  // And for the lenient level.
    constexpr double most_replicates = 10'000; // They reach the strict level even if two did as well.
    constexpr int enough_higher = 16;          // They give the p-value to a factor of two.
    // The test has no power if it needs this share of the most that any levels could explain. Flows that
    // nearly form a tree need over 0.84, and random graphs with two edges for each vertex under 0.63.
    constexpr double powerless = 0.8;
    constexpr double critical_deviations = 3.1; // The strict level of a normal law.

    const NullModel::PairStatistics statistics = model.statistics();
    const double own = is_exact ? estimate.explained : model.explained(0, {});
    Replicates seen{is_finite(own) ? std::clamp(own, 0.0, 1.0) : estimate.explained};
    const double level = level_for(statistics.sign_score);
    const double quick = quick_work / steps_per_replicate / statistics.work;
    const double least = std::clamp(quick, least_replicates, enough_for_moments);
    const double most =
        std::clamp(most_work / steps_per_replicate / statistics.work, enough_for_moments, most_replicates);
    for (int next = 1; next <= most && seen.failed < least_replicates; ++next) {
        seen.add(model.explained(next, seen.own));
        const bool is_sharp = seen.p_value() <= strict_level || seen.higher >= enough_higher;
        const bool is_decided = seen.p_value() <= level || seen.higher > 2 * std::max(1.0, level * next);
        if (next >= least && (is_sharp || (is_decided && next >= sharpening * quick))) {
            break;
        }
    }
    const double critical = seen.mean + critical_deviations * std::sqrt(seen.variance());
    const bool has_power =
        seen.failed < least_replicates && critical <= powerless * statistics.ceiling + rounding;
    const Verdict verdict = seen.p_value() <= level ? Verdict::chain
                            : has_power             ? Verdict::chance
                                                    : Verdict::untestable;
    return {{seen.own, std::min(1.0, seen.count > 0 ? seen.mean : estimate.chance), verdict},
            seen.p_value(),
            level,
            seen.failed > 0 || !is_finite(own)};
}

} // namespace simpleherm::detail
