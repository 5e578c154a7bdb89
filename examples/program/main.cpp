// The simpleherm program: from a file of edges to a chain of clusters.

#include "exit_code.hpp"
#include "json.hpp"
#include "output_file.hpp"
#include "report.hpp"

#include <simpleherm/io/write.hpp>

namespace program {
namespace {

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    return !a.empty() && !b.empty() && !fs::is_other(a, ignored) &&
           (fs::equivalent(a, b, ignored) ||
            fs::weakly_canonical(fs::absolute(a), ignored) == fs::weakly_canonical(fs::absolute(b), ignored));
}

void check_paths(const Arguments& arguments) {
    const std::string input = arguments.file == "-" ? "/dev/stdin" : arguments.file;
    for (const std::string& output : {arguments.labels, arguments.report}) {
        if (is_same_file(output, input)) {
            throw CLI::ValidationError(output, "is the input; choose another name for the output");
        }
    }
    if (is_same_file(arguments.labels, arguments.report) || arguments.report == "-") {
        throw CLI::ValidationError("--report", "needs a file of its own");
    }
}

void run(const Arguments& arguments) {
    // The outputs are opened first, so that a bad path costs no wait.
    check_paths(arguments);
    std::optional<OutputFile> labels;
    std::optional<OutputFile> report;
    if (!arguments.labels.empty() && arguments.labels != "-") {
        labels.emplace(arguments.labels);
    }
    if (!arguments.report.empty()) {
        report.emplace(arguments.report);
    }

    const Analysis analysis = analyse(arguments);
    const auto write_labels = [&, &result = analysis.result](std::ostream& out) {
        simpleherm::write_labels(out, analysis.names, result.labels, result.position, result.confidence);
    };
    if (labels) {
        labels->write(write_labels);
    }
    if (report) {
        report->write([&](std::ostream& out) { write_report(out, analysis); });
        report->commit();
    }
    if (labels) {
        labels->commit();
    }

    if (arguments.labels == "-") {
        write_labels(std::cout);
        print_warnings(std::cerr, analysis);
    } else {
        arguments.json ? print_json(std::cout, analysis) : print_summary(std::cout, analysis);
    }
}

} // namespace
} // namespace program

int main(int argc, char** argv) {
    CLI::App app("Splits a directed graph into an ordered chain of clusters.", "simpleherm");
    program::Arguments arguments;
    const program::Flags flags(app, arguments);
    return program::exit_code_of(app, [&] {
        app.parse(argc, argv);
        flags.check();
        program::run(arguments);
    });
}
