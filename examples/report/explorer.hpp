#pragma once

#include "drawing/adjacency_figure.hpp"
#include "drawing/embedding_figure.hpp"
#include "period_sections.hpp"

#include <nlohmann/json.hpp>

namespace program {

/// Whether a vertex's position can be set beside the others'.
inline bool is_ranked(const simpleherm::Result& result, int v) {
    return v < result.in_largest_component.size() && result.in_largest_component[v];
}

/// What the report's script knows: as many vertices as fit in `room` bytes, heaviest first.
class Explorer {
public:
    Explorer(const Analysis& analysis, const drawing::AdjacencyFigure& matrix,
             const drawing::EmbeddingPlaces& places, std::size_t room)
        : analysis_(analysis), matrix_(matrix), places_(places), incoming_(analysis.adjacency.transpose()),
          periods_(pictured_periods(analysis)), vertices_(heaviest_of_each_cluster_first()),
          index_(analysis.names.size(), -1) {
        // A neighbour is named unless it has a row. So rows are fitted with names, and cannot grow by much
        // after.
        constexpr std::size_t growth = 4 * neighbours_each_way;
        std::size_t count = 0;
        for (std::size_t used = 0;
             count < vertices_.size() && (used += row(vertices_[count]).size() + growth) < room; ++count) {
            index_[static_cast<std::size_t>(vertices_[count])] = static_cast<int>(count);
        }
        vertices_.resize(count);
    }

    [[nodiscard]] std::string left_out() const {
        const auto count = static_cast<std::int64_t>(vertices_.size());
        return count == analysis_.vertices
                   ? ""
                   : "To keep this page small, search and tables hold " + count_text(count) + " of the " +
                         count_text(analysis_.vertices) +
                         " vertices, those of the highest degree. --labels writes them all.";
    }

    void write(std::ostream& out) const {
        Json periods = Json::array();
        for (const std::size_t t : periods_) {
            periods.push_back(drawing::shortened(analysis_.snapshots[t].period, longest_name));
        }
        out << "{\"periods\":" << dumped(periods) << ",\"vertices\":[";
        for (const int v : vertices_) {
            out << (v == vertices_[0] ? "\n" : ",\n") << row(v);
        }
        out << "]}";
    }

    static constexpr int rows_shown = 20; ///< Of each cluster, at first and without scripts.

private:
    using Json = nlohmann::json;
    static constexpr std::size_t neighbours_each_way = 4;
    static constexpr std::size_t longest_name = 200;

    [[nodiscard]] std::vector<int> heaviest_of_each_cluster_first() const {
        std::vector<int> all(analysis_.names.size());
        std::iota(all.begin(), all.end(), 0);
        drawing::keep_leaders(all, analysis_.degrees, static_cast<int>(all.size()));
        Eigen::VectorXi seen = Eigen::VectorXi::Zero(analysis_.k() + 1);
        std::array<std::vector<int>, 2> parts;
        for (const int v : all) {
            parts[seen[analysis_.result.labels[v] + 1]++ < rows_shown ? 0 : 1].push_back(v);
        }
        parts[0].insert(parts[0].end(), parts[1].begin(), parts[1].end());
        return parts[0];
    }

    /// With no "<", it cannot end the element that holds it.
    static std::string dumped(const Json& value) {
        std::string out;
        for (const char c : value.dump(-1, ' ', false, Json::error_handler_t::replace)) {
            out += c == '<' ? "\\u003c" : std::string(1, c);
        }
        return out;
    }

    /// A few digits, and no ".0" after a whole number.
    static Json brief(double value, int digits = 4) {
        constexpr double most_exact = 1e15;
        const double rounded = std::strtod(drawing::general(value, digits).c_str(), nullptr);
        return std::abs(rounded) < most_exact && rounded == std::floor(rounded) ? Json(std::llround(rounded))
                                                                                : Json(rounded);
    }

    [[nodiscard]] std::string name(int v) const {
        return drawing::shortened(analysis_.names[static_cast<std::size_t>(v)], longest_name);
    }

    /// Pairs of a row or a name, and a weight, which is negative on an edge that comes in.
    [[nodiscard]] Json neighbours(int v) const {
        Json found = Json::array();
        for (const simpleherm::Adjacency* edges : {&analysis_.adjacency, &incoming_}) {
            if (v >= edges->rows()) {
                continue;
            }
            std::vector<std::pair<double, int>> ends;
            for (simpleherm::Adjacency::InnerIterator edge(*edges, v); edge; ++edge) {
                if (edge.index() != v && edge.value() > 0) {
                    ends.emplace_back(edge.value(), edge.index());
                }
            }
            const auto last =
                ends.begin() + static_cast<std::ptrdiff_t>(std::min(ends.size(), neighbours_each_way));
            std::partial_sort(ends.begin(), last, ends.end(), [&](const auto& a, const auto& b) {
                return std::pair(a.first, analysis_.degrees[a.second]) >
                       std::pair(b.first, analysis_.degrees[b.second]);
            });
            for (auto end = ends.begin(); end != last; ++end) {
                const int index = index_[static_cast<std::size_t>(end->second)];
                found.push_back(Json::array({index >= 0 ? Json(index) : Json(name(end->second)),
                                             brief(edges == &incoming_ ? -end->first : end->first)}));
            }
        }
        return found;
    }

    /// Each period that it has edges in, its cluster there, and its position and error if those can be
    /// compared.
    [[nodiscard]] Json history(int v) const {
        Json stays = Json::array();
        for (std::size_t i = 0; i < periods_.size(); ++i) {
            const std::vector<int>& members = analysis_.snapshots[periods_[i]].vertices;
            const simpleherm::Result& result = *analysis_.periods[periods_[i]].result;
            const auto at = std::lower_bound(members.begin(), members.end(), v);
            if (const auto row = static_cast<int>(at - members.begin());
                at != members.end() && *at == v && result.labels[row] >= 0) {
                stays.push_back(is_ranked(result, row)
                                    ? Json::array({i, result.labels[row], brief(result.position[row]),
                                                   brief(result.standard_error[row], 2)})
                                    : Json::array({i, result.labels[row]}));
            }
        }
        return stays;
    }

    [[nodiscard]] std::string row(int v) const {
        const simpleherm::Result& result = analysis_.result;
        const int label = result.labels[v];
        const bool is_placed = label >= 0 && analysis_.has_embedding();
        Json places = label >= 0 ? Json::array({std::lround(matrix_.place(v))}) : Json::array();
        if (is_placed) {
            for (const drawing::Point point : places_(v)) {
                places.insert(places.end(), {std::lround(point.x), std::lround(point.y)});
            }
        }
        return dumped(
            Json::array({name(v), label, is_ranked(result, v) ? brief(result.position[v]) : Json(),
                         brief(analysis_.degrees[v]), places, neighbours(v), history(v),
                         is_ranked(result, v) ? brief(result.standard_error[v], 2) : Json(),
                         analysis_.input.descriptions.empty()
                             ? ""
                             : drawing::shortened(analysis_.input.descriptions.data()[v], longest_name)}));
    }

    const Analysis& analysis_;
    const drawing::AdjacencyFigure& matrix_;
    const drawing::EmbeddingPlaces& places_;
    simpleherm::Adjacency incoming_;
    std::vector<std::size_t> periods_;
    std::vector<int> vertices_;
    std::vector<int> index_;
};

inline void write_member_tables(std::ostream& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr int most_tables = 60;
    constexpr std::size_t longest_name = 60;
    out << "<h2>The members</h2>\n<p>Each table starts with the vertices of the highest degree."
        << (analysis.result.stray_share > 0
                ? " Those outside the largest component have no position to compare."
                : "")
        << (analysis.k() > most_tables ? " The first " + count_text(most_tables) + " clusters are listed."
                                       : "")
        << "</p>\n";
    std::vector<std::vector<int>> members = members_of(analysis.result);
    for (int c = 0; c < std::min(analysis.k(), most_tables); ++c) {
        std::vector<int>& cluster = members[static_cast<std::size_t>(c)];
        out << "<details><summary>Cluster " << c << ": "
            << counted(static_cast<std::int64_t>(cluster.size()), "vertex", "vertices")
            << "</summary>\n<table class=\"members\" data-cluster=\"" << c
            << "\">\n<thead><tr><th>Vertex</th><th>Position</th><th "
               "aria-sort=\"descending\">Degree</th></tr></thead>\n<tbody>\n";
        keep_leaders(cluster, analysis.degrees, Explorer::rows_shown);
        for (const int v : cluster) {
            out << "<tr><td>" << escaped(shortened(analysis.names[static_cast<std::size_t>(v)], longest_name))
                << "</td><td>"
                << (is_ranked(analysis.result, v) ? general(analysis.result.position[v], 4) : "")
                << "</td><td>" << amount(analysis.degrees[v]) << "</td></tr>\n";
        }
        out << "</tbody></table></details>\n";
    }
}

} // namespace program
