#pragma once

#include "net_flow.hpp"
#include "wording.hpp"

#include <simpleherm/io/named_graph.hpp>
#include <simpleherm/series.hpp>

namespace program {

/// A vertex at one end of the ranking.
struct Ranked {
    std::string name;
    int cluster = 0;
    double position = 0;
    double error = 0;
    int edges = 0;
    simpleherm::RankInterval ranks = {};
    int row = 0; ///< In its result.
};

/// The surest sources and sinks, each from the end inwards.
struct Ends {
    std::vector<Ranked> sources;
    std::vector<Ranked> sinks;
};

/// As rank_intervals, for one position and its margin. `total` sums a count over all that hold vertices.
template <class Total>
simpleherm::RankInterval interval_at(const simpleherm::Result& result, const Eigen::VectorXd& margins,
                                     double position, double margin, bool is_source, int from_end,
                                     const Total& total) {
    const auto& is_ranked = result.in_largest_component;
    const auto count = [&](const auto& holds) {
        return static_cast<int>(total((is_ranked && holds).count()));
    };
    const int rank = is_source ? from_end + 1 : count(is_ranked) - from_end;
    return {std::min(rank, count((result.position + margins).array() < position - margin) + 1),
            std::max(rank, count((result.position - margins).array() <= position + margin))};
}

/// Up to `count` at each end, of those that are surely on that side. `name(row)` gives a vertex's name.
template <class Name> Ends ends_of(const simpleherm::Result& result, int count, const Name& name) {
    constexpr int most_counted = 50; // For more, one sort of all vertices is quicker.
    Ends ends;
    if (result.standard_error.size() == 0) {
        return ends;
    }
    const Eigen::VectorXd cautious = simpleherm::cautious_positions(result);
    const Eigen::VectorXd margins = simpleherm::position_margins(result);
    const auto all =
        count > most_counted ? simpleherm::rank_intervals(result) : std::vector<simpleherm::RankInterval>();
    for (const bool is_source : {true, false}) {
        std::vector<Ranked>& named = is_source ? ends.sources : ends.sinks;
        for (const int v : drawing::highest_positive((is_source ? -1 : 1) * cautious, count)) {
            const auto ranks = !all.empty() ? all.data()[v]
                                            : interval_at(result, margins, result.position[v], margins[v],
                                                          is_source, static_cast<int>(named.size()),
                                                          [](Eigen::Index own) { return own; });
            named.push_back({name(v), result.labels[v], result.position[v], result.standard_error[v],
                             result.edge_count[v], ranks, v});
        }
    }
    return ends;
}

/// All that the outputs tell.
struct Analysis {
    std::string file;
    std::string method;
    simpleherm::ReadSummary input;
    simpleherm::RunOptions run;
    bool is_from_file = true; ///< Whether `input` means anything.
    std::vector<std::string> names;
    Eigen::VectorXd degrees;
    std::int64_t vertices = 0;
    std::int64_t unlabelled = 0;
    std::int64_t edges = 0;
    std::int64_t self_loops = 0;
    double total_weight = 0;

    std::pair<int, int> k_range;
    simpleherm::Result result; ///< A baseline fills only its Chain, the amounts, and how k was found.
    std::vector<drawing::Roster> rosters;
    int leaders = 5; ///< How many vertices to name.
    Ends ends;
    NetFlow net_flow;
    /// With a k, --labels has the column `confidence` only if the block model was asked for. Its columns then
    /// do not depend on what was found.
    bool writes_confidence = true;
    bool has_whole_errors = false;          ///< Whether they count more than each vertex's own edges.
    std::vector<simpleherm::Edge> backward; ///< Only if an output shows them.
    std::optional<std::vector<simpleherm::Edge>> feedback; ///< Likewise.
    bool states_feedback = false; ///< Whether the summary and the JSON do, and not the report alone.
    std::vector<simpleherm::Warning> warnings;

    simpleherm::Adjacency adjacency;             ///< Empty if the edges were never held.
    std::vector<simpleherm::Snapshot> snapshots; ///< If there are periods, the rest is about their sum.
    std::vector<simpleherm::PeriodResult> periods;
    int period_k = 0; ///< The count of clusters that each period was asked for.

    [[nodiscard]] bool has_embedding() const { return method == "simple-herm"; }
    /// Whether the reader found contests, whatever is taken for an observation. All else is a flow.
    [[nodiscard]] bool has_contests() const { return input.observations == simpleherm::Observations::counts; }
    [[nodiscard]] const std::string& name(int v) const { return names.data()[v]; }

    /// What the file calls a vertex whose name is a code, or else that name.
    [[nodiscard]] const std::string& full_name(int v) const {
        return input.descriptions.empty() || input.descriptions.data()[v].empty()
                   ? name(v)
                   : input.descriptions.data()[v];
    }

    [[nodiscard]] Ends ends_in_period(std::size_t t, int count) const {
        return periods[t].result ? ends_of(*periods[t].result, count,
                                           [&](int row) { return name(snapshots[t].vertex(row)); })
                                 : Ends{};
    }

    [[nodiscard]] NetFlow net_flow_in_period(std::size_t t, int count) const {
        return periods[t].result ? net_flow_of(*periods[t].result, count,
                                               [&](int row) { return name(snapshots[t].vertex(row)); })
                                 : NetFlow{};
    }

    [[nodiscard]] int k() const { return static_cast<int>(result.flow.rows()); }
};

/// Counts the edges of a matrix whose weights are all positive. Returns the degrees out and in.
inline simpleherm::KnownDegrees count_edges(const simpleherm::Adjacency& adjacency, Analysis& analysis) {
    simpleherm::KnownDegrees known{Eigen::VectorXd(adjacency.rows()), Eigen::VectorXd::Zero(adjacency.rows()),
                                   0};
    const int* heads = adjacency.innerIndexPtr();
    const double* weights = adjacency.valuePtr();
    double* in = known.in.data();
    double heaviest = 0;
    std::int64_t loops = 0;
    for (int u = 0; u < adjacency.rows(); ++u) {
        double out = 0;
        for (int at = adjacency.outerIndexPtr()[u], end = adjacency.outerIndexPtr()[u + 1]; at < end; ++at) {
            const double weight = heads[at] != u ? weights[at] : 0;
            loops += heads[at] == u ? 1 : 0;
            heaviest = std::max(heaviest, weight);
            out += weight;
            in[heads[at]] += weight;
        }
        analysis.total_weight += known.out[u] = out;
    }
    analysis.self_loops = loops;
    analysis.edges = adjacency.nonZeros() - loops;
    analysis.degrees = known.out + known.in;
    known.max_weight = heaviest;
    return known;
}

/// The same with no pass over the edges, from a result that covers all of them as given.
inline void take_counts_from_result(Analysis& analysis) {
    analysis.degrees = analysis.result.outflow + analysis.result.inflow;
    analysis.total_weight = analysis.degrees.sum() / 2;
    analysis.edges = analysis.result.edges;
    analysis.self_loops = analysis.result.self_loops;
}

/// A baseline has no positions, so its clusters give the order to start from.
inline std::vector<simpleherm::Edge> feedback_edges(const simpleherm::Adjacency& adjacency,
                                                    const simpleherm::Result& result,
                                                    const simpleherm::RunOptions& run) {
    const Eigen::VectorXd start =
        result.position.size() > 0 ? result.position : Eigen::VectorXd(result.labels.cast<double>());
    return simpleherm::forward_order(adjacency, start, run).feedback_edges;
}

/// A sentence that names the edges behind a warning of loosely joined groups.
inline std::string loose_edges_text(const Analysis& analysis) {
    constexpr std::size_t most_named = 3;
    const std::vector<simpleherm::Edge>& edges = analysis.result.loose_edges;
    std::string words;
    for (std::size_t i = 0; i < std::min(edges.size(), most_named); ++i) {
        words += (i == 0 ? " They are joined by \"" : ", \"") + analysis.name(edges[i].from) + "\" → \"" +
                 analysis.name(edges[i].to) + '"';
    }
    return words + (edges.size() > most_named ? " and more." : ".");
}

/// Fills in what follows from the result, the names and the degrees.
inline void name_clusters(Analysis& analysis) {
    analysis.rosters =
        drawing::rosters_of(analysis.result, analysis.names, analysis.degrees, analysis.leaders);
    analysis.ends = ends_of(analysis.result, analysis.leaders, [&](int v) { return analysis.name(v); });
    analysis.net_flow =
        net_flow_of(analysis.result, analysis.leaders, [&](int v) { return analysis.name(v); });
    analysis.vertices = static_cast<std::int64_t>(analysis.names.size());
    analysis.unlabelled = (analysis.result.labels.array() < 0).count();
}

/// Joins the reader's warnings and the method's, and puts them and the notes in the program's terms.
inline void collect_warnings(Analysis& analysis) {
    analysis.warnings = analysis.input.warnings;
    analysis.warnings.insert(analysis.warnings.end(), analysis.result.warnings.begin(),
                             analysis.result.warnings.end());
    for (simpleherm::Warning& warning : analysis.warnings) {
        warning.message = with_flags(warning.message);
        if (warning.code == simpleherm::WarningCode::loosely_joined) {
            warning.message += loose_edges_text(analysis);
        }
    }
    for (std::string& note : analysis.input.notes) {
        note = with_flags(note);
    }
}

} // namespace program
