#pragma once

#include "report/drawing/plot.hpp"
#include "report/drawing/roster.hpp"
#include "study.hpp"
#include "world_map.hpp"

#include <simpleherm/io/read.hpp>
#include <simpleherm/series.hpp>

namespace studies {

struct TradeStudy {
    std::filesystem::path folder;
    std::string pattern = "hs{commodity}-{year}.csv";
    std::string outlines;
    std::vector<std::string> commodities{"27", "44"};
    std::pair<int, int> years{2002, 2017};
    std::pair<int, int> map_years{2006, 2009};
    int k = 4;
    int seeds = 10;
};

/// A span of years, and their chains by SimpleHerm and by DD-SYM.
struct History {
    std::vector<std::string> countries;
    std::vector<simpleherm::Snapshot> years;
    std::array<std::vector<std::vector<simpleherm::PeriodResult>>, 2> runs; ///< By method, seed and year.
};

inline constexpr std::array<const char*, 2> trade_methods{"SimpleHerm", "DD-SYM"};

inline std::string commodity_name(const std::string& code) {
    return (code == "27" ? "mineral fuels" : code == "44" ? "wood" : "commodity") + (" (HS " + code + ")");
}

inline simpleherm::NamedGraph read_year(const TradeStudy& study, const std::string& commodity, int year) {
    std::string name = study.pattern;
    for (const auto& [key, value] :
         {std::pair<std::string, std::string>("{commodity}", commodity), {"{year}", std::to_string(year)}}) {
        name = name.find(key) != std::string::npos ? name.replace(name.find(key), key.size(), value) : name;
    }
    simpleherm::ReadOptions options;
    options.name = (study.folder / name).string();
    options.commodity = commodity;
    options.year = year;
    return simpleherm::read_any_graph(options.name, options);
}

inline History follow_years(const TradeStudy& study, const std::string& commodity, std::pair<int, int> years,
                            int seeds) {
    std::vector<simpleherm::NamedGraph> graphs;
    std::set<std::string> countries;
    for (int year = years.first; year <= years.second; ++year) {
        graphs.push_back(read_year(study, commodity, year));
        countries.insert(graphs.back().names.begin(), graphs.back().names.end());
    }
    History history{{countries.begin(), countries.end()}, {}, {}};
    for (const simpleherm::NamedGraph& graph : graphs) {
        history.years.push_back({std::to_string(years.first++), graph.adjacency});
        for (const std::string& name : graph.names) { // Comtrade's come in alphabetical order.
            history.years.back().vertices.push_back(
                static_cast<int>(std::distance(countries.begin(), countries.find(name))));
        }
    }
    for (int seed = 0; seed < seeds; ++seed) {
        history.runs[0].push_back(simpleherm::follow_chain(history.years, study.k, published(seed)));
        history.runs[1].push_back(
            simpleherm::follow_chain(history.years, [&](const simpleherm::Adjacency& adjacency) {
                simpleherm::Result result;
                static_cast<simpleherm::Chain&>(result) =
                    simpleherm::dd_sym(adjacency, study.k, published_baseline(seed));
                return result;
            }));
        for (const auto& runs : history.runs) {
            for (std::size_t t = 0; t < history.years.size(); ++t) {
                if (!runs.back()[t].result) {
                    throw simpleherm::InvalidInput(history.years[t].period + ": " + runs.back()[t].failure);
                }
            }
        }
    }
    return history;
}

/// The change into one year, for each seed.
inline Eigen::VectorXd changes(const History& history, std::size_t method, int year) {
    Eigen::VectorXd differences(history.runs[method].size());
    std::transform(history.runs[method].begin(), history.runs[method].end(), differences.begin(),
                   [&](const auto& run) {
                       return static_cast<double>(run[static_cast<std::size_t>(year)].change.value_or(0));
                   });
    return differences;
}

inline std::string change_figure(const TradeStudy& study, const std::string& commodity,
                                 const History& history) {
    using namespace drawing;
    std::array<std::map<int, Eigen::VectorXd>, 2> by_year;
    double highest = 1;
    for (int year = study.years.first; year < study.years.second; ++year) {
        std::cout << commodity << ',' << year << ',' << year + 1;
        for (std::size_t method = 0; method < by_year.size(); ++method) {
            const Eigen::VectorXd& seeds = by_year[method][year] =
                changes(history, method, year + 1 - study.years.first);
            highest = std::max(highest, seeds.maxCoeff());
            std::cout << ',' << seeds.mean() << ',' << seeds.minCoeff() << ',' << seeds.maxCoeff();
        }
        std::cout << '\n';
    }
    Svg svg(960, 420, "Symmetric difference between consecutive years");
    svg.heading("How the clusters change from year to year: " + commodity_name(commodity),
                "Means of " + std::to_string(study.seeds) +
                    " seeds, with bars from the least to the most. Data: UN Comtrade.");
    draw_series_legend(svg, {700, 76}, {trade_methods[0], trade_methods[1]});
    const auto both_years = [](double year) { return fixed(year, 0) + "/" + fixed(year + 1, 0).substr(2); };
    const Plot plot(svg, {0, 60, 960, 350}, "",
                    {"years", study.years.first - 0.5, study.years.second - 0.5, both_years, 1},
                    {"symmetric difference (countries)", 0, 1.08 * highest});
    for (std::size_t method = 0; method < by_year.size(); ++method) {
        std::vector<Point> means;
        for (const auto& [year, seeds] : by_year[method]) {
            means.push_back(plot({1.0 * year, seeds.mean()}));
            svg.line(plot({1.0 * year, seeds.minCoeff()}), plot({1.0 * year, seeds.maxCoeff()}), muted);
        }
        draw_series(svg, means, method);
    }
    return svg.finished();
}

inline std::string map_figure(const TradeStudy& study, const std::string& commodity, const History& history,
                              const WorldMap& map) {
    using namespace drawing;
    const auto [first, last] = study.map_years;
    Svg svg(2 * WorldMap::width + 40, 100 + (WorldMap::height + 20) * (last - first + 1),
            "World maps coloured by cluster");
    svg.heading("The chain of world trade in " + commodity_name(commodity),
                "Net trade flows from source to sink. Data: UN Comtrade. Outlines: " +
                    std::filesystem::path(study.outlines).filename().string() + ".");
    map.define(svg);
    const Point end = draw_cluster_legend(svg, {26, 74}, study.k);
    svg.circle(end, 6, {{"fill", WorldMap::no_data}, {"stroke", muted}, {"stroke-width", 0.5}});
    svg.text({end.x + 11, end.y + 4}, "no data");
    for (int year = first; year <= last; ++year) {
        for (std::size_t method = 0; method < trade_methods.size(); ++method) {
            std::map<std::string, std::string> colours;
            const auto t = static_cast<std::size_t>(year - first);
            const Eigen::VectorXi& labels = history.runs[method][0][t].result->labels;
            for (int row = 0; row < labels.size(); ++row) {
                if (labels[row] >= 0) {
                    colours[history.countries[static_cast<std::size_t>(history.years[t].vertex(row))]] =
                        cluster_colour(labels[row], study.k);
                }
            }
            const Point corner{20 + WorldMap::width * static_cast<double>(method),
                               116 + (WorldMap::height + 20) * (year - first)};
            svg.text({corner.x, corner.y - 4}, trade_methods[method] + (", " + std::to_string(year)),
                     {14, "start", ink, true});
            map.draw(svg, corner, colours);
        }
    }
    return svg.finished();
}

/// Prints the changes between years as CSV.
inline void run(const TradeStudy& study, const std::filesystem::path& out) {
    const std::optional<WorldMap> map =
        study.outlines.empty() ? std::nullopt : std::optional(WorldMap(study.outlines));
    std::cout
        << "commodity,from,to,simple_herm,simple_herm_min,simple_herm_max,dd_sym,dd_sym_min,dd_sym_max\n";
    for (const std::string& commodity : study.commodities) {
        const History history = follow_years(study, commodity, study.years, study.seeds);
        save(out / ("trade-" + commodity + "-change.svg"), change_figure(study, commodity, history));
        if (map) {
            save(out / ("trade-" + commodity + "-maps.svg"),
                 map_figure(study, commodity, follow_years(study, commodity, study.map_years, 1), *map));
        }
    }
}

} // namespace studies
