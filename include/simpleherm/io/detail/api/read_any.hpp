#pragma once

#include <simpleherm/io/detail/api/boundary.hpp>
#include <simpleherm/io/detail/joined_files.hpp>
#include <simpleherm/io/detail/packed/unpack.hpp>

// The bodies of io/read_any.hpp.

namespace simpleherm {

SIMPLEHERM_FORMATS_INLINE NamedGraph read_any_graph(std::istream& stream, const ReadOptions& options) {
    return detail::read_unpacked(stream, options, detail::read_whole);
}

SIMPLEHERM_FORMATS_INLINE NamedGraph read_any_graph(const std::filesystem::path& path,
                                                    const ReadOptions& options) {
    std::ifstream file = detail::open_file(path);
    return read_any_graph(file, detail::named_after(path, options));
}

SIMPLEHERM_FORMATS_INLINE NamedSeries read_any_series(std::istream& stream, const PeriodColumn& period,
                                                      const ReadOptions& options) {
    return detail::read_unpacked(stream, options,
                                 [&](std::istream& inside, const ReadOptions& settled, const auto& run) {
                                     return detail::read_by_period(inside, period, settled, run);
                                 });
}

SIMPLEHERM_FORMATS_INLINE NamedSeries read_any_series(const std::filesystem::path& path,
                                                      const PeriodColumn& period,
                                                      const ReadOptions& options) {
    std::ifstream file = detail::open_file(path);
    return read_any_series(file, period, detail::named_after(path, options));
}

SIMPLEHERM_FORMATS_INLINE std::unique_ptr<std::istream> open_unpacked(const std::filesystem::path& path,
                                                                      const ReadOptions& options) {
    return detail::open_text(path, detail::named_after(path, options));
}

SIMPLEHERM_FORMATS_INLINE NamedGraph read_any_graph_files(const std::vector<std::filesystem::path>& paths,
                                                          const ReadOptions& options) {
    return detail::read_joined(paths, options, false,
                               [](const std::filesystem::path& path, const ReadOptions& own) {
                                   return NamedSeries{read_any_graph(path, own), {}};
                               })
        .whole;
}

SIMPLEHERM_FORMATS_INLINE NamedSeries read_any_series_files(const std::vector<std::filesystem::path>& paths,
                                                            const std::optional<PeriodColumn>& period,
                                                            const ReadOptions& options) {
    return detail::read_joined(
        paths, options, !period, [&](const std::filesystem::path& path, const ReadOptions& own) {
            return period ? read_any_series(path, *period, own) : NamedSeries{read_any_graph(path, own), {}};
        });
}

} // namespace simpleherm
