#pragma once

#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/io/detail/text/fields.hpp>

#include <ostream>

namespace simpleherm::detail {

/// A name as one CSV field. An apostrophe keeps a spreadsheet from running it; our readers drop that.
inline std::string csv_name(std::string_view name) {
    std::string field = looks_like_formula(name) ? "'" : "";
    const auto needs_quotes = [](char c) {
        return c == ',' || c == ';' || c == '|' || c == '"' || c == '\t' || c == '\r' || c == '\n';
    };
    if (std::none_of(name.begin(), name.end(), needs_quotes) && trimmed(name) == name &&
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
            {"given ", names.size(), " {name|names} for ", size, " {vertex|vertices}"});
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

} // namespace simpleherm::detail
