#pragma once

#include <simpleherm/io/detail/dispatch.hpp>
#include <simpleherm/io/detail/formats/edge_list.hpp>
#include <simpleherm/io/detail/formats/gml.hpp>
#include <simpleherm/io/detail/formats/matrix_market.hpp>
#include <simpleherm/io/detail/formats/square.hpp>

// Every parser hangs on this function, so it stands apart, and is compiled once for both kinds of reader.

namespace simpleherm::detail {

inline void run_parser(Parse& parse, XmlParser parse_xml) {
    check(parse.options);
    while (parse.lines.number() < parse.options.skip_lines.value_or(0) && parse.lines.next()) {
    }
    std::optional<Format> format =
        parse.options.format || parse.table != nullptr ? parse.options.format : announced_format(parse.lines);
    Sample sample;
    if (!format || format == Format::edge_list || format == Format::table || format == Format::comtrade ||
        format == Format::adjacency_list || format == Format::sif) {
        sample = take_sample(parse, format == Format::adjacency_list || format == Format::sif);
        format = format ? *format : delimited_format(parse, sample);
    }
    check_choices(parse, parse.summary.format = *format);
    if (parse.stops_at_layout) {
        if (format == Format::edge_list) {
            LayoutFinder(parse, sample).find();
        } else if (format == Format::table) {
            parse.summary.observations = TableParser(parse, sample).observations();
        }
        return;
    }
    switch (*format) {
    case Format::edge_list: EdgeListParser(parse, sample).run(); break;
    case Format::table:
        parse.options.square ? SquareParser(parse, sample).run() : TableParser(parse, sample).run();
        break;
    case Format::matrix_market: MatrixMarketParser(parse).run(); break;
    case Format::pajek: PajekParser(parse).run(); break;
    case Format::comtrade: ComtradeParser(parse, sample).run(); break;
    case Format::adjacency_list:
    case Format::sif: parse_vertex_rows(parse, format == Format::sif); break;
    case Format::n_triples: parse_n_triples(parse); break;
    case Format::gml: GmlParser(parse).run(); break;
    case Format::graphml:
    case Format::gexf:
        if (parse_xml == nullptr) {
            parse.lines.fail_file({"it looks like XML, such as GraphML or GEXF, which only read_any_graph "
                                   "reads, and never as a stream; or export it as an edge list"});
        }
        parse_xml(parse);
        break;
    case Format::npz: parse.lines.fail_file({"it is no npz file"});
    }
    conclude_parse(parse);
}

SIMPLEHERM_INLINE void run_trial(Parse& trial) { run_parser(trial, nullptr); }

SIMPLEHERM_INLINE void parse_any(Parse& parse, XmlParser parse_xml) {
    parse.reread = run_trial;
    try {
        run_parser(parse, parse_xml);
    } catch (const ReadError& error) { // The margins of a table can make it fail in many ways.
        const char* words = "\nTo keep only the names that are on both axes, use\n  ";
        throw ReadError(error.what() + advice(parse, words, "--square"), error.line());
    }
}

} // namespace simpleherm::detail
