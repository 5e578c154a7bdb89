// The names for many machines that release 1.2 added. Later releases must compile and pass this as it
// stands: never edit it.

#include <simpleherm/petsc/distributed_graph.hpp>

int main(int argc, char** argv) {
    using namespace simpleherm;
    if (argc < 2 || SlepcInitialize(nullptr, nullptr, nullptr, nullptr) != 0) {
        return 1;
    }
    bool holds = true;
    {
        const DistributedGraph graph(PETSC_COMM_WORLD, {std::string(argv[1]) + "/edges.csv"}, {}, false);
        Options options;
        options.petsc_prefix = "chain_";
        const Result result = simple_herm(graph.matrix(), options);
        const std::vector<DistributedVertex> busiest = graph.highest({0}, graph.degrees(), 1);
        std::string labels;
        graph.write_labels(result, [&](std::string_view rows) { labels += rows; });
        on_first_rank(PETSC_COMM_WORLD, [&] {
            holds = graph.summary().weighted && busiest[0].row == 0 && busiest[0].name == graph.names()[0] &&
                    labels.find("vertex,cluster,position\n") == 0 && result.k_source == KSource::hierarchy;
        });
    }
    return SlepcFinalize() == 0 && holds ? 0 : 1;
}
