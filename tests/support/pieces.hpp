#pragma once

#include <simpleherm/io/detail/series_file.hpp>

#include <sstream>

namespace test {

/// All that comes of reading an edge list in pieces of this size, or with 0 line by line: the vertices in
/// order, the edges of each period, the notes and the warnings, or else the error.
inline std::string read_in_pieces(const std::string& content, std::size_t piece_bytes, bool by_period) {
    using namespace simpleherm;
    const auto run = [&](detail::Parse& parse) {
        parse.piece_bytes = piece_bytes;
        detail::parse_any(parse);
    };
    ReadOptions options;
    options.threads = 2;
    options.spare_vertices = 100;
    std::istringstream stream(content);
    std::ostringstream all;
    const auto list = [&](const Adjacency& matrix) {
        for (int u = 0; u < matrix.rows(); ++u) {
            for (Adjacency::InnerIterator entry(matrix, u); entry; ++entry) {
                all << u << '>' << entry.index() << ':' << detail::number_text(entry.value()) << '\n';
            }
        }
    };
    try {
        const NamedSeries series = by_period ? detail::read_by_period(stream, {"year"}, options, run)
                                             : NamedSeries{detail::read_whole(stream, options, run), {}};
        list(series.whole.adjacency);
        for (const Snapshot& snapshot : series.snapshots) {
            all << snapshot.period << '\n';
            list(snapshot.adjacency);
        }
        all << detail::listed(series.whole.names, series.whole.names.size())
            << detail::listed(series.whole.summary.notes, series.whole.summary.notes.size());
        for (const Warning& warning : series.whole.summary.warnings) {
            all << warning.message;
        }
    } catch (const ReadError& error) {
        return error.what();
    }
    return all.str();
}

} // namespace test
