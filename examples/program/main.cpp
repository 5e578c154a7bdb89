// The simpleherm program: from a file of edges to a chain of clusters.

#include "analyse.hpp"
#include "exit_code.hpp"
#include "json.hpp"
#include "output_file.hpp"
#include "paths.hpp"
#include "report/page.hpp"

#include <simpleherm/io/write.hpp>

namespace program {
namespace {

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
        arguments.period ? write_period_labels(out, analysis)
                         : simpleherm::write_labels(out, analysis.names, result.labels, result.position,
                                                    result.confidence);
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
    } else if (arguments.json) {
        print_json(std::cout, analysis);
    } else {
        print_summary(std::cout, analysis);
        if (arguments.period) {
            print_periods(std::cout, analysis);
        }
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
