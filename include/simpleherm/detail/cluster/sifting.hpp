#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/graph/graph.hpp>

#include <vector>

// A local search for the order of the vertices that sends the least weight back, known as sifting. Each
// vertex in turn moves to the best gap among its neighbours. Places are real numbers, so a move changes no
// other vertex's.

namespace simpleherm::detail {

struct Place {
    double at = 0;
    int component = 0; ///< The strongly connected one. Only the edges within it count.
};

class Sifter {
public:
    /// The graph's rows list the edges that leave.
    Sifter(const Graph& graph, Buffer<Place>& place)
        : graph_(graph), place_(place),
          opposite_(
              opposite_rows(graph, [&](int u, int v) { return place[u].component == place[v].component; })) {}

    /// Sweeps until one gains little. A small graph gets more sweeps, in which moves between equally good
    /// gaps may open a better one.
    void sift(const RunOptions& run) {
        constexpr double least_gain = 0.006; // Of the weight that points back. The next gains a third of it.
        constexpr Index free_entries = 30'000; // About a millisecond.
        constexpr Index free_sweeps = 100;
        Random random(run.seed);
        for (Index sweep = 1; opposite_.entries() > 0; ++sweep) {
            gain_ = back_ = 0;
            for (int v = 0; v < graph_.size; ++v) {
                if (v % chunk_size == 0) {
                    report_progress(run, "feedback edges", sweep);
                }
                if (opposite_.start[v + 1] > opposite_.start[v]) {
                    move(v, random);
                }
            }
            if (gain_ <= least_gain * back_ / 2 &&
                (sweep * opposite_.entries() >= free_entries || sweep >= free_sweeps)) {
                return;
            }
        }
    }

private:
    /// One neighbour, or several that stand from `first` to `last`.
    struct Neighbour {
        double first = unbounded;
        double last = -unbounded;
        double weight = 0; ///< To it, or negated if from it.
    };

    /// Lists v's neighbours, and returns the net weight of those that stand before it.
    double list_neighbours(int v) {
        around_.resize(static_cast<std::size_t>(graph_.rows->start[v + 1] - graph_.rows->start[v] +
                                                opposite_.start[v + 1] - opposite_.start[v]));
        const Place own = place_[v];
        Neighbour* next = around_.data();
        double before = 0;
        double back = 0;
        const auto add = [&](int u, double weight) {
            *next = {place_[u].at, place_[u].at, weight};
            weight = place_[u].component == own.component ? weight : 0;
            before += weight * static_cast<double>(next->first < own.at);
            back -= std::min(weight, 0.0);
            next += weight != 0 ? 1 : 0;
        };
        graph_.for_row(v, add);
        for (Index at = opposite_.start[v]; at < opposite_.start[v + 1]; ++at) {
            add(opposite_.other[at], -opposite_.weight[at]);
        }
        around_.resize(static_cast<std::size_t>(next - around_.data()));
        back_ += back + before;
        return before;
    }

    /// Sorts the neighbours by place. Sorting many would take most of the time, so those are summed into bins
    /// of equal width, and each bin stands for its members.
    void line_up() {
        constexpr std::size_t most_sorted = 24;
        constexpr std::size_t most_bins = 256; // They stay in the first-level cache.
        if (around_.size() <= most_sorted) {
            std::sort(around_.begin(), around_.end(),
                      [](const Neighbour& a, const Neighbour& b) { return a.first < b.first; });
            return;
        }
        double low = unbounded;
        double high = -unbounded;
        for (const Neighbour& each : around_) {
            low = std::min(low, each.first);
            high = std::max(high, each.first);
        }
        bins_.assign(std::min(2 * around_.size(), most_bins), {});
        const double scale = static_cast<double>(bins_.size() - 1) / std::max(high - low, rounding);
        for (const Neighbour& each : around_) {
            Neighbour& bin = bins_.data()[static_cast<int>((each.first - low) * scale)];
            bin = {std::min(bin.first, each.first), std::max(bin.last, each.first), bin.weight + each.weight};
        }
        std::size_t filled = 0;
        for (const Neighbour& bin : bins_) {
            bins_[filled] = bin;
            filled += bin.first <= bin.last ? 1 : 0;
        }
        around_.assign(bins_.data(), bins_.data() + filled);
    }

    /// Moves v to a best gap, at random among equals so that the search can cross a plateau.
    void move(int v, Random& random) {
        const double now = list_neighbours(v);
        line_up();
        double passed = 0; // The weight that turns back as v moves past its neighbours from the front.
        double least = 0;
        std::size_t best = 0;
        int ties = 1;
        for (std::size_t i = 1; i <= around_.size(); ++i) {
            passed += around_[i - 1].weight;
            if (passed <= least && (i == around_.size() || around_[i].first > around_[i - 1].last)) {
                ties = passed < least ? 1 : ties + 1;
                best = ties == 1 || random.below(ties) == 0 ? i : best;
                least = passed;
            }
        }
        if (least <= now) {
            const double low = best > 0 ? around_[best - 1].last : around_.front().first - 1;
            const double high = best < around_.size() ? around_[best].first : around_.back().last + 1;
            place_[v].at = low + (high - low) * (1 + 2 * random.uniform()) / 4;
            gain_ += now - least;
        }
    }

    const Graph& graph_;
    Buffer<Place>& place_;
    Rows opposite_; ///< The edges within components, at their heads.
    std::vector<Neighbour> around_;
    std::vector<Neighbour> bins_;
    double gain_ = 0; ///< In this sweep.
    double back_ = 0; ///< The weight that points back, counted at both its ends.
};

} // namespace simpleherm::detail
