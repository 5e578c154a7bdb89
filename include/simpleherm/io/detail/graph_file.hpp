#pragma once

#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/detail/graph/edge_store.hpp>
#include <simpleherm/io/detail/dispatch.hpp>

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

/// Each vertex's row, or -1 for the words of a header and for totals. It is empty if all keep their numbers.
inline std::vector<int> rows_of_vertices(const Parse& parse) {
    std::vector<int> row(parse.first_edge_is_header || !parse.totals.empty() ? parse.names.size() : 0);
    int next = 0;
    for (int v = 0; v < static_cast<int>(row.size()); ++v) {
        const bool is_dropped = (parse.first_edge_is_header && v < 2) ||
                                std::binary_search(parse.totals.begin(), parse.totals.end(), v);
        row.data()[v] = is_dropped ? -1 : next++;
    }
    return row;
}

inline Edge renumbered(const Edge& edge, const std::vector<int>& row) {
    return row.empty() ? edge : Edge{row.data()[edge.from], row.data()[edge.to], edge.weight};
}

inline NamedGraph read_whole(std::istream& stream, const ReadOptions& options,
                             FunctionRef<void(Parse&)> run) {
    EdgeStore edges;
    const auto store = [&](const Edge& edge) { edges.add(edge); };
    Lines lines(stream, options);
    Parse parse{lines, options, store};
    run(parse);

    NamedGraph graph{{}, {}, std::move(parse.summary)};
    graph.observations = graph.summary.observations;
    const std::vector<int> row = rows_of_vertices(parse);
    graph.names = std::move(parse.names);
    for (std::size_t v = 0; v < row.size(); ++v) {
        if (row[v] >= 0) {
            graph.names[static_cast<std::size_t>(row[v])].swap(graph.names[v]);
        }
    }
    graph.names.resize(graph.names.size() - static_cast<std::size_t>(std::count(row.begin(), row.end(), -1)));
    assemble(
        graph.adjacency, static_cast<int>(graph.names.size()),
        edges.size() - (parse.first_edge_is_header ? 1 : 0),
        [&](const auto& visit) {
            edges.for_each([&](const Edge& edge) {
                if (const Edge kept = renumbered(edge, row); kept.from >= 0) {
                    visit(kept);
                }
            });
        },
        threads_for(edges.size(), options.threads));
    return graph;
}

} // namespace simpleherm::detail
