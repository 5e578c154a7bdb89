#pragma once

#include <simpleherm/version.hpp>

#include "drawing/flow_figures.hpp"
#include "drawing/upright_chain.hpp"
#include "explorer.hpp"
#include "ranking_sections.hpp"
#include "script.hpp"
#include "style.hpp"

#include <filesystem>
#include <sstream>

namespace program {

inline void write_headline(std::ostream& out, const Analysis& analysis) {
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

inline void write_cluster_table(std::ostream& out, const Analysis& analysis) {
    constexpr int most_rows = 200;
    out << "<h2>The clusters</h2>\n<p>A cluster's volume is the sum of its degrees. Its busiest vertices "
           "have the highest."
        << (analysis.k() > most_rows ? " The first 200 clusters are listed." : "")
        << "</p>\n<div "
           "class=\"wide\"><table>\n<tr><th>Cluster</th><th>Vertices</th><th>Volume</th><th>Busiest "
           "vertices</th></tr>\n";
    for (int c = 0; c < std::min(analysis.k(), most_rows); ++c) {
        const drawing::Roster& roster = analysis.rosters[static_cast<std::size_t>(c)];
        out << "<tr><td><i style=\"background:" << drawing::cluster_colour(c, analysis.k()) << "\"></i>" << c
            << "</td><td>" << count_text(roster.size) << "</td><td>"
            << drawing::escaped(drawing::percent(analysis.result.volumes[c] / analysis.result.volumes.sum()))
            << "</td><td>" << drawing::escaped(leaders_text(roster, 20)) << "</td></tr>\n";
    }
    out << "</table></div>\n";
}

/// Returns where the vertices lie in the embedding's picture, if there is one.
inline drawing::EmbeddingPlaces write_figures(std::ostream& out, const Analysis& analysis,
                                              const drawing::AdjacencyFigure& matrix) {
    using namespace drawing;
    const auto section = [&](const char* id, const char* title, const char* words,
                             const std::string& figure) {
        out << "<h2>" << title << "</h2>\n<p>" << words << "</p>\n<div class=\"wide\" id=\"" << id << "\">"
            << figure << "</div>\n";
    };
    const Stages stages(analysis.result.flow, analysis.rosters);
    section("chain", "The chain",
            "Sources come first and sinks last. Under each cluster stand its busiest vertices.",
            chain_figure(analysis.result.flow, analysis.rosters) +
                upright_chain(analysis.result.flow, analysis.rosters));
    EmbeddingPlaces places;
    if (analysis.has_embedding()) {
        Svg embedding(FlowDiagram::width, embedding_height, "Each vertex's place, coloured by cluster");
        places = draw_embedding(embedding, 0, analysis.result, analysis.degrees, analysis.names);
        section("embedding", "The embedding",
                "Each dot is a vertex. Gaps between colours mean distinct clusters; no gaps mean a "
                "continuous hierarchy.",
                embedding.finished());
    }
    const bool has_edges = analysis.adjacency.rows() > 0;
    section(
        "adjacency", "The adjacency matrix",
        has_edges
            ? "Edges lead from rows to columns, both in chain order, and darker is heavier. A chain lies "
              "above the diagonal, a cycle adds a block in the lower left corner, and noise is an even grey."
            : "This picture and each vertex's neighbours are left out, since a streamed run does not hold "
              "the edges.",
        has_edges ? matrix.draw(analysis.adjacency) : "");
    section("flows", "The flow matrix",
            "Weight above the diagonal points forward, and weight below it points back.",
            flow_matrix_figure(stages));
    return places;
}

/// One page that loads nothing, and reads without its script. The search gets the room that the rest leaves.
inline void write_report(std::ostream& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr std::size_t most_bytes = 4'800'000; // With the script and the footer, under 5 MB.
    std::ostringstream page;
    write_headline(page, analysis);
    page << "<div id=\"search\" role=\"search\" hidden><label>Find a vertex <input id=\"query\" "
            "type=\"search\" autocomplete=\"off\"></label>\n<div id=\"found\" tabindex=\"-1\" "
            "aria-live=\"polite\"></div></div>\n";
    if (!analysis.periods.empty()) {
        write_period_sections(page, analysis);
    }
    write_ranking_section(page, analysis);
    const AdjacencyFigure matrix(analysis.result);
    const EmbeddingPlaces places = write_figures(page, analysis, matrix);
    write_cluster_table(page, analysis);
    write_backward_section(page, analysis);
    write_member_tables(page, analysis);
    const std::string body = page.str();
    const Explorer explorer(analysis, matrix, places, most_bytes - std::min(most_bytes, body.size()));
    out << body << "<p id=\"left-out\">" << explorer.left_out() << "</p>\n<footer>"
        << (analysis.is_from_file ? "Read as: " + escaped(input_text(analysis.input)) + ".<br>" : "")
        << "Method: " << escaped(method_text(analysis)) << ".<br>Made by SimpleHerm " << simpleherm::version
        << ", after Laenen and Sun (NeurIPS 2020).</footer>\n<div id=\"tip\" hidden></div>\n<script "
           "id=\"data\" type=\"application/json\">";
    explorer.write(out);
    out << "</script>\n<script>" << report_script << "</script>\n</body>\n</html>\n";
}

} // namespace program
