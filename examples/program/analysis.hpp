#pragma once

#include "report/drawing/roster.hpp"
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
};

/// The surest sources and sinks, each from the end inwards.
struct Ends {
    std::vector<Ranked> sources;
    std::vector<Ranked> sinks;
};

inline std::vector<int> positive_rows(const Eigen::VectorXd& values) {
    std::vector<int> rows;
    for (int v = 0; v < values.size(); ++v) {
        if (values[v] > 0) {
            rows.push_back(v);
        }
    }
    return rows;
}

/// Up to `count` at each end, of those that are surely on that side. `name(row)` gives a vertex's name.
template <class Name> Ends ends_of(const simpleherm::Result& result, int count, const Name& name) {
    Ends ends;
    const Eigen::VectorXd cautious =
        result.standard_error.size() > 0 ? simpleherm::cautious_positions(result) : Eigen::VectorXd();
    for (const double side : {-1.0, 1.0}) {
        const Eigen::VectorXd reach = side * cautious;
        std::vector<int> rows = positive_rows(reach);
        drawing::keep_leaders(rows, reach, count);
        for (const int v : rows) {
            (side < 0 ? ends.sources : ends.sinks)
                .push_back({name(v), result.labels[v], result.position[v], result.standard_error[v],
                            result.edge_count[v]});
        }
    }
    return ends;
}

/// All that the outputs tell.
struct Analysis {
    std::string file;
    std::string method;
    simpleherm::ReadSummary input;
    std::vector<std::string> names;
    Eigen::VectorXd degrees;
    std::int64_t vertices = 0;
    std::int64_t unlabelled = 0;
    std::int64_t edges = 0;
    std::int64_t self_loops = 0;
    double total_weight = 0;

    std::pair<int, int> k_range;
    simpleherm::Result result; ///< A baseline fills only its Chain, and how k was found.
    std::vector<drawing::Roster> rosters;
    int leaders = 5; ///< How many vertices to name.
    Ends ends;
    bool has_whole_errors = false;          ///< Whether they count more than each vertex's own edges.
    std::vector<simpleherm::Edge> backward; ///< Only if an output shows them.
    std::vector<simpleherm::Warning> warnings;

    simpleherm::Adjacency adjacency;             ///< Empty if the edges were never held.
    std::vector<simpleherm::Snapshot> snapshots; ///< If there are periods, the rest is about their sum.
    std::vector<simpleherm::PeriodResult> periods;
    int period_k = 0; ///< The count of clusters that each period was asked for.

    [[nodiscard]] bool has_embedding() const { return method == "simple-herm"; }
    [[nodiscard]] const std::string& name(int v) const { return names.data()[v]; }

    [[nodiscard]] Ends ends_in_period(std::size_t t, int count) const {
        return periods[t].result ? ends_of(*periods[t].result, count,
                                           [&](int row) { return name(snapshots[t].vertex(row)); })
                                 : Ends{};
    }

    [[nodiscard]] int k() const { return static_cast<int>(result.flow.rows()); }
};

/// Joins the reader's warnings and the method's, and puts them and the notes in the program's terms.
inline void collect_warnings(Analysis& analysis) {
    analysis.warnings = analysis.input.warnings;
    analysis.warnings.insert(analysis.warnings.end(), analysis.result.warnings.begin(),
                             analysis.result.warnings.end());
    for (simpleherm::Warning& warning : analysis.warnings) {
        warning.message = with_flags(warning.message);
    }
    for (std::string& note : analysis.input.notes) {
        note = with_flags(note);
    }
}

} // namespace program
