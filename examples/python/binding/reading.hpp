#pragma once

#include "fields.hpp"

#include <simpleherm/io/read_any.hpp>

#include <nanobind/stl/filesystem.h>

// Files and columns, through the library's one reader.

namespace binding {

struct Reading {
    explicit Reading(const nb::dict& given) {
        Keywords take(given);
        options = read_options_of(take);
        const auto column = column_of(take.value_or("period", nb::object()));
        const auto unit = take.value_or("period_unit", std::optional<PeriodUnit>());
        by_period = take.value_or("period_per_file", false) || column;
        take.finish();
        if (column) {
            period = PeriodColumn{*column, unit};
        }
    }

    ReadOptions options;
    std::optional<PeriodColumn> period;
    bool by_period = false;
};

inline nb::tuple tuple_of(const NamedSeries& series) {
    nb::list periods;
    for (const Snapshot& snapshot : series.snapshots) {
        periods.append(nb::make_tuple(snapshot.period, to_scipy(snapshot.adjacency), snapshot.vertices));
    }
    const NamedGraph& whole = series.whole;
    return nb::make_tuple(to_scipy(whole.adjacency), whole.names, list_of(whole.summary.warnings), periods,
                          to_string(whole.observations));
}

inline nb::tuple read_files(const std::vector<std::filesystem::path>& paths, const nb::dict& given) {
    const Reading reading(given);
    return tuple_of(without_gil([&] {
        return reading.by_period ? read_any_series_files(paths, reading.period, reading.options)
                                 : NamedSeries{read_any_graph_files(paths, reading.options), {}};
    }));
}

/// Views each column's name, data, offsets and codes. The caller's list keeps the arrays alive.
inline ColumnTable table_of(const nb::list& columns) {
    ColumnTable table;
    for (const nb::handle parts : columns) {
        TableColumn& column = table.emplace_back();
        column.name = nb::cast<std::string>(parts[0]);
        column.size = static_cast<std::int64_t>(nb::len(nb::object(parts[1])));
        const auto integers = [&](int part) {
            return nb::cast<Array<std::int64_t>>(parts[part], false).data();
        };
        if (!parts[2].is_none()) {
            column.bytes =
                reinterpret_cast<const char*>(nb::cast<Array<std::uint8_t>>(parts[1], false).data());
            column.offsets = integers(2);
            column.codes = parts[3].is_none() ? nullptr : integers(3);
            column.size = static_cast<std::int64_t>(parts[3].is_none() ? nb::len(nb::object(parts[2])) - 1
                                                                       : nb::len(nb::object(parts[3])));
        } else if (Array<double> numbers; nb::try_cast(parts[1], numbers, false)) {
            column.numbers = numbers.data();
        } else {
            column.integers = integers(1);
        }
    }
    return table;
}

inline nb::tuple read_columns(const nb::list& columns, const nb::dict& given) {
    const Reading reading(given);
    const ColumnTable table = table_of(columns);
    return tuple_of(without_gil([&] { return read_table(table, reading.period, reading.options); }));
}

inline nb::list column_roles(const nb::list& columns, const nb::dict& given) {
    const Reading reading(given);
    const ColumnTable table = table_of(columns);
    const ReadSummary summary =
        without_gil([&] { return summarise_table(table, reading.period, reading.options); });
    nb::list roles;
    for (const ColumnRole role : summary.roles) {
        roles.append(to_string(role));
    }
    return roles;
}

} // namespace binding
