#pragma once

#include "plot.hpp"

#include <simpleherm/ranking.hpp>

namespace drawing {

/// The first `count` of the ranking, each with a bar of two standard errors each way. `name(v)` names a
/// vertex.
inline std::string ranking_figure(const simpleherm::Result& result,
                                  const std::function<std::string(int)>& name, std::size_t count) {
    constexpr double row_height = 20;
    constexpr double cap = 4;
    std::vector<int> order = simpleherm::ranking(result);
    const std::size_t ranked = order.size();
    order.resize(std::min(ranked, count));
    std::vector<Point> reaches;
    for (const int v : order) {
        for (const double errors : {-2, 2}) {
            reaches.push_back({result.position[v] + errors * result.standard_error[v], 0});
        }
    }
    const Axis axis = axis_around("", reaches, &Point::x);
    const Box area{240, 16, 460, row_height * static_cast<double>(order.size())};
    const double foot = area.y + area.height;
    Svg svg(720, foot + 48, "The ranking, with error bars");
    for (const double tick : axis.ticks(0.1)) {
        svg.line(area.at(axis.share(tick), 0), area.at(axis.share(tick), 1), faint);
        svg.text({area.at(axis.share(tick), 0).x, foot + 16}, axis.label(tick), {11, "middle", muted});
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
        const int v = order[i];
        const double y = area.y + row_height * (static_cast<double>(i) + 0.5);
        const double from = area.at(axis.share(reaches[2 * i].x), 0).x;
        const double to = area.at(axis.share(reaches[2 * i + 1].x), 0).x;
        svg.text({34, y + 4}, std::to_string(i + 1), {12, "end", muted});
        svg.text({42, y + 4}, shortened(name(v), 28), {12});
        svg.circle({(from + to) / 2, y}, 3.5,
                   {{"fill", cluster_colour(result.labels[v], static_cast<int>(result.flow.rows()))}});
        svg.line({from, y}, {to, y}, ink);
        for (const double x : {from, to}) {
            svg.line({x, y - cap}, {x, y + cap}, ink);
        }
    }
    svg.text({area.at(0.5, 0).x, foot + 36},
             "position ± two standard errors; the top of the chain is on the left", {12, "middle"});
    if (ranked > order.size()) {
        svg.text({42, foot + 16},
                 "The first " + std::to_string(order.size()) + " of " + amount(static_cast<double>(ranked)),
                 {11, "start", muted});
    }
    return svg.finished();
}

/// How often the favoured direction was right, against how sure the prediction was.
inline std::string prediction_figure(const std::vector<simpleherm::CalibrationBin>& bins) {
    constexpr double least_share = 0.002; // A thinner bin is mostly noise.
    constexpr double widest_dot = 16;
    Axis observed{"observed", 0.4, 1.02, [](double share) { return percent(share); }, 0.1};
    const Axis predicted{"predicted chance of the favoured direction", 0.48, 1.02, observed.label, 0.1};
    for (const simpleherm::CalibrationBin& bin : bins) {
        observed.low = bin.share > least_share ? std::min(observed.low, bin.observed - 0.02) : observed.low;
    }
    Svg svg(360, 320, "Predicted against observed direction");
    const Plot plot(svg, {0, 0, 360, 320}, "Unseen pairs", predicted, observed);
    svg.line(plot({0.5, 0.5}), plot({1, 1}), muted);
    for (const simpleherm::CalibrationBin& bin : bins) {
        if (bin.share > least_share) {
            svg.circle(plot({bin.predicted, bin.observed}), 2 + widest_dot * std::sqrt(bin.share),
                       {{"fill", "#0072b2"}, {"fill-opacity", 0.75}});
        }
    }
    return svg.finished();
}

} // namespace drawing
