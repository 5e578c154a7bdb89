#pragma once

#include "roster.hpp"
#include "svg.hpp"

namespace drawing {

/// The chain from top to bottom, for a screen too narrow for the diagram. It shows the flows between
/// neighbours.
inline std::string upright_chain(const Eigen::MatrixXd& flow, const std::vector<Roster>& rosters) {
    constexpr double width = 350;
    constexpr double step = 86;
    constexpr double axis = 26;
    constexpr int most_drawn = 60;
    const int k = std::min(static_cast<int>(flow.rows()), most_drawn);
    Svg svg(width, step * k - 34, "The chain of clusters, from top to bottom");
    for (int c = 0; c < k; ++c) {
        const Roster& roster = rosters[static_cast<std::size_t>(c)];
        const double y = 26 + step * c;
        if (c + 1 < k) {
            svg.path("M" + spelled({axis, y}) + "v" + fixed(step, 0),
                     {{"stroke", "#9aa5b1"}, {"stroke-width", 1 + 22 * flow(c, c + 1) / flow.maxCoeff()}});
            svg.text({58, y + step / 2 + 6},
                     "↓ " + amount(flow(c, c + 1)) + " forward, ↑ " + amount(flow(c + 1, c)) + " back",
                     {13, "start", muted});
        }
        svg.circle({axis, y}, 20, {{"fill", cluster_colour(c, static_cast<int>(flow.rows()))}});
        svg.text({axis, y + 5}, std::to_string(c),
                 {15, "middle", cluster_ink(c, static_cast<int>(flow.rows())), true});
        svg.text({58, y - 3}, amount(static_cast<double>(roster.size)) + " " + roster.members(),
                 {14, "start", ink, true});
        std::string names;
        for (const std::string& name : roster.leaders) {
            names += (names.empty() ? "" : ", ") + name;
        }
        svg.text({58, y + 14}, shortened(names, 40));
    }
    return svg.finished();
}

} // namespace drawing
