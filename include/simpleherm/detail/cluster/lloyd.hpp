#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/base/team.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <vector>

// Weighted k-means in any dimension. The plane is compiled apart, since it is the main path.

namespace simpleherm::detail {

/// Borrowed points, one after another, and their weights. `Fixed` is their dimension, or 0.
template <int Fixed> struct PointSet {
    const double* values;
    const double* weight;
    Index size;
    Team team = {};
    Index given_dimensions = Fixed;

    /// Whether there are too many points, in all parts together, to work on each one.
    [[nodiscard]] bool is_large() const {
        constexpr double most_points = 1024; // About as many as a coreset has.
        return team.sum(static_cast<double>(size)) > most_points;
    }

    [[nodiscard]] Index dimensions() const { return Fixed > 0 ? Fixed : given_dimensions; }
    [[nodiscard]] const double* point(Index i) const { return values + i * dimensions(); }

    [[nodiscard]] double gap(const double* a, const double* b) const {
        double sum = (a[0] - b[0]) * (a[0] - b[0]);
        for (Index j = 1; j < dimensions(); ++j) {
            sum += (a[j] - b[j]) * (a[j] - b[j]);
        }
        return sum;
    }
};

/// Centres, one after another, and the weighted sum of squared distances to them.
struct Centres {
    std::vector<double> values;
    Index dimensions = 0;
    double cost = unbounded;

    [[nodiscard]] Index count() const { return static_cast<Index>(values.size()) / dimensions; }
    double* operator[](Index c) { return values.data() + c * dimensions; }
    void add(const double* point) { values.insert(values.end(), point, point + dimensions); }
};

/// One step: labels each point by its nearest centre, then moves the centres to the means and drops
/// the empty ones. Returns how much the move lowered the cost.
template <int Fixed> double lloyd_step(const PointSet<Fixed>& cloud, Centres& centres, int* labels) {
    const Index k = centres.count();
    const Index stride = cloud.dimensions() + 1;
    Buffer<double> sums(k * stride + 1);
    cloud.team.sum_chunks(cloud.size, sums.size(), sums.data(), [&](Index begin, Index end, double* part) {
        const PointSet<Fixed> points = cloud;
        const double* first_centre = centres[0];
        double cost = 0;
        for (Index i = begin; i < end; ++i) {
            const double* point = points.point(i);
            Index nearest = 0;
            double least = points.gap(point, first_centre);
            for (Index c = 1; c < k; ++c) {
                const double gap = points.gap(point, first_centre + c * points.dimensions());
                nearest += (c - nearest) * Index{gap < least}; // A branch here is mispredicted.
                least = std::min(least, gap);
            }
            labels[i] = static_cast<int>(nearest);
            const double weight = points.weight[i];
            cost += weight * least;
            for (Index j = 0; j < points.dimensions(); ++j) {
                part[nearest * stride + j] += weight * point[j];
            }
            part[nearest * stride + points.dimensions()] += weight;
        }
        part[k * stride] = cost;
    });
    Centres moved{{}, centres.dimensions};
    double gain = 0;
    for (Index c = 0; c < k; ++c) {
        double* mean = &sums[c * stride];
        const double weight = mean[stride - 1];
        if (weight > 0) {
            std::for_each(mean, mean + stride - 1, [=](double& sum) { sum /= weight; });
            gain += weight * cloud.gap(mean, centres[c]);
            moved.add(mean);
        }
    }
    moved.cost = std::max(0.0, sums[k * stride] - gain);
    centres = std::move(moved);
    return gain;
}

/// On a coreset, a step that gains under this share of the cost moves no label that matters.
inline constexpr double settled_gain = 1e-6;

/// Lloyd's steps end in a few dozen from a good start; this only stops a crawl.
inline constexpr Index most_lloyd_steps = 300;

/// Steps until a move gains no more than `tolerance` times the cost. A step that drops a centre is
/// never the last, since it leaves stale labels; no more than k do.
template <int Fixed>
void lloyd(const PointSet<Fixed>& cloud, Centres& centres, int* labels, double tolerance,
           const RunOptions& run) {
    for (Index step = 0, last = most_lloyd_steps; step <= last; ++step) {
        report_progress(run, "k-means", step);
        const Index before = centres.count();
        const double gain = lloyd_step(cloud, centres, labels);
        if (centres.count() < before) {
            ++last;
        } else if (gain <= tolerance * centres.cost) {
            return;
        }
    }
}

/// An index drawn with probability proportional to its odds, or -1 if all are 0.
inline Index draw_index(const Buffer<double>& odds, Random& random) {
    double left = std::accumulate(odds.begin(), odds.end(), 0.0) * random.uniform();
    Index drawn = -1;
    for (Index i = 0; i < odds.size() && left >= 0; ++i) {
        drawn = odds[i] > 0 ? i : drawn;
        left -= odds[i];
    }
    return drawn;
}

/// Weighted k-means++, taking the best of 2 + log k draws for each centre (Arthur and Vassilvitskii,
/// SODA 2007). All the points must be here.
template <int Fixed> Centres seed_centres(const PointSet<Fixed>& cloud, int k, Random& random) {
    Centres centres{{}, cloud.dimensions()};
    Buffer<double> odds(cloud.size);
    Buffer<double> tried(cloud.size);
    Buffer<double> best(cloud.size);
    std::copy_n(cloud.weight, cloud.size, odds.data());
    for (int c = 0; c < k; ++c) {
        double least = unbounded;
        Index chosen = -1;
        for (int draws = c == 0 ? 1 : 2 + static_cast<int>(std::log(k)); draws > 0; --draws) {
            const Index candidate = draw_index(odds, random);
            if (candidate < 0) {
                return centres;
            }
            double cost = 0;
            for (Index i = 0; i < cloud.size; ++i) {
                const double own = cloud.weight[i] * cloud.gap(cloud.point(i), cloud.point(candidate));
                cost += tried[i] = c == 0 ? own : std::min(own, odds[i]);
            }
            if (cost < least) {
                least = cost;
                chosen = candidate;
                std::swap(best, tried);
            }
        }
        centres.add(cloud.point(chosen));
        std::swap(odds, best);
    }
    return centres;
}

/// Replaces `best` by the outcome of any seeded restart that is clearly better. Each restart is one
/// thread's task, so the cloud should have no threads of its own.
template <int Fixed>
void try_restarts(const PointSet<Fixed>& cloud, int k, int restarts, int threads, const RunOptions& run,
                  Centres& best) {
    constexpr double tie = 1e-9; // Rounding must not choose between equal optima.
    const RunOptions unwatched;  // Progress is reported on the caller's thread alone.
    for (int first = 0; first < restarts; first += most_threads) {
        report_progress(run, "k-means", first, restarts);
        std::vector<Centres> outcomes(static_cast<std::size_t>(std::min(most_threads, restarts - first)));
        parallel_for(static_cast<Index>(outcomes.size()), threads, [&](Index restart) {
            Random random(run.seed, first + restart);
            Centres& centres = outcomes.data()[restart] = seed_centres(cloud, k, random);
            lloyd(cloud, centres, Buffer<int>(cloud.size).data(), settled_gain, unwatched);
        });
        for (Centres& centres : outcomes) {
            if (centres.cost < best.cost * (1 - tie)) {
                best = std::move(centres);
            }
        }
    }
}

/// Drops each centre within `resolution` of an earlier one, since only noise tells them apart. Then
/// tops the centres up to k with the costliest points that are further than that from them all.
/// Returns whether anything changed.
template <int Fixed> bool repair(const PointSet<Fixed>& cloud, int k, double resolution, Centres& centres) {
    Centres kept{{}, centres.dimensions};
    const auto gap_to = [&](const double* point, Index first) {
        double least = unbounded;
        for (Index c = first; c < kept.count(); ++c) {
            least = std::min(least, cloud.gap(point, kept[c]));
        }
        return least;
    };
    for (Index c = 0; c < centres.count(); ++c) {
        if (gap_to(centres[c], 0) > resolution * resolution) {
            kept.add(centres[c]);
        }
    }
    bool changed = kept.count() < centres.count();
    Buffer<double> gap(kept.count() < k ? cloud.size : 0, unbounded);
    for (Index seen = 0; kept.count() < k; changed = true) {
        Index worst = -1;
        for (Index i = 0; i < cloud.size; ++i) {
            gap[i] = std::min(gap[i], gap_to(cloud.point(i), seen));
            if (gap[i] > 4 * resolution * resolution && cloud.weight[i] > 0 &&
                (worst < 0 || cloud.weight[i] * gap[i] > cloud.weight[worst] * gap[worst])) {
                worst = i;
            }
        }
        std::vector<double> own; // The cost of this part's costliest point, then the point.
        if (worst >= 0) {
            own.push_back(cloud.weight[worst] * gap[worst]);
            std::copy_n(cloud.point(worst), cloud.dimensions(), std::back_inserter(own));
        }
        const std::vector<double> all = cloud.team.gather(std::move(own));
        if (all.empty()) {
            break;
        }
        std::size_t costliest = 0;
        for (std::size_t at = 0; at < all.size(); at += static_cast<std::size_t>(cloud.dimensions()) + 1) {
            costliest = all[at] > all[costliest] ? at : costliest;
        }
        seen = kept.count();
        kept.add(&all[costliest + 1]);
    }
    if (changed) {
        centres = std::move(kept);
    }
    return changed;
}

/// Runs Lloyd's steps on all the points from good centres, and leaves each point's label.
template <int Fixed>
void settle(const PointSet<Fixed>& cloud, int k, double resolution, Centres& centres, int* labels,
            const RunOptions& run) {
    constexpr double gain_worth_a_pass = 1e-5;
    constexpr int most_repairs = 3; // One is the rule; more come only from centres that merge again.
    const double tolerance = cloud.is_large() ? gain_worth_a_pass : 0;
    lloyd(cloud, centres, labels, tolerance, run);
    for (int round = 0; round < most_repairs && repair(cloud, k, resolution, centres); ++round) {
        lloyd(cloud, centres, labels, tolerance, run);
    }
}

} // namespace simpleherm::detail
