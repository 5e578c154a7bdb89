#pragma once

#include <simpleherm/detail/solve/lanczos.hpp>
#include <simpleherm/detail/solve/settings.hpp>

#include <Eigen/Core>

#include <optional>
#include <utility>

// The paper's points lie on a short arc round the origin. On real graphs the eigenvector may instead be
// localised, so that most points fade into the origin, or wrap round the circle. A few moments of the points
// tell both, of a converged vector and of one that is still on its way.

namespace simpleherm::detail {

/// The ways in which an eigenvector can fail to show a chain. Sound points lie on a short arc.
struct VectorChecks {
    bool localised = false;
    bool wrapped = false;
    bool flat = false; ///< All points coincide.

    [[nodiscard]] bool has_failed() const { return localised || wrapped; }

    [[nodiscard]] Outcome outcome() const {
        if (has_failed()) {
            return localised ? Outcome::localised : Outcome::wrapped;
        }
        return flat ? Outcome::flat : Outcome::good;
    }

    /// Takes in another component's.
    void add(const VectorChecks& other) {
        *this = {localised || other.localised, wrapped || other.wrapped, flat && other.flat};
    }
};

/// Points whose mean has a smaller square than this, over their mean square, have wrapped round.
inline constexpr double least_overlap = 0.5;

/// Points whose radii hold more of their variance than this are localised. Real graphs whose
/// eigenvector is sound stay under 0.04, and the first that fail are above 0.06.
inline constexpr double most_radial_share = 0.05;

/// A point within a tenth of the mean radius of the origin has faded.
inline constexpr double faded_square = 0.01;

/// Points that are closer than this differ by solver error alone.
inline double resolution_of(double residual, double angle) {
    constexpr double widest = 1e-3; // Of a level, however loose the tolerance.
    return std::max(default_tolerance, std::min(error_per_residual * residual, widest * angle));
}

/// The degree-weighted moments of the points f(v) / sqrt(degree(v)).
struct PointMoments {
    using Sums = std::array<double, 6>;

    /// One vertex's terms. The last is its vote on whether most points have faded.
    static Sums terms(double root, double x, double y) {
        const double square = x * x + y * y;
        const double vote = square < faded_square * root * root ? 1 : -1;
        return {root * root, root * x, root * y, root * std::sqrt(square), square, root > 0 ? vote : 0};
    }

    explicit PointMoments(const Sums& sums) {
        const auto [volume, x, y, radius, square, votes] = sums;
        mean_square = square / volume;
        overlap = (x * x + y * y) / (volume * volume);
        variance = mean_square - overlap;
        radial_share = (mean_square - (radius / volume) * (radius / volume)) / std::max(variance, tiny);
        have_faded = votes > 0;
    }

    double mean_square;
    double overlap; ///< The square of the mean point.
    double variance;
    double radial_share; ///< Of the variance, the part that is in the radii.
    bool have_faded;     ///< Most of them, if their mean square is 1.
};

/// Judges one component's points, whose mean square must be 1.
inline VectorChecks judge(const PointMoments& points, double resolution) {
    VectorChecks checks;
    checks.flat = points.variance <= resolution * resolution;
    // A few very heavy edges can hold so much of the volume that weighted means overlook the rest.
    checks.localised = (!checks.flat && points.radial_share > most_radial_share) || points.have_faded;
    checks.wrapped = points.overlap < least_overlap * points.mean_square;
    return checks;
}

/// A LanczosWatch that ends a solve whose vector is sure to fail, so that levels can take over early.
class LocalisationWatch {
public:
    /// Unless it `may_stop`, it only names the cause when the steps run out.
    LocalisationWatch(const Graph& graph, const EigenpairOptions& options, bool may_stop)
        : may_stop_(may_stop), starts_from_degrees_(options.start.size() == 0),
          free_steps_(free_work / product_work(graph)) {}

    std::optional<Outcome> operator()(Lanczos& lanczos, const RitzPair& ritz) {
        // The start covers the whole graph, so a vector that has all but left it is localised.
        constexpr double least_last_cosine = 0.1;
        // A small cosine does not tell localising from wrapping, so a cheap solve goes on to learn which.
        constexpr Index patience = 3;
        if (ritz.is_last) {
            return ritz.cosine() < least_last_cosine ? Outcome::localising : Outcome::failed;
        }
        if (may_stop_ && starts_from_degrees_ && ritz.steps() > patience * free_steps_ &&
            ritz.cosine() < std::sqrt(least_overlap) - start_noise) {
            return Outcome::abandoned;
        }
        if (may_stop_ && ritz.steps() > free_steps_ && is_localising(lanczos, ritz)) {
            return Outcome::localising;
        }
        constexpr Index longest_stall = 6; // The residual of a sound vector pauses, and then drops again.
        hopeful_at_ = ritz.is_late ? hopeful_at_ : ritz.steps();
        if (may_stop_ && ritz.steps() > std::max(patience * free_steps_, hopeful_at_ + longest_stall)) {
            return Outcome::failed;
        }
        return {};
    }

private:
    /// Whether the Ritz vector is localised, and becoming more so.
    ///
    /// A sound vector can look so for a few steps, while its phases still unfold along a deep chain.
    /// So the share counts only once the residual is small, or if it is beyond what that can cause.
    bool is_localising(Lanczos& lanczos, const RitzPair& ritz) {
        constexpr Index steps_to_double = 3; // The share has not been seen to grow faster, once it is small.
        constexpr double steady_growth = 1.1;
        constexpr double brisk_rate = 0.6;        // A solve that gains this much in a step soon ends anyway.
        constexpr double settled_residual = 9e-3; // Deep planted chains unfold above it.
        constexpr double doubling = 1.8;          // Nearly.
        constexpr double plain_share = 0.5;
        const Index steps = ritz.steps();
        if (steps < next_look_ || !lanczos.holds(ritz)) {
            return false;
        }
        const Index gap = steps - std::exchange(looked_at_, steps);
        const double before = std::exchange(residual_then_, ritz.residual);
        next_look_ = steps + steps_to_double;
        if (before == 0 || ritz.residual < before * std::pow(brisk_rate, gap)) {
            return false;
        }
        // A look costs a step or two, so the next waits until the share could have reached the limit.
        const auto terms = [](double root, double x, double y) { return PointMoments::terms(root, x, y); };
        const double share = std::max(PointMoments(lanczos.sum_over(ritz, terms)).radial_share, tiny);
        const bool is_first = share_then_ == tiny;
        const double growth = share / std::exchange(share_then_, share);
        const double doublings = std::clamp(std::floor(std::log2(most_radial_share / share)) - 1, 1.0, 4.0);
        next_look_ =
            steps + (growth < steady_growth ? 2 * gap : steps_to_double * static_cast<Index>(doublings));
        // A sound vector's share levels off, so one that still doubles is judged by where it will be at the
        // next look.
        const double pace = is_first ? 1 : std::pow(growth, 1.0 * steps_to_double / static_cast<double>(gap));
        const double coming = pace >= doubling ? 2 * share : share;
        return growth > 1 &&
               (ritz.residual < settled_residual ? coming > most_radial_share : share > plain_share);
    }

    bool may_stop_;
    bool starts_from_degrees_;
    Index free_steps_;
    Index next_look_ = 3;  ///< Earlier Ritz vectors are little but the start.
    Index looked_at_ = 0;  ///< The step, the residual and the radial share at the last look.
    Index hopeful_at_ = 0; ///< The last step at which it was not late.
    double residual_then_ = 0;
    double share_then_ = tiny;
};

} // namespace simpleherm::detail
