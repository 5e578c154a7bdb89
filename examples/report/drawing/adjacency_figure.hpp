#pragma once

#include "roster.hpp"
#include "svg.hpp"

#include <simpleherm/result.hpp>

namespace drawing {

/// The adjacency matrix with its rows and columns in chain order, and neighbouring ones pooled.
class AdjacencyFigure {
public:
    static constexpr double margin = 24;
    static constexpr double side = 560;

    explicit AdjacencyFigure(const simpleherm::Result& result)
        : rank_(Eigen::VectorXi::Constant(result.labels.size(), -1)) {
        for (std::vector<int>& cluster : members_of(result)) {
            if (result.position.size() > 0) {
                std::stable_sort(cluster.begin(), cluster.end(),
                                 [&](int u, int v) { return result.position[u] < result.position[v]; });
            }
            for (const int v : cluster) {
                rank_[v] = size_++;
            }
            ends_.push_back(size_);
        }
    }

    /// How far across, and down, a vertex lies.
    [[nodiscard]] double place(int vertex) const { return margin + side * (rank_[vertex] + 0.5) / size_; }

    [[nodiscard]] std::string draw(const simpleherm::Adjacency& adjacency) const {
        Svg svg(side + margin + 2, side + margin + 2, "The adjacency matrix in chain order");
        draw_cells(svg, pooled(adjacency));
        constexpr double bar = 18;
        const auto k = static_cast<int>(ends_.size());
        double start = margin;
        for (int c = 0; c < k; ++c) {
            const double end = margin + side * ends_[static_cast<std::size_t>(c)] / size_;
            if (end - start < 1) {
                continue;
            } // Too thin to see, so the next takes its room.
            svg.rectangle({start, 0, end - start, bar}, {{"fill", cluster_colour(c, k)}});
            svg.rectangle({0, start, bar, end - start}, {{"fill", cluster_colour(c, k)}});
            svg.rectangle({start, start, end - start, end - start},
                          {{"fill", "none"}, {"stroke", "#e69f00"}});
            if (end - start > bar) {
                svg.text({(start + end) / 2, 13}, std::to_string(c), {12, "middle", cluster_ink(c, k)});
                svg.text({bar / 2, (start + end) / 2 + 4}, std::to_string(c),
                         {12, "middle", cluster_ink(c, k)});
            }
            start = end;
        }
        svg.rectangle({margin, margin, side, side}, {{"fill", "none"}, {"stroke", muted}});
        return svg.finished();
    }

private:
    /// Each cell's mean weight.
    [[nodiscard]] Eigen::ArrayXXd pooled(const simpleherm::Adjacency& adjacency) const {
        constexpr int most_cells = 140; // Four pixels each.
        const int cells = std::min(size_, most_cells);
        const auto cell = [&](int v) { return std::int64_t{rank_[v]} * cells / size_; };
        Eigen::ArrayXXd weight = Eigen::ArrayXXd::Zero(cells, cells);
        Eigen::ArrayXd members = Eigen::ArrayXd::Zero(cells);
        for (int u = 0; u < adjacency.rows(); ++u) {
            if (rank_[u] < 0) {
                continue;
            }
            members[cell(u)] += 1;
            for (simpleherm::Adjacency::InnerIterator edge(adjacency, u); edge; ++edge) {
                if (edge.index() != u && rank_[edge.index()] >= 0) {
                    weight(cell(u), cell(edge.index())) += edge.value();
                }
            }
        }
        return (weight.colwise() / members).rowwise() / members.transpose();
    }

    /// The heaviest cells are all darkest, so that a few hubs cannot bleach the rest.
    static void draw_cells(Svg& svg, const Eigen::ArrayXXd& weight) {
        constexpr int shades = 8;
        std::vector<double> filled;
        std::copy_if(weight.data(), weight.data() + weight.size(), std::back_inserter(filled),
                     [](double w) { return w > 0; });
        std::sort(filled.begin(), filled.end());
        const double darkest = filled.empty() ? 1 : filled[filled.size() * 9 / 10];
        std::array<std::string, shades> paths;
        for (int i = 0; i < weight.rows(); ++i) {
            for (int j = 0; j < weight.cols(); ++j) {
                if (weight(i, j) > 0) {
                    const double shade = weight(i, j) < darkest ? std::sqrt(weight(i, j) / darkest) : 1;
                    paths[static_cast<std::size_t>(shade * (shades - 1))] +=
                        "M" + std::to_string(j) + " " + std::to_string(i) + "h1v1h-1z";
                }
            }
        }
        svg.open("g", {{"transform", "translate(" + spelled({margin, margin}) + ") scale(" +
                                         general(side / static_cast<double>(weight.rows())) + ")"},
                       {"fill", ink},
                       {"shape-rendering", "crispEdges"}});
        for (std::size_t shade = 0; shade < paths.size(); ++shade) {
            svg.path(paths[shade], {{"fill-opacity", static_cast<double>(shade + 1) / shades}});
        }
        svg.close("g");
    }

    Eigen::VectorXi rank_;
    std::vector<int> ends_;
    int size_ = 0;
};

} // namespace drawing
