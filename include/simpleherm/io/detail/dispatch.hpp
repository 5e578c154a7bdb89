#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/io/detail/foreign.hpp>
#include <simpleherm/io/detail/formats/comtrade.hpp>
#include <simpleherm/io/detail/formats/n_triples.hpp>
#include <simpleherm/io/detail/formats/pajek.hpp>
#include <simpleherm/io/detail/formats/vertex_rows.hpp>
#include <simpleherm/io/detail/layout/table_layout.hpp>
#include <simpleherm/io/detail/layout/trial.hpp>
#include <simpleherm/io/detail/look_alikes.hpp>

#include <utility>

// Tells the format of a file, and runs its parser.

namespace simpleherm::detail {

/// Reads GraphML or GEXF, and sets the summary's format. It needs a library, so the caller brings it.
using XmlParser = void (*)(Parse&);

inline constexpr std::size_t longest_start = 200; ///< Of a line, to tell a format by.

/// Whether keys and their values lead up to GML's "graph [".
inline bool opens_gml(Lines& lines) {
    constexpr Index most_lines = 200;
    std::string start;
    for (const Index first = lines.number();
         lines.number() < first + most_lines && lines.may_look_on() && lines.next();) {
        start.append(is_comment(lines.line(), "#%") ? "" : lines.line().substr(0, longest_start)) += ' ';
    }
    std::string_view rest = start;
    const auto token = [&] {
        rest = trimmed(rest);
        const std::size_t end = starts_with(rest, "\"")
                                    ? std::min(rest.find('"', 1), rest.size()) + 1
                                    : std::max<std::size_t>(1, rest.find_first_of(" \t[]\""));
        return std::exchange(rest, rest.substr(std::min(end, rest.size()))).substr(0, end);
    };
    for (int depth = 0; !rest.empty();) {
        const std::string key = lowered(token());
        if (key == "]" && depth-- > 0) {
            continue;
        }
        const std::string_view value = token();
        if (key.empty() || key[0] < 'a' || key[0] > 'z' ||
            !(value == "[" || starts_with(value, "\"") || is_numeric(value))) {
            return false;
        }
        if ((value == "[" && depth++ == 0 && key == "graph") || (key == "creator" && value[0] == '"')) {
            return true;
        }
    }
    return false;
}

/// The formats that announce themselves in their first lines. All XML is called GraphML here.
inline std::optional<Format> announced_format(Lines& lines) {
    if (lines.look_ahead([&] { return opens_gml(lines); })) {
        return Format::gml;
    }
    return lines.look_ahead([&]() -> std::optional<Format> {
        bool is_in_comment = false; // Of the kind that DOT has.
        while (lines.may_look_on() && lines.next()) {
            const std::string line = lowered(trimmed(lines.line()).substr(0, longest_start));
            const std::string keyword = pajek_keyword(line);
            if (starts_with(line, "%%matrixmarket") || starts_with(line, "%matrixmarket")) {
                return Format::matrix_market;
            }
            if (keyword == "*vertices" || keyword == "*network" || is_pajek_extra(keyword)) {
                return Format::pajek;
            }
            refuse_foreign_text(lines, line);
            if (starts_with(line, "<?xml") || starts_with(line, "<graphml") || starts_with(line, "<gexf") ||
                starts_with(line, "<!")) {
                return Format::graphml;
            }
            if (is_triple(lines.line())) {
                return Format::n_triples;
            }

            const bool is_remark =
                (is_in_comment = is_in_comment || starts_with(line, "/*")) || starts_with(line, "//");
            is_in_comment = is_in_comment && line.find("*/") == std::string::npos;
            if (!line.empty() && line[0] != '%' && line[0] != '#' && !is_remark) {
                break;
            }
        }
        return {};
    });
}

/// A table's columns may have several rows of headings, such as regions above countries.
inline void refuse_stacked_headings(const Parse& parse, const Sample& sample) {
    constexpr std::size_t most_headings = 4;
    const auto is_heading = [](const Sample::Row& row) {
        return row.cells.size() > 2 && row.filled() > 1 &&
               std::none_of(row.cells.begin(), row.cells.end(), is_numeric);
    };
    const auto body = std::find_if_not(sample.rows.begin(), sample.rows.end(), is_heading);
    const auto headings = static_cast<std::size_t>(body - sample.rows.begin());
    if (headings < 2 || headings > most_headings || body == sample.rows.end()) {
        return;
    }
    const Sample::Row& last = sample.rows.back();
    const Cells& names = body[-1].cells;
    if (last.cells.size() > 3 && std::all_of(last.cells.begin() + 2, last.cells.end(), is_table_cell) &&
        std::none_of(names.begin() + 2, names.end(),
                     [](const std::string& name) { return is_placeholder(name); }) &&
        std::find_first_of(names.begin() + 1, names.end(), last.cells.begin(), last.cells.begin() + 2) !=
            names.end()) {
        const std::string skip = text({"--skip-lines ", body[-2].line});
        parse.lines.fail_file(
            {"it looks like a table with ", headings,
             " rows of headings. Keep one row and one column of names",
             advice(parse, "; to skip the rows above, use\n  ", skip),
             advice(parse, "\nor, for the names on both axes alone,\n  ", skip + " --square")});
    }
}

inline int outcome_count(const ReadOptions& options) {
    return (options.scores ? 1 : 0) + (options.outcome ? 1 : 0) + (options.wins ? 1 : 0);
}

inline Format delimited_format(const Parse& parse, const Sample& sample) {
    const ReadOptions& options = parse.options;
    if (options.square) {
        return Format::table;
    }
    if (options.source || options.target || options.weight || outcome_count(options) > 0) {
        return Format::edge_list;
    }
    if (ComtradeColumns(sample.rows[0].cells).is_comtrade()) {
        return Format::comtrade;
    }
    refuse_event_log(parse, sample);
    if (parse.periods != nullptr) {
        return Format::edge_list;
    }
    refuse_stacked_headings(parse, sample);
    const TableLayout::Likeness likeness = TableLayout(sample, options.header).likeness();
    if (likeness == TableLayout::Likeness::unclear) {
        parse.lines.fail_file({"it may be a table of weights or an edge list. It starts\n  ",
                               listed(sample.rows[0].cells, 8), "\n  ", listed(sample.rows[1].cells, 8),
                               "\nChoose with the format option.", advice(parse, "\n  ", "--format table"),
                               advice(parse, "\n  ", "--format edge-list")});
    }
    if (likeness == TableLayout::Likeness::table) {
        return Format::table;
    }
    const bool has_blanks = parse.summary.separator == ' ' || parse.summary.separator == '\t';
    const auto has_colon = [](std::string_view cell) { return cell.size() > 1 && cell.back() == ':'; };
    if (has_blanks && has_colon(sample.rows[0][0]) && sample.below_first(0, has_colon)) {
        parse.lines.fail_file(
            {"each row starts with a name and a colon, as in a makefile, so it is no edge list.",
             advice_on_lists(parse)});
    }
    if (!has_blanks || !is_sif(sample)) {
        return Format::edge_list;
    }
    if (std::any_of(sample.rows.begin(), sample.rows.end(),
                    [](const auto& row) { return is_arrow(row[1]); })) {
        parse.lines.fail_file(
            {"some rows have several names after their arrow. If only the first is a target, cut "
             "the others off.",
             advice(parse, " If all are, use\n  ", "--format sif")});
    }
    return Format::sif;
}

inline void check(const ReadOptions& options) {
    const char mark = options.decimal_mark.value_or('.');
    require(mark == '.' || mark == ',', {"the decimal mark must be a point or a comma"});
    const char separator = options.separator.value_or(',');
    require(separator == '\t' || (separator >= ' ' && separator <= '~' && separator != '"'),
            {"the separator must be a tab, or an ASCII character other than a quote"});
    require(outcome_count(options) < 2,
            {"scores, outcome and wins each say who won, so only one may be set"});
    require(options.skip_lines.value_or(0) >= 0, {"skip_lines must not be negative"});
    require(!(options.weight && options.unweighted), {"a weight column was chosen for an unweighted graph"});
}

/// A choice that the format has no use for is a mistake, not something to pass over.
inline void check_choices(const Parse& parse, Format format) {
    const ReadOptions& options = parse.options;
    const bool has_attributes = format == Format::gml || format == Format::graphml || format == Format::gexf;
    if (format != Format::edge_list && (options.source || options.target || outcome_count(options) > 0 ||
                                        (options.weight && !has_attributes))) {
        parse.lines.fail_file(
            {"columns can be chosen in an edge list only, and its format is ", to_string(format)});
    }
    if (parse.periods != nullptr && format != Format::edge_list && format != Format::comtrade) {
        parse.lines.fail_file(
            {"periods can be read from an edge list or a Comtrade file only, and its format is ",
             to_string(format)});
    }
    if (options.square && format != Format::table) {
        parse.lines.fail_file(
            {"the square option is for a table only, and its format is ", to_string(format)});
    }
    if (format != Format::comtrade && (options.commodity || options.year)) {
        parse.lines.fail_file(
            {"a commodity or a year can be chosen in a Comtrade file only, and its format is ",
             to_string(format)});
    }
}

/// What is said of every file, once it has been read.
inline void conclude_parse(Parse& parse) {
    const ReadOptions& options = parse.options;
    if (options.relation && !parse.has_met_relation) {
        parse.lines.fail_file({"no edge has the relation ", shown(*options.relation),
                               parse.relations.empty() ? ", or any other" : "; its relations are ",
                               listed(parse.relations)});
    }
    if (options.relation) {
        parse.note({"only the relation ", shown(*options.relation)});
    } else if (parse.relations.size() > 1) {
        parse.note({"several relations merged: ", listed(parse.relations, 5),
                    " (choose one with the relation option)"});
    }
    parse.summary.encoding = parse.lines.encoding();
    if (parse.summary.encoding == Encoding::windows1252 && !options.encoding && !parse.is_encoding_declared) {
        parse.warn(
            WarningCode::input_guessed,
            {"The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8."});
    }
    parse.summary.weighted = parse.summary.weighted && !options.unweighted;
    warn_of_names(parse);
}

/// Tells the format, and runs its parser to the end.
SIMPLEHERM_INLINE void parse_any(Parse& parse, XmlParser parse_xml = nullptr);

/// The same for Parse::reread, with no advice of its own.
SIMPLEHERM_INLINE void run_trial(Parse& trial);

} // namespace simpleherm::detail

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/io/detail/dispatch_body.hpp>
#endif
