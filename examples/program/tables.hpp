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
        analysis.writes_confidence &&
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
        simpleherm::write_labels(out, analysis.names, result.labels, result.position,
                                 analysis.writes_confidence ? result.confidence : Eigen::VectorXd());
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

/// The weakly connected components, numbered from 0 by falling count of vertices, and then by their first.
inline Eigen::VectorXi components_of(const simpleherm::Result& result,
                                     const simpleherm::Adjacency& adjacency) {
    Eigen::VectorXi component = result.component;
    if (component.size() == 0) { // They come with the errors. Without those, the edges are held.
        const auto size = static_cast<int>(adjacency.rows());
        component.setLinSpaced(size, 0, size - 1);
        const auto root = [&](int v) { // Union-find, with path halving.
            while (component[v] != v) {
                v = component[v] = component[component[v]];
            }
            return v;
        };
        for (int u = 0; u < size; ++u) {
            for (simpleherm::Adjacency::InnerIterator edge(adjacency, u); edge; ++edge) {
                const auto [low, high] = std::minmax({root(u), root(edge.value() > 0 ? edge.index() : u)});
                component[high] = low;
            }
        }
        for (int v = 0; v < size; ++v) {
            component[v] = root(v);
        }
    }
    std::vector<int> first(static_cast<std::size_t>(std::max(0, component.maxCoeff()) + 1), -1);
    Eigen::VectorXd size = Eigen::VectorXd::Zero(component.size()); // At each component's first vertex.
    for (int v = 0; v < component.size(); ++v) {
        if (result.labels[v] >= 0) {
            int& own = first.data()[component[v]];
            own = own < 0 ? v : own;
            ++size[component[v] = own];
        }
    }
    Eigen::VectorXi number(component.size());
    int count = 0;
    for (const int v : drawing::highest_positive(size, static_cast<int>(size.size()))) {
        number[v] = count++;
    }
    return component.binaryExpr(result.labels, [&](int v, int label) { return label >= 0 ? number[v] : -1; });
}

/// Every vertex. What it lacks is left empty: one in no cluster has no position and no component.
inline void write_vertices(std::ostream& out, const Analysis& analysis) {
    using simpleherm::csv_field;
    write_table(out, analysis, "vertex,cluster,position,outflow,inflow,component",
                [&](const simpleherm::Result& result, const simpleherm::Snapshot* period, const auto& name,
                    const std::string& end) {
                    const Eigen::VectorXi component =
                        components_of(result, period ? period->adjacency : analysis.adjacency);
                    for (int v = 0; v < result.labels.size(); ++v) {
                        const bool is_clustered = result.labels[v] >= 0;
                        out << name(v) << ',' << result.labels[v] << ','
                            << (is_clustered && analysis.has_embedding() ? csv_field(result.position[v]) : "")
                            << ',' << csv_field(result.outflow[v]) << ',' << csv_field(result.inflow[v])
                            << ',' << (is_clustered ? std::to_string(component[v]) : "") << end;
                    }
                });
}

inline void write_feedback_edges(std::ostream& out, const Analysis& analysis) {
    write_table(out, analysis, "source,target,weight",
                [&](const simpleherm::Result& result, const simpleherm::Snapshot* period, const auto& name,
                    const std::string& end) {
                    for (const auto& [from, to, weight] :
                         period ? feedback_edges(period->adjacency, result, analysis.run)
                                : *analysis.feedback) {
                        out << name(from) << ',' << name(to) << ',' << simpleherm::csv_field(weight) << end;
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
