#pragma once

#include "roster.hpp"
#include "svg.hpp"

namespace drawing {

inline constexpr const char* forward_colour = "#0072b2";
inline constexpr const char* backward_colour = "#d55e00";

/// A chain with neighbouring clusters merged, if it has too many to draw.
struct Stages {
    Stages(const Eigen::MatrixXd& all, const std::vector<Roster>& clusters) {
        const auto k = static_cast<int>(all.rows());
        const int each = (k + 15) / 16;
        count = (k + each - 1) / each;
        flow.setZero(count, count);
        for (int i = 0; i < k; ++i) {
            if (i % each == 0) {
                const int last = std::min(i + each, k) - 1;
                names.push_back(std::to_string(i) + (last > i ? "–" + std::to_string(last) : ""));
                rosters.push_back({0, clusters[static_cast<std::size_t>(i)].leaders});
            }
            rosters.back().size += clusters[static_cast<std::size_t>(i)].size;
            for (int j = 0; j < k; ++j) {
                flow(i / each, j / each) += all(i, j);
            }
        }
    }

    [[nodiscard]] const std::string& name(int stage) const { return names[static_cast<std::size_t>(stage)]; }

    int count;
    Eigen::MatrixXd flow;
    std::vector<Roster> rosters;
    std::vector<std::string> names;
};

/// The clusters as cards in a row. Flow to the next runs between them, flow that skips ahead arches
/// over them, and flow that goes back hangs below.
class FlowDiagram {
public:
    static constexpr double width = 960;

    explicit FlowDiagram(const Stages& stages)
        : stages_(stages), is_roomy_(stages.count <= 6),
          pitch_(std::min(262.0, (width - 40) / (stages.count - gap_share))) {
        for (int i = 0; i < stages.count; ++i) {
            for (int j = 0; j < stages.count; ++j) {
                heaviest_ = std::max(heaviest_, i != j ? stages.flow(i, j) : 0);
            }
        }
        for_arcs([&](int i, int j) {
            (i < j ? above_ : below_) = std::max(i < j ? above_ : below_, rise(i, j) + 26);
        });
    }

    [[nodiscard]] double height() const { return above_ + card_height() + below_ + 40; }

    void draw(Svg& svg, double top) const {
        for_arcs([&](int i, int j) { draw_arc(svg, top, i, j); });
        for (int c = 0; c < stages_.count; ++c) {
            draw_card(svg, card(top, c), c);
            if (c + 1 < stages_.count && stages_.flow(c, c + 1) > 0) {
                draw_step(svg, card(top, c).at(1, 0.56), stages_.flow(c, c + 1));
            }
        }
        for_arcs([&](int i, int j) {
            const auto [from, to] = arc_ends(top, i, j);
            if (is_roomy_) {
                svg.label({(from.x + to.x) / 2, from.y + (i < j ? -1 : 1) * (rise(i, j) + 5) + 4},
                          amount(stages_.flow(i, j)), {12, "middle"});
            }
        });
        const double y = top + height() - 16;
        svg.rectangle({20, y - 7, 22, 6}, {{"fill", forward_colour}});
        svg.text({48, y}, "forward", {12, "start", muted});
        svg.rectangle({116, y - 7, 22, 6}, {{"fill", backward_colour}});
        svg.text({144, y}, "backward", {12, "start", muted});
        svg.text({width - 20, y},
                 std::string(is_roomy_ ? "" : "Cards count vertices. ") +
                     "Widths follow weights. Arcs under " + general(100 * least_share()) +
                     "% of the largest flow are left out.",
                 {12, "end", muted});
    }

private:
    static constexpr double gap_share = 0.34;

    [[nodiscard]] double least_share() const { return is_roomy_ ? 0.01 : 0.1; }
    [[nodiscard]] double card_height() const { return is_roomy_ ? 156 : 84; }
    [[nodiscard]] double rise(int i, int j) const {
        return 14 + std::min(26.0, 110.0 / stages_.count) * std::abs(i - j);
    }
    [[nodiscard]] double thickness(double flow) const {
        return std::max(1.2, flow / heaviest_ * std::min(26.0, pitch_ / 7));
    }

    [[nodiscard]] Box card(double top, int c) const {
        return {(width - pitch_ * (stages_.count - gap_share)) / 2 + c * pitch_, top + above_,
                pitch_ * (1 - gap_share), card_height()};
    }

    template <class Visit> void for_arcs(const Visit& visit) const {
        for (int i = 0; i < stages_.count; ++i) {
            for (int j = 0; j < stages_.count; ++j) {
                if ((j > i + 1 || j < i) && stages_.flow(i, j) > least_share() * heaviest_) {
                    visit(i, j);
                }
            }
        }
    }

    /// Longer arcs attach nearer the middle of a card, so that arcs from one card do not cross.
    [[nodiscard]] std::pair<Point, Point> arc_ends(double top, int i, int j) const {
        const double offset = (i < j ? 0.4 : -0.4) *
                              (stages_.count - std::abs(i - j) + (i < j ? 0.0 : -0.5)) /
                              std::max(2, stages_.count - 2 + (i < j ? 0 : 1));
        return {card(top, i).at(0.5 + offset, i < j ? 0 : 1), card(top, j).at(0.5 - offset, i < j ? 0 : 1)};
    }

    void draw_arc(Svg& svg, double top, int i, int j) const {
        const auto [from, to] = arc_ends(top, i, j);
        const double out = i < j ? -1 : 1;
        const double stroke = thickness(stages_.flow(i, j));
        const double head = 7 + stroke / 3;
        const double bend = from.y + out * (rise(i, j) + 4) * 4 / 3;
        const char* colour = i < j ? forward_colour : backward_colour;
        svg.path("M" + spelled(from) + "C" + spelled({from.x, bend}) + " " + spelled({to.x, bend}) + " " +
                     spelled({to.x, to.y + out * head}),
                 {{"fill", "none"}, {"stroke", colour}, {"stroke-width", stroke}, {"opacity", 0.45}});
        svg.path("M" + spelled(to) + "l" + spelled({stroke / 2 + 4, out * head}) + "h" +
                     fixed(-stroke - 8, 1) + "z",
                 {{"fill", colour}});
    }

    void draw_step(Svg& svg, Point from, double flow) const {
        const double length = pitch_ * gap_share - 2;
        const double half = thickness(flow) / 2;
        const double head = std::min(length / 2, 8 + half);
        svg.path("M" + spelled({from.x, from.y - half}) + "h" + fixed(length - head, 1) + "v-5l" +
                     spelled({head, half + 5}) + "l" + spelled({-head, half + 5}) + "v-5H" +
                     fixed(from.x, 1) + "z",
                 {{"fill", forward_colour}});
        if (stages_.count <= 8) {
            svg.label({from.x + length / 2, from.y - half - 11}, amount(flow),
                      {is_roomy_ ? 13.0 : 11.0, "middle", ink, true});
        }
    }

    void draw_card(Svg& svg, const Box& box, int c) const {
        const Roster& roster = stages_.rosters[static_cast<std::size_t>(c)];
        const double middle = box.at(0.5, 0).x;
        svg.rectangle(box, {{"fill", "#f7f8fa"}, {"stroke", "#cbd2d9"}});
        svg.rectangle({box.x, box.y, box.width, 28}, {{"fill", cluster_colour(c, stages_.count)}});
        svg.text({middle, box.y + 19}, (is_roomy_ ? "Cluster " : "") + stages_.name(c),
                 {is_roomy_ ? 14.0 : 11.0, "middle", cluster_ink(c, stages_.count), true});
        svg.text({middle, box.y + (is_roomy_ ? 50 : 60)},
                 amount(static_cast<double>(roster.size)) + (is_roomy_ ? " " + roster.members() : ""),
                 {box.width > 120  ? 13.0
                  : box.width > 60 ? 11.0
                                   : 9.0,
                  "middle", ink, true});
        for (std::size_t i = 0; is_roomy_ && i < std::min<std::size_t>(roster.leaders.size(), 5); ++i) {
            svg.text({middle, box.y + 73 + 17 * static_cast<double>(i)},
                     shortened(roster.leaders[i], static_cast<std::size_t>(box.width / 7.4)),
                     {12, "middle", muted});
        }
    }

    const Stages& stages_;
    bool is_roomy_;
    double pitch_;
    double heaviest_ = 0;
    double above_ = 12;
    double below_ = 12;
};

/// The flow from each cluster, by row, to each, by column.
inline std::string flow_matrix_figure(const Stages& stages) {
    const double cell = std::min(76.0, 700.0 / stages.count);
    const double row_height = std::min(cell, 46.0);
    const double heaviest = stages.flow.maxCoeff();
    Svg svg(std::max(90 + cell * stages.count, 200.0), 54 + row_height * stages.count,
            "The weight from each cluster to each");
    svg.text({80 + cell * stages.count / 2, 16}, "to cluster", {12, "middle", muted});
    const Point side{16, 46 + row_height * stages.count / 2};
    svg.text(side, "from cluster", {12, "middle", muted},
             {{"transform", "rotate(-90 " + spelled(side) + ")"}});
    for (int i = 0; i < stages.count; ++i) {
        svg.text({80 + cell * (i + 0.5), 38}, stages.name(i), {11, "middle", ink, true});
        svg.text({72, 50 + row_height * (i + 0.5)}, stages.name(i), {11, "end", ink, true});
        for (int j = 0; j < stages.count; ++j) {
            const Box box{80 + cell * j, 46 + row_height * i, cell - 2, row_height - 2};
            const double depth = std::sqrt(stages.flow(i, j) / heaviest);
            svg.rectangle(box, {{"fill", i < j   ? forward_colour
                                         : i > j ? backward_colour
                                                 : muted},
                                {"opacity", 0.04 + 0.58 * depth}});
            svg.text({box.at(0.5, 0).x, box.at(0, 0.5).y + 4}, amount(stages.flow(i, j)),
                     {std::min(13.0, cell / 4.6), "middle"});
        }
    }
    return svg.finished();
}

inline std::string chain_figure(const Eigen::MatrixXd& flow, const std::vector<Roster>& rosters) {
    const Stages stages(flow, rosters);
    const FlowDiagram diagram(stages);
    Svg chain(FlowDiagram::width, diagram.height(), "The chain of clusters and the flows between them");
    diagram.draw(chain, 0);
    return chain.finished();
}

} // namespace drawing
