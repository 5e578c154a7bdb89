#pragma once

#include <simpleherm/version.hpp>

#include "drawing/embedding_figure.hpp"
#include "drawing/flow_figures.hpp"
#include "summary.hpp"

#include <filesystem>

namespace program {

inline constexpr const char* report_style = R"(
body { font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1f2933; background: #fff;
       max-width: 960px; margin: 36px auto; padding: 0 20px; }
h1 { font-size: 26px; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 18px; margin: 36px 0 2px; }
p, footer { color: #52606d; margin: 2px 0 10px; }
svg { max-width: 100%; height: auto; display: block; }
.figures { display: flex; flex-wrap: wrap; gap: 12px; margin: 20px 0; }
.figures div { flex: 1 1 130px; background: #f5f7fa; padding: 10px 16px; color: #52606d; }
.figures b { display: block; font-size: 24px; color: #1f2933; }
.verdict { font-size: 18px; color: #1f2933; margin-top: 16px; }
.warning { border-left: 4px solid #e69f00; background: #fff8e6; color: #1f2933; padding: 8px 14px; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: 7px 12px; border-bottom: 1px solid #e4e7eb; text-align: right; vertical-align: top;
         white-space: nowrap; }
th:first-child, td:first-child { text-align: left; }
th:last-child, td:last-child { text-align: left; white-space: normal; overflow-wrap: anywhere; width: 60%; }
td i { display: inline-block; width: 12px; height: 12px; border-radius: 50%; margin-right: 8px; }
footer { font-size: 13px; margin-top: 36px; }
)";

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
    out << "<h2>The clusters</h2>\n<p>A cluster's volume is the sum of its degrees. Its leading vertices "
           "have the highest."
        << (analysis.k() > most_rows ? " The first 200 clusters are listed." : "")
        << "</p>\n<table>\n<tr><th>Cluster</th><th>Vertices</th><th>Volume</th><th>Leading "
           "vertices</th></tr>\n";
    for (int c = 0; c < std::min(analysis.k(), most_rows); ++c) {
        const drawing::Roster& roster = analysis.rosters[static_cast<std::size_t>(c)];
        out << "<tr><td><i style=\"background:" << drawing::cluster_colour(c, analysis.k()) << "\"></i>" << c
            << "</td><td>" << count_text(roster.size) << "</td><td>"
            << drawing::escaped(drawing::percent(analysis.result.volumes[c] / analysis.result.volumes.sum()))
            << "</td><td>" << drawing::escaped(leaders_text(roster, 20)) << "</td></tr>\n";
    }
    out << "</table>\n";
}

/// One page with no scripts and no links to other files. Its size does not grow with the graph.
inline void write_report(std::ostream& out, const Analysis& analysis) {
    using namespace drawing;
    write_headline(out, analysis);

    const Stages stages(analysis.result.flow, analysis.rosters);
    const FlowDiagram diagram(stages);
    Svg chain(FlowDiagram::width, diagram.height(), "The chain of clusters and the flows between them");
    diagram.draw(chain, 0);
    out << "<h2>The chain</h2>\n<p>Sources are on the left and sinks on the right.</p>\n" << chain.finished();

    if (analysis.has_embedding()) {
        Svg embedding(FlowDiagram::width, embedding_height, "Each vertex's place, coloured by cluster");
        draw_embedding(embedding, 0, analysis.result, analysis.degrees);
        out << "<h2>The embedding</h2>\n<p>Each dot is a vertex. Gaps between colours mean distinct "
               "clusters; "
               "no gaps mean a continuous hierarchy.</p>\n"
            << embedding.finished();
    }
    out << "<h2>The flow matrix</h2>\n<p>Weight above the diagonal points forward, and weight below it "
           "points back.</p>\n"
        << flow_matrix_figure(stages);
    write_cluster_table(out, analysis);
    out << "<footer>Read as: " << escaped(input_text(analysis.input))
        << ".<br>Method: " << escaped(method_text(analysis)) << ".<br>Made by SimpleHerm "
        << simpleherm::version << ", after Laenen and Sun (NeurIPS 2020).</footer>\n</body>\n</html>\n";
}

} // namespace program
