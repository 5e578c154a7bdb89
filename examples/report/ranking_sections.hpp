#pragma once

#include "drawing/svg.hpp"
#include "program/summary.hpp"

// The two ends of the ranking with their error bars, and the edges that run against the chain.

namespace program {

/// A position and two errors each way, on a scale that all rows share. Its widths are in percent, so it fits
/// any cell.
inline std::string error_bar(const Ranked& vertex, double low, double high, int k) {
    const auto at = [=](double position) {
        return drawing::fixed(4 + 92 * (position - low) / (high - low), 1) + "%";
    };
    return "<svg class=\"bar\" role=\"img\" aria-label=\"Two standard errors each way\"><line class=\"zero\" "
           "y2=\"100%\" x1=\"" +
           at(0) + "\" x2=\"" + at(0) + "\"/><line y1=\"50%\" y2=\"50%\" x1=\"" +
           at(vertex.position - 2 * vertex.error) + "\" x2=\"" + at(vertex.position + 2 * vertex.error) +
           "\"/><circle cy=\"50%\" r=\"4\" cx=\"" + at(vertex.position) + "\" fill=\"" +
           drawing::cluster_colour(vertex.cluster, k) + "\"/></svg>";
}

inline void write_ranking_section(std::ostream& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr int rows_at_each_end = 10;
    if (!has_ranking(analysis.result)) {
        return;
    }
    Ends ends = ends_of(analysis.result, rows_at_each_end, [&](int v) { return analysis.name(v); });
    std::reverse(ends.sinks.begin(), ends.sinks.end());
    double low = -1;
    double high = 1;
    for (const std::vector<Ranked>* side : {&ends.sources, &ends.sinks}) {
        for (const Ranked& vertex : *side) {
            low = std::min(low, vertex.position - 2 * vertex.error);
            high = std::max(high, vertex.position + 2 * vertex.error);
        }
    }
    out << "<h2>The two ends</h2>\n<p>A bar reaches two standard errors each way. Vertices are ranked by how "
           "far out they surely are, so a few lucky edges count for little. "
        << escaped(errors_text(analysis)) << "</p>\n<table id=\"ranking\">\n";
    for (const auto& [title, side] :
         {std::pair("Surest sources", &ends.sources), {"Surest sinks", &ends.sinks}}) {
        out << "<tr><th>" << title << "</th><th>Position</th><th>Edges</th><th></th></tr>\n"
            << (side->empty() ? "<tr><td colspan=\"4\">None is sure.</td></tr>\n" : "");
        for (const Ranked& vertex : *side) {
            out << "<tr><td>" << escaped(shortened(vertex.name, 60)) << "</td><td>"
                << fixed(vertex.position, 2) << " ± " << fixed(vertex.error, 2) << "</td><td>"
                << count_text(vertex.edges) << "</td><td>" << error_bar(vertex, low, high, analysis.k())
                << "</td></tr>\n";
        }
    }
    out << "</table>\n";
}

inline void write_backward_section(std::ostream& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr std::size_t most_rows = 10;
    const std::vector<simpleherm::Edge>& edges = analysis.backward;
    out << "<h2>Against the chain</h2>\n<p>"
        << counted(static_cast<std::int64_t>(edges.size()), "edge leads", "edges lead")
        << " to an earlier cluster.";
    if (edges.empty()) {
        out << "</p>\n";
        return;
    }
    out << " The furthest and heaviest come first.</p>\n<table id=\"backward\" "
           "class=\"sortable\">\n<thead><tr><th>From</th><th>To</th><th>Clusters</th><th>Weight</th></tr></"
           "thead>\n<tbody>\n";
    for (std::size_t i = 0; i < std::min(most_rows, edges.size()); ++i) {
        const auto [from, to, weight] = edges[i];
        out << "<tr><td>" << escaped(shortened(analysis.name(from), 60)) << "</td><td>"
            << escaped(shortened(analysis.name(to), 60)) << "</td><td>" << analysis.result.labels[from]
            << " → " << analysis.result.labels[to] << "</td><td data-value=\"" << general(weight) << "\">"
            << amount(weight) << "</td></tr>\n";
    }
    out << "</tbody></table>\n";
}

} // namespace program
