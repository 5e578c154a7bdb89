#pragma once

#include "drawing/alluvial_figure.hpp"
#include "program/periods.hpp"
#include "sheet.hpp"

// The sections of a series: how the clusters and their members changed from period to period.
namespace program {

/// The latest periods that were clustered, as many as a picture has room for.
inline std::vector<std::size_t> pictured_periods(const Analysis& analysis) {
    constexpr std::size_t most = 40;
    std::vector<std::size_t> shown;
    for (std::size_t t = analysis.periods.size(); t-- > 0 && shown.size() < most;) {
        if (analysis.periods[t].result) {
            shown.insert(shown.begin(), t);
        }
    }
    return shown;
}

inline std::string periods_figure(const Analysis& analysis) {
    return drawing::alluvial_figure(analysis.snapshots, analysis.periods, pictured_periods(analysis),
                                    analysis.period_k);
}

inline std::vector<int> period_leaders(const Analysis& analysis, std::size_t t) {
    constexpr int most_named = 3;
    std::vector<int> leaders;
    if (!analysis.has_contests()) {
        const NetFlow largest = analysis.net_flow_in_period(t, most_named);
        for (const Carrier& source : largest[Role::source]) {
            leaders.push_back(analysis.snapshots[t].vertex(source.row));
        }
    } else if (analysis.periods[t].result && has_ranking(*analysis.periods[t].result)) {
        for (const Ranked& source : analysis.ends_in_period(t, most_named).sources) {
            leaders.push_back(analysis.snapshots[t].vertex(source.row));
        }
    }
    return leaders;
}

inline void write_period_sections(Sheet& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr std::size_t most_rows = 1000;
    constexpr int most_movers = 15;
    constexpr std::size_t longest_name = 60;
    const std::vector<simpleherm::PeriodResult>& periods = analysis.periods;
    const auto name = [&](std::size_t t) {
        return escaped(shortened(analysis.snapshots[t].period, longest_name));
    };
    const std::vector<std::size_t> shown = pictured_periods(analysis);
    out.section("The periods")
        << "<p>" << movement_explained
        << (periods.size() > most_rows ? " Only the last " + count_text(most_rows) + " periods are listed."
                                       : "")
        << "</p>\n<div class=\"wide\"><table id=\"periods\" "
           "class=\"sortable\">\n<thead><tr><th>Period</th><th>Moved</th><th>Agreement</th><th>"
        << (analysis.has_contests() ? "Leaders" : "Largest net sources")
        << "</th><th>Vertices</th><th>Change</th><th>Evidence</th></tr></thead>\n<tbody>\n";
    std::vector<std::pair<simpleherm::Shift, std::size_t>> surest;
    for (std::size_t t = periods.size() - std::min(periods.size(), most_rows); t < periods.size(); ++t) {
        out << "<tr><td data-value=\"" << t << "\">" << name(t) << "</td><td>"
            << escaped(moved_text(periods[t])) << "</td><td>" << agreement_text(periods[t]) << "</td><td>"
            << out.vertices(period_leaders(analysis, t)) << "</td><td>"
            << count_text(analysis.snapshots[t].adjacency.rows()) << "</td><td>" << change_text(periods[t])
            << "</td><td>" << escaped(verdict_text(analysis, periods[t])) << "</td></tr>\n";
        for (const int side : {1, -1}) {
            for (const simpleherm::Shift& shift : movers(periods[t], side, most_movers)) {
                surest.emplace_back(shift, t);
            }
        }
    }
    std::stable_sort(surest.begin(), surest.end(), [](const auto& a, const auto& b) {
        return std::abs(a.first.score) > std::abs(b.first.score);
    });
    surest.resize(std::min<std::size_t>(surest.size(), most_movers));
    out << "</tbody></table></div>\n";
    out.section("Who really moved")
        << "<p>"
        << (!surest.empty() ? "The surest shifts from one period to the next, in standard errors. A rise is "
                              "towards the top of the chain."
            : analysis.has_embedding() ? "No vertex moved beyond chance."
                                       : "A baseline has no positions to compare.")
        << "</p>\n<div class=\"wide\"><table id=\"movers\" "
           "class=\"sortable\">\n<thead><tr><th>Vertex</th><th>In</th><th>Rise in errors</th><th>Edges "
           "before</th><th>Edges after</th></tr></thead>\n<tbody>\n";
    for (const auto& [shift, t] : surest) {
        out << "<tr><td>" << out.vertex(shift.vertex) << "</td><td data-value=\"" << t << "\">" << name(t)
            << "</td><td>" << (shift.score > 0 ? "+" : "") << fixed(shift.score, 1) << "</td><td>"
            << count_text(shift.edges_before) << "</td><td>" << count_text(shift.edges_after)
            << "</td></tr>\n";
    }
    out << "</tbody></table></div>\n";
    out.section("Through time")
        << "<p>Each column is a period, with its sources on "
           "top. Ribbons carry the vertices that two periods share; the thinnest are left out."
        << (periods[shown[0]].previous
                ? " Only the last " + std::to_string(shown.size()) + " periods are drawn."
                : "")
        << " A pale ribbon stays in its cluster, and a strong one changes, in the colour that it came "
           "from.</p>\n";
    out.figure("alluvial", periods_figure(analysis));
    out << "<p>The rest of this page is about all periods together.</p>\n";
}

} // namespace program
