#pragma once

#include "analysis.hpp"

#include <simpleherm/io/write.hpp>

#include <ostream>

// The CSV files. With periods, each has the rows of every period, and the period as its last column.

namespace program {

/// The columns of write_labels, and then the period. In a period that was not clustered, all labels are -1.
inline void write_period_labels(std::ostream& out, const Analysis& analysis) {
    using simpleherm::csv_field;
    const bool has_confidence =
        std::any_of(analysis.periods.begin(), analysis.periods.end(),
                    [](const auto& period) { return period.result && period.result->confidence.size() > 0; });
    out << "vertex,cluster" << (analysis.has_embedding() ? ",position" : "")
        << (has_confidence ? ",confidence" : "") << ",period\n";
    for (std::size_t t = 0; t < analysis.periods.size(); ++t) {
        const simpleherm::Snapshot& snapshot = analysis.snapshots[t];
        const std::optional<simpleherm::Result>& result = analysis.periods[t].result;
        const std::string period = csv_field(snapshot.period);
        for (int row = 0; row < snapshot.adjacency.rows(); ++row) {
            const int label = result ? result->labels[row] : -1;
            const auto cell = [&](Eigen::VectorXd simpleherm::Result::*column) {
                return label >= 0 && row < ((*result).*column).size()
                           ? "," + csv_field(((*result).*column)[row])
                           : ",";
            };
            out << csv_field(analysis.names.data()[snapshot.vertex(row)]) << ',' << label
                << (analysis.has_embedding() ? cell(&simpleherm::Result::position) : "")
                << (has_confidence ? cell(&simpleherm::Result::confidence) : "") << ',' << period << '\n';
        }
    }
}

inline void write_labels(std::ostream& out, const Analysis& analysis) {
    const simpleherm::Result& result = analysis.result;
    if (analysis.periods.empty()) {
        simpleherm::write_labels(out, analysis.names, result.labels, result.position, result.confidence);
    } else {
        write_period_labels(out, analysis);
    }
}

/// Writes the header, then calls `rows(result, period, name of a row, end of a line)` for the whole graph,
/// whose period is null, or else for each period that was clustered.
template <class Rows>
void write_table(std::ostream& out, const Analysis& analysis, const char* header, const Rows& rows) {
    using simpleherm::csv_field;
    out << header << (analysis.periods.empty() ? "\n" : ",period\n");
    const auto write = [&](const simpleherm::Result& result, const simpleherm::Snapshot* period) {
        rows(
            result, period,
            [&](int row) { return csv_field(analysis.name(period ? period->vertex(row) : row)); },
            period ? "," + csv_field(period->period) + "\n" : "\n");
    };
    if (analysis.periods.empty()) {
        write(analysis.result, nullptr);
    }
    for (std::size_t t = 0; t < analysis.periods.size(); ++t) {
        if (analysis.periods[t].result) {
            write(*analysis.periods[t].result, &analysis.snapshots[t]);
        }
    }
}

inline void write_ranking(std::ostream& out, const Analysis& analysis) {
    using simpleherm::csv_field;
    write_table(out, analysis, "vertex,cluster,position,standard_error,edges",
                [&](const simpleherm::Result& result, const simpleherm::Snapshot*, const auto& name,
                    const std::string& end) {
                    for (const int v : simpleherm::ranking(result)) {
                        out << name(v) << ',' << result.labels[v] << ',' << csv_field(result.position[v])
                            << ',' << csv_field(result.standard_error[v]) << ',' << result.edge_count[v]
                            << end;
                    }
                });
}

inline void write_backward_edges(std::ostream& out, const Analysis& analysis) {
    write_table(out, analysis, "source,target,weight,source_cluster,target_cluster",
                [&](const simpleherm::Result& result, const simpleherm::Snapshot* period, const auto& name,
                    const std::string& end) {
                    for (const auto& [from, to, weight] :
                         period ? simpleherm::backward_edges(period->adjacency, result) : analysis.backward) {
                        out << name(from) << ',' << name(to) << ',' << simpleherm::csv_field(weight) << ','
                            << result.labels[from] << ',' << result.labels[to] << end;
                    }
                });
}

} // namespace program
