#pragma once

#include <simpleherm/detail/cluster/lloyd.hpp>

#include <array>

namespace simpleherm::detail {

/// Cuts points, in their given order, into runs of the least k-means cost, by dynamic programming.
/// (Wang and Song, The R Journal 3, 2011, with the divide and conquer of Gronlund and others, 2017.)
/// For points on a line this is the optimum; for points on an arc it is very near it.
class RunCutter {
public:
    explicit RunCutter(const PointSet<2>& cloud) : size_(cloud.size), prefix_(size_ + 1) {
        origin_ = {cloud.point(size_ / 2)[0], cloud.point(size_ / 2)[1]};
        prefix_[0] = {};
        for (Index i = 0; i < size_; ++i) {
            const double w = cloud.weight[i];
            prefix_[i + 1] = {prefix_[i].weight + w, prefix_[i].x + w * (cloud.point(i)[0] - origin_[0]),
                              prefix_[i].y + w * (cloud.point(i)[1] - origin_[1])};
        }
    }

    /// The means of the best min(k, points) runs.
    Centres cut(Index k) {
        k = std::min(k, size_);
        best_ = Buffer<double>(size_ + 1);
        before_ = Buffer<double>(size_ + 1);
        Buffer<int> cuts(k * (size_ + 1), 0);
        for (Index end = 1; end <= size_; ++end) {
            best_[end] = merit(0, end);
        }
        for (Index run = 1; run < k; ++run) {
            std::swap(best_, before_);
            fill(&cuts[run * (size_ + 1)], run + 1 == k ? size_ : run + 1, size_ - (k - 1 - run), run,
                 size_ - 1);
        }
        Centres centres{{}, 2};
        for (Index run = k - 1, end = size_; run >= 0; --run) {
            const Index begin = cuts[run * (size_ + 1) + end];
            const Sums sums = between(begin, end);
            if (sums.weight > 0) {
                centres.add(
                    std::array{origin_[0] + sums.x / sums.weight, origin_[1] + sums.y / sums.weight}.data());
            }
            end = begin;
        }
        return centres;
    }

private:
    struct Sums {
        double weight;
        double x;
        double y;
    };

    [[nodiscard]] Sums between(Index begin, Index end) const {
        const Sums& a = prefix_[begin];
        const Sums& b = prefix_[end];
        return {b.weight - a.weight, b.x - a.x, b.y - a.y};
    }

    /// The cost of a run is a constant less this.
    [[nodiscard]] double merit(Index begin, Index end) const {
        const Sums sums = between(begin, end);
        return sums.weight > 0 ? (sums.x * sums.x + sums.y * sums.y) / sums.weight : 0;
    }

    /// The best last cut never moves left as the end moves right, so halving the ends suffices.
    SIMPLEHERM_NOINLINE void fill(int* cuts, Index first_end, Index last_end, Index low, Index high) {
        if (first_end > last_end) {
            return;
        }
        const Index end = (first_end + last_end) / 2;
        Index chosen = low;
        double most = -1;
        for (Index begin = low, last = std::min(high, end - 1); begin <= last; ++begin) {
            const double value = before_[begin] + merit(begin, end);
            chosen = value > most ? begin : chosen;
            most = std::max(most, value);
        }
        best_[end] = most;
        cuts[end] = static_cast<int>(chosen);
        fill(cuts, first_end, end - 1, low, chosen);
        fill(cuts, end + 1, last_end, chosen, high);
    }

    Index size_;
    std::array<double, 2> origin_{};
    Buffer<Sums> prefix_;
    Buffer<double> best_;
    Buffer<double> before_;
};

} // namespace simpleherm::detail
