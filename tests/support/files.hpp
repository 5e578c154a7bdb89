#pragma once

#include "check.hpp"

#include <simpleherm/io/read.hpp>
#include <simpleherm/io/write.hpp>

#include <sstream>

namespace test {

inline NamedGraph read_text(const std::string& content, const ReadOptions& options = {}) {
    std::istringstream stream(content);
    return read_graph(stream, options);
}

/// The edges as "a>b:2 b>c:1", by the order of their vertices.
inline std::string spelled(const NamedGraph& graph) {
    std::string all;
    for (int u = 0; u < graph.adjacency.rows(); ++u) {
        for (Adjacency::InnerIterator entry(graph.adjacency, u); entry; ++entry) {
            all += (all.empty() ? "" : " ") + graph.names[static_cast<std::size_t>(u)] + ">" +
                   graph.names[static_cast<std::size_t>(entry.index())] + ":" +
                   detail::number_text(entry.value());
        }
    }
    return all;
}

/// The spelled edges of a file, or the message that refuses it.
inline std::string outcome(const std::string& content, const ReadOptions& options = {}) {
    try {
        return spelled(read_text(content, options));
    } catch (const InvalidInput& error) {
        return error.what();
    }
}

/// A file that is written with " / " between its lines.
inline std::string lines_of(std::string content) {
    for (std::size_t at = 0; (at = content.find(" / ", at)) != std::string::npos;) {
        content.replace(at, 3, "\n");
    }
    return content + "\n";
}

inline std::string notes_of(const NamedGraph& graph) {
    std::string all;
    for (const std::string& note : graph.summary.notes) {
        all += note + "; ";
    }
    for (const Warning& warning : graph.summary.warnings) {
        all += warning.message + " ";
    }
    return all;
}

using Names = std::vector<std::string>;

} // namespace test
