#pragma once

#include "drawing/ranking_figures.hpp"
#include "sheet.hpp"

// The ranking with its error bars, how well it predicts, and the edges that run against the chain.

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
    out << "<h2>The ranking</h2>\n<p>From the "
        << (are_contests(result) ? "strongest to the weakest" : "surest source to the surest sink")
        << ". Vertices are ranked by how far out they surely are, so a few lucky edges count for little. A "
           "bar reaches two standard errors each way, and the "
           "range holds the true rank nine times in ten. "
        << escaped(errors_text(analysis))
        << "</p>\n<table id=\"ranking\">\n<thead><tr><th aria-sort=\"ascending\">Rank</th><th>Vertex</th>"
           "<th>Range</th><th>Position</th><th>Edges</th><th></th></tr></thead>\n<tbody>\n";
    for (const std::size_t i : rows) {
        const int v = order[i];
        out << "<tr><td>" << count_text(static_cast<std::int64_t>(i) + 1) << "</td><td>" << out.vertex(v)
            << "</td><td>" << count_text(intervals.data()[v].low) << "–"
            << count_text(intervals.data()[v].high) << "</td><td>" << fixed(result.position[v], 2) << " ± "
            << fixed(result.standard_error[v], 2) << "</td><td>" << count_text(result.edge_count[v])
            << "</td><td>" << error_bar(result, v, low, high) << "</td></tr>\n";
    }
    out << "</tbody></table>\n";
    out.figure("ranking-figure", ranking_figure(analysis));
}

inline void write_prediction_section(Sheet& out, const simpleherm::Result& result) {
    out << "<h2>How well it predicts</h2>\n<p>" << prediction_text(result)
        << " Each dot gathers the pairs that got about one probability, and grows with their weight. Dots on "
           "the line mean that the probabilities can be trusted.</p>\n";
    out.figure("prediction", drawing::prediction_figure(result.calibration));
}

inline void write_backward_section(Sheet& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr std::size_t first_rows = 10;
    constexpr std::size_t most_rows = 1000;
    const std::vector<simpleherm::Edge>& edges = analysis.backward;
    out << "<h2>Against the chain</h2>\n<p>"
        << counted(static_cast<std::int64_t>(edges.size()), "edge leads", "edges lead")
        << " to an earlier cluster.";
    if (edges.empty()) {
        out << "</p>\n";
        return;
    }
    out << " The furthest and heaviest come first."
        << (edges.size() > most_rows
                ? " This page holds " + count_text(most_rows) + "; --backward writes them all."
                : "")
        << "</p>\n<table id=\"backward\" "
           "class=\"sortable\">\n<thead><tr><th>From</th><th>To</th><th>Clusters</th><th>Weight</th></tr></"
           "thead>\n<tbody>\n";
    for (std::size_t i = 0; i < std::min(most_rows, edges.size()); ++i) {
        const auto [from, to, weight] = edges[i];
        out << (i < first_rows ? "<tr><td>" : "<tr hidden><td>") << out.vertex(from) << "</td><td>"
            << out.vertex(to) << "</td><td>" << analysis.result.labels[from] << " → "
            << analysis.result.labels[to] << "</td><td data-value=\"" << general(weight) << "\">"
            << amount(weight) << "</td></tr>\n";
    }
    out << "</tbody></table>\n";
}

} // namespace program
