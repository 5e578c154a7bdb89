#pragma once

#include "drawing/ranking_figures.hpp"
#include "sheet.hpp"

// The ranking with its error bars, and how well it predicts.

namespace program {

/// A position and two errors each way, on a scale that all rows share. Its widths are in percent, so it fits
/// any cell. The caps are taller than the dot, so that even a short bar shows.
inline std::string error_bar(const simpleherm::Result& result, int v, double low, double high) {
    const auto at = [&](double errors) {
        const double position = result.position[v] + errors * result.standard_error[v];
        return drawing::fixed(2 + 96 * (position - low) / (high - low), 1) + "%";
    };
    const auto line = [&](double from, double to, const char* top, const char* bottom) {
        return "<line x1=\"" + at(from) + "\" x2=\"" + at(to) + "\" y1=\"" + top + "\" y2=\"" + bottom +
               "\"/>";
    };
    return "<svg class=\"bar\" role=\"img\" aria-label=\"Two standard errors each way\"><circle cy=\"50%\" "
           "r=\"3.5\" cx=\"" +
           at(0) + "\" fill=\"" +
           drawing::cluster_colour(result.labels[v], static_cast<int>(result.flow.rows())) + "\"/>" +
           line(-2, 2, "50%", "50%") + line(-2, -2, "15%", "85%") + line(2, 2, "15%", "85%") + "</svg>";
}

/// The scale of those bars.
inline std::string bar_axis(double low, double high) {
    const drawing::Axis axis{"", low, high};
    std::string svg = "<svg class=\"axis\" role=\"img\" aria-label=\"The scale of the positions\">";
    for (const double tick : axis.ticks(0.15)) {
        const std::string x = '"' + drawing::fixed(2 + 96 * axis.share(tick), 1) + "%\"";
        svg.append("<line x1=").append(x).append(" x2=").append(x).append(" y1=\"16\" y2=\"22\"/><text x=");
        svg.append(x).append(" y=\"12\">").append(axis.label(tick)).append("</text>");
    }
    return svg + "</svg>";
}

inline constexpr std::size_t pictured_ranks = 60;

inline std::string ranking_figure(const Analysis& analysis, std::size_t count = pictured_ranks) {
    return drawing::ranking_figure(
        analysis.result, [&](int v) { return analysis.full_name(v); }, count);
}

/// A short ranking is listed whole, and a long one by its two ends, from which the script lets it grow.
inline void write_ranking_section(Sheet& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr std::size_t whole_rows = 100;
    constexpr std::size_t rows_at_each_end = 10;
    constexpr std::size_t held_at_each_end = 500;
    const simpleherm::Result& result = analysis.result;
    const std::vector<int> order = simpleherm::ranking(result);
    const std::vector<simpleherm::RankInterval> intervals = simpleherm::rank_intervals(result);
    std::vector<std::size_t> rows;
    double low = 0;
    double high = 1e-9;
    for (std::size_t i = 0; i < order.size(); ++i) {
        const std::size_t from_end = std::min(i, order.size() - 1 - i);
        if (from_end < held_at_each_end) {
            out.mention(order[i]);
        }
        if (order.size() <= whole_rows || from_end < rows_at_each_end) {
            rows.push_back(i);
            low = std::min(low, result.position[order[i]] - 2 * result.standard_error[order[i]]);
            high = std::max(high, result.position[order[i]] + 2 * result.standard_error[order[i]]);
        }
    }
    out.section("The ranking")
        << "<p>From the "
        << (analysis.has_contests() ? "strongest to the weakest" : "surest source to the surest sink")
        << ". Vertices are ranked by how far out they surely are, so a few lucky edges count for little. A "
           "bar reaches two standard errors each way, and the "
           "range holds the true rank nine times in ten. "
        << escaped(errors_text(analysis))
        << "</p>\n<table id=\"ranking\">\n<thead><tr><th aria-sort=\"ascending\">Rank</th><th>Vertex</th>"
           "<th>Range</th><th>Position</th><th>Edges</th><th>"
        << bar_axis(low, high) << "</th></tr></thead>\n<tbody>\n";
    for (const std::size_t i : rows) {
        const int v = order[i];
        out << "<tr><td>" << count_text(static_cast<std::int64_t>(i) + 1) << "</td><td>" << out.vertex(v)
            << "</td><td>" << count_text(intervals.data()[v].low) << "–"
            << count_text(intervals.data()[v].high) << "</td><td>" << fixed(result.position[v], 2) << " ± "
            << fixed(result.standard_error[v], 2) << "</td><td>" << count_text(result.edge_count[v])
            << "</td><td>" << error_bar(result, v, low, high) << "</td></tr>\n";
    }
    out << "</tbody></table>\n";
    out.figure("ranking-figure", ranking_figure(analysis),
               order.size() > pictured_ranks
                   ? "Save the first " + std::to_string(pictured_ranks) + " ranks as SVG"
                   : "Save the whole ranking as SVG");
}

inline void write_prediction_section(Sheet& out, const Analysis& analysis) {
    out.section("How well it predicts")
        << "<p>" << prediction_text(analysis)
        << " Each dot gathers the pairs that got about one probability, and grows with their weight. Dots on "
           "the line mean that the probabilities can be trusted.</p>\n";
    out.figure("prediction", drawing::prediction_figure(analysis.result.calibration));
}

} // namespace program
