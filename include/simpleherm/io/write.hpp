#pragma once

#include <simpleherm/detail/parse/writing.hpp>

#include <ostream>

namespace simpleherm {

/// Writes CSV with a row for each vertex: its name, its cluster, and its position and confidence
/// where those are given. A vertex with label -1 has the last two empty.
///
///     write_labels(file, graph.names, result.labels, result.position, result.confidence);
///
/// Empty `names` stand for the numbers from 0.
/// \throws InvalidInput if the sizes differ. \throws std::runtime_error if the stream fails.
inline void write_labels(std::ostream& out, const std::vector<std::string>& names,
                         const Eigen::VectorXi& labels, const Eigen::VectorXd& position = {},
                         const Eigen::VectorXd& confidence = {}) {
    using namespace detail;
    require_names(names, labels.size());
    for (const Eigen::VectorXd* column : {&position, &confidence}) {
        require(column->size() == 0 || column->size() == labels.size(),
                {"given ", labels.size(), " {label|labels} but ", column->size(), " {number|numbers}"});
    }
    out << text({"vertex,cluster", position.size() > 0 ? ",position" : "",
                 confidence.size() > 0 ? ",confidence\n" : "\n"});
    for (Index v = 0; v < labels.size(); ++v) {
        std::string row = text({csv_name(names, v), ",", labels[v]});
        for (const Eigen::VectorXd* column : {&position, &confidence}) {
            row += column->size() == 0 ? "" : labels[v] < 0 ? "," : "," + number_text((*column)[v]);
        }
        out << row << '\n';
    }
    finish_writing(out);
}

/// Writes CSV with the columns source, target and weight. A vertex with no edge gets a row with no
/// target. Empty `names` stand for the numbers from 0.
/// \throws InvalidInput for a bad matrix or names. \throws std::runtime_error if the stream fails.
template <class Derived>
void write_edge_list(std::ostream& out, const Eigen::EigenBase<Derived>& adjacency,
                     const std::vector<std::string>& names = {}) {
    detail::write_csv_edges(out, detail::writable(detail::StoredMatrix(adjacency)), names);
}

/// Writes a general real coordinate file of Matrix Market, which has no place for names.
/// \throws InvalidInput for a bad matrix. \throws std::runtime_error if the stream fails.
template <class Derived>
void write_matrix_market(std::ostream& out, const Eigen::EigenBase<Derived>& adjacency) {
    const Adjacency matrix = detail::writable(detail::StoredMatrix(adjacency));
    out << detail::text({"%%MatrixMarket matrix coordinate real general\n", matrix.rows(), " ", matrix.cols(),
                         " ", matrix.nonZeros(), "\n"});
    for (int u = 0; u < matrix.rows(); ++u) {
        for (Adjacency::InnerIterator entry(matrix, u); entry; ++entry) {
            out << detail::text({u + 1, " ", entry.index() + 1, " ", entry.value(), "\n"});
        }
    }
    detail::finish_writing(out);
}

} // namespace simpleherm
