#pragma once

#include <simpleherm/io/detail/layout/edge_layout.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

// Tables that parse as edge lists, and are something else.

namespace simpleherm::detail {

/// Whether each row holds the numbers from 1 on, each once.
inline bool holds_ballots(const Sample& sample, const EdgeLayout& layout) {
    Cells places;
    while (places.size() < layout.width) {
        places.push_back(number_text(places.size() + 1));
    }
    return layout.header && layout.width > 2 && layout.width <= Sample::most_columns &&
           sample.rows.size() > 1 && !names_both_ends(layout.names) &&
           std::all_of(sample.rows.begin() + 1, sample.rows.end(), [&](const Sample::Row& row) {
               return std::is_permutation(row.cells.begin(), row.cells.end(), places.begin(), places.end());
           });
}

inline bool holds_directions(const ColumnProfile& column) {
    return column.filled > 0 && column.values.size() == 2 &&
           std::all_of(column.values.begin(), column.values.end(), [](std::string_view cell) {
               return is_one_of(lowered(cell),
                                {"in",       "out",    "incoming", "outgoing", "inbound", "outbound", "sent",
                                 "received", "import", "export",   "imports",  "exports", "buy",      "sell",
                                 "bought",   "sold",   "to",       "from",     "debit",   "credit"});
           });
}

inline bool holds_pairings(const ColumnProfile& column) {
    const auto pairings =
        std::count_if(column.values.begin(), column.values.end(), [](std::string_view cell) {
            const std::string words = lowered(cell);
            return words.find(" vs ") != std::string::npos || words.find(" vs. ") != std::string::npos;
        });
    return 2 * static_cast<std::size_t>(pairings) > column.values.size();
}

inline void warn_of_misfits(Parse& parse, const Sample& sample, const std::vector<ColumnProfile>& columns,
                            const EdgeLayout& layout) {
    if (holds_ballots(sample, layout)) {
        parse.warn(WarningCode::input_guessed,
                   {"Each row ranks the columns, as a ballot does, but was read as one edge. "
                    "Write a row of winner and loser for each pair that a ballot orders."});
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
        if (!layout.is_end(column) && holds_directions(columns[column]) && !parse.options.relation) {
            parse.warn(WarningCode::input_guessed,
                       {"Column ", layout.label(column),
                        " seems to give each row's direction, but edges follow "
                        "the order of the columns. Swap the ends of the rows that lead the other way, or "
                        "keep one kind with the relation option."});
        }
        if (layout.is_end(column) && holds_pairings(columns[column])) {
            parse.warn(WarningCode::input_guessed,
                       {"Column ", layout.label(column),
                        " holds two sides in each cell, as in \"A vs. B\", but was "
                        "read as one end. Give each side a column of its own."});
        }
    }
}

} // namespace simpleherm::detail
