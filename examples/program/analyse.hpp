#pragma once

#include "analysis.hpp"
#include "arguments.hpp"
#include "progress_line.hpp"
#include "wording.hpp"

#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>
#include <simpleherm/io/edge_file.hpp>
#include <simpleherm/io/read_any.hpp>
#include <simpleherm/streaming.hpp>

#include <CLI/CLI.hpp>

// From the arguments to an Analysis: read the input, cluster it in memory or as a stream, and follow its
// periods. Nothing here writes; every output is made from the Analysis afterwards.

namespace program {

/// Counts the edges as they pass.
class Tally {
public:
    explicit Tally(Analysis& analysis) : analysis_(analysis) {}

    void add(const simpleherm::Edge& edge) {
        if (const auto last = static_cast<std::size_t>(std::max(edge.from, edge.to));
            last >= degrees_.size()) {
            degrees_.resize(last + 1);
        }
        if (edge.weight > 0 && edge.from == edge.to) {
            ++analysis_.self_loops;
        } else if (edge.weight > 0) {
            ++analysis_.edges;
            analysis_.total_weight += edge.weight;
            degrees_.data()[edge.from] += edge.weight;
            degrees_.data()[edge.to] += edge.weight;
        }
    }

    void finish() {
        degrees_.resize(analysis_.names.size());
        analysis_.degrees = Eigen::VectorXd::Map(degrees_.data(), static_cast<Eigen::Index>(degrees_.size()));
    }

private:
    Analysis& analysis_;
    std::vector<double> degrees_;
};

/// Whether the errors count more than each vertex's own edges, which a sample's cannot.
inline bool has_whole_errors(const simpleherm::Result& result, const simpleherm::Options& options) {
    return options.error_draws != 0 && result.edges_kept == result.edges;
}

inline void cluster_matrix(const simpleherm::Adjacency& adjacency, Arguments& arguments, Analysis& analysis) {
    simpleherm::Options options = arguments.options;
    options.min_k = arguments.min_k;
    options.max_k = arguments.max_k;
    if (!options.error_draws) {
        options.error_draws = simpleherm::error_draws_for(adjacency.nonZeros());
    }
    if (arguments.method == "simple-herm") {
        analysis.result = arguments.k ? simpleherm::simple_herm(adjacency, *arguments.k, options)
                                      : simpleherm::simple_herm(adjacency, options);
        analysis.has_whole_errors = has_whole_errors(analysis.result, options);
        return;
    }
    if (!arguments.k) {
        const simpleherm::Result described = simpleherm::simple_herm(adjacency, options);
        arguments.k = static_cast<int>(described.flow.rows());
        analysis.result.k_source = described.k_source;
        analysis.result.k_candidates = described.k_candidates;
    }
    const simpleherm::BaselineOptions baseline{
        {options}, options.components, options.ordering, options.solver, options.kmeans};
    static_cast<simpleherm::Chain&>(analysis.result) =
        arguments.method == "herm-rw" ? simpleherm::herm_rw(adjacency, *arguments.k, baseline)
                                      : simpleherm::dd_sym(adjacency, *arguments.k, baseline);
    analysis.result.explained_by_clusters = simpleherm::explained_by_clusters(analysis.result.flow);
    Analysis unused;
    simpleherm::KnownDegrees amounts = count_edges(adjacency, unused);
    analysis.result.outflow = std::move(amounts.out);
    analysis.result.inflow = std::move(amounts.in);
}

inline simpleherm::NamedSeries read_input(const Arguments& arguments) {
    using namespace simpleherm;
    const auto period = arguments.period
                            ? std::optional(PeriodColumn{*arguments.period, arguments.period_unit})
                            : std::nullopt;
    if (arguments.files[0] == "-") {
        return period ? read_any_series(std::cin, *period, arguments.read)
                      : NamedSeries{read_any_graph(std::cin, arguments.read), {}};
    }
    const std::vector<std::filesystem::path> paths(arguments.files.begin(), arguments.files.end());
    return arguments.has_periods() ? read_any_series_files(paths, period, arguments.read)
                                   : NamedSeries{read_any_graph_files(paths, arguments.read), {}};
}

inline void reverse_and_net(simpleherm::Adjacency& adjacency, const Arguments& arguments) {
    if (arguments.reverse) {
        adjacency = simpleherm::Adjacency(adjacency.transpose());
    }
    if (arguments.net && adjacency.nonZeros() > 0) {
        adjacency = simpleherm::net_flow(adjacency, arguments.options);
    }
}

/// Clusters all periods in one way: with the k that was given, or else as their sum was. Periods can cancel
/// in the sum, so where that shows nothing the largest period decides.
inline void follow_periods(Arguments arguments, Analysis& analysis) {
    for (simpleherm::Snapshot& snapshot : analysis.snapshots) {
        reverse_and_net(snapshot.adjacency, arguments);
    }
    Analysis largest;
    if (analysis.result.k_source == simpleherm::KSource::nothing) {
        arguments.k.reset();
        cluster_matrix(std::max_element(analysis.snapshots.begin(), analysis.snapshots.end(),
                                        [](const auto& a, const auto& b) {
                                            return a.adjacency.nonZeros() < b.adjacency.nonZeros();
                                        })
                           ->adjacency,
                       arguments, largest);
    }
    const Analysis& model = largest.k() > 0 ? largest : analysis;
    arguments.k = analysis.period_k = arguments.k.value_or(model.k());
    if (model.result.confidence.size() > 0) {
        arguments.options.refinement = simpleherm::Refinement::block_model;
    }
    arguments.options.seek_blocks = false;
    analysis.periods =
        simpleherm::follow_chain(analysis.snapshots, [&](const simpleherm::Adjacency& adjacency) {
            Analysis period;
            cluster_matrix(adjacency, arguments, period);
            return period.result;
        });
}

inline bool shows_backward_edges(const Arguments& arguments) {
    return !arguments.report.empty() || (!arguments.backward.empty() && !arguments.has_periods());
}

inline void analyse_in_memory(Arguments& arguments, Analysis& analysis) {
    arguments.read.progress = arguments.options.progress;
    auto [graph, snapshots] = read_input(arguments);
    simpleherm::Adjacency& adjacency = analysis.adjacency;
    adjacency.swap(graph.adjacency);
    reverse_and_net(adjacency, arguments);
    analysis.snapshots = std::move(snapshots);
    analysis.names = std::move(graph.names);
    analysis.input = std::move(graph.summary);
    arguments.settle_observations(graph.observations);
    simpleherm::Options& options = arguments.options;
    const bool result_has_counts = arguments.method == "simple-herm" && !options.sparsify &&
                                   options.weighting == simpleherm::Weighting::as_given &&
                                   options.components == simpleherm::Components::all;
    if (!result_has_counts) {
        const simpleherm::KnownDegrees known = count_edges(adjacency, analysis);
        if (arguments.known_degrees && analysis.edges > 0) {
            options.sparsify->known_degrees = known;
        }
    }
    cluster_matrix(adjacency, arguments, analysis);
    if (result_has_counts) {
        take_counts_from_result(analysis);
    }
    if (shows_backward_edges(arguments)) {
        analysis.backward = simpleherm::backward_edges(adjacency, analysis.result);
    }
    analysis.states_feedback = !arguments.feedback.empty() || !arguments.backward.empty();
    if (analysis.states_feedback || !arguments.report.empty()) {
        analysis.feedback = feedback_edges(adjacency, analysis.result, options);
    }
    if (arguments.has_periods()) {
        follow_periods(arguments, analysis);
    }
}

inline void analyse_stream(Arguments& arguments, Analysis& analysis) {
    std::vector<simpleherm::EdgeFile> parts;
    for (const std::string& path : arguments.files) {
        if (std::error_code ignored; path == "-" || std::filesystem::is_other(path, ignored)) {
            throw CLI::ValidationError(
                "--stream",
                "reads the file several times, which a pipe does not allow; save it to a file first");
        }
        simpleherm::ReadOptions options = arguments.read;
        options.name = path;
        parts.emplace_back([=] { return simpleherm::open_unpacked(path, options); }, options);
    }
    simpleherm::EdgeFile file = simpleherm::EdgeFile::joined(parts);
    arguments.settle_observations(file.observations());
    Tally tally(analysis);
    int passes = 0;
    const simpleherm::EdgeSource source = [&](const simpleherm::EdgeSink& sink) {
        const bool is_first = passes++ == 0;
        file.source()([&](simpleherm::Edge edge) {
            edge = arguments.reverse ? simpleherm::Edge{edge.to, edge.from, edge.weight} : edge;
            if (is_first) {
                tally.add(edge);
            }
            sink(edge);
        });
    };
    analysis.result = simpleherm::simple_herm(source, *arguments.k, arguments.options);
    analysis.has_whole_errors = has_whole_errors(analysis.result, arguments.options);
    if (shows_backward_edges(arguments)) {
        analysis.backward = simpleherm::backward_edges(source, analysis.result);
    }
    analysis.names = file.names();
    analysis.input = file.summary();
    tally.finish();
}

inline Analysis analyse(Arguments arguments) {
    Analysis analysis;
    analysis.run = arguments.options;
    ProgressLine progress;
    arguments.options.progress = std::ref(progress);
    arguments.read.threads = arguments.options.threads;
    analysis.file = arguments.read.name = arguments.input_name();
    analysis.method = arguments.method;
    analysis.writes_confidence =
        !arguments.k || arguments.options.refinement == simpleherm::Refinement::block_model;
    analysis.k_range = {arguments.min_k, arguments.max_k};
    try {
        if (arguments.stream) {
            analyse_stream(arguments, analysis);
        } else {
            analyse_in_memory(arguments, analysis);
        }
    } catch (const simpleherm::ReadError&) {
        throw;
    } catch (const simpleherm::InvalidInput& error) {
        std::string message = terminal_text(analysis.file) + ": " + error.what();
        for (const simpleherm::Warning& warning : analysis.input.warnings) { // They may hold the cause.
            message += "\n" + warning.message;
        }
        throw simpleherm::ReadError(message, 0);
    }
    if (arguments.reverse) {
        analysis.input.notes.emplace_back("then reversed");
    }
    if (arguments.net) {
        analysis.input.notes.emplace_back("opposite edges netted");
    }
    analysis.leaders = arguments.leaders;
    name_clusters(analysis);
    collect_warnings(analysis);
    return analysis;
}

} // namespace program
