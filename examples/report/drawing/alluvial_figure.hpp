#pragma once

#include "plot.hpp"

#include <simpleherm/series.hpp>

#include <map>

namespace drawing {

/// A column of clusters for each of the `shown` periods, which follow each other and all have results.
/// Ribbons carry the shared vertices from each column to the next.
inline std::string alluvial_figure(const std::vector<simpleherm::Snapshot>& snapshots,
                                   const std::vector<simpleherm::PeriodResult>& periods,
                                   const std::vector<std::size_t>& shown, int k) {
    constexpr Box area{50, 10, 860, 340};
    constexpr double bar = 10;
    constexpr double gaps = 40;      // Between a column's clusters, in all.
    constexpr double thinnest = 0.5; // Thinner bands are left out.
    constexpr std::size_t most_names = 12;
    Eigen::Index largest = 1;
    for (const std::size_t t : shown) {
        largest = std::max(largest, (periods[t].result->labels.array() >= 0).count());
    }
    const double scale = (area.height - gaps) / static_cast<double>(largest);
    const double step = area.width / static_cast<double>(std::max<std::size_t>(shown.size() - 1, 1));

    Svg svg(960, 410, "Vertices moving between clusters from period to period");
    svg.text({area.x, 402}, "Cluster", {13, "start", muted});
    draw_cluster_legend(svg, {area.x + 64, 398}, k);
    svg.text({950, 402}, "Heights count vertices", {12, "end", muted});
    Eigen::ArrayXd leaving; // Where the next ribbon starts on each cluster of the last column.
    for (std::size_t column = 0; column < shown.size(); ++column) {
        const simpleherm::PeriodResult& period = periods[shown[column]];
        const double x = area.x + step * static_cast<double>(column);
        Eigen::ArrayXd height = Eigen::ArrayXd::Zero(k);
        for (const int label : period.result->labels) {
            if (label >= 0) {
                height[label] += scale;
            }
        }
        Eigen::ArrayXd top(k);
        for (int c = 0; c < k; ++c) {
            top[c] = c == 0 ? area.y : top[c - 1] + height[c - 1] + gaps / (k - 1);
            if (height[c] >= thinnest) {
                svg.rectangle({x - bar / 2, top[c], bar, height[c]}, {{"fill", cluster_colour(c, k)}});
            }
        }
        std::map<std::pair<int, int>, double> ribbons;
        for (std::size_t i = 0; column > 0 && i < period.moves.size(); ++i) {
            ribbons[{period.moves[i].from, period.moves[i].to}] += scale;
        }
        Eigen::ArrayXd arriving = top;
        for (const auto& [ends, width] : ribbons) {
            const Point from{x - step + bar / 2,
                             std::exchange(leaving[ends.first], leaving[ends.first] + width)};
            const Point to{x - bar / 2, std::exchange(arriving[ends.second], arriving[ends.second] + width)};
            const auto curve = [middle = x - step / 2](Point a, Point b) {
                return spelled(a) + "C" + spelled({middle, a.y}) + " " + spelled({middle, b.y}) + " " +
                       spelled(b);
            };
            if (width >= thinnest) {
                svg.path("M" + curve(from, to) + "L" + curve({to.x, to.y + width}, {from.x, from.y + width}),
                         {{"fill", cluster_colour(ends.first, k)},
                          {"fill-opacity", ends.first == ends.second ? 0.25 : 0.65}});
            }
        }
        leaving = top;
        if (column % ((shown.size() - 1) / most_names + 1) == 0) {
            svg.text({x, area.y + area.height + 20}, shortened(snapshots[shown[column]].period, 11),
                     {12, "middle", muted});
        }
    }
    return svg.finished();
}

} // namespace drawing
