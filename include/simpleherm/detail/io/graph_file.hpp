#pragma once

#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/detail/graph/edge_store.hpp>
#include <simpleherm/detail/io/dispatch.hpp>

#include <cerrno>
#include <filesystem>
#include <fstream>

namespace simpleherm::detail {

inline std::ifstream open_file(const std::filesystem::path& path) {
    std::error_code ignored;
    const bool is_folder = std::filesystem::is_directory(path, ignored);
    std::ifstream file(path, std::ios::binary);
    if (is_folder || !file) {
        throw ReadError(text({printable(path.string()), ": ",
                              std::generic_category().message(is_folder ? EISDIR : errno)}),
                        0);
    }
    return file;
}

inline ReadOptions named_after(const std::filesystem::path& path, ReadOptions options) {
    options.name = options.name.empty() ? path.string() : options.name;
    return options;
}

inline NamedGraph read_whole(std::istream& stream, const ReadOptions& options,
                             FunctionRef<void(Parse&)> run) {
    EdgeStore edges;
    const auto store = [&](const Edge& edge) { edges.add(edge); };
    Lines lines(stream, options);
    Parse parse{lines, options, store};
    run(parse);

    const int dropped = parse.first_edge_is_header ? 2 : 0;
    NamedGraph graph{{}, std::move(parse.names), std::move(parse.summary)};
    graph.names.erase(graph.names.begin(), graph.names.begin() + dropped);
    assemble(
        graph.adjacency, static_cast<int>(graph.names.size()), edges.size() - dropped / 2,
        [&](const auto& visit) {
            edges.for_each([&](const Edge& edge) {
                if (edge.from >= dropped) {
                    visit({edge.from - dropped, edge.to - dropped, edge.weight});
                }
            });
        },
        threads_for(edges.size(), options.threads));
    return graph;
}

} // namespace simpleherm::detail
