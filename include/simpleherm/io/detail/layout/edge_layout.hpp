#pragma once

#include <simpleherm/io/detail/layout/dictionary.hpp>
#include <simpleherm/io/detail/layout/outcome.hpp>

namespace simpleherm::detail {

/// For a cell of Gephi's column Type.
inline bool says_undirected(std::string_view cell) { return lowered(cell) == "undirected"; }

/// Which columns of an edge list hold what.
struct EdgeLayout {
    Cells names; ///< From the header, or from a comment above the first row.
    bool header = false;
    bool header_in_doubt = false; ///< The first row is an edge unless the whole file says otherwise.
    std::size_t width = 0;
    std::size_t source = 0;
    std::size_t target = 1;
    std::optional<std::size_t> weight;
    std::optional<std::size_t> period;
    std::optional<OutcomeColumns> outcome;
    std::optional<std::size_t> kind;           ///< Gephi's Type, which may say Undirected.
    std::optional<std::size_t> relation;       ///< What kind of edge each is.
    std::optional<std::string> dictionary_key; ///< If the weight is in one of NetworkX's dictionaries.
    bool weight_is_named = false;
    bool may_have_totals = false; ///< Whether there are weights to sum, and words among the ends.
    bool may_be_counts = false;   ///< The first row may only count the vertices and the edges.
    bool undirected = false;
    bool bipartite = false; ///< KONECT numbers the two sides apart.

    /// The first row of the sample that holds data.
    [[nodiscard]] std::size_t body() const { return header || may_be_counts ? 1 : 0; }

    /// Whether the header is that of write_edge_list. Such a file must come back whole, whatever its names
    /// are.
    [[nodiscard]] bool has_our_header() const { return names == Cells{"source", "target", "weight"}; }

    [[nodiscard]] bool is_end(std::size_t column) const { return column == source || column == target; }

    [[nodiscard]] ColumnRole role_of(std::size_t column) const {
        if (is_end(column)) {
            return column == source ? ColumnRole::source : ColumnRole::target;
        }
        if (outcome && outcome->uses(column)) {
            return ColumnRole::outcome;
        }
        if (column == weight || column == period) {
            return column == weight ? ColumnRole::weight : ColumnRole::period;
        }
        return column == relation || column == kind ? ColumnRole::relation : ColumnRole::unused;
    }

    [[nodiscard]] std::string_view weight_text(std::string_view cell) const {
        return dictionary_key ? dictionary_weight(cell, *dictionary_key) : cell;
    }

    [[nodiscard]] std::string label(std::size_t column) const {
        return column < names.size() ? text({column + 1, " (", shown(names[column]), ")"})
                                     : text({column + 1});
    }

    /// A column as a flag's value: its name if that is safe in any shell and names it alone, else its number.
    [[nodiscard]] std::string flag_value(std::size_t column) const {
        const std::string name = column < names.size() ? names[column] : "";
        const bool is_safe =
            !name.empty() && !is_digit(name[0]) &&
            lowered(name).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.") == std::string::npos;
        return is_safe && named_column(names, name) == column ? name : number_text(column + 1);
    }

    [[nodiscard]] std::string flags_for(std::size_t from, std::size_t to) const {
        return text({"--source ", flag_value(from), " --target ", flag_value(to)});
    }

    [[nodiscard]] std::string flags_for(const OutcomeColumns& own) const {
        return own.kind == OutcomeColumns::Kind::winner
                   ? "--outcome " + flag_value(own.first)
                   : text({own.kind == OutcomeColumns::Kind::wins ? "--wins " : "--scores ",
                           flag_value(own.first), ",", flag_value(own.second)});
    }

    [[nodiscard]] ColumnName words_of(std::size_t column) const {
        return ColumnName(column < names.size() ? names[column] : "");
    }

    [[nodiscard]] Sides sides() const { return {words_of(source), words_of(target)}; }

    /// The place of a column that the user chose.
    [[nodiscard]] std::size_t chosen(const Parse& parse, const Column& column) const {
        const auto number = plain_number<std::size_t>(column.key);
        if (number && *number >= 1 && *number <= width) {
            return *number - 1;
        }
        if (const auto found = named_column(names, column.key)) {
            return *found;
        }
        std::string all;
        for (std::size_t i = 0; i < std::min<std::size_t>(width, Sample::most_shown); ++i) {
            all += (i > 0 ? ", " : "") + label(i);
        }
        parse.lines.fail_file({"it has no column ", shown(column.key), "; its columns are ", all});
    }
};

} // namespace simpleherm::detail
