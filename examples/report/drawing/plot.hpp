#pragma once

#include "svg.hpp"

#include <functional>
#include <vector>

namespace drawing {

struct Axis {
    std::string title;
    double low = 0;
    double high = 1;
    std::function<std::string(double)> label = [](double value) { return general(value); };
    double least_step = 0;

    [[nodiscard]] double share(double value) const { return (value - low) / (high - low); }

    /// Round numbers, at least `gap` of the axis apart.
    [[nodiscard]] std::vector<double> ticks(double gap) const {
        const double least = std::max((high - low) * gap, least_step);
        const double power = std::pow(10.0, std::floor(std::log10(least)));
        const double step = power * (least <= power       ? 1
                                     : least <= 2 * power ? 2
                                     : least <= 5 * power ? 5
                                                          : 10);
        std::vector<double> values;
        for (double i = std::ceil(low / step - 1e-9); i * step <= high + 1e-9 * step && values.size() < 50;
             ++i) {
            values.push_back(i * step + 0.0);
        }
        return values;
    }
};

/// An axis that holds one coordinate of all the points, with a margin.
inline Axis axis_around(std::string title, const std::vector<Point>& points, double Point::*coordinate) {
    Axis axis{std::move(title), HUGE_VAL, -HUGE_VAL};
    for (const Point& point : points) {
        axis.low = std::min(axis.low, point.*coordinate);
        axis.high = std::max(axis.high, point.*coordinate);
    }
    const double margin = axis.high - axis.low > 1e-5 ? 0.06 * (axis.high - axis.low) : 0.5;
    axis.low -= margin;
    axis.high += margin;
    return axis;
}

/// Draws a titled pair of axes inside a box, and maps data onto them.
class Plot {
public:
    Plot(Svg& svg, const Box& box, std::string_view title, Axis x, Axis y)
        : area_{box.x + 66, box.y + 32, box.width - 84, box.height - 80}, x_(std::move(x)), y_(std::move(y)) {
        svg.text({area_.x, box.y + 20}, title, {14, "start", ink, true});
        for (const double tick : x_.ticks(42 / area_.width)) {
            const Point foot = area_.at(x_.share(tick), 1);
            svg.line(foot, {foot.x, area_.y}, faint);
            svg.text({foot.x, foot.y + 17}, x_.label(tick), {11, "middle", muted});
        }
        for (const double tick : y_.ticks(30 / area_.height)) {
            const Point side = area_.at(0, 1 - y_.share(tick));
            svg.line(side, {side.x + area_.width, side.y}, faint);
            svg.text({side.x - 6, side.y + 4}, y_.label(tick), {11, "end", muted});
        }
        svg.rectangle(area_, {{"fill", "none"}, {"stroke", "#9aa5b1"}});
        svg.text({area_.at(0.5, 1).x, area_.y + area_.height + 37}, x_.title, {12, "middle"});
        const Point side{box.x + 18, area_.at(0, 0.5).y};
        svg.text(side, y_.title, {12, "middle"}, {{"transform", "rotate(-90 " + spelled(side) + ")"}});
    }

    Point operator()(Point data) const { return area_.at(x_.share(data.x), 1 - y_.share(data.y)); }

private:
    Box area_;
    Axis x_;
    Axis y_;
};

/// A line through points. Each of the four series has a colour and a marker of its own.
inline void draw_series(Svg& svg, const std::vector<Point>& points, std::size_t series) {
    constexpr std::array colours{"#0072b2", "#e69f00", "#cc79a7", "#009e73", "#d55e00"};
    constexpr std::array markers{"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-3.5-3.5h7v7h-7z", "m0-5l4.5 8h-9z",
                                 "m0-5l5 5l-5 5l-5-5z", "m0 4l-3.5-6.5h7z"};
    std::string line;
    std::string marks;
    for (const Point& point : points) {
        line += (line.empty() ? "M" : "L") + spelled(point);
        marks += "M" + spelled(point) + markers.at(series);
    }
    svg.path(line, {{"fill", "none"}, {"stroke", colours.at(series)}, {"stroke-width", 2.0}});
    svg.path(marks, {{"fill", colours.at(series)}});
}

inline void draw_series_legend(Svg& svg, Point at, const std::vector<std::string>& names) {
    for (std::size_t series = 0; series < names.size(); ++series) {
        draw_series(svg, {at, {at.x + 22, at.y}}, series);
        svg.text({at.x + 32, at.y + 4}, names[series]);
        at.x += 60 + 7.2 * static_cast<double>(names[series].size());
    }
}

/// Returns where the legend ends.
inline Point draw_cluster_legend(Svg& svg, Point at, int count) {
    const int shown = std::min(count, 9);
    for (int i = 0; i < shown; ++i) {
        const int c = shown > 1 ? i * (count - 1) / (shown - 1) : 0;
        const std::string name = std::to_string(c) + (count == 1       ? ""
                                                      : c == 0         ? " (source)"
                                                      : c == count - 1 ? " (sink)"
                                                                       : "");
        svg.circle(at, 6, {{"fill", cluster_colour(c, count)}});
        svg.text({at.x + 11, at.y + 4}, name);
        at.x += 36 + 7 * static_cast<double>(name.size());
    }
    return at;
}

} // namespace drawing
