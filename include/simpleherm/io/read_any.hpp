#pragma once

#include <simpleherm/detail/unpack/unpack.hpp>
#include <simpleherm/io/read.hpp>

namespace simpleherm {

/// read_graph for every Format, and through any packing: gzip, bzip2, xz, zstd, zip, tar and xlsx.
///
/// It needs expat, libarchive and zlib. In CMake, find the component `Formats` and link
/// `SimpleHerm::Formats`.
/// \throws ReadError for a faulty or an ambiguous file, or one beyond the limits.
/// \throws InvalidInput for a bad option.
inline NamedGraph read_any_graph(std::istream& stream, const ReadOptions& options = {}) {
    return detail::read_unpacked(stream, options, detail::read_whole);
}

/// The same from a file.
inline NamedGraph read_any_graph(const std::filesystem::path& path, const ReadOptions& options = {}) {
    std::ifstream file = detail::open_file(path);
    return read_any_graph(file, detail::named_after(path, options));
}

/// read_series through any packing.
inline NamedSeries read_any_series(std::istream& stream, const PeriodColumn& period,
                                   const ReadOptions& options = {}) {
    return detail::read_unpacked(stream, options,
                                 [&](std::istream& inside, const ReadOptions& settled, const auto& run) {
                                     return detail::read_by_period(inside, period, settled, run);
                                 });
}

/// Opens the text inside a packed file, as an EdgeFile::Opener must.
/// \throws ReadError as read_any_graph does, and for a workbook or an npz file.
inline std::unique_ptr<std::istream> open_unpacked(const std::filesystem::path& path,
                                                   const ReadOptions& options = {}) {
    return detail::open_text(path, detail::named_after(path, options));
}

} // namespace simpleherm
