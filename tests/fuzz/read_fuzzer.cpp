// Any bytes must give a ReadError, or a sound graph that can be written and read back.

#include <simpleherm/io/read.hpp>
#include <simpleherm/io/write.hpp>

#include <cstdlib>
#include <set>
#include <sstream>

const char* fuzzed_format();

namespace {

using namespace simpleherm;

void expect(bool holds) {
    if (!holds) {
        std::abort();
    }
}

void check_graph(const NamedGraph& graph) {
    expect(static_cast<std::size_t>(graph.adjacency.rows()) == graph.names.size());
    expect(std::all_of(graph.names.begin(), graph.names.end(),
                       [](const auto& name) { return !name.empty() && detail::is_utf8(name); }));
    expect((graph.adjacency.coeffs() > 0).all());

    const bool is_plain = std::none_of(graph.names.begin(), graph.names.end(), [](const std::string& name) {
        return std::count(name.begin(), name.end(), '\n') > 40;
    });
    if (is_plain && graph.adjacency.coeffs().allFinite() &&
        std::set(graph.names.begin(), graph.names.end()).size() == graph.names.size()) {
        std::stringstream file;
        write_edge_list(file, graph.adjacency, graph.names);
        const NamedGraph again = read_graph(file);
        expect(again.adjacency.nonZeros() == graph.adjacency.nonZeros());
        expect(std::set(again.names.begin(), again.names.end()) ==
               std::set(graph.names.begin(), graph.names.end()));
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    ReadOptions options;
    options.spare_vertices = 100;
    for (const Format format :
         {Format::edge_list, Format::table, Format::matrix_market, Format::pajek, Format::comtrade}) {
        options.format = to_string(format) == fuzzed_format() ? format : options.format;
    }
    std::istringstream stream(std::string(data, data + size));
    std::optional<NamedGraph> graph;
    try {
        graph = read_graph(stream, options);
    } catch (const ReadError& error) {
        expect(detail::is_utf8(error.what()));
        return 0;
    }
    check_graph(*graph);
    return 0;
}
