#pragma once

#include <simpleherm/io/detail/layout/edge_layout.hpp>

// What the summary says of a layout, so that a reader can check how each column was taken.

namespace simpleherm::detail {

/// A column of relations counts only if it selects the edges, or says which way they lead.
inline bool is_ignored(const ReadOptions& options, const Sample& sample, const EdgeLayout& layout,
                       std::size_t column) {
    if (layout.role_of(column) != ColumnRole::relation) {
        return layout.role_of(column) == ColumnRole::unused;
    }
    const auto gives_direction = [&](const Sample::Row& row) {
        return column == layout.kind ? says_undirected(row[column]) : is_arrow(row[column]);
    };
    return !(options.relation && column == layout.relation) &&
           std::none_of(sample.rows.begin(), sample.rows.end(), gives_direction);
}

/// Whether the rows are contests, and any weight is a count of them.
inline bool holds_contests(const ReadOptions& options, const std::vector<ColumnProfile>& columns,
                           const EdgeLayout& layout) {
    const bool are_contests = are_winner_and_loser(layout.sides().first, layout.sides().second);
    return layout.outcome ||
           (are_contests && (!layout.weight || options.unweighted ||
                             (*layout.weight < columns.size() && columns[*layout.weight].are_whole)));
}

inline std::string direction_text(const EdgeLayout& layout) {
    const std::string source = layout.label(layout.source);
    const std::string target = layout.label(layout.target);
    if (!layout.outcome) {
        return text({"edges lead from column ", source, " to column ", target});
    }
    const std::string first = layout.label(layout.outcome->first);
    const std::string second = layout.label(layout.outcome->second);
    switch (layout.outcome->kind) {
    case OutcomeColumns::Kind::scores:
        return text({"edges lead from the higher score to the lower: column ", source, " scores ", first,
                     ", and column ", target, " scores ", second});
    case OutcomeColumns::Kind::wins:
        return text({"edges lead from winner to loser: column ", source, " won as often as ", first,
                     " says, and column ", target, " as ", second});
    default:
        return text({"edges lead from winner to loser: column ", first, " says how each contest of columns ",
                     source, " and ", target, " ended"});
    }
}

inline void describe(Parse& parse, const Sample& sample, const std::vector<ColumnProfile>& columns,
                     const EdgeLayout& layout) {
    parse.summary.observations =
        holds_contests(parse.options, columns, layout) ? Observations::counts : Observations::edges;
    parse.summary.header = layout.header;
    parse.summary.weighted = layout.weight.has_value();
    for (std::size_t column = 0; column < layout.width; ++column) {
        parse.summary.roles.push_back(layout.role_of(column));
    }
    parse.note({direction_text(layout)});
    parse.note({layout.weight ? "weights from column " + layout.label(*layout.weight) +
                                    (layout.dictionary_key ? ", under " + shown(*layout.dictionary_key) : "")
                              : "unweighted"});
    if (layout.period) {
        parse.note({"periods from column ", layout.label(*layout.period)});
    }
    for (std::size_t column = 0; column < std::min<std::size_t>(layout.width, Sample::most_shown); ++column) {
        if (is_ignored(parse.options, sample, layout, column) && !sample.is_unused(column)) {
            parse.note({"column ", layout.label(column), " ignored"});
        }
    }
    if (layout.undirected || layout.bipartite) {
        parse.note({layout.undirected ? "undirected, so each edge counts both ways"
                                      : "bipartite, so names start with L or R"});
    }
}

} // namespace simpleherm::detail
