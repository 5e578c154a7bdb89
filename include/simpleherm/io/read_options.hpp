#pragma once

#include <simpleherm/run_options.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace simpleherm {

/// The kinds of file that can be read.
enum class Format {
    edge_list,      ///< One edge in each row.
    table,          ///< A square table of weights, from row to column.
    matrix_market,  ///< NIST's exchange format, `.mtx`.
    pajek,          ///< A `.net` file, or the first network of a `.paj` project.
    comtrade,       ///< UN Comtrade rows, which become each pair of countries' net trade.
    adjacency_list, ///< A vertex in each row, then all that it points to. It is never detected.
    sif,            ///< Cytoscape's rows of a source, a relation and any count of targets.
    n_triples,      ///< RDF statements, from subject to object.
    gml,            ///< The Graph Modelling Language.
    graphml,        ///< This and the next two need read_any_graph.
    gexf,           ///< Gephi's XML.
    npz,            ///< A sparse matrix saved by SciPy.
};

/// The text encodings that can be read. Names are always returned as UTF-8.
enum class Encoding {
    utf8,        ///< ASCII is part of it.
    utf16le,     ///< What Excel calls Unicode text.
    utf16be,     ///< The same with the high byte first.
    windows1252, ///< Latin-1 is part of it.
};

/// A column of an edge list, by its name in the header or by its number, counting from 1.
struct Column {
    Column(int number) : key(std::to_string(number)) {} ///< By number.
    Column(const char* name) : key(name) {}             ///< By name.
    Column(std::string name) : key(std::move(name)) {}  ///< By name, or else by the number that it spells.
    std::string key;                                    ///< What was given.
};

/// How dates are grouped into periods.
enum class PeriodUnit {
    year,    ///< Named as in 2008.
    quarter, ///< 2008-Q3.
    month,   ///< 2008-09.
    day,     ///< 2008-09-15.
    decade,  ///< 2000s.
};

/// The column that says when each edge was.
struct PeriodColumn {
    Column column; ///< Each of its values is a period, or each day if they are dates.
    /// Reads numbers as dates too: 2008, 200809, 20080915, Excel's serial days, or Unix time.
    std::optional<PeriodUnit> unit = {};
};

/// How to read a file. Whatever is left empty is detected.
struct ReadOptions {
    std::optional<Format> format;     ///< Detected from the content, never from the file's name.
    std::optional<Encoding> encoding; ///< Detected from a byte-order mark, or the first byte beyond ASCII.
    std::optional<char> separator;    ///< A space stands for any run of spaces and tabs.
    std::optional<bool> header;       ///< Whether the first row names the columns.
    std::optional<char> decimal_mark; ///< '.' or ','. The other may group thousands.
    std::optional<int> skip_lines;    ///< The lines above the header or the first edge.
    std::string comment_marks = "#%"; ///< A line of an edge list or a table that starts with one is skipped.

    std::optional<Column> source; ///< Where an edge starts.
    std::optional<Column> target; ///< Where it ends.
    std::optional<Column> weight; ///< What it weighs. In GraphML, GML and GEXF, an attribute's name.
    bool unweighted = false;      ///< Whether every edge that is listed weighs 1.

    std::optional<std::string> commodity; ///< The code to take from a Comtrade file that has several.
    std::optional<int> year;              ///< The year to take from one.

    /// A file may declare this many vertices beyond 16 for each entry that it holds. That keeps
    /// memory in proportion to the file.
    std::int64_t spare_vertices = 1'000'000;

    std::string name; ///< What messages call the input. By default its path, or "input".

    /// Told of the bytes read. Return false to stop with Cancelled.
    std::function<bool(const Progress&)> progress;

    std::optional<std::string> relation = {}; ///< Keep only the edges of this kind.
    std::optional<std::string> member = {};   ///< The file to take from an archive that has several.
    std::optional<std::string> sheet = {};    ///< The sheet of a workbook, by its name or its number from 1.
    /// A packed file may unpack to this many bytes beyond 200 times its own size.
    std::int64_t spare_bytes = std::int64_t{128} << 20U;
    int threads = 0; ///< The most threads for an edge list; 0 allows all cores. It never changes a result.

    /// The columns of the two ends' scores in a match. Each edge then leads from the higher score to the
    /// lower, and a draw counts a half each way. A row without scores is a match not yet played.
    std::optional<std::pair<Column, Column>> scores = {};
    /// The column that says who won: an end's name or header, H, D or A, W or L, a result such as 2-3 or ½-½,
    /// or a share from 0 to 1. Its header says for which end it speaks, as in `black_won` or `loser`, and
    /// else that is the source. A row with an empty cell or "no result" is not yet played.
    std::optional<Column> outcome = {};
    /// The columns of how often each end won. A row then gives an edge each way.
    std::optional<std::pair<Column, Column>> wins = {};

    /// Reads a table, and keeps only the names that are on both axes, less totals and subtotals. That is the
    /// block of intermediate flows in a published input-output table. The summary says what was left out.
    bool square = false;
};

/// The enumerator's name.
inline std::string_view to_string(Format format) {
    switch (format) {
    case Format::edge_list: return "edge_list";
    case Format::table: return "table";
    case Format::matrix_market: return "matrix_market";
    case Format::pajek: return "pajek";
    case Format::comtrade: return "comtrade";
    case Format::adjacency_list: return "adjacency_list";
    case Format::sif: return "sif";
    case Format::n_triples: return "n_triples";
    case Format::gml: return "gml";
    case Format::graphml: return "graphml";
    case Format::gexf: return "gexf";
    case Format::npz: return "npz";
    }
    return "unknown";
}

/// The enumerator's name.
inline std::string_view to_string(Encoding encoding) {
    switch (encoding) {
    case Encoding::utf8: return "utf8";
    case Encoding::utf16le: return "utf16le";
    case Encoding::utf16be: return "utf16be";
    case Encoding::windows1252: return "windows1252";
    }
    return "unknown";
}

} // namespace simpleherm
