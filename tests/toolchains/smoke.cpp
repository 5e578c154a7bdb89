// What each toolchain builds and runs: it reads the bundled graph, clusters it by each route, and
// meets a NaN. check.sh compares what it prints.

#ifdef _WIN32
#include <windows.h> // First, as users have it, with its macros far, min and max.
#endif

#include <simpleherm/io/edge_file.hpp>
#include <simpleherm/io/write.hpp>
#include <simpleherm/streaming.hpp>

#include <clocale>
#include <iostream>
#include <sstream>

namespace {

void print_sizes(const simpleherm::Result& result) {
    for (int c = 0; c < result.flow.rows(); ++c) {
        std::cout << (result.labels.array() == c).count() << ' ';
    }
    std::cout << "of " << result.edges << " edges\n";
}

void print_refusal(const std::function<void()>& call) {
    try {
        call();
        std::cout << "accepted\n";
    } catch (const simpleherm::InvalidInput& error) {
        std::cout << error.what() << '\n';
    }
}

} // namespace

int main() {
    using namespace simpleherm;
    std::setlocale(LC_ALL, "");
    const char* path = "examples/data/r-packages.csv";
    NamedGraph graph = read_graph(path);
    print_sizes(simple_herm(graph.adjacency, 4));
    print_sizes(simple_herm(EdgeFile(path).source(), 4));

    // Large enough for threads, and for a product of two sizes to pass 32 bits.
    const PlantedGraph planted = directed_block_model({120'000, 3, 4e-4, {}, 1, true, true});
    std::cout << (adjusted_rand_index(simple_herm(planted.adjacency, 3).labels, planted.labels) > 0.99)
              << '\n';

    std::istringstream decimals("4294967297 1 0.25\n1 c 1.5e3\n");
    const NamedGraph small_graph = read_graph(decimals);
    write_edge_list(std::cout, small_graph.adjacency, small_graph.names);
    std::istringstream faulty("a b 1\nb c nan\n");
    print_refusal([&] { read_graph(faulty); });
    const std::uint64_t nan_bits = 0x7ff8'0000'0000'0000;
    std::memcpy(graph.adjacency.valuePtr() + 5, &nan_bits, sizeof nan_bits);
    print_refusal([&] { simple_herm(graph.adjacency, 4); });
    const EdgeSource source = [&](const EdgeSink& sink) { sink({0, 1, graph.adjacency.valuePtr()[5]}); };
    print_refusal([&] { simple_herm(source, 2); });
}
