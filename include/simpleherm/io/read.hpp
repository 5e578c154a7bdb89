#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/io/named_graph.hpp>
#include <simpleherm/io/named_series.hpp>
#include <simpleherm/io/read_options.hpp>

#include <filesystem>
#include <fstream>

namespace simpleherm {

/// Reads a graph in any Format that needs no other library, from a stream opened in binary mode. The stream
/// is read once, so it may be a pipe.
///
/// Look at `summary.warnings` in the result: they hold whatever had to be guessed.
/// \throws ReadError for a faulty or an ambiguous file.
/// \throws InvalidInput for a bad option.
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

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/read.hpp>
#endif
