#pragma once

#include <simpleherm/io/detail/api/boundary.hpp>
#include <simpleherm/io/detail/writing.hpp>

#include <ostream>

// The bodies of io/write.hpp.

namespace simpleherm {

namespace detail {

SIMPLEHERM_INLINE void write_edge_list_of(std::ostream& out, StoredMatrix matrix,
                                          const std::vector<std::string>& names) {
    const Adjacency edges = writable(std::move(matrix));
    require_names(names, edges.rows());
    require(std::count(names.begin(), names.end(), "") == 0,
            {"a vertex of an edge list cannot have an empty name"});
    Buffer<bool> listed(edges.rows(), false);
    out << "source,target,weight\n";
    for (int u = 0; u < edges.rows(); ++u) {
        const std::string source = csv_name(names, u);
        for (Adjacency::InnerIterator entry(edges, u); entry; ++entry) {
            out << text({source, ",", csv_name(names, entry.index()), ",", entry.value(), "\n"});
            listed[u] = listed[entry.index()] = true;
        }
    }
    for (int v = 0; v < edges.rows(); ++v) {
        out << (listed[v] ? "" : csv_name(names, v) + ",,\n");
    }
    finish_writing(out);
}

SIMPLEHERM_INLINE void write_matrix_market_of(std::ostream& out, StoredMatrix matrix) {
    const Adjacency edges = writable(std::move(matrix));
    out << text({"%%MatrixMarket matrix coordinate real general\n", edges.rows(), " ", edges.cols(), " ",
                 edges.nonZeros(), "\n"});
    for (int u = 0; u < edges.rows(); ++u) {
        for (Adjacency::InnerIterator entry(edges, u); entry; ++entry) {
            out << text({u + 1, " ", entry.index() + 1, " ", entry.value(), "\n"});
        }
    }
    finish_writing(out);
}

} // namespace detail

SIMPLEHERM_INLINE std::string csv_field(std::string_view name) { return detail::csv_name(name); }

SIMPLEHERM_INLINE std::string csv_field(double number) { return detail::number_text(number); }

SIMPLEHERM_INLINE std::string terminal_text(std::string_view words) { return detail::printable(words); }

SIMPLEHERM_INLINE void write_labels(std::ostream& out, const std::vector<std::string>& names,
                                    const Eigen::VectorXi& labels, const Eigen::VectorXd& position,
                                    const Eigen::VectorXd& confidence) {
    using namespace detail;
    require_names(names, labels.size());
    for (const Eigen::VectorXd* column : {&position, &confidence}) {
        require(column->size() == 0 || column->size() == labels.size(),
                {"given ", labels.size(), " {label|labels} but ", column->size(), " {number|numbers}"});
    }
    out << text({"vertex,cluster", position.size() > 0 ? ",position" : "",
                 confidence.size() > 0 ? ",confidence\n" : "\n"});
    std::string row;
    for (Index v = 0; v < labels.size(); ++v) {
        row.assign(csv_name(names, v)).append(1, ',').append(number_text(labels[v]));
        for (const Eigen::VectorXd* column : {&position, &confidence}) {
            if (column->size() > 0) {
                row.append(1, ',').append(labels[v] < 0 ? "" : number_text((*column)[v]));
            }
        }
        out << (row += '\n');
    }
    finish_writing(out);
}

} // namespace simpleherm
