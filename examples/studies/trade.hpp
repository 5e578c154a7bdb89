#pragma once

#include "drawing/plot.hpp"
#include "drawing/roster.hpp"
#include "study.hpp"
#include "world_map.hpp"

#include <simpleherm/io/read.hpp>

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

/// One year's clusters by one method: each country's label, for each seed.
using Runs = std::vector<std::map<std::string, int>>;

/// By year, for SimpleHerm and for DD-SYM.
using History = std::map<int, std::array<Runs, 2>>;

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

inline std::array<Runs, 2> cluster_year(const TradeStudy& study, const simpleherm::NamedGraph& graph) {
    std::array<Runs, 2> runs;
    for (int seed = 0; seed < study.seeds; ++seed) {
        const std::array labels{
            simpleherm::simple_herm(graph.adjacency, study.k, published(seed)).labels,
            simpleherm::dd_sym(graph.adjacency, study.k, published_baseline(seed)).labels};
        for (std::size_t method = 0; method < runs.size(); ++method) {
            auto& by_country = runs[method].emplace_back();
            for (int v = 0; v < labels[method].size(); ++v) {
                if (labels[method][v] >= 0) {
                    by_country[graph.names[static_cast<std::size_t>(v)]] = labels[method][v];
                }
            }
        }
    }
    return runs;
}

/// The symmetric difference for each seed, over the countries that both years have.
inline Eigen::VectorXd changes(const Runs& before, const Runs& after) {
    Eigen::VectorXd differences(before.size());
    for (std::size_t seed = 0; seed < before.size(); ++seed) {
        Eigen::VectorXi then(before[seed].size());
        Eigen::VectorXi now(before[seed].size());
        int count = 0;
        for (const auto& [country, label] : before[seed]) {
            if (after[seed].count(country) > 0) {
                then[count] = label;
                now[count++] = after[seed].at(country);
            }
        }
        differences[static_cast<int>(seed)] =
            static_cast<double>(simpleherm::symmetric_difference(then.head(count), now.head(count)));
    }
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
                changes(history.at(year)[method], history.at(year + 1)[method]);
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
            for (const auto& [country, label] : history.at(year)[method][0]) {
                colours[country] = cluster_colour(label, study.k);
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
        History history;
        for (const auto& [first, last] : {study.years, map ? study.map_years : study.years}) {
            for (int year = first; year <= last; ++year) {
                if (history.count(year) == 0) {
                    history[year] = cluster_year(study, read_year(study, commodity, year));
                }
            }
        }
        save(out / ("trade-" + commodity + "-change.svg"), change_figure(study, commodity, history));
        if (map) {
            save(out / ("trade-" + commodity + "-maps.svg"), map_figure(study, commodity, history, *map));
        }
    }
}

} // namespace studies
