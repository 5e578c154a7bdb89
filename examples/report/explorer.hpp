#pragma once

#include "drawing/adjacency_figure.hpp"
#include "drawing/embedding_figure.hpp"
#include "period_sections.hpp"

#include <nlohmann/json.hpp>

// The data behind the report's search and cards, as JSON within the page. The page has a limit on its size,
// so of a large graph it holds only some vertices, and says so. Records are arrays without keys, to save
// room; card_script.hpp unpacks them in the same order.

namespace program {

/// Whether a vertex's position can be set beside the others'.
inline bool is_ranked(const simpleherm::Result& result, int v) {
    return v < result.in_largest_component.size() && result.in_largest_component[v];
}

/// What the report's script knows: the vertices that the page names, and then as many as fit in `room` bytes,
/// heaviest first.
class Explorer {
public:
    Explorer(const Analysis& analysis, const drawing::AdjacencyFigure& matrix,
             const drawing::EmbeddingPlaces& places, const std::vector<int>& named, std::size_t room)
        : analysis_(analysis), matrix_(matrix), places_(places), incoming_(analysis.adjacency.transpose()),
          periods_(pictured_periods(analysis)), is_held_(analysis.names.size(), true),
          ranks_(analysis.names.size()) {
        if (has_ranking(analysis.result)) {
            intervals_ = simpleherm::rank_intervals(analysis.result);
            int rank = 0;
            for (const int v : simpleherm::ranking(analysis.result)) {
                ranks_.data()[v] = ++rank;
            }
        }
        // Rows are fitted with all their neighbours held, and cannot grow by much once some are not.
        constexpr std::size_t growth = 4 * least_neighbours;
        std::vector<int> wanted(analysis.names.size());
        std::iota(wanted.begin(), wanted.end(), 0);
        drawing::keep_leaders(wanted, analysis.degrees, static_cast<int>(wanted.size()));
        wanted.insert(wanted.begin(), named.begin(), named.end());
        std::vector<bool> is_chosen(analysis.names.size());
        std::size_t used = 0;
        for (const int v : wanted) {
            if (is_chosen[static_cast<std::size_t>(v)]) {
                continue;
            }
            // The first half of the room goes to cards with many neighbours, if all named vertices still fit.
            const bool is_roomy = used + bytes_per_row * named.size() < room / 2;
            const std::size_t each_way = is_roomy ? most_neighbours : least_neighbours;
            if ((used += row(v, each_way).size() + growth) > room) {
                break;
            }
            is_chosen[static_cast<std::size_t>(v)] = true;
            vertices_.emplace_back(v, each_way);
        }
        is_held_ = std::move(is_chosen);
    }

    [[nodiscard]] std::string left_out() const {
        const auto count = static_cast<std::int64_t>(vertices_.size());
        return count == analysis_.vertices
                   ? ""
                   : "To keep this page small, search and tables hold " + count_text(count) + " of the " +
                         count_text(analysis_.vertices) +
                         " vertices: those that it names, and those of the highest degree. --labels writes "
                         "them all.";
    }

    void write(std::ostream& out) const {
        Json periods = Json::array();
        for (const std::size_t t : periods_) {
            periods.push_back(drawing::shortened(analysis_.snapshots[t].period, longest_name));
        }
        Json colours = Json::array();
        for (int c = 0; c < analysis_.k(); ++c) {
            colours.push_back(drawing::cluster_colour(c, analysis_.k()));
        }
        const Json scale = has_ranking(analysis_.result) ? Json(analysis_.result.prediction.scale) : Json();
        out << "{\"periods\":" << dumped(periods) << ",\"colours\":" << dumped(colours)
            << ",\"scale\":" << dumped(scale) << ",\"contests\":" << dumped(analysis_.has_contests())
            << ",\"vertices\":[";
        for (const auto& [v, each_way] : vertices_) {
            out << (v == vertices_[0].first ? "\n" : ",\n") << row(v, each_way);
        }
        out << "]}";
    }

    static constexpr int rows_shown = 20; ///< Of each cluster, at first and without scripts.

private:
    using Json = nlohmann::json;
    static constexpr std::size_t least_neighbours = 4; ///< Each way.
    static constexpr std::size_t most_neighbours = 200;
    static constexpr std::size_t bytes_per_row = 200; ///< With the fewest.
    static constexpr std::size_t longest_name = 200;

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
        const double rounded = drawing::rounded(value, digits);
        return std::abs(rounded) < most_exact && rounded == std::floor(rounded) ? Json(std::llround(rounded))
                                                                                : Json(rounded);
    }

    [[nodiscard]] std::string name(int v) const {
        return drawing::shortened(analysis_.names[static_cast<std::size_t>(v)], longest_name);
    }

    /// The count of a row's edges, and then the other end and the weight of the heaviest whose ends are held.
    [[nodiscard]] Json neighbours(const simpleherm::Adjacency& edges, int v, std::size_t most) const {
        std::vector<std::pair<double, int>> ends;
        int count = 0;
        if (v < edges.rows()) {
            for (simpleherm::Adjacency::InnerIterator edge(edges, v); edge; ++edge) {
                const bool is_edge = edge.index() != v && edge.value() > 0;
                count += is_edge ? 1 : 0;
                if (is_edge && is_held_[static_cast<std::size_t>(edge.index())]) {
                    ends.emplace_back(edge.value(), edge.index());
                }
            }
        }
        const auto last = ends.begin() + static_cast<std::ptrdiff_t>(std::min(ends.size(), most));
        std::partial_sort(ends.begin(), last, ends.end(), [&](const auto& a, const auto& b) {
            return std::pair(a.first, analysis_.degrees[a.second]) >
                   std::pair(b.first, analysis_.degrees[b.second]);
        });
        Json found = Json::array({count});
        for (auto end = ends.begin(); end != last; ++end) {
            found.insert(found.end(), {Json(end->second), weight(end->first)});
        }
        return found;
    }

    /// Enough digits for the script to round it as `amount` does.
    static Json weight(double value) { return brief(value, 7); }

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

    [[nodiscard]] std::string row(int v, std::size_t each_way) const {
        const simpleherm::Result& result = analysis_.result;
        const int label = result.labels[v];
        const bool is_placed = label >= 0 && analysis_.has_embedding();
        Json places = label >= 0 ? Json::array({std::lround(matrix_.place(v))}) : Json::array();
        if (is_placed) {
            for (const drawing::Point point : places_(v)) {
                places.insert(places.end(), {std::lround(point.x), std::lround(point.y)});
            }
        }
        Json standing = Json::array();
        if (is_ranked(result, v)) {
            constexpr int digits = 6; // The script rounds again, and must agree with the summary.
            standing = {brief(result.position[v], digits), brief(result.standard_error[v], digits),
                        result.edge_count[v]};
        }
        if (ranks_.data()[v] > 0) {
            standing.insert(standing.end(),
                            {ranks_.data()[v], intervals_.data()[v].low, intervals_.data()[v].high});
        }
        const std::string& full_name = analysis_.full_name(v);
        return dumped(Json::array(
            {v, name(v), label, weight(result.outflow[v]), weight(result.inflow[v]), standing, places,
             neighbours(analysis_.adjacency, v, each_way), neighbours(incoming_, v, each_way), history(v),
             full_name != analysis_.name(v) ? drawing::shortened(full_name, longest_name) : ""}));
    }

    const Analysis& analysis_;
    const drawing::AdjacencyFigure& matrix_;
    const drawing::EmbeddingPlaces& places_;
    simpleherm::Adjacency incoming_;
    std::vector<std::size_t> periods_;
    std::vector<std::pair<int, std::size_t>> vertices_; ///< Each with its most neighbours each way.
    std::vector<bool> is_held_;
    std::vector<int> ranks_; ///< From 1, or 0.
    std::vector<simpleherm::RankInterval> intervals_;
};

inline void write_member_tables(Sheet& out, const Analysis& analysis) {
    using namespace drawing;
    constexpr int most_tables = 60;
    out.section("The members") << "<p>Each table starts with the vertices of the highest degree."
                               << (analysis.result.stray_share > 0
                                       ? " Those outside the largest component have no position to compare."
                                       : "")
                               << (analysis.k() > most_tables
                                       ? " The first " + count_text(most_tables) + " clusters are listed."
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
            out << "<tr><td>" << out.vertex(v) << "</td><td>"
                << (is_ranked(analysis.result, v) ? fixed(analysis.result.position[v], 2) : "") << "</td><td>"
                << amount(analysis.degrees[v]) << "</td></tr>\n";
        }
        out << "</tbody></table></details>\n";
    }
}

} // namespace program
