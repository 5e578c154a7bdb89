#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/detail/io/joined_files.hpp>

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

} // namespace simpleherm
