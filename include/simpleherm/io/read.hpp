#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/io/named_graph.hpp>
#include <simpleherm/io/named_series.hpp>
#include <simpleherm/io/read_options.hpp>
#include <simpleherm/io/table.hpp>

#include <filesystem>
#include <fstream>

namespace simpleherm {

/// Reads a graph in any Format that needs no other library, from a stream opened in binary mode. The stream
/// is read once, so it may be a pipe.
///
/// Look at `summary.warnings` in the result: they hold the doubtful guesses. `summary.notes` says how it was
/// read. \throws ReadError for a faulty or an ambiguous file. \throws InvalidInput for a bad option.
NamedGraph read_graph(std::istream& stream, const ReadOptions& options = {});

/// Reads a graph from a file.
///
///     simpleherm::NamedGraph graph = simpleherm::read_graph("edges.csv");
///     simpleherm::Result result = simpleherm::simple_herm(graph.adjacency, 4);
///
/// \throws ReadError for a missing, a faulty or an ambiguous file.
/// \throws InvalidInput for a bad option.
NamedGraph read_graph(const std::filesystem::path& path, const ReadOptions& options = {});

/// Reads an edge list or a Comtrade file period by period, for follow_chain.
/// \throws ReadError as read_graph does, and for a row without a sound period.
NamedSeries read_series(std::istream& stream, const PeriodColumn& period, const ReadOptions& options = {});

/// The same from a file.
NamedSeries read_series(const std::filesystem::path& path, const PeriodColumn& period,
                        const ReadOptions& options = {});

/// Reads several files as one graph, with vertices joined by name. Each file is read by its own header.
/// \throws ReadError as read_graph does, naming the file at fault.
NamedGraph read_graph_files(const std::vector<std::filesystem::path>& paths, const ReadOptions& options = {});

/// The same period by period. With no column each file is a period, named by the part in which the paths
/// differ: `trade-2002.csv` and `trade-2003.csv` give 2002 and 2003.
NamedSeries read_series_files(const std::vector<std::filesystem::path>& paths,
                              const std::optional<PeriodColumn>& period, const ReadOptions& options = {});

/// Reads columns just as their CSV file with a header would be read. An edge list's weights are taken as they
/// are, and not through text. With no `period`, there are no snapshots. \throws ReadError as read_series
/// does. Its line counts the header as 1.
NamedSeries read_table(const ColumnTable& table, const std::optional<PeriodColumn>& period = {},
                       const ReadOptions& options = {});

/// The format and the roles that read_table would find. It reads only the first 5,000 rows, so a caller need
/// not convert the rest of a column that is unused.
/// \throws ReadError if they are not clear.
ReadSummary summarise_table(const ColumnTable& table, const std::optional<PeriodColumn>& period = {},
                            const ReadOptions& options = {});

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/io/detail/api/read.hpp>
#endif
