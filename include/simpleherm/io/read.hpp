#pragma once

#include <simpleherm/detail/graph/edge_store.hpp>
#include <simpleherm/detail/parse/dispatch.hpp>

#include <cerrno>
#include <filesystem>
#include <fstream>

namespace simpleherm {
namespace detail {

inline std::ifstream open_file(const std::filesystem::path& path) {
    std::error_code ignored;
    const bool is_folder = std::filesystem::is_directory(path, ignored);
    std::ifstream file(path, std::ios::binary);
    if (is_folder || !file) {
        throw ReadError(
            text({path.string(), ": ", std::generic_category().message(is_folder ? EISDIR : errno)}), 0);
    }
    return file;
}

inline ReadOptions named_after(const std::filesystem::path& path, ReadOptions options) {
    options.name = options.name.empty() ? path.string() : options.name;
    return options;
}

} // namespace detail

/// Reads a graph in any Format, from a stream opened in binary mode. The stream is read once, so it
/// may be a pipe.
///
/// Look at `summary.warnings` in the result: they hold whatever had to be guessed.
/// \throws ReadError for a faulty or an ambiguous file.
/// \throws InvalidInput for a bad option.
inline NamedGraph read_graph(std::istream& stream, const ReadOptions& options = {}) {
    detail::EdgeStore edges;
    const auto store = [&](const Edge& edge) { edges.add(edge); };
    detail::Lines lines(stream, options);
    detail::Parse parse{lines, options, store};
    detail::parse_any(parse);

    const int dropped = parse.first_edge_is_header ? 2 : 0;
    NamedGraph graph{{}, std::move(parse.names), std::move(parse.summary)};
    graph.names.erase(graph.names.begin(), graph.names.begin() + dropped);
    detail::assemble(graph.adjacency, static_cast<int>(graph.names.size()), edges.size() - dropped / 2,
                     [&](const auto& visit) {
                         edges.for_each([&](const Edge& edge) {
                             if (edge.from >= dropped) {
                                 visit({edge.from - dropped, edge.to - dropped, edge.weight});
                             }
                         });
                     });
    return graph;
}

/// Reads a graph in any Format from a file.
///
///     simpleherm::NamedGraph graph = simpleherm::read_graph("edges.csv");
///     simpleherm::Result result = simpleherm::simple_herm(graph.adjacency, 4);
///
/// \throws ReadError for a missing, a faulty or an ambiguous file.
/// \throws InvalidInput for a bad option.
inline NamedGraph read_graph(const std::filesystem::path& path, const ReadOptions& options = {}) {
    std::ifstream file = detail::open_file(path);
    return read_graph(file, detail::named_after(path, options));
}

} // namespace simpleherm
