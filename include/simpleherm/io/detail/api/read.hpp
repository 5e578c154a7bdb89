#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/io/detail/joined_files.hpp>
#include <simpleherm/io/detail/text/table_text.hpp>

// The bodies of io/read.hpp.

namespace simpleherm {

SIMPLEHERM_INLINE NamedGraph read_graph(std::istream& stream, const ReadOptions& options) {
    return detail::read_whole(stream, options, [](detail::Parse& parse) { detail::parse_any(parse); });
}

SIMPLEHERM_INLINE NamedGraph read_graph(const std::filesystem::path& path, const ReadOptions& options) {
    std::ifstream file = detail::open_file(path);
    return read_graph(file, detail::named_after(path, options));
}

SIMPLEHERM_INLINE NamedSeries read_series(std::istream& stream, const PeriodColumn& period,
                                          const ReadOptions& options) {
    return detail::read_by_period(stream, period, options,
                                  [](detail::Parse& parse) { detail::parse_any(parse); });
}

SIMPLEHERM_INLINE NamedSeries read_series(const std::filesystem::path& path, const PeriodColumn& period,
                                          const ReadOptions& options) {
    std::ifstream file = detail::open_file(path);
    return read_series(file, period, detail::named_after(path, options));
}

SIMPLEHERM_INLINE NamedGraph read_graph_files(const std::vector<std::filesystem::path>& paths,
                                              const ReadOptions& options) {
    return detail::read_joined(paths, options, false,
                               [](const std::filesystem::path& path, const ReadOptions& own) {
                                   return NamedSeries{read_graph(path, own), {}};
                               })
        .whole;
}

SIMPLEHERM_INLINE NamedSeries read_series_files(const std::vector<std::filesystem::path>& paths,
                                                const std::optional<PeriodColumn>& period,
                                                const ReadOptions& options) {
    return detail::read_joined(
        paths, options, !period, [&](const std::filesystem::path& path, const ReadOptions& own) {
            return period ? read_series(path, *period, own) : NamedSeries{read_graph(path, own), {}};
        });
}

SIMPLEHERM_INLINE NamedSeries read_table(const ColumnTable& table, const std::optional<PeriodColumn>& period,
                                         const ReadOptions& options) {
    detail::TableText text(table);
    std::istream stream(&text);
    const ReadOptions own = detail::TableText::suited(options);
    const auto run = [&](detail::Parse& parse) {
        parse.table = &table;
        parse.is_typed = [&](std::string_view, std::size_t column) {
            return column < table.size() && table[column].numbers != nullptr;
        };
        detail::parse_any(parse);
    };
    return period ? detail::read_by_period(stream, *period, own, run)
                  : NamedSeries{detail::read_whole(stream, own, run), {}};
}

SIMPLEHERM_INLINE ReadSummary summarise_table(const ColumnTable& table,
                                              const std::optional<PeriodColumn>& period,
                                              const ReadOptions& options) {
    detail::TableText text(table);
    std::istream stream(&text);
    return detail::summary_of_layout(stream, period, detail::TableText::suited(options), &table);
}

} // namespace simpleherm
