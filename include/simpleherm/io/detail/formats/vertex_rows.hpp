#pragma once

#include <simpleherm/io/detail/layout/column_profile.hpp>
#include <simpleherm/io/detail/text/name_table.hpp>

// Adjacency lists and SIF.

namespace simpleherm::detail {

/// Whether rows of uneven length have a relation in second place: one of a few words that name no vertex.
inline bool is_sif(const Sample& sample) {
    std::set<std::size_t> widths;
    for (const Sample::Row& row : sample.rows) {
        widths.insert(row.filled());
    }
    if (widths.size() < 2 || widths.count(2) > 0) {
        return false;
    }
    std::unordered_set<std::string_view> relations;
    std::unordered_set<std::string_view> vertices;
    std::size_t rows = 0;
    for (const Sample::Row& row : sample.rows) {
        rows += row.filled() > 2 ? 1U : 0U;
        for (std::size_t column = 0; column < row.cells.size(); ++column) {
            (column == 1 ? relations : vertices).insert(row[column]);
        }
    }
    relations.erase("");
    const auto is_relation = [&](std::string_view word) {
        return vertices.count(word) == 0 && !is_numeric(word);
    };
    const ColumnProfile second(sample, 0, 1, "");
    const bool shares_names = ColumnProfile(sample, 0, 0, "").overlap(ColumnProfile(sample, 0, 2, "")) > 0;
    return rows > 0 && std::all_of(relations.begin(), relations.end(), is_relation) &&
           (second.are_relations || (shares_names && 2 * relations.size() <= rows + 1));
}

/// Reads rows that hold a vertex, perhaps a relation, and then any count of targets.
inline void parse_vertex_rows(Parse& parse, bool has_relation) {
    Records records(parse.lines, parse.summary.separator, parse.options.comment_marks);
    NameTable table;
    std::unordered_set<int> heads;
    if ((parse.summary.header = parse.options.header.value_or(false))) {
        records.next();
    }
    while (records.next()) {
        std::string_view name = unguarded(records[0]);
        name.remove_suffix(!has_relation && name.size() > 1 && name.back() == ':' ? 1 : 0); // As in "a: b c".
        if (name.empty() || (has_relation && !records[1].empty() && records[2].empty())) {
            parse.lines.fail({name.empty() ? "the row has no first vertex" : "the relation has no target"});
        }
        if (has_relation && !records[1].empty() && !parse.admits(records[1])) {
            continue;
        }
        const int u = table.number(name);
        if (parse.reread == nullptr && !has_relation && !heads.insert(u).second) { // Then it is not advised.
            parse.lines.fail({"an earlier row starts with the same vertex"});
        }
        for (std::size_t column = has_relation ? 2 : 1; column < records.fields().size(); ++column) {
            if (!records[column].empty()) {
                parse.add({u, table.number(unguarded(records[column]))});
            }
        }
    }
    parse.names = std::move(table).names();
    const auto is_whole = [](const std::string& name) {
        return std::all_of(name.begin(), name.end(), is_digit);
    };
    if (!has_relation && std::any_of(parse.names.begin(), parse.names.end(), is_numeric) &&
        !std::all_of(parse.names.begin(), parse.names.end(), is_whole)) {
        parse.warn(WarningCode::input_guessed,
                   {"Some names are numbers, and may be weights, which an adjacency list cannot hold."});
    }
    parse.note({"edges lead from the first vertex of each row to the others"});
}

} // namespace simpleherm::detail
