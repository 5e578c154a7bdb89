// The simpleherm program: from a file of edges to a chain of clusters.

#include "analyse.hpp"
#include "exit_code.hpp"
#include "flags.hpp"
#include "json.hpp"
#include "output_file.hpp"
#include "paths.hpp"
#include "report/page.hpp"
#include "summary.hpp"
#include "tables.hpp"

namespace program {
namespace {

void run(const Arguments& arguments) {
    // The outputs are opened first, so that a bad path costs no wait.
    check_paths(arguments);
    struct Output {
        const std::string& path;
        void (*write)(std::ostream&, const Analysis&);
        std::optional<OutputFile> file = {};
    };
    Output outputs[] = {{arguments.labels, write_labels},           {arguments.ranking, write_ranking},
                        {arguments.backward, write_backward_edges}, {arguments.vertices, write_vertices},
                        {arguments.feedback, write_feedback_edges}, {arguments.report, write_report}};
    for (Output& output : outputs) {
        if (!output.path.empty() && output.path != "-") {
            output.file.emplace(output.path);
        }
    }
    const Analysis analysis = analyse(arguments);
    for (Output& output : outputs) {
        if (output.file) {
            output.file->write([&](std::ostream& out) { output.write(out, analysis); });
        }
    }
    for (Output& output : outputs) { // None appears until all are written.
        if (output.file) {
            output.file->commit();
        } else if (output.path == "-") {
            output.write(std::cout, analysis);
        }
    }
    if (arguments.tables_on_standard_output() > 0) {
        print_warnings(std::cerr, analysis);
    } else if (arguments.json) {
        print_json(std::cout, analysis);
    } else {
        print_summary(std::cout, analysis);
        if (arguments.has_periods()) {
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
