#pragma once

#include <simpleherm/version.hpp>

#include "card_script.hpp"
#include "drawing/flow_figures.hpp"
#include "drawing/upright_chain.hpp"
#include "explorer.hpp"
#include "flow_sections.hpp"
#include "headline.hpp"
#include "match_script.hpp"
#include "ranking_sections.hpp"
#include "table_script.hpp"

#include <string_view>
#include <vector>

// The report: the answer comes first, then the pictures that let a reader check it, then the tables. All of
// it is written as HTML and SVG, and the scripts only add the search, sorting and saving.

namespace program {

inline void write_cluster_table(Sheet& out, const Analysis& analysis) {
    constexpr int most_named = 20;
    std::vector<std::vector<int>> members = drawing::members_of(analysis.result);
    constexpr int most_rows = 200;
    out.section("The clusters")
        << "<p>A cluster's volume is the sum of its degrees. Its busiest vertices "
           "have the highest."
        << (analysis.k() > most_rows ? " The first 200 clusters are listed." : "")
        << "</p>\n<div "
           "class=\"wide\"><table>\n<tr><th>Cluster</th><th>Vertices</th><th>Volume</th><th>Busiest "
           "vertices</th></tr>\n";
    for (int c = 0; c < std::min(analysis.k(), most_rows); ++c) {
        const drawing::Roster& roster = analysis.rosters[static_cast<std::size_t>(c)];
        drawing::keep_leaders(members.data()[c], analysis.degrees, std::min(analysis.leaders, most_named));
        out << "<tr><td><i style=\"background:" << drawing::cluster_colour(c, analysis.k()) << "\"></i>" << c
            << "</td><td>" << count_text(roster.size) << "</td><td>"
            << drawing::escaped(drawing::percent(analysis.result.volumes[c] / analysis.result.volumes.sum()))
            << "</td><td>" << out.vertices(members.data()[c]) << "</td></tr>\n";
    }
    out << "</table></div>\n";
}

/// Sets `places` to where the vertices lie in it.
inline std::string embedding_figure(const Analysis& analysis, drawing::EmbeddingPlaces& places) {
    drawing::Svg svg(drawing::FlowDiagram::width, drawing::embedding_height,
                     "Each vertex's place, coloured by cluster");
    places = draw_embedding(svg, 0, analysis.result, analysis.degrees, analysis.names);
    return svg.finished();
}

/// The clusters' busiest vertices by their full names, where the file has codes.
inline std::vector<drawing::Roster> named_rosters(const Analysis& analysis) {
    std::vector<std::string> names(analysis.names.size());
    for (std::size_t v = 0; v < names.size(); ++v) {
        names[v] = analysis.full_name(static_cast<int>(v));
    }
    return drawing::rosters_of(analysis.result, names, analysis.degrees, analysis.leaders);
}

/// One picture of the page by its name, or nothing if the analysis has none such.
inline std::string figure_named(const Analysis& analysis, std::string_view name,
                                std::size_t ranks = pictured_ranks) {
    const simpleherm::Result& result = analysis.result;
    if (name == "chain") {
        return drawing::chain_figure(result.flow, named_rosters(analysis));
    }
    if (name == "flows") {
        return drawing::flow_matrix_figure(drawing::Stages(result.flow, analysis.rosters));
    }
    if (name == "adjacency") {
        return drawing::AdjacencyFigure(result).draw(analysis.adjacency);
    }
    if (drawing::EmbeddingPlaces places; name == "embedding" && analysis.has_embedding()) {
        return embedding_figure(analysis, places);
    }
    if (name == "ranking" && analysis.has_embedding()) {
        return ranking_figure(analysis, ranks);
    }
    return name == "prediction" && !result.calibration.empty()
               ? drawing::prediction_figure(result.calibration)
               : "";
}

/// Returns where the vertices lie in the embedding's picture, if there is one.
inline drawing::EmbeddingPlaces write_figures(Sheet& out, const Analysis& analysis,
                                              const drawing::AdjacencyFigure& matrix) {
    drawing::EmbeddingPlaces places;
    if (analysis.has_embedding()) {
        out.section("The embedding") << "<p>Each dot is a vertex. Gaps between colours mean distinct "
                                        "clusters; no gaps mean a continuous hierarchy.</p>\n";
        out.figure("embedding", embedding_figure(analysis, places));
        for (const int v : drawing::vertices_to_draw(analysis.result, analysis.degrees)) {
            out.mention(v);
        }
    }
    out.section("The adjacency matrix");
    if (analysis.adjacency.rows() > 0) {
        out << "<p>Edges lead from rows to columns, both in chain order, and a stronger shade is heavier. A "
               "chain lies "
               "above the diagonal, a cycle adds a block in the lower left corner, and noise is an even "
               "grey.</p>\n";
        out.figure("adjacency", matrix.draw(analysis.adjacency));
    } else {
        out << "<p>This picture and each vertex's neighbours are left out, since a streamed run does not "
               "hold the edges.</p>\n";
    }
    out.section("The flow matrix") << "<p>Weight above the diagonal points forward, and weight below it "
                                      "points back.</p>\n";
    out.figure("flows", figure_named(analysis, "flows"));
    return places;
}

inline void write_ranking_sections(Sheet& page, const Analysis& analysis) {
    if (has_ranking(analysis.result)) {
        write_ranking_section(page, analysis);
    }
    if (has_ranking(analysis.result) && !analysis.result.calibration.empty()) {
        write_prediction_section(page, analysis);
    }
}

/// Contests lead with the ranking, and flows with the amounts.
inline void write_answer(Sheet& page, const Analysis& analysis) {
    page.section("The chain") << "<p>"
                              << (analysis.has_contests() ? "The strongest come first and the weakest last"
                                                          : "Sources come first and sinks last")
                              << ". Under each cluster stand its busiest vertices.</p>\n";
    page.figure("chain", figure_named(analysis, "chain") +
                             drawing::upright_chain(analysis.result.flow, named_rosters(analysis)));
    if (analysis.has_contests()) {
        write_ranking_sections(page, analysis);
    } else {
        write_cluster_table(page, analysis);
        write_net_flow_section(page, analysis);
        if (!analysis.periods.empty()) {
            write_changes_section(page, analysis);
        }
        if (analysis.feedback) {
            write_feedback_section(page, analysis);
        }
        write_backward_section(page, analysis);
    }
    if (!analysis.periods.empty()) {
        write_period_sections(page, analysis);
    }
}

/// One page that loads nothing, and reads without its script. The search gets the room that the rest leaves.
inline void write_report(std::ostream& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr std::size_t most_bytes = 4'800'000; // With the script and the footer, under 5 MB.
    Sheet page(analysis);
    page << "<div id=\"search\" role=\"search\" hidden><label>Find a vertex <input id=\"query\" "
            "type=\"search\" autocomplete=\"off\"></label> <button id=\"close\" hidden>Close</button>\n"
            "<div id=\"found\" tabindex=\"-1\" aria-live=\"polite\"></div></div>\n";
    write_answer(page, analysis);
    const AdjacencyFigure matrix(analysis.result);
    const EmbeddingPlaces places = write_figures(page, analysis, matrix);
    if (analysis.has_contests()) {
        write_cluster_table(page, analysis);
        write_backward_section(page, analysis);
    } else {
        write_ranking_sections(page, analysis);
    }
    write_member_tables(page, analysis);
    const std::string body = headline(analysis) + page.contents() + page.text();
    const Explorer explorer(analysis, matrix, places, page.named(),
                            most_bytes - std::min(most_bytes, body.size()));
    out << body << "<p id=\"left-out\">" << explorer.left_out() << "</p>\n<footer>"
        << (analysis.is_from_file ? escaped(std::filesystem::path(analysis.file).filename().string()) +
                                        ". Read as: " + escaped(input_text(analysis.input)) + ".<br>"
                                  : "")
        << "Method: " << escaped(method_text(analysis)) << ".<br>Made by SimpleHerm " << simpleherm::version
        << ", after Laenen and Sun (NeurIPS 2020).</footer>\n<div id=\"tip\" hidden></div>\n<script "
           "id=\"data\" type=\"application/json\">";
    explorer.write(out);
    out << "</script>\n<script>" << card_script << match_script << table_script
        << "</script>\n</body>\n</html>\n";
}

} // namespace program
