// The simpleherm-mpi program: simpleherm on many ranks, for edge lists that no one machine can hold.

#include "program/exit_code.hpp"
#include "program/flags.hpp"
#include "program/json.hpp"
#include "program/output_file.hpp"
#include "program/paths.hpp"
#include "program/summary.hpp"

#include <simpleherm/io/write.hpp>
#include <simpleherm/petsc/distributed_graph.hpp>
#include <simpleherm/petsc/simple_herm.hpp>

namespace program {
namespace {

void refuse_unsupported(const CLI::App& app) {
    for (const char* flag : {"--report",
                             "--ranking",
                             "--backward",
                             "--vertices",
                             "--feedback",
                             "--error-draws",
                             "--period",
                             "--period-per-file",
                             "--net",
                             "--stream",
                             "--method",
                             "--refinement",
                             "--min-volume-share",
                             "--second-eigenvalue",
                             "--sparsify",
                             "--alpha",
                             "--lambda2",
                             "--edge-budget",
                             "--no-mend",
                             "--known-degrees"}) {
        if (app.count(flag) > 0) {
            throw CLI::ValidationError(flag, "is not supported on several ranks");
        }
    }
}

int own_rank() {
    int rank = 0;
    MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
    return rank;
}

/// The sum over all ranks.
template <class Number> Number total(Number own) {
    auto sum = static_cast<double>(own);
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, PETSC_COMM_WORLD);
    return static_cast<Number>(sum);
}

/// A vertex's value on every rank. Its row is -1 on all but its owner.
template <class Values> typename Values::Scalar from_owner(const Values& values, int row) {
    return total(row >= 0 ? values[row] : 0);
}

/// Each cluster's size over all ranks, and its vertices of the highest degree.
std::vector<drawing::Roster> joined_rosters(const simpleherm::DistributedGraph& graph,
                                            const Eigen::VectorXd& degrees, const simpleherm::Result& result,
                                            int leaders) {
    std::vector<drawing::Roster> rosters;
    for (const std::vector<int>& members : drawing::members_of(result)) {
        drawing::Roster& roster = rosters.emplace_back();
        roster.size = total(static_cast<std::int64_t>(members.size()));
        for (auto& leader : graph.highest(members, degrees, leaders)) {
            roster.leaders.push_back(std::move(leader.name));
        }
    }
    return rosters;
}

/// The surest sources and sinks of all ranks. The owner of each shares its figures.
Ends joined_ends(const simpleherm::DistributedGraph& graph, const simpleherm::Result& result, int count) {
    Ends ends;
    const Eigen::VectorXd margins = simpleherm::position_margins(result);
    for (const double side : {-1.0, 1.0}) {
        const Eigen::VectorXd reach = side * simpleherm::cautious_positions(result);
        for (const auto& [name, row] : graph.highest(drawing::positive_rows(reach), reach, count)) {
            const auto shared = [row = row](const auto& values) { return from_owner(values, row); };
            std::vector<Ranked>& named = side < 0 ? ends.sources : ends.sinks;
            const auto ranks = interval_at(result, margins, shared(result.position), shared(margins),
                                           side < 0, static_cast<int>(named.size()), total<Eigen::Index>);
            named.push_back({name, shared(result.labels), shared(result.position),
                             shared(result.standard_error), shared(result.edge_count), ranks});
        }
    }
    return ends;
}

NetFlow joined_net_flow(const simpleherm::DistributedGraph& graph, const simpleherm::Result& result,
                        int count) {
    NetFlow largest;
    for (const RoleWords& each : roles) {
        const Eigen::VectorXd amounts = amounts_as(each.role, result);
        for (const auto& [name, row] : graph.highest(drawing::positive_rows(amounts), amounts, count)) {
            largest[each.role].push_back({name, from_owner(result.labels, row),
                                          from_owner(result.outflow, row), from_owner(result.inflow, row)});
        }
    }
    return largest;
}

void run_on_ranks(Arguments arguments) {
    check_paths(arguments);
    // The first rank writes all rows, so the file appears whole or not at all. A bad path should cost no
    // wait.
    std::optional<OutputFile> labels;
    simpleherm::on_first_rank(PETSC_COMM_WORLD, [&] {
        if (!arguments.labels.empty()) {
            labels.emplace(arguments.labels == "-" ? "/dev/stdout" : arguments.labels);
        }
    });
    const simpleherm::DistributedGraph graph(PETSC_COMM_WORLD, arguments.files, arguments.read,
                                             arguments.reverse);
    simpleherm::Options& options = arguments.options;
    options.min_k = arguments.min_k;
    options.max_k = arguments.max_k;
    arguments.settle_observations(graph.summary().observations);

    Analysis analysis;
    analysis.file = arguments.input_name();
    analysis.method = arguments.method;
    analysis.k_range = {arguments.min_k, arguments.max_k};
    analysis.input = graph.summary();
    if (arguments.reverse) {
        analysis.input.notes.emplace_back("then reversed");
    }
    const simpleherm::Result& result = analysis.result =
        arguments.k ? simpleherm::simple_herm(graph.matrix(), *arguments.k, options)
                    : simpleherm::simple_herm(graph.matrix(), options);
    MatInfo info{};
    if (MatGetInfo(graph.matrix(), MAT_GLOBAL_SUM, &info) != 0) {
        throw std::runtime_error("PETSc could not count the edges");
    }
    const Eigen::VectorXd degrees = result.outflow + result.inflow;
    analysis.vertices = total(result.labels.size());
    analysis.unlabelled = total((result.labels.array() < 0).count());
    analysis.self_loops = result.self_loops;
    analysis.edges = static_cast<std::int64_t>(info.nz_used) - result.self_loops;
    analysis.total_weight = total(degrees.sum()) / 2;
    analysis.rosters = joined_rosters(graph, degrees, result, arguments.leaders);
    analysis.ends = options.standard_errors ? joined_ends(graph, result, arguments.leaders) : Ends{};
    analysis.net_flow = joined_net_flow(graph, result, arguments.leaders);
    collect_warnings(analysis);

    if (!arguments.labels.empty()) {
        graph.write_labels(
            result, [&](std::string_view rows) { labels->write([&](std::ostream& out) { out << rows; }); });
        simpleherm::on_first_rank(PETSC_COMM_WORLD, [&] { labels->commit(); });
    }
    if (arguments.labels == "-") {
        print_warnings(std::cerr, analysis);
    } else if (arguments.json) {
        print_json(std::cout, analysis);
    } else {
        print_summary(std::cout, analysis);
    }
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

    std::ostringstream unheard; // Every rank has the same to say.
    std::streambuf* const out =
        std::cout.rdbuf(program::own_rank() == 0 ? std::cout.rdbuf() : unheard.rdbuf());
    std::streambuf* const errors =
        std::cerr.rdbuf(program::own_rank() == 0 ? std::cerr.rdbuf() : unheard.rdbuf());

    CLI::App app("Splits a directed graph into an ordered chain of clusters, on many ranks. Options for "
                 "PETSc and SLEPc follow a lone --.",
                 "simpleherm-mpi");
    program::Arguments arguments;
    const program::Flags flags(app, arguments);
    app.footer(
        "Example:\n  mpirun -n 64 simpleherm-mpi part-*.csv.gz -k 8 --labels labels.csv -- -eps_monitor");
    const int code = program::exit_code_of(app, [&] {
        app.parse(own, argv);
        program::refuse_unsupported(app);
        flags.check();
        try {
            program::run_on_ranks(arguments);
        } catch (const std::bad_alloc&) { // Only this rank knows, and the others would wait for ever.
            std::fputs("simpleherm-mpi: out of memory\n", stderr);
            MPI_Abort(PETSC_COMM_WORLD, program::failure);
        }
    });
    std::cout.rdbuf(out);
    std::cerr.rdbuf(errors);
    return SlepcFinalize() != 0 && code == 0 ? program::failure : code;
}
