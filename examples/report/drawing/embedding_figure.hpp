#pragma once

#include "plot.hpp"

#include <simpleherm/result.hpp>

namespace drawing {

inline constexpr double embedding_height = 390;

/// At most about 3,000 labelled vertices: the heaviest, and others from all along the chain.
inline std::vector<int> vertices_to_draw(const simpleherm::Result& result, const Eigen::VectorXd& degrees) {
    std::vector<int> all;
    for (int v = 0; v < result.labels.size(); ++v) {
        if (result.labels[v] >= 0) {
            all.push_back(v);
        }
    }
    constexpr std::size_t heaviest = 200;
    constexpr std::size_t others = 2800;
    if (all.size() <= heaviest + others) {
        return all;
    }
    std::nth_element(all.begin(), all.begin() + heaviest, all.end(),
                     [&](int u, int v) { return degrees[u] > degrees[v]; });
    std::sort(all.begin() + heaviest, all.end(),
              [&](int u, int v) { return result.position[u] < result.position[v]; });
    for (std::size_t i = 0; i < others; ++i) {
        all[heaviest + i] = all[heaviest + i * (all.size() - heaviest - 1) / (others - 1)];
    }
    all.resize(heaviest + others);
    return all;
}

/// Where a vertex lies in the two views, whether or not it was drawn.
using EmbeddingPlaces = std::function<std::array<Point, 2>(int vertex)>;

/// Two views, 960 wide: the points in the complex plane, and position against degree.
inline EmbeddingPlaces draw_embedding(Svg& svg, double top, const simpleherm::Result& result,
                                      const Eigen::VectorXd& degrees,
                                      const std::vector<std::string>& names = {}) {
    constexpr std::size_t longest_name = 60;
    const auto in_plane = [&result](int v) {
        return Point{-result.embedding[v].imag(), result.embedding[v].real()};
    };
    const auto on_line = [&result, &degrees](int v) {
        return Point{result.position[v], std::log10(std::clamp(degrees[v], 1e-300, 1e300))};
    };
    const std::vector<int> vertices = vertices_to_draw(result, degrees);
    const auto k = static_cast<int>(result.flow.rows());
    std::vector<Point> plane;
    std::vector<Point> line;
    for (const int v : vertices) {
        plane.push_back(in_plane(v));
        line.push_back(on_line(v));
    }
    Axis degree = axis_around("degree (logarithmic)", line, &Point::y);
    degree.label = [](double power) {
        return amount(rounded(std::pow(10.0, std::clamp(power, -307.0, 307.0)), 3));
    };
    degree.least_step = degree.high - degree.low > 1.8 ? 1 : 0;
    const Plot left(svg, {0, top, 480, 350}, "In the complex plane", axis_around("−Im F", plane, &Point::x),
                    axis_around("Re F", plane, &Point::y));
    const Plot right(svg, {480, top, 480, 350}, "Along the chain",
                     axis_around("position (it rises by 1 along an edge that fits)", line, &Point::x),
                     degree);

    const double radius = vertices.size() > 1500 ? 2 : vertices.size() > 200 ? 3 : 4.5;
    svg.open("g", {{"fill-opacity", 0.7}, {"stroke", ink}, {"stroke-opacity", 0.25}, {"stroke-width", 0.5}});
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        svg.open("g", {{"class", "dot"}, {"fill", cluster_colour(result.labels[vertices[i]], k)}});
        if (!names.empty()) {
            svg.title(shortened(names[static_cast<std::size_t>(vertices[i])], longest_name));
        }
        svg.circle(left(plane[i]), radius);
        svg.circle(right(line[i]), radius);
        svg.close("g");
    }
    svg.close("g");
    svg.text({66, top + 376}, "Cluster", {13, "start", muted});
    draw_cluster_legend(svg, {130, top + 372}, k);
    if (const auto labelled = static_cast<double>((result.labels.array() >= 0).count());
        labelled > static_cast<double>(vertices.size())) {
        svg.text({942, top + 376},
                 amount(static_cast<double>(vertices.size())) + " of " + amount(labelled) + " vertices shown",
                 {12, "end", muted});
    }
    return [=](int v) { return std::array{left(in_plane(v)), right(on_line(v))}; };
}

} // namespace drawing
