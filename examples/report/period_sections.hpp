#pragma once

#include "drawing/alluvial_figure.hpp"
#include "program/periods.hpp"

namespace program {

/// The latest periods that were clustered, as many as a picture has room for.
inline std::vector<std::size_t> pictured_periods(const Analysis& analysis) {
    constexpr std::size_t most = 40;
    std::vector<std::size_t> shown;
    for (std::size_t t = analysis.periods.size(); t-- > 0 && shown.size() < most;) {
        shown.insert(shown.begin(), analysis.periods[t].result ? 1 : 0, t);
    }
    return shown;
}

inline void write_period_sections(std::ostream& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr std::size_t most_rows = 1000;
    constexpr std::size_t most_movers = 15;
    constexpr std::size_t longest_name = 60;
    const std::vector<simpleherm::PeriodResult>& periods = analysis.periods;
    const auto name = [&](std::size_t t) {
        return escaped(shortened(analysis.snapshots[t].period, longest_name));
    };
    const std::vector<std::size_t> shown = pictured_periods(analysis);
    out << "<h2>Through time</h2>\n<p>Each column is a period, with its sources on top. Ribbons carry the "
           "vertices that two periods share; the thinnest are left out."
        << (periods[shown[0]].previous
                ? " Only the last " + std::to_string(shown.size()) + " periods are drawn."
                : "")
        << "</p>\n<div class=\"wide\" id=\"alluvial\">"
        << alluvial_figure(analysis.snapshots, periods, shown, analysis.period_k)
        << "</div>\n<h2>The periods</h2>\n<p>The change is the symmetric difference from the period before, "
           "over the vertices that they share."
        << (periods.size() > most_rows ? " Only the last " + count_text(most_rows) + " periods are listed."
                                       : "")
        << "</p>\n<div class=\"wide\"><table id=\"periods\">\n<tr><th>Period</th><th>Vertices</th><th>Flow "
           "ratio</th><th>Change</th><th>Evidence</th></tr>\n";
    std::int64_t largest = 1;
    for (const simpleherm::PeriodResult& period : periods) {
        largest = std::max(largest, period.change.value_or(0));
    }
    for (std::size_t t = periods.size() - std::min(periods.size(), most_rows); t < periods.size(); ++t) {
        out << "<tr><td>" << name(t) << "</td><td>" << count_text(analysis.snapshots[t].adjacency.rows())
            << "</td><td>" << (periods[t].result ? fixed(periods[t].result->flow_ratio, 3) : "")
            << "</td><td>" << change_text(periods[t]);
        if (periods[t].change) {
            out << "<meter value=\"" << *periods[t].change << "\" max=\"" << largest << "\"></meter>";
        }
        out << "</td><td>" << escaped(verdict_text(analysis, periods[t])) << "</td></tr>\n";
    }
    const std::vector<Mover> movers = furthest_movers(analysis, most_movers);
    out << "</table></div>\n<h2>Who moved furthest</h2>\n<p>"
        << (movers.empty() ? "No vertex changed its cluster."
                           : "The longest steps from one period to the next, heavier vertices first.")
        << "</p>\n<div class=\"wide\"><table id=\"movers\">\n<tr><th>Vertex</th><th>From cluster</th><th>To "
           "cluster</th><th>In</th></tr>\n";
    for (const auto& [move, t] : movers) {
        out << "<tr><td>"
            << escaped(shortened(analysis.names[static_cast<std::size_t>(move.vertex)], longest_name))
            << "</td><td>" << move.from << "</td><td>" << move.to << "</td><td>" << name(t) << "</td></tr>\n";
    }
    out << "</table></div>\n<p>The rest of this page is about all periods together.</p>\n";
}

} // namespace program
