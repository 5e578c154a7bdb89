#pragma once

#include <simpleherm/io/detail/api/boundary.hpp>
#include <simpleherm/io/read.hpp>

#include <memory>

namespace simpleherm {

/// read_graph for every Format, and through any packing: gzip, bzip2, xz, zstd, zip, tar and xlsx.
///
/// It needs expat, libarchive and zlib. In CMake, find the component `Formats` and link
/// `SimpleHerm::Formats`.
/// \throws ReadError for a faulty or an ambiguous file, or one beyond the limits.
/// \throws InvalidInput for a bad option.
NamedGraph read_any_graph(std::istream& stream, const ReadOptions& options = {});

/// The same from a file.
NamedGraph read_any_graph(const std::filesystem::path& path, const ReadOptions& options = {});

/// read_series through any packing.
NamedSeries read_any_series(std::istream& stream, const PeriodColumn& period,
                            const ReadOptions& options = {});

/// The same from a file.
NamedSeries read_any_series(const std::filesystem::path& path, const PeriodColumn& period,
                            const ReadOptions& options = {});

/// Opens the text inside a packed file, as an EdgeFile::Opener must.
/// \throws ReadError as read_any_graph does, and for a workbook or an npz file.
std::unique_ptr<std::istream> open_unpacked(const std::filesystem::path& path,
                                            const ReadOptions& options = {});

/// read_graph_files through any packing.
NamedGraph read_any_graph_files(const std::vector<std::filesystem::path>& paths,
                                const ReadOptions& options = {});

/// read_series_files through any packing.
NamedSeries read_any_series_files(const std::vector<std::filesystem::path>& paths,
                                  const std::optional<PeriodColumn>& period, const ReadOptions& options = {});

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED_FORMATS
#include <simpleherm/io/detail/api/read_any.hpp>
#endif
