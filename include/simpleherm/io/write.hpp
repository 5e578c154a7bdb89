#pragma once

#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/parse/fields.hpp>

#include <ostream>

namespace simpleherm {
namespace detail {

/// A name as one CSV field. An apostrophe keeps a spreadsheet from running it; our readers drop that.
inline std::string csv_name(std::string_view name) {
    std::string field = looks_like_formula(name) ? "'" : "";
    if (name.find_first_of(",;|\"\t\r\n") == std::string_view::npos && trimmed(name) == name &&
        !is_comment(name, "#%{")) {
        return field.append(name);
    }
    for (const char c : name) {
        field.append(c == '"' ? 2 : 1, c);
    }
    return '"' + field + '"';
}

inline void require_names(const std::vector<std::string>& names, Index size) {
    require(names.empty() || static_cast<Index>(names.size()) == size,
            {"there are ", names.size(), " names for ", size, " vertices"});
}

inline std::string csv_name(const std::vector<std::string>& names, Index v) {
    return names.empty() ? number_text(v) : csv_name(names[static_cast<std::size_t>(v)]);
}

inline void finish_writing(std::ostream& out) {
    if (!out.flush()) {
        throw std::runtime_error("the output could not be written");
    }
}

/// The edges as the caller stored them, self-loops included, once all have been checked.
inline Adjacency writable(StoredMatrix matrix) {
    const Rows rows = std::move(matrix).into_rows(1);
    for (int u = 0; u < rows.size(); ++u) {
        for (Index at = rows.start[u]; at < rows.start[u + 1]; ++at) {
            check_edge(rows.edge(u, rows.other[at], rows.weight[at]), rows.size());
            if (!is_weight(rows.weight[at])) {
                reject({"the self-loop at ", u, " has weight ", rows.weight[at],
                        ", which could not be read back"});
            }
        }
    }
    return to_adjacency(rows);
}

inline void write_csv_edges(std::ostream& out, const Adjacency& matrix,
                            const std::vector<std::string>& names) {
    require_names(names, matrix.rows());
    require(std::count(names.begin(), names.end(), "") == 0,
            {"a vertex of an edge list cannot have an empty name"});
    Buffer<bool> listed(matrix.rows(), false);
    out << "source,target,weight\n";
    for (int u = 0; u < matrix.rows(); ++u) {
        const std::string source = csv_name(names, u);
        for (Adjacency::InnerIterator entry(matrix, u); entry; ++entry) {
            out << text({source, ",", csv_name(names, entry.index()), ",", entry.value(), "\n"});
            listed[u] = listed[entry.index()] = true;
        }
    }
    for (int v = 0; v < matrix.rows(); ++v) {
        out << (listed[v] ? "" : csv_name(names, v) + ",,\n");
    }
    finish_writing(out);
}

} // namespace detail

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
                {"there are ", labels.size(), " labels but ", column->size(), " numbers"});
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
