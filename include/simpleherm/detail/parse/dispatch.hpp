#pragma once

#include <simpleherm/detail/parse/comtrade.hpp>
#include <simpleherm/detail/parse/edge_list.hpp>
#include <simpleherm/detail/parse/matrix_market.hpp>
#include <simpleherm/detail/parse/pajek.hpp>
#include <simpleherm/detail/parse/table.hpp>

// Tells the format of a file, and runs its parser.
namespace simpleherm::detail {

/// The name of a graph format that is not read, if this first line is in one.
inline const char* foreign_text(std::string_view line) {
    const auto opens = [&](std::initializer_list<std::string_view> starts) {
        return std::any_of(starts.begin(), starts.end(),
                           [&](auto start) { return starts_with(line, start); });
    };
    return opens({"<?xml", "<graphml", "<gexf", "<!doctype", "<html"}) ? "XML, such as GraphML, GEXF or HTML"
           : opens({"{\"", "[{", "[["}) || line == "{" || line == "["  ? "JSON"
           : opens({"graph [", "creator \""})                          ? "GML"
           : opens({"digraph", "strict digraph", "graph "}) && line.find('{') != std::string_view::npos &&
                   line.back() != '}'
               ? "DOT"
               : nullptr;
}

/// The formats that announce themselves in their first lines.
inline std::optional<Format> announced_format(Lines& lines) {
    return lines.look_ahead([&]() -> std::optional<Format> {
        while (lines.may_look_on() && lines.next()) {
            const std::string line = lowered(trimmed(lines.line()).substr(0, 200));
            const std::string keyword = pajek_keyword(line);
            if (starts_with(line, "%%matrixmarket") || starts_with(line, "%matrixmarket")) {
                return Format::matrix_market;
            }
            if (keyword == "*vertices" || keyword == "*network" || is_pajek_extra(keyword)) {
                return Format::pajek;
            }
            if (const char* name = foreign_text(line)) {
                lines.fail_file({"it looks like ", name, ", which is not read; export it as an edge list"});
            }
            if (!line.empty() && line[0] != '%') {
                break;
            }
        }
        return {};
    });
}

inline Format delimited_format(const Parse& parse, const Sample& sample) {
    const ReadOptions& options = parse.options;
    if (options.source || options.target || options.weight) {
        return Format::edge_list;
    }
    if (ComtradeColumns(sample.rows[0].cells).is_comtrade()) {
        return Format::comtrade;
    }
    if (options.header.value_or(true) && is_named_table(sample)) {
        return Format::table;
    }
    if (is_bare_square(sample)) {
        parse.lines.fail_file(
            {"a square of bare numbers may be a table or an edge list; set the format option"});
    }
    return Format::edge_list;
}

inline void check(const ReadOptions& options) {
    const char mark = options.decimal_mark.value_or('.');
    require(mark == '.' || mark == ',', {"the decimal mark must be a point or a comma"});
    const char separator = options.separator.value_or(',');
    require(separator == '\t' || (separator >= ' ' && separator <= '~' && separator != '"'),
            {"the separator must be a tab, or an ASCII character other than a quote"});
    require(options.skip_lines.value_or(0) >= 0, {"skip_lines must not be negative"});
    require(!(options.weight && options.unweighted), {"a weight column was chosen for an unweighted graph"});
}

/// A choice that the format has no use for is a mistake, not something to pass over.
inline void check_choices(const Parse& parse, Format format) {
    const ReadOptions& options = parse.options;
    if (format != Format::edge_list && (options.source || options.target || options.weight)) {
        parse.lines.fail_file(
            {"columns can be chosen in an edge list only, and its format is ", to_string(format)});
    }
    if (format != Format::comtrade && (options.commodity || options.year)) {
        parse.lines.fail_file(
            {"a commodity or a year can be chosen in a Comtrade file only, and its format is ",
             to_string(format)});
    }
}

inline void parse_any(Parse& parse) {
    check(parse.options);
    while (parse.lines.number() < parse.options.skip_lines.value_or(0) && parse.lines.next()) {
    }
    std::optional<Format> format =
        parse.options.format ? parse.options.format : announced_format(parse.lines);
    Sample sample;
    if (format != Format::matrix_market && format != Format::pajek) {
        sample = take_sample(parse);
        format = format ? *format : delimited_format(parse, sample);
    }
    check_choices(parse, parse.summary.format = *format);
    switch (*format) {
    case Format::edge_list: EdgeListParser(parse, sample).run(); break;
    case Format::table: parse_table(parse, sample); break;
    case Format::matrix_market: MatrixMarketParser(parse).run(); break;
    case Format::pajek: PajekParser(parse).run(); break;
    case Format::comtrade: ComtradeParser(parse, sample).run(); break;
    }
    parse.summary.encoding = parse.lines.encoding();
    if (parse.summary.encoding == Encoding::windows1252 && !parse.options.encoding) {
        parse.warn(
            WarningCode::input_guessed,
            {"The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8."});
    }
    parse.summary.weighted = parse.summary.weighted && !parse.options.unweighted;
}

} // namespace simpleherm::detail
