#pragma once

#include <simpleherm/detail/parse/name_table.hpp>
#include <simpleherm/detail/parse/sample.hpp>

#include <set>

namespace simpleherm::detail {

inline bool is_table_cell(std::string_view cell) { return cell.empty() || is_numeric(cell); }

/// The names along the top. R and space-separated files leave the corner out.
inline Cells table_names(const Sample& sample) {
    Cells names = sample.rows[0].cells;
    const bool has_corner =
        sample.rows.size() < 2 || sample.rows[1].cells.size() != names.size() + 1 || names[0].empty();
    names.erase(names.begin(), names.begin() + (has_corner ? 1 : 0));
    while (!names.empty() && names.back().empty()) {
        names.pop_back();
    }
    return names;
}

/// Whether the rows are numbers under names, and either the same names run down the side or the
/// corner is empty. A faulty table is then refused, not misread as an edge list.
inline bool is_named_table(const Sample& sample) {
    const Cells names = table_names(sample);
    const std::set<std::string_view> top(names.begin(), names.end());
    const Sample::Row& head = sample.rows[0];
    if (top.size() < 2 || sample.rows.size() < 2 || names_both_ends(head.cells)) {
        return false;
    }
    std::set<std::string_view> matched;
    std::size_t numeric = 0;
    for (auto row = sample.rows.begin() + 1; row != sample.rows.end(); ++row) {
        const auto numbers =
            static_cast<std::size_t>(std::count_if(row->cells.begin() + 1, row->cells.end(), is_table_cell));
        numeric += 2 * numbers >= row->cells.size() ? 1U : 0U;
        if (!(*row)[0].empty() && top.count((*row)[0]) > 0) {
            matched.insert((*row)[0]);
        }
    }
    const std::size_t rows = sample.rows.size() - 1;
    const bool has_corner = sample.rows[1].cells.size() <= head.cells.size();
    const bool could_be_edge = has_corner && !head[0].empty() && names.size() < 4 && is_numeric(head[2]);
    const bool is_all_numbers = has_corner && std::all_of(head.cells.begin(), head.cells.end(), is_numeric);
    return 2 * numeric >= rows && !is_all_numbers &&
           !(could_be_edge && (matched.size() != names.size() || rows != names.size())) &&
           (2 * matched.size() > rows ||
            (head[0].empty() && !is_table_cell(sample.rows[1][0]) && !is_numeric(head[2])));
}

/// Whether the file is a square of bare numbers that could be a matrix as well as a list of edges.
inline bool is_bare_square(const Sample& sample) {
    const std::size_t width = sample.rows[0].cells.size();
    bool zero_diagonal = true;
    for (std::size_t i = 0; i < sample.rows.size(); ++i) {
        const Cells& cells = sample.rows[i].cells;
        if (cells.size() != width || !std::all_of(cells.begin(), cells.end(), is_numeric)) {
            return false;
        }
        zero_diagonal = zero_diagonal && plain_number<double>(sample.rows[i][i]) == 0.0;
    }
    return (sample.is_whole_file ? sample.rows.size() == width : sample.rows.size() <= width) &&
           (width > 4 || (width > 2 && zero_diagonal));
}

/// Reads a square table, from row to column. An empty cell is 0. Rows may come in any order.
inline void parse_table(Parse& parse, const Sample& sample) {
    Lines& lines = parse.lines;
    const Cells& head = sample.rows[0].cells;
    const bool named =
        parse.options.header.value_or(!std::all_of(head.begin(), head.end(), is_numeric) ||
                                      (sample.rows.size() > 1 && sample.rows[1].cells.size() > head.size()));
    const std::size_t first = named ? 1 : 0;
    Records records(lines, parse.summary.separator, parse.options.comment_marks);
    NameTable table;
    if (named && records.next()) {
        for (const std::string& name : table_names(sample)) {
            if (const int count = table.size(); name.empty() || table.number(unguarded(name)) < count) {
                lines.fail(
                    {"each column needs a name of its own, but ", shown(name), " is empty or repeated"});
            }
        }
    }
    const int size = named ? table.size() : static_cast<int>(head.size());
    WeightReader weight_of(lines, parse.options, parse.summary);
    for (std::size_t i = first; i < sample.rows.size(); ++i) {
        std::for_each(sample.rows[i].cells.begin() + static_cast<Index>(first), sample.rows[i].cells.end(),
                      [&](const std::string& cell) { weight_of.learn_from(cell); });
    }
    Buffer<bool> seen(size, false);
    int rows = 0;
    for (; records.next(); ++rows) {
        const int u = named ? table.number(unguarded(records[0])) : rows;
        if (u >= size || std::exchange(seen[u], true)) {
            lines.fail({"the table is not square: row ", shown(records[0]),
                        u >= size ? " has no column" : " is repeated",
                        "; if this is an edge list, set the format option"});
        }
        const std::size_t end = first + static_cast<std::size_t>(size);
        if (records.fields().size() < end || !records[end].empty()) {
            lines.fail({"the row has ", records.fields().size() - first, " cells, but the table has ", size,
                        " columns"});
        }
        for (std::size_t column = first; column < end; ++column) {
            parse.add({u, static_cast<int>(column - first),
                       records[column].empty() ? 0 : weight_of(records[column], column)});
        }
    }
    if (rows < size) {
        lines.fail({"the table is not square: it has ", rows, " rows and ", size, " columns"});
    }
    parse.summary.header = named;
    parse.summary.weighted = true;
    parse.note({"edges lead from row to column"});
    named ? void(parse.names = std::move(table).names()) : parse.number_vertices(size);
}

} // namespace simpleherm::detail
