// Any bytes must give a ReadError, or a sound graph that can be written and read back.

#include <simpleherm/io/read_any.hpp>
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

/// Deals the bytes out to these members, cut at each "~". Mutations would never get past a zip's sums.
std::string tar_of(std::string_view content, std::initializer_list<const char*> members) {
    std::string packed(content.size() + 20'000, '\0');
    std::size_t used = 0;
    archive* writer = archive_write_new();
    archive_write_set_format_ustar(writer);
    archive_write_open_memory(writer, packed.data(), packed.size(), &used);
    for (const char* member : members) {
        const std::string_view part = content.substr(0, content.find('~'));
        content.remove_prefix(std::min(content.size(), part.size() + 1));
        archive_entry* entry = archive_entry_new();
        archive_entry_set_pathname(entry, member);
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_entry_set_size(entry, static_cast<la_int64_t>(part.size()));
        archive_write_header(writer, entry);
        archive_write_data(writer, part.data(), part.size());
        archive_entry_free(entry);
    }
    archive_write_free(writer);
    return packed;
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
         {Format::edge_list, Format::table, Format::matrix_market, Format::pajek, Format::comtrade,
          Format::adjacency_list, Format::sif, Format::n_triples, Format::gml, Format::graphml}) {
        options.format = to_string(format) == fuzzed_format() ? format : options.format;
    }
    options.square = options.format == Format::table && size % 2 == 1;
    options.spare_bytes = 100'000;
    const std::string content(data, data + size);
    const std::string_view format = fuzzed_format();
    std::istringstream stream(
        format == "npz" ? tar_of(content, {"format.npy", "shape.npy", "data.npy", "indices.npy", "indptr.npy",
                                           "row.npy", "col.npy"})
        : format == "xlsx" ? tar_of(content, {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/s.xml",
                                              "xl/sharedStrings.xml", "xl/styles.xml"})
                           : content);
    std::optional<NamedGraph> graph;
    try {
        graph = read_any_graph(stream, options);
    } catch (const ReadError& error) {
        expect(detail::is_utf8(error.what()));
        return 0;
    }
    check_graph(*graph);
    return 0;
}
