#pragma once

#include "sentences.hpp"

#include <iomanip>

// The summary, laid out for a terminal.
namespace program {

inline void print_ends(std::ostream& out, const Analysis& analysis) {
    const Ends& ends = analysis.ends;
    if (!has_ranking(analysis.result) || ends.sources.size() + ends.sinks.size() == 0) {
        return;
    }
    for (const auto& [title, side] :
         {std::pair("\nStrongest  ", &ends.sources), {"Weakest    ", &ends.sinks}}) {
        out << title << (side->empty() ? "none" : "");
        for (const Ranked& each : *side) {
            out << (&each == side->data() ? "" : ", ") << drawing::shortened(each.name, 40) << " ("
                << drawing::fixed(each.position, 2) << " ± " << drawing::fixed(each.error, 2) << ')';
        }
        out << '\n';
    }
    out << errors_text(analysis) << '\n';
}

inline void print_net_flow(std::ostream& out, const Analysis& analysis) {
    constexpr int title_width = 24;
    if (analysis.leaders == 0) {
        return;
    }
    out << '\n';
    for (const auto& [role, key, title] : roles) {
        out << std::left << std::setw(title_width) << title << std::right
            << (analysis.net_flow[role].empty() ? "none" : carriers_text(analysis.net_flow, role)) << '\n';
    }
    out << roles_explained << '\n';
}

inline void print_warnings(std::ostream& out, const Analysis& analysis) {
    for (const simpleherm::Warning& warning : shown_warnings(analysis)) {
        out << "Warning: " << terminal_text(warning.message) << '\n';
    }
}

inline void print_summary(std::ostream& out, const Analysis& analysis) {
    const Eigen::MatrixXd& flow = analysis.result.flow;
    out << "File    " << terminal_text(analysis.file) << "\nRead as "
        << terminal_text(input_text(analysis.input)) << "\nGraph   " << graph_text(analysis) << "\nMethod  "
        << method_text(analysis) << '\n';
    if (analysis.has_embedding()) {
        out << "Counted " << observations_text(analysis.result) << '\n';
    }
    out << "\ncluster    vertices   to next  from next  busiest vertices\n";
    for (int c = 0; c < analysis.k(); ++c) {
        const drawing::Roster& roster = analysis.rosters[static_cast<std::size_t>(c)];
        const bool is_last = c + 1 == analysis.k();
        out << std::setw(7) << c << std::setw(12) << count_text(roster.size) << std::setw(10)
            << (is_last ? "" : drawing::amount(flow(c, c + 1))) << std::setw(11)
            << (is_last ? "" : drawing::amount(flow(c + 1, c))) << "  " << leaders_text(roster) << '\n';
    }
    const drawing::Directions shares(flow);
    out << '\n'
        << (analysis.has_embedding()
                ? evidence_text(analysis.result)
                : "The clusters explain " + drawing::percent(analysis.result.explained_by_clusters) +
                      " of the direction.")
        << '\n';
    if (analysis.has_contests() && has_ranking(analysis.result)) {
        out << prediction_text(analysis) << '\n';
    }
    out << "Flow ratio " << drawing::fixed(analysis.result.flow_ratio, 4) << ". Of the weight, "
        << drawing::percent(shares.forward) << " points forward, " << drawing::percent(shares.within)
        << " stays in its cluster and " << drawing::percent(shares.backward) << " points back.\n";
    if (analysis.states_feedback) {
        out << feedback_text(analysis) << '\n';
    }
    if (analysis.has_contests()) {
        print_ends(out, analysis);
    } else {
        print_net_flow(out, analysis);
    }
    print_warnings(out, analysis);
}

} // namespace program
