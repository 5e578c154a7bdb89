// Times one job from matrix to labels, and prints JSON. It takes the flags of the simpleherm program.
//
// FILE is a .csr file from workloads.py, or "planted:VERTICES,K,EDGES,ETA". With --feedback it times
// forward_order too.

#include "program/exit_code.hpp"
#include "program/flags.hpp"
#include "rows_file.hpp"

#include <simpleherm/io/read.hpp>
#include <simpleherm/io/write.hpp>
#include <simpleherm/simple_herm.hpp>

#include <nlohmann/json.hpp>

namespace {
double seconds_in_parallel = 0;
} // namespace

#ifdef SIMPLEHERM_TIME_PARALLEL_LOOPS
// The linker sends each of GCC's parallel regions through here.
extern "C" void __real_GOMP_parallel(void (*)(void*), void*, unsigned, unsigned);
extern "C" void __wrap_GOMP_parallel(void (*body)(void*), void* data, unsigned threads, unsigned flags) {
    seconds_in_parallel += benchmarks::seconds_of([&] { __real_GOMP_parallel(body, data, threads, flags); });
}
#endif

namespace {

using namespace simpleherm;
using namespace benchmarks;

/// A line of the kernel's account of this process, in bytes.
double memory(const std::string& key) {
    std::ifstream status("/proc/self/status");
    double kilobytes = 0;
    for (std::string word; status >> word && word != key;) {
    }
    status >> kilobytes;
    return 1024 * kilobytes;
}

PlantedGraph load(const std::string& file) {
    BlockModel model{0, 0, 0, {}, 0, true, true};
    double edges = 0;
    if (std::sscanf(file.c_str(), "planted:%d,%d,%lf,%lf", &model.vertices, &model.k, &edges, &model.eta) ==
        4) {
        model.p = edges / (std::pow(1.0 * model.vertices / model.k, 2) * (1.5 * model.k - 1));
        return directed_block_model(model);
    }
    return load_rows(file);
}

/// The floor under one product: every index and weight read once, in order, on all cores.
double seconds_to_read(const Adjacency& matrix) {
    const int* index = matrix.innerIndexPtr();
    const double* weight = matrix.valuePtr();
    const auto size = matrix.nonZeros();
    double best = HUGE_VAL;
    for (int round = 0; round < 5; ++round) {
        std::uint64_t total = 0;
        best = std::min(best, seconds_of([&] {
#pragma omp parallel for reduction(+ : total) if (size > 1'000'000)
                            for (Eigen::Index at = 0; at < size; ++at) {
                                std::uint64_t bits = 0;
                                std::memcpy(&bits, weight + at, sizeof bits);
                                total += bits ^ static_cast<unsigned>(index[at]);
                            }
                        }));
        const volatile std::uint64_t used = total;
        static_cast<void>(used);
    }
    return best;
}

nlohmann::json time_clustering(const PlantedGraph& graph, program::Arguments arguments, int repeats) {
    const Adjacency& matrix = graph.adjacency;
    arguments.options.standard_errors = arguments.options.error_draws.has_value();
    if (arguments.known_degrees) {
        const Eigen::VectorXd ones = Eigen::VectorXd::Ones(matrix.rows());
        arguments.options.sparsify->known_degrees = {matrix * ones, matrix.transpose() * ones,
                                                     matrix.coeffs().maxCoeff()};
    }
    std::ofstream("/proc/self/clear_refs") << "5"; // Forget the peak of loading.
    const double before = memory("VmRSS:");
    nlohmann::json figures{{"seconds", HUGE_VAL}, {"vertices", matrix.rows()}, {"edges", matrix.nonZeros()}};
    Result result;
    for (int run = 0; run < repeats; ++run) {
        seconds_in_parallel = 0;
        const double seconds = seconds_of([&] {
            result = arguments.k ? simple_herm(matrix, *arguments.k, arguments.options)
                                 : simple_herm(matrix, arguments.options);
        });
        if (seconds < figures["seconds"].get<double>()) {
            figures["seconds"] = seconds;
            figures["serial_share"] = 1 - seconds_in_parallel / seconds;
        }
        figures["mean_seconds"] = figures.value("mean_seconds", 0.0) + seconds / repeats;
        figures.emplace("extra_bytes", memory("VmHWM:") - before);
    }
    figures["read_seconds"] = seconds_to_read(matrix);
    figures["products"] = result.products;
    figures["edges_kept"] = result.edges_kept;
    figures["embedding"] = to_string(result.embedding_used);
    figures["flow_ratio"] = result.flow_ratio;
    const Eigen::Index planted = (graph.labels.array() >= 0).count();
    figures["ari"] = adjusted_rand_index(result.labels.head(planted), graph.labels.head(planted));
    if (!arguments.labels.empty()) {
        std::ofstream file(arguments.labels);
        write_labels(file, {}, result.labels);
    }
    return figures;
}

nlohmann::json time_eigenpairs(const Adjacency& graph, int count, const Options& options, int repeats) {
    const auto laplacian = hermitian_laplacian(graph, Charge(0.25));
    Eigenpairs<double> found;
    double best = HUGE_VAL;
    for (int run = 0; run < repeats; ++run) {
        best = std::min(
            best, seconds_of([&] { found = bottom_eigenpairs(laplacian, count, options.solver, options); }));
    }
    return {{"seconds", best}, {"eigenvalues", std::vector(found.values.begin(), found.values.end())}};
}

nlohmann::json time_feedback(const Adjacency& graph, int k, int repeats) {
    Result result;
    double usual = HUGE_VAL;
    double best = HUGE_VAL;
    for (int run = 0; run < repeats; ++run) {
        usual = std::min(usual, seconds_of([&] { result = simple_herm(graph, k); }));
        best = std::min(best, seconds_of([&] { forward_order(graph, result.position); }));
    }
    return {{"seconds", best}, {"default_seconds", usual}};
}

} // namespace

int main(int argc, char** argv) {
    CLI::App app("Times one job.", "measure");
    program::Arguments arguments;
    const program::Flags flags(app, arguments);
    int repeats = 1;
    int eigenpairs = 0;
    std::string save;
    app.add_option("--eigenpairs", eigenpairs, "Only find this many eigenpairs, at the charge 1/4");
    app.add_option("--repeats", repeats, "Report the best of this many runs");
    app.add_option("--save", save, "Only write the graph here, and its true labels to --labels");
    return program::exit_code_of(app, [&] {
        app.parse(argc, argv);
        flags.check();
        nlohmann::json figures;
        if (!save.empty()) {
            const PlantedGraph graph = load(arguments.files[0]);
            std::ofstream edges(save);
            std::ofstream labels(arguments.labels);
            write_edge_list(edges, graph.adjacency);
            write_labels(labels, {}, graph.labels);
        } else if (!arguments.feedback.empty()) {
            figures = time_feedback(load(arguments.files[0]).adjacency, arguments.k.value(), repeats);
        } else if (eigenpairs > 0) {
            figures =
                time_eigenpairs(load(arguments.files[0]).adjacency, eigenpairs, arguments.options, repeats);
        } else {
            figures = time_clustering(load(arguments.files[0]), arguments, repeats);
        }
        std::cout << figures << '\n';
    });
}
