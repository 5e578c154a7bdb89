#pragma once

#include "program/periods.hpp"
#include "sheet.hpp"

// The sections about plain amounts: who carries most, what changed most, and the edges that run the wrong
// way.

namespace program {

inline constexpr int largest_listed = 10;

inline std::string amount_cell(double value, bool is_signed = false) {
    return "<td data-value=\"" + drawing::general(value) + "\">" +
           (is_signed ? signed_amount(value) : drawing::amount(value)) + "</td>";
}

inline void write_net_flow_section(Sheet& out, const Analysis& analysis) {
    const NetFlow largest =
        net_flow_of(analysis.result, largest_listed, [&](int v) { return analysis.name(v); });
    out.section("The largest flows") << "<p>" << roles_explained << "</p>\n<div class=\"roles\">\n";
    for (const auto& [role, key, title] : roles) {
        out << "<table class=\"amounts\" id=\"" << key << "\">\n<thead><tr><th colspan=\"2\">" << title
            << "</th></tr></thead>\n<tbody>\n"
            << (largest[role].empty() ? "<tr><td>None</td></tr>\n" : "");
        for (const Carrier& each : largest[role]) {
            out << "<tr><td>" << out.vertex(each.row) << "</td>"
                << amount_cell(amount_as(role, each.outflow, each.inflow)) << "</tr>\n";
        }
        out << "</tbody></table>\n";
    }
    out << "</div>\n";
}

inline void write_changes_section(Sheet& out, const Analysis& analysis) {
    constexpr std::size_t most_rows = 200;
    std::vector<std::pair<Change, std::size_t>> all;
    for (std::size_t t = 0; t < analysis.periods.size(); ++t) {
        for (const Change& change :
             largest_changes(analysis.snapshots, analysis.periods, t, largest_listed)) {
            all.emplace_back(change, t);
        }
    }
    std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) {
        return std::abs(a.first.after - a.first.before) > std::abs(b.first.after - b.first.before);
    });
    out.section("The largest changes")
        << "<p>" << changes_explained << "</p>\n<table id=\"changes\" class=\"sortable amounts\">\n"
        << "<thead><tr><th>Vertex</th><th>In</th><th>Before</th><th>After</th></tr></thead>\n<tbody>\n";
    for (std::size_t i = 0; i < std::min(all.size(), most_rows); ++i) {
        const auto& [change, t] = all[i];
        out << (i < largest_listed ? "<tr><td>" : "<tr hidden><td>") << out.vertex(change.vertex)
            << "</td><td data-value=\"" << t << "\">"
            << drawing::escaped(drawing::shortened(analysis.snapshots[t].period, 60)) << "</td>"
            << amount_cell(change.before, true) << amount_cell(change.after, true) << "</tr>\n";
    }
    out << "</tbody></table>\n";
}

inline void write_edge_table(Sheet& out, const Analysis& analysis, const char* id,
                             const std::vector<simpleherm::Edge>& edges) {
    out << "<table id=\"" << id << "\" class=\"sortable amounts edges\">\n"
        << "<thead><tr><th>From</th><th>To</th><th>Clusters</th><th>Weight</th></tr></thead>\n<tbody>\n";
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const auto [from, to, weight] = edges[i];
        out << (i < largest_listed ? "<tr><td>" : "<tr hidden><td>") << out.vertex(from) << "</td><td>"
            << out.vertex(to) << "</td><td>" << analysis.result.labels[from] << " → "
            << analysis.result.labels[to] << "</td>" << amount_cell(weight) << "</tr>\n";
    }
    out << "</tbody></table>\n";
}

/// They are listed only where they are few enough for someone to cut them.
inline void write_feedback_section(Sheet& out, const Analysis& analysis) {
    constexpr std::size_t few = 200;
    const std::vector<simpleherm::Edge>& edges = *analysis.feedback;
    out.section("Feedback edges") << "<p>" << drawing::escaped(feedback_text(analysis))
                                  << (edges.size() > few ? " --feedback writes them." : "") << "</p>\n";
    if (!edges.empty() && edges.size() <= few) {
        write_edge_table(out, analysis, "feedback", edges);
    }
}

/// The page holds the heaviest and the furthest, so that the table is right by whichever it is sorted.
inline void write_backward_section(Sheet& out, const Analysis& analysis) {
    constexpr std::size_t each_kind = 500;
    const std::vector<simpleherm::Edge>& edges = analysis.backward; // The furthest come first.
    std::vector<std::size_t> by_weight(edges.size());
    std::iota(by_weight.begin(), by_weight.end(), 0);
    std::stable_sort(by_weight.begin(), by_weight.end(),
                     [&](std::size_t a, std::size_t b) { return edges[a].weight > edges[b].weight; });
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        if (i < each_kind || by_weight[i] < each_kind) {
            kept.push_back(by_weight[i]);
        }
    }
    if (analysis.has_contests()) { // There the greatest upsets matter most.
        std::sort(kept.begin(), kept.end());
    }
    std::vector<simpleherm::Edge> held(kept.size());
    std::transform(kept.begin(), kept.end(), held.begin(), [&](std::size_t i) { return edges[i]; });
    out.section("Against the chain") << "<p>"
                                     << counted(static_cast<std::int64_t>(edges.size()), "edge leads",
                                                "edges lead")
                                     << " to an earlier cluster."
                                     << (edges.empty()             ? ""
                                         : analysis.has_contests() ? " The furthest come first."
                                                                   : " The heaviest come first.");
    if (held.size() < edges.size()) {
        out << " This page holds the heaviest and the furthest, with "
            << drawing::escaped(drawing::percent(weight_of(held) / weight_of(edges)))
            << " of their weight; --backward writes them all.";
    }
    out << "</p>\n";
    if (!edges.empty()) {
        write_edge_table(out, analysis, "backward", held);
    }
}

} // namespace program
