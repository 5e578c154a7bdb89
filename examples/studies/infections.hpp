#pragma once

#include "report/drawing/embedding_figure.hpp"
#include "report/drawing/flow_figures.hpp"
#include "study.hpp"

#include <simpleherm/io/read.hpp>

namespace studies {

struct InfectionStudy {
    std::string file;
    std::string infector = "infected_by";
    std::string patient = "patient_id";
    int k = 4;
};

/// The largest tree of infections. Prints its clusters as CSV.
inline void run(const InfectionStudy& study, const std::filesystem::path& out) {
    using namespace drawing;
    simpleherm::ReadOptions options;
    options.name = study.file;
    options.source = study.infector;
    options.target = study.patient;
    options.unweighted = true;
    simpleherm::NamedGraph graph = simpleherm::read_any_graph(study.file, options);
    const simpleherm::Result result = simpleherm::simple_herm(graph.adjacency, study.k, published(0));

    // Patients are shown by how many they infected, never by their numbers.
    const Eigen::VectorXd degrees = degrees_of(graph.adjacency);
    Eigen::VectorXd infected(degrees.size());
    for (int v = 0; v < infected.size(); ++v) {
        infected[v] = graph.adjacency.row(v).sum();
        graph.names[static_cast<std::size_t>(v)] = "infected " + amount(infected[v]);
    }
    const Stages stages(result.flow, rosters_of(result, graph.names, infected, 5));
    std::cout << "cluster,patients,infections_of_next\n";
    for (int c = 0; c < stages.count; ++c) {
        std::cout << stages.name(c) << ',' << stages.rosters[static_cast<std::size_t>(c)].size << ','
                  << (c + 1 < stages.count ? stages.flow(c, c + 1) : 0) << '\n';
    }

    const FlowDiagram diagram(stages);
    Svg svg(FlowDiagram::width, 70 + diagram.height() + embedding_height,
            "The chain of infections and its embedding");
    svg.heading(
        "The largest chain of COVID-19 infections",
        "Edges lead from infector to patient. Patients at one depth share a dot. Data: the DS4C project.");
    diagram.draw(svg, 66);
    draw_embedding(svg, 66 + diagram.height(), result, degrees);
    save(out / "ds4c.svg", svg.finished());
}

} // namespace studies
