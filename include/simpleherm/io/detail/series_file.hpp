#pragma once

#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/io/detail/graph_file.hpp>
#include <simpleherm/io/named_series.hpp>

#include <optional>

namespace simpleherm::detail {

/// Holds only the vertices that the edges touch, so that many short periods cost no more than one long one.
inline Snapshot snapshot_of(const std::string& period, const std::vector<Edge>& edges) {
    Snapshot snapshot{period, {}};
    std::vector<int>& vertices = snapshot.vertices;
    for (const Edge& edge : edges) {
        vertices.insert(vertices.end(), {edge.from, edge.to});
    }
    std::sort(vertices.begin(), vertices.end());
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    vertices.shrink_to_fit();
    const auto row = [&](int v) {
        return static_cast<int>(std::lower_bound(vertices.begin(), vertices.end(), v) - vertices.begin());
    };
    assemble(snapshot.adjacency, static_cast<int>(vertices.size()), static_cast<Index>(edges.size()),
             [&](const auto& visit) {
                 for (const Edge& edge : edges) {
                     visit({row(edge.from), row(edge.to), edge.weight});
                 }
             });
    return snapshot;
}

/// What the start of a file, or of the table that it is made from, shows of its format and its columns.
inline ReadSummary summary_of_layout(std::istream& stream, const std::optional<PeriodColumn>& period,
                                     const ReadOptions& options, const ColumnTable* table = nullptr) {
    Lines lines(stream, options);
    const auto ignore = [](const Edge&) {};
    Parse parse{lines, options, ignore};
    PeriodTable periods(period.value_or(PeriodColumn{1}));
    parse.periods = period ? &periods : nullptr;
    parse.stops_at_layout = true;
    parse.table = table;
    parse_any(parse);
    return std::move(parse.summary);
}

inline NamedSeries read_by_period(std::istream& stream, const PeriodColumn& period,
                                  const ReadOptions& options, FunctionRef<void(Parse&)> run) {
    PeriodTable periods(period);
    std::vector<std::vector<Edge>> edges;
    NamedSeries series;
    series.whole = read_whole(stream, options, [&](Parse& parse) {
        const EdgeVisitor to_whole = parse.hand_on;
        const auto to_both = [&](const Edge& edge) {
            edges.resize(periods.names().size());
            edges[static_cast<std::size_t>(parse.period)].push_back(edge);
            to_whole(edge);
        };
        parse.periods = &periods;
        parse.hand_on = to_both;
        run(parse);
        parse.hand_on = to_whole;
        parse.periods = nullptr;
        const std::vector<int> row = rows_of_vertices(parse);
        for (std::vector<Edge>& own : edges) {
            std::transform(own.begin(), own.end(), own.begin(),
                           [&](const Edge& edge) { return renumbered(edge, row); });
        }
    });
    edges.resize(periods.names().size());
    for (const std::size_t t : period_order(periods.names(), series.whole.summary)) {
        series.snapshots.push_back(snapshot_of(periods.names()[t], std::exchange(edges[t], {})));
    }
    return series;
}

} // namespace simpleherm::detail
