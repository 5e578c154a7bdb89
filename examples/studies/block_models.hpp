#pragma once

#include "report/drawing/plot.hpp"
#include "study.hpp"

namespace studies {

struct BlockModelStudy {
    int runs = 5;
    int shrink = 1; ///< Divides the count of vertices.
};

struct ModelGrid {
    const char* title;
    simpleherm::BlockModel model;
    std::vector<double> densities;
    std::vector<double> etas;
};

/// Each method's mean adjusted Rand index on one model.
inline std::array<double, 5> mean_scores(const simpleherm::BlockModel& model, int runs) {
    std::array<double, 5> means{};
    for (int seed = 0; seed < runs; ++seed) {
        const auto [adjacency, truth] =
            simpleherm::directed_block_model(model, static_cast<std::uint64_t>(seed));
        simpleherm::Options refined;
        refined.refinement = simpleherm::Refinement::block_model;
        const std::array labels{simpleherm::simple_herm(adjacency, model.k, published(seed)).labels,
                                simpleherm::dd_sym(adjacency, model.k, published_baseline(seed)).labels,
                                simpleherm::herm_rw(adjacency, model.k, published_baseline(seed)).labels,
                                simpleherm::simple_herm(adjacency, model.k, refined).labels,
                                simpleherm::simple_herm(adjacency, model.k).labels};
        for (std::size_t method = 0; method < means.size(); ++method) {
            means[method] += simpleherm::adjusted_rand_index(labels[method], truth) / runs;
        }
    }
    return means;
}

inline void study_grid(drawing::Svg& svg, double top, ModelGrid grid, int runs) {
    using namespace drawing;
    simpleherm::BlockModel& model = grid.model;
    svg.text({20, top}, grid.title + (": n = " + amount(model.vertices)) + ", k = " + std::to_string(model.k),
             {15, "start", ink, true});
    for (std::size_t panel = 0; panel < grid.densities.size(); ++panel) {
        model.p = grid.densities[panel];
        const Plot plot(
            svg, {270 * static_cast<double>(panel), top + 4, 270, 270}, "p = q = " + general(model.p),
            {"η", grid.etas.front() - 0.015, grid.etas.back() + 0.015}, {"adjusted Rand index", -0.04, 1.04});
        std::array<std::vector<Point>, 5> series;
        for (const double eta : grid.etas) {
            model.eta = eta;
            const std::array<double, 5> means = mean_scores(model, runs);
            std::cout << model.vertices << ',' << model.k << ',' << model.p << ',' << eta << ','
                      << model.path_only;
            for (std::size_t method = 0; method < means.size(); ++method) {
                series[method].push_back(plot({eta, means[method]}));
                std::cout << ',' << fixed(means[method], 3);
            }
            std::cout << std::endl;
        }
        for (std::size_t method = 0; method < series.size(); ++method) {
            draw_series(svg, series[method], method);
        }
    }
}

/// Both grids of the paper. Prints the means as CSV.
inline void run(const BlockModelStudy& study, const std::filesystem::path& out) {
    drawing::Svg svg(1080, 720, "Adjusted Rand index against eta for five methods");
    svg.heading("Recovering planted clusters",
                "η is the share of edges between neighbouring clusters that point forward. Means of " +
                    std::to_string(study.runs) + " graphs.");
    drawing::draw_series_legend(svg, {26, 76},
                                {"SimpleHerm as published", "DD-SYM", "Herm-RW",
                                 "With the block-model refinement", "SimpleHerm by default"});
    std::cout << "n,k,p,eta,path_only,simple_herm,dd_sym,herm_rw,block_model,default\n";
    study_grid(svg, 120,
               {"All clusters joined",
                {1000 / study.shrink, 4, 0, {}, 0, false, true},
                {0.5, 0.6, 0.7, 0.8},
                {0.5, 0.55, 0.6, 0.65, 0.7}},
               study.runs);
    study_grid(svg, 430,
               {"Only neighbours joined",
                {2000 / study.shrink, 8, 0, {}, 0, true, true},
                {0.05, 0.06, 0.075, 0.1},
                {0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1}},
               study.runs);
    save(out / "block-models.svg", svg.finished());
}

} // namespace studies
