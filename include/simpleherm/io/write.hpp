#pragma once

#include <simpleherm/io/detail/api/boundary.hpp>
#include <simpleherm/io/named_graph.hpp>

#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace simpleherm {

/// A name as one field of a CSV file, in quotes where it needs them. One that a spreadsheet would run as a
/// formula gets an apostrophe in front, which our readers drop.
std::string csv_field(std::string_view name);

/// The shortest text that reads back as this number, whatever the locale.
std::string csv_field(double number);

/// Text from a file, made safe for a terminal: control characters become spaces, and bytes that are not
/// UTF-8 question marks.
std::string terminal_text(std::string_view words);

/// Writes CSV with a row for each vertex: its name, its cluster, and its position and confidence
/// where those are given. A vertex with label -1 has the last two empty.
///
///     write_labels(file, graph.names, result.labels, result.position, result.confidence);
///
/// Empty `names` stand for the numbers from 0.
/// \throws InvalidInput if the sizes differ.
/// \throws std::runtime_error if the stream fails.
void write_labels(std::ostream& out, const std::vector<std::string>& names, const Eigen::VectorXi& labels,
                  const Eigen::VectorXd& position = {}, const Eigen::VectorXd& confidence = {});

/// Writes CSV with the columns source, target and weight. A vertex with no edge gets a row with no
/// target. Empty `names` stand for the numbers from 0.
/// \throws InvalidInput for a bad matrix or names.
/// \throws std::runtime_error if the stream fails.
template <class Derived>
void write_edge_list(std::ostream& out, const Eigen::EigenBase<Derived>& adjacency,
                     const std::vector<std::string>& names = {}) {
    detail::write_edge_list_of(out, detail::StoredMatrix(adjacency), names);
}

/// Writes a general real coordinate file of Matrix Market, which has no place for names.
/// \throws InvalidInput for a bad matrix.
/// \throws std::runtime_error if the stream fails.
template <class Derived>
void write_matrix_market(std::ostream& out, const Eigen::EigenBase<Derived>& adjacency) {
    detail::write_matrix_market_of(out, detail::StoredMatrix(adjacency));
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/io/detail/api/write.hpp>
#endif
