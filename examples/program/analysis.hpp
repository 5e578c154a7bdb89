#pragma once

#include "report/drawing/roster.hpp"
#include "wording.hpp"

#include <simpleherm/io/named_graph.hpp>
#include <simpleherm/series.hpp>

namespace program {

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
    double max_weight = 0;

    std::pair<int, int> k_range;
    simpleherm::Result result; ///< A baseline fills only its Chain, and how k was found.
    std::vector<drawing::Roster> rosters;
    std::vector<simpleherm::Warning> warnings;

    simpleherm::Adjacency adjacency;             ///< Empty if the edges were never held.
    std::vector<simpleherm::Snapshot> snapshots; ///< If there are periods, the rest is about their sum.
    std::vector<simpleherm::PeriodResult> periods;
    int period_k = 0; ///< The count of clusters that each period was asked for.

    [[nodiscard]] bool has_embedding() const { return method == "simple-herm"; }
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
