// The simpleherm-mpi program: simpleherm on many ranks, for edge lists that no one machine can hold.

#include "program/exit_code.hpp"
#include "program/json.hpp"
#include "program/output_file.hpp"
#include "program/paths.hpp"
#include "program/summary.hpp"
#include "spread_graph.hpp"

#include <simpleherm/io/write.hpp>
#include <simpleherm/petsc/simple_herm.hpp>

namespace program {
namespace {

void refuse_unsupported(const CLI::App& app) {
    for (const char* flag : {"--report", "--period", "--net", "--stream", "--method", "--refinement",
                             "--min-volume-share", "--second-eigenvalue", "--sparsify", "--alpha",
                             "--lambda2", "--edge-budget", "--no-mend", "--known-degrees"}) {
        if (app.count(flag) > 0) {
            throw CLI::ValidationError(flag, "is not supported on several ranks");
        }
    }
}

/// The degrees of this rank's vertices, less self-loops.
Eigen::VectorXd own_degrees(Mat matrix, Eigen::Index size) {
    using simpleherm::detail::OwnedVec;
    OwnedVec ones;
    OwnedVec sums;
    checked_call(MatCreateVecs(matrix, ones.place(), sums.place()));
    checked_call(VecSet(ones, 1));
    checked_call(MatGetDiagonal(matrix, sums));
    checked_call(VecScale(sums, -2));
    checked_call(MatMultAdd(matrix, ones, sums, sums));
    checked_call(MatMultTransposeAdd(matrix, ones, sums, sums));
    Eigen::VectorXd degrees(size);
    using simpleherm::detail::ShellMatrix;
    ShellMatrix::with_numbers(sums, [&](double* numbers) {
        for (Eigen::Index v = 0; v < size; ++v) {
            degrees[v] = numbers[v * ShellMatrix::doubles_per_scalar];
        }
    });
    return degrees;
}

/// Each cluster's size over all ranks, and the leaders among each rank's own leaders.
std::vector<drawing::Roster> joined_rosters(const Ranks& ranks, const SpreadGraph& graph,
                                            const simpleherm::Result& result, int leaders) {
    const Eigen::VectorXd degrees = own_degrees(graph.matrix(), result.labels.size());
    std::vector<drawing::Roster> rosters;
    for (std::vector<int>& members : drawing::members_of(result)) {
        drawing::Roster& roster = rosters.emplace_back();
        roster.size = static_cast<std::int64_t>(ranks.team().sum(static_cast<double>(members.size())));
        drawing::keep_leaders(members, degrees, leaders);
        std::vector<std::string> names;
        std::vector<double> weights;
        for (const int v : members) {
            names.push_back(graph.names().data()[v]);
            weights.push_back(degrees[v]);
        }
        names = texts_of_all(ranks, names);
        weights = ranks.gather(weights);
        members.resize(names.size());
        std::iota(members.begin(), members.end(), 0);
        drawing::keep_leaders(members,
                              Eigen::VectorXd::Map(weights.data(), static_cast<Eigen::Index>(weights.size())),
                              leaders);
        for (const int i : members) {
            roster.leaders.push_back(names.data()[i]);
        }
    }
    return rosters;
}

/// The first rank writes each rank's rows in turn, so the file appears whole or not at all.
void write_all_labels(const Ranks& ranks, const std::string& path, const SpreadGraph& graph,
                      const simpleherm::Result& result) {
    constexpr std::size_t bytes_at_once = std::size_t{16} << 20U;
    std::ostringstream own;
    simpleherm::write_labels(own, graph.names(), result.labels, result.position);
    std::string text = own.str();
    text.erase(0, text.find('\n') + 1);
    std::optional<OutputFile> file;
    const auto append = [&](std::string_view bytes) {
        ranks.together([&] {
            if (ranks.rank() == 0) {
                (file ? *file : file.emplace(path == "-" ? "/dev/stdout" : path))
                    .write([&](std::ostream& out) { out << bytes; });
            }
        });
    };
    append("vertex,cluster,position\n");
    for (int turn = 0; turn < ranks.count(); ++turn) {
        for (std::size_t at = 0; ranks.any(turn == ranks.rank() && at < text.size()); at += bytes_at_once) {
            std::vector<std::vector<char>> outgoing(static_cast<std::size_t>(ranks.count()));
            if (turn == ranks.rank()) {
                outgoing[0].assign(&text[at], &text[std::min(text.size(), at + bytes_at_once)]);
            }
            const std::vector<char> bytes = ranks.exchange(std::move(outgoing));
            append({bytes.data(), bytes.size()});
        }
    }
    ranks.together([&] { file ? file->commit() : void(); });
}

void run_on_ranks(const Ranks& ranks, Arguments arguments, std::vector<std::string> files) {
    files.insert(files.begin(), arguments.file);
    for (const std::string& file : files) {
        arguments.file = file;
        check_paths(arguments);
    }
    ranks.together([&] { // A bad path should cost no wait.
        if (ranks.rank() == 0 && !arguments.labels.empty() && arguments.labels != "-") {
            const OutputFile trial(arguments.labels);
        }
    });
    const SpreadGraph graph(ranks, files, arguments);
    simpleherm::Options& options = arguments.options;
    options.min_k = arguments.min_k;
    options.max_k = arguments.max_k;

    Analysis analysis;
    analysis.file = files[0] + (files.size() > 1 ? " and " + std::to_string(files.size() - 1) + " more" : "");
    analysis.method = arguments.method;
    analysis.k_range = {arguments.min_k, arguments.max_k};
    analysis.input = graph.summary();
    analysis.input.notes.insert(analysis.input.notes.end(), arguments.reverse ? 1 : 0, "then reversed");
    const simpleherm::Result& result = analysis.result =
        arguments.k ? simpleherm::simple_herm(graph.matrix(), *arguments.k, options)
                    : simpleherm::simple_herm(graph.matrix(), options);
    const auto total = [&](auto count) {
        return static_cast<std::int64_t>(ranks.team().sum(static_cast<double>(count)));
    };
    MatInfo info;
    checked_call(MatGetInfo(graph.matrix(), MAT_GLOBAL_SUM, &info));
    analysis.vertices = total(result.labels.size());
    analysis.unlabelled = total((result.labels.array() < 0).count());
    analysis.self_loops = result.self_loops;
    analysis.edges = static_cast<std::int64_t>(info.nz_used) - result.self_loops;
    analysis.total_weight = ranks.team().sum(own_degrees(graph.matrix(), result.labels.size()).sum()) / 2;
    analysis.rosters = joined_rosters(ranks, graph, result, arguments.leaders);
    collect_warnings(analysis);

    if (!arguments.labels.empty()) {
        write_all_labels(ranks, arguments.labels, graph, result);
    }
    arguments.labels == "-" ? print_warnings(std::cerr, analysis)
    : arguments.json        ? print_json(std::cout, analysis)
                            : print_summary(std::cout, analysis);
}

} // namespace
} // namespace program

int main(int argc, char** argv) {
    // What follows "--" is for PETSc and SLEPc.
    const auto own = static_cast<int>(std::find(argv, argv + argc, std::string_view("--")) - argv);
    std::vector<char*> theirs{argv[0]};
    theirs.insert(theirs.end(), argv + std::min(own + 1, argc), argv + argc + 1);
    auto count = static_cast<int>(theirs.size()) - 1;
    char** first = theirs.data();
    if (SlepcInitialize(&count, &first, nullptr, nullptr) != 0) {
        return program::failure;
    }
    const program::Ranks ranks(PETSC_COMM_WORLD);
    std::ostringstream unheard; // Every rank has the same to say.
    std::streambuf* const out = std::cout.rdbuf(ranks.rank() == 0 ? std::cout.rdbuf() : unheard.rdbuf());
    std::streambuf* const errors = std::cerr.rdbuf(ranks.rank() == 0 ? std::cerr.rdbuf() : unheard.rdbuf());

    CLI::App app("Splits a directed graph into an ordered chain of clusters, on many ranks. Options for "
                 "PETSc and SLEPc follow a lone --.",
                 "simpleherm-mpi");
    program::Arguments arguments;
    const program::Flags flags(app, arguments);
    std::vector<std::string> shards;
    app.add_option("SHARDS", shards, "More files of the same graph")->type_name("");
    app.footer(
        "Example:\n  mpirun -n 64 simpleherm-mpi part-*.csv.gz -k 8 --labels labels.csv -- -eps_monitor");
    const int code = program::exit_code_of(app, [&] {
        app.parse(own, argv);
        program::refuse_unsupported(app);
        flags.check();
        try {
            program::run_on_ranks(ranks, arguments, shards);
        } catch (const std::bad_alloc&) { // Only this rank knows, and the others would wait for ever.
            std::fputs("simpleherm-mpi: out of memory\n", stderr);
            MPI_Abort(ranks.comm(), program::failure);
        }
    });
    std::cout.rdbuf(out);
    std::cerr.rdbuf(errors);
    return SlepcFinalize() != 0 && code == 0 ? program::failure : code;
}
