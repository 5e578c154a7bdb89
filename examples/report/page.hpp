#pragma once

#include <simpleherm/version.hpp>

#include "card_script.hpp"
#include "drawing/flow_figures.hpp"
#include "drawing/upright_chain.hpp"
#include "explorer.hpp"
#include "ranking_sections.hpp"
#include "style.hpp"
#include "table_script.hpp"

#include <filesystem>
#include <string_view>
#include <vector>

// The report: the answer comes first, then the pictures that let a reader check it, then the tables. All of
// it is written as HTML and SVG, and the scripts only add the search, sorting and saving.

namespace program {

inline void write_headline(Sheet& out, const Analysis& analysis) {
    using namespace drawing;
    const Directions shares(analysis.result.flow);
    const std::string title = escaped(std::filesystem::path(analysis.file).filename().string());
    out << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        << "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>" << title
        << " · SimpleHerm</title>\n<style>" << report_style << "</style>\n</head>\n<body>\n<h1>" << title
        << "</h1>\n<p>" << graph_text(analysis) << "</p>\n"
        << (analysis.has_embedding()
                ? "<p class=\"verdict\">" + escaped(evidence_text(analysis.result)) + "</p>\n"
                : "")
        << "<div class=\"figures\">\n";
    for (const auto& [value, name] :
         {std::pair(std::to_string(analysis.k()), analysis.k() == 1 ? "cluster" : "clusters"),
          {fixed(analysis.result.flow_ratio, 3), "flow ratio"},
          {percent(shares.forward), "points forward"},
          {percent(shares.within), "stays in its cluster"},
          {percent(shares.backward), "points back"}}) {
        out << "<div><b>" << escaped(value) << "</b>" << name << "</div>\n";
    }
    out << "</div>\n";
    for (const simpleherm::Warning& warning : shown_warnings(analysis)) {
        out << "<p class=\"warning\">" << escaped(warning.message) << "</p>\n";
    }
}

inline void write_cluster_table(Sheet& out, const Analysis& analysis) {
    constexpr int most_named = 20;
    std::vector<std::vector<int>> members = drawing::members_of(analysis.result);
    constexpr int most_rows = 200;
    out << "<h2>The clusters</h2>\n<p>A cluster's volume is the sum of its degrees. Its busiest vertices "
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

/// One picture of the page by its name, or nothing if the analysis has none such.
inline std::string figure_named(const Analysis& analysis, std::string_view name,
                                std::size_t ranks = pictured_ranks) {
    const simpleherm::Result& result = analysis.result;
    if (name == "chain") {
        return drawing::chain_figure(result.flow, analysis.rosters);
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
        out << "<h2>The embedding</h2>\n<p>Each dot is a vertex. Gaps between colours mean distinct "
               "clusters; no gaps mean a continuous hierarchy.</p>\n";
        out.figure("embedding", embedding_figure(analysis, places));
        for (const int v : drawing::vertices_to_draw(analysis.result, analysis.degrees)) {
            out.mention(v);
        }
    }
    out << "<h2>The adjacency matrix</h2>\n";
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
    out << "<h2>The flow matrix</h2>\n<p>Weight above the diagonal points forward, and weight below it "
           "points back.</p>\n";
    out.figure("flows", figure_named(analysis, "flows"));
    return places;
}

/// One page that loads nothing, and reads without its script. The search gets the room that the rest leaves.
inline void write_report(std::ostream& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr std::size_t most_bytes = 4'800'000; // With the script and the footer, under 5 MB.
    Sheet page(analysis);
    write_headline(page, analysis);
    page << "<div id=\"search\" role=\"search\" hidden><label>Find a vertex <input id=\"query\" "
            "type=\"search\" autocomplete=\"off\"></label>\n<div id=\"found\" tabindex=\"-1\" "
            "aria-live=\"polite\"></div></div>\n";
    page << "<h2>The chain</h2>\n<p>"
         << (are_contests(analysis.result) ? "The strongest come first and the weakest last"
                                           : "Sources come first and sinks last")
         << ". Under each cluster stand its busiest vertices.</p>\n";
    page.figure("chain",
                figure_named(analysis, "chain") + upright_chain(analysis.result.flow, analysis.rosters));
    if (has_ranking(analysis.result)) {
        write_ranking_section(page, analysis);
    }
    if (has_ranking(analysis.result) && !analysis.result.calibration.empty()) {
        write_prediction_section(page, analysis.result);
    }
    if (!analysis.periods.empty()) {
        write_period_sections(page, analysis);
    }
    const AdjacencyFigure matrix(analysis.result);
    const EmbeddingPlaces places = write_figures(page, analysis, matrix);
    write_cluster_table(page, analysis);
    write_backward_section(page, analysis);
    write_member_tables(page, analysis);
    const std::string body = page.text();
    const Explorer explorer(analysis, matrix, places, page.named(),
                            most_bytes - std::min(most_bytes, body.size()));
    out << body << "<p id=\"left-out\">" << explorer.left_out() << "</p>\n<footer>"
        << (analysis.is_from_file ? "Read as: " + escaped(input_text(analysis.input)) + ".<br>" : "")
        << "Method: " << escaped(method_text(analysis)) << ".<br>Made by SimpleHerm " << simpleherm::version
        << ", after Laenen and Sun (NeurIPS 2020).</footer>\n<div id=\"tip\" hidden></div>\n<script "
           "id=\"data\" type=\"application/json\">";
    explorer.write(out);
    out << "</script>\n<script>" << card_script << table_script << "</script>\n</body>\n</html>\n";
}

} // namespace program
