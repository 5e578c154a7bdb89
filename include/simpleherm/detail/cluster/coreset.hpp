#pragma once

#include <simpleherm/detail/cluster/lloyd.hpp>

#include <array>
#include <cmath>
#include <vector>

namespace simpleherm::detail {

/// The weighted mean of points in the plane, and their spread along and across their main axis.
struct PrincipalAxes {
    double weight;
    std::array<double, 2> mean;
    std::array<double, 2> axis;
    double along;  ///< Variance.
    double across; ///< Variance.
    double radial; ///< The variance of the distance from the origin.

    [[nodiscard]] double along_of(const double* point) const {
        return (point[0] - mean[0]) * axis[0] + (point[1] - mean[1]) * axis[1];
    }
};

inline PrincipalAxes principal_axes(const PointSet<2>& cloud) {
    const auto radius = [](const double* p) { return std::sqrt(p[0] * p[0] + p[1] * p[1]); };
    const auto sums = cloud.team.sum_each(cloud.size, [&](Index i) {
        const double w = cloud.weight[i];
        const double* p = cloud.point(i);
        return std::array<double, 4>{w, w * p[0], w * p[1], w * radius(p)};
    });
    const double total = sums[0];
    const std::array<double, 3> mean{sums[1] / total, sums[2] / total, sums[3] / total};
    const auto [xx, yy, xy, rr] = cloud.team.sum_each(cloud.size, [&](Index i) {
        const double w = cloud.weight[i];
        const double x = cloud.point(i)[0] - mean[0];
        const double y = cloud.point(i)[1] - mean[1];
        const double r = radius(cloud.point(i)) - mean[2];
        return std::array<double, 4>{w * x * x, w * y * y, w * x * y, w * r * r};
    });
    const double angle = std::atan2(2 * xy, xx - yy) / 2;
    const double excess = std::hypot(2 * xy, xx - yy);
    return {total,
            {mean[0], mean[1]},
            {std::cos(angle), std::sin(angle)},
            (xx + yy + excess) / (2 * total),
            (xx + yy - excess) / (2 * total),
            rr / total};
}

/// A few weighted points that stand for many, in their order along the arc or line that they lie on.
/// Neither the numbering of the points nor a mirror image changes that order, so the seeded restarts
/// give the same clusters for a permuted or a reversed graph.
class Coreset {
public:
    Coreset(const PointSet<2>& cloud, const PrincipalAxes& axes, int k) {
        std::vector<Cell> cells = cloud.is_large() ? bin(cloud, axes, k) : copy(cloud);
        const bool by_phase = axes.radial < axes.across;
        double skew = 0;
        for (Cell& cell : cells) {
            const auto [x, y] = cell.point;
            cell.key = by_phase ? std::atan2(y * axes.mean[0] - x * axes.mean[1],
                                             x * axes.mean[0] + y * axes.mean[1])
                                : axes.along_of(cell.point.data());
            skew += cell.weight * cell.key * cell.key * cell.key;
        }
        std::sort(cells.begin(), cells.end(), [](const Cell& a, const Cell& b) { return a.key < b.key; });
        if (skew < 0) {
            std::reverse(cells.begin(), cells.end());
        }
        for (const Cell& cell : cells) {
            values_.insert(values_.end(), cell.point.begin(), cell.point.end());
            weight_.push_back(cell.weight);
        }
    }

    [[nodiscard]] PointSet<2> cloud() const {
        return {values_.data(), weight_.data(), static_cast<Index>(weight_.size())};
    }

private:
    struct Cell {
        std::array<double, 2> point;
        double weight;
        double key = 0;
    };

    static std::vector<Cell> copy(const PointSet<2>& cloud) {
        std::vector<double> own;
        for (Index i = 0; i < cloud.size; ++i) {
            for (Index j = 0; j < 3 && cloud.weight[i] > 0; ++j) {
                own.push_back(j < 2 ? cloud.point(i)[j] : cloud.weight[i]);
            }
        }
        const std::vector<double> all = cloud.team.gather(std::move(own));
        std::vector<Cell> cells;
        for (std::size_t at = 0; at < all.size(); at += 3) {
            cells.push_back({{all[at], all[at + 1]}, all[at + 2]});
        }
        return cells;
    }

    /// Bins along the main axis, which are narrow near the mean and wide far from it, so that outliers do not
    /// thin them out.
    static std::vector<Cell> bin(const PointSet<2>& cloud, const PrincipalAxes& axes, int k) {
        // A cluster should span some 16 bins, so that Lloyd's steps have little left to correct.
        constexpr Index cells_per_cluster = 16;
        constexpr Index least_columns = 768;
        const Index columns = std::max(least_columns, cells_per_cluster * k);
        const double reach = std::max(2 * std::sqrt(axes.along), tiny);
        const auto slot = [=](double offset) {
            const double place = (1 + offset / (std::abs(offset) + reach)) / 2;
            return std::min(static_cast<Index>(place * static_cast<double>(columns)), columns - 1);
        };
        Buffer<double> sums(3 * columns);
        cloud.team.sum_chunks(cloud.size, sums.size(), sums.data(),
                              [&](Index begin, Index end, double* part) {
                                  for (Index i = begin; i < end; ++i) {
                                      const double* p = cloud.point(i);
                                      double* cell = part + 3 * slot(axes.along_of(p));
                                      cell[0] += cloud.weight[i] * p[0];
                                      cell[1] += cloud.weight[i] * p[1];
                                      cell[2] += cloud.weight[i];
                                  }
                              });
        std::vector<Cell> cells;
        for (const double* cell = sums.begin(); cell != sums.end(); cell += 3) {
            if (cell[2] > 0) {
                cells.push_back({{cell[0] / cell[2], cell[1] / cell[2]}, cell[2]});
            }
        }
        return cells;
    }

    std::vector<double> values_;
    std::vector<double> weight_;
};

} // namespace simpleherm::detail
