#pragma once

#include "arguments.hpp"
#include "flag_parser.hpp"

#include <simpleherm/version.hpp>

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace program {

/// Declares the flags, in groups, and binds each to its field.
class Flags : FlagParser {
public:
    Flags(CLI::App& app, Arguments& arguments) : FlagParser(app), arguments_(arguments) {
        app.set_version_flag("--version", std::string(simpleherm::version));
        app.get_formatter()->column_width(32);
        app.add_option("FILE", arguments.files,
                       "A graph in any of the formats below, or a workbook; may be packed; - for standard "
                       "input. Several make one graph")
            ->required()
            ->type_name("");
        CLI::Option* k =
            number("-k,--clusters", arguments.k, 1, "The count of clusters; chosen for you if left out");
        number("--min-k", arguments.min_k, 1, "The least k to try [1]")->excludes(k);
        number("--max-k", arguments.max_k, 1, "The greatest k to try [12]")->excludes(k);
        add_outputs();
        add_reading();
        add_method();
        add_sampling();
        app.get_option("--stream")
            ->needs(k)
            ->excludes("--net", "--feedback", "--known-degrees", "--period", "--period-per-file");
        app.get_option("--period-per-file")->excludes("--period", "--known-degrees");
        app.get_option("--period")->excludes("--known-degrees");
        app.footer(
            "Examples:\n"
            "  simpleherm edges.csv -k 4\n"
            "  simpleherm edges.csv.gz --labels clusters.csv --report report.html\n"
            "  simpleherm cases.csv -k 4 --source infected_by --target patient_id --components largest\n"
            "  simpleherm comtrade.csv -k 4 --commodity 27 --year 2008 --published --json\n"
            "  simpleherm matches.csv --scores home_score,away_score --period date --period-unit decade\n"
            "  simpleherm trade-*.csv -k 4 --period-per-file\n"
            "  simpleherm huge.txt -k 8 --stream\n\n"
            "Exit codes: 0 success, 1 failure, 2 bad usage, 3 bad input.");
    }

    /// Refuses flags that contradict each other, and notes what was typed out. Call it after parsing.
    void check() const {
        arguments_.options.seek_blocks =
            app_.count("--refinement") == 0 || arguments_.options.refinement != simpleherm::Refinement::none;
        for (const CLI::Option* option : ours_only_) {
            if (option->count() > 0 && arguments_.method != "simple-herm") {
                throw CLI::ValidationError(option->get_name(), "does not apply to " + arguments_.method);
            }
        }
        if (std::count(arguments_.files.begin(), arguments_.files.end(), "-") > 0 &&
            (arguments_.files.size() > 1 || arguments_.period_per_file)) {
            throw CLI::ValidationError("-",
                                       "cannot be one of several files; save standard input to a file first");
        }
        if (arguments_.min_k > arguments_.max_k) {
            throw CLI::ValidationError("--min-k", "is above --max-k");
        }
        if (arguments_.tables_on_standard_output() > (arguments_.json ? 0 : 1)) {
            throw CLI::ValidationError(arguments_.json ? "--json" : "One table",
                                       "needs standard output for itself");
        }
    }

private:
    void add_outputs() {
        group_ = "Output";
        text("--labels", "OUT.csv", arguments_.labels,
             "Write each vertex's cluster and position; - for standard output");
        text("--vertices", "OUT.csv", arguments_.vertices, "The same with its outflow, inflow and component");
        text("--feedback", "OUT.csv", arguments_.feedback, "Write the edges to cut so that no cycle is left");
        ours_only_.push_back(
            text("--ranking", "OUT.csv", arguments_.ranking,
                 "Write the vertices from the surest source to the surest sink, with errors"));
        text("--backward", "OUT.csv", arguments_.backward, "Write the edges that lead to an earlier cluster");
        text("--report", "OUT.html", arguments_.report, "Write a page of pictures");
        flag("--json", arguments_.json, "Print one JSON object, not the summary");
        number("--leaders", arguments_.leaders, 0,
               "The vertices to name in each cluster and in each list [5]");
    }

    void add_reading() {
        using simpleherm::Encoding;
        using simpleherm::Format;
        group_ = "Reading (detected unless set)";
        simpleherm::ReadOptions& read = arguments_.read;
        text("--source", "COLUMN", read.source, "Where edges start: a name, or a number from 1");
        text("--target", "COLUMN", read.target, "Where edges end");
        text("--weight", "COLUMN", read.weight, "What edges weigh: a column, or an attribute's name");
        const auto two_columns = [&](const char* name, auto& pair, const char* example, const char* help) {
            return word(
                name, "A,B",
                [name, example, &pair](const std::string& both) {
                    const std::size_t comma = both.find(',');
                    if (comma == std::string::npos) {
                        throw CLI::ValidationError(name, std::string("needs two columns, as in ") + example);
                    }
                    pair.emplace(both.substr(0, comma), both.substr(comma + 1));
                },
                help);
        };
        two_columns("--scores", read.scores, "home_score,away_score",
                    "The ends' scores: edges lead from the higher to the lower");
        two_columns("--wins", read.wins, "wins_a,wins_b", "How often each end won")->excludes("--scores");
        text("--outcome", "COLUMN", read.outcome, "Who won: a name, a header, H/D/A, W/L, 2-3, or 1/0.5/0")
            ->excludes("--scores", "--wins");
        flag("--period-per-file", arguments_.period_per_file, "Follow the chain from file to file");
        text("--period", "COLUMN", arguments_.period, "Follow the chain through each value of this column");
        using simpleherm::PeriodUnit;
        choice<PeriodUnit>("--period-unit", arguments_.period_unit,
                           {{"decade", PeriodUnit::decade},
                            {"year", PeriodUnit::year},
                            {"quarter", PeriodUnit::quarter},
                            {"month", PeriodUnit::month},
                            {"day", PeriodUnit::day}},
                           "How its dates are grouped")
            ->needs("--period");
        text("--relation", "NAME", read.relation, "Keep only the edges of this kind");
        text("--sheet", "NAME", read.sheet, "The sheet of a workbook: a name, or a number from 1");
        text("--member", "NAME", read.member, "The file to take from an archive");
        flag("--square", read.square, "Of a table, keep the names that are on both axes, less totals");
        flag("--unweighted", read.unweighted, "Give every edge weight 1")->excludes("--weight");
        choice<Format>("--format", read.format,
                       {{"edge-list", Format::edge_list},
                        {"table", Format::table},
                        {"matrix-market", Format::matrix_market},
                        {"pajek", Format::pajek},
                        {"comtrade", Format::comtrade},
                        {"adjacency-list", Format::adjacency_list},
                        {"sif", Format::sif},
                        {"n-triples", Format::n_triples},
                        {"gml", Format::gml},
                        {"graphml", Format::graphml},
                        {"gexf", Format::gexf},
                        {"npz", Format::npz}},
                       "The kind of file");
        choice<Encoding>("--encoding", read.encoding,
                         {{"utf8", Encoding::utf8},
                          {"utf16le", Encoding::utf16le},
                          {"utf16be", Encoding::utf16be},
                          {"windows1252", Encoding::windows1252}},
                         "Its encoding");
        character("--separator", read.separator, "One character, or tab or space");
        character("--decimal-mark", read.decimal_mark, "A point or a comma")
            ->check(CLI::IsMember({".", ","}).description(""));
        app_.add_flag_function(
                "--header,!--no-header", [&](std::int64_t count) { read.header = count > 0; },
                "Whether the first row names the columns")
            ->group(group_);
        number("--skip-lines", read.skip_lines, 0, "The lines above the header or the first edge");
        text("--comment-marks", "CHARS", read.comment_marks, "What starts a comment line [#%]");
        text("--commodity", "CODE", read.commodity, "The commodity to take from a Comtrade file");
        number("--year", read.year, 0, "The year to take from a Comtrade file");
        number("--spare-vertices", read.spare_vertices, std::int64_t{0},
               "The vertices that a file may declare beyond its size [1000000]");
        number("--spare-bytes", read.spare_bytes, std::int64_t{0},
               "What a file may unpack to beyond 200 times its size [134217728]");
        flag("--reverse", arguments_.reverse, "Turn every edge round");
        flag("--net", arguments_.net, "Cancel opposite edges against each other");
        ours_only_.push_back(
            flag("--stream", arguments_.stream, "Read the file several times and hold only a sample"));
    }

    void add_method() {
        using namespace simpleherm;
        group_ = "Method";
        Options& options = arguments_.options;
        choice<std::string>("--method", arguments_.method,
                            {{"simple-herm", "simple-herm"}, {"herm-rw", "herm-rw"}, {"dd-sym", "dd-sym"}},
                            "Ours, or one of the paper's baselines");
        // Flags are applied in this order, so the following ones can override --published.
        app_.add_flag_callback(
                "--published", [&] { options = Options::published(); }, "The paper exactly")
            ->group(group_);
        choice<Components>("--components", options.components,
                           {{"all", Components::all}, {"largest", Components::largest}},
                           "Which components to cluster");
        choice<Ordering>("--ordering", options.ordering,
                         {{"forward", Ordering::forward}, {"flow-ratio", Ordering::flow_ratio}},
                         "How clusters are lined up");
        ours_only_.insert(
            ours_only_.end(),
            {choice<Embedding>("--embedding", options.embedding,
                               {{"automatic", Embedding::automatic},
                                {"published", Embedding::published},
                                {"levels", Embedding::levels}},
                               "How vertices are placed"),
             choice<Weighting>("--weighting", options.weighting,
                               {{"as-given", Weighting::as_given},
                                {"logarithmic", Weighting::logarithmic},
                                {"uniform", Weighting::uniform}},
                               "What edges count for; flows are reported as given"),
             choice<Observations>(
                 "--observations", arguments_.observations,
                 {{"edges", Observations::edges}, {"counts", Observations::counts}},
                 "Whether an edge or each unit of its weight is one observation [counts for contests]"),
             choice<Refinement>("--refinement", options.refinement,
                                {{"none", Refinement::none},
                                 {"flow-ratio", Refinement::flow_ratio},
                                 {"block-model", Refinement::block_model}},
                                "What follows k-means"),
             number("--min-volume-share", options.min_volume_share, 0.0,
                    "The floor of the flow-ratio refinement [0.2 / k]", 1.0),
             number("--root-of-unity", options.solver.root_of_unity, 4, "The order of omega [ceil(2 pi k)]"),
             number("--error-draws", options.error_draws, 0,
                    "Solves for the standard errors; 0 for own edges alone [16, up to two million edges]"),
             flag("--second-eigenvalue", options.solver.second_eigenvalue, "Find lambda_2 too")});
        number("--tolerance", options.solver.tolerance, tiny, "The residual that solvers must reach [1e-6]");
        number("--max-products", options.solver.max_products, std::int64_t{1},
               "The most products for one solve [20000]");
        number("--restarts", options.kmeans.restarts, 0,
               "Seeded restarts of k-means [10, where they can help]");
        number("--seed", options.seed, std::uint64_t{0}, "The seed of all random choices [0]");
        number("--threads", options.threads, 0, "The most threads; 0 for all cores [0]");
        app_.add_flag_callback(
                "--no-copy", [&] { options.copy_edges = false; },
                "Make no copy of the edges: more time, and less memory if they are many")
            ->group(group_);
    }

    void add_sampling() {
        group_ = "Sampling (each of these turns it on)";
        const auto sampling = [&options = arguments_.options]() -> simpleherm::SparsifyOptions& {
            return options.sparsify ? *options.sparsify : options.sparsify.emplace();
        };
        const auto turn_on = [&](const char* name, const std::function<void()>& set, const char* help) {
            return app_.add_flag_callback(name, set, help)->group(group_);
        };
        ours_only_.insert(
            ours_only_.end(),
            {turn_on(
                 "--sparsify", [=] { sampling(); }, "Solve on a sample of the edges, where that saves time"),
             bounded<double>(
                 "--alpha", [=](double value) { sampling().alpha = value; }, tiny,
                 "The paper's alpha; more keeps more edges"),
             bounded<double>(
                 "--lambda2", [=](double value) { sampling().lambda2 = value; }, tiny,
                 "The second eigenvalue [estimated]"),
             bounded<std::int64_t>(
                 "--edge-budget", [=](std::int64_t value) { sampling().edge_budget = value; }, 1,
                 "Keep about this many edges"),
             turn_on(
                 "--no-mend", [=] { sampling().mend = false; }, "Skip the pass that corrects positions"),
             turn_on(
                 "--known-degrees",
                 [=, &known = arguments_.known_degrees] {
                     sampling();
                     known = true;
                 },
                 "Take the sublinear path; flows are then estimates")});
    }

    Arguments& arguments_;

    std::vector<CLI::Option*> ours_only_;
};

} // namespace program
