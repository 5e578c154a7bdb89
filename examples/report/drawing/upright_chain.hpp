#pragma once

#include "roster.hpp"
#include "svg.hpp"

#include <cmath>

namespace drawing {

/// The flows from a cluster that skip another, as in "310 to 2, 95 to 3". The lightest are summed.
inline std::string skipping_flows(const Eigen::MatrixXd& flow, int from) {
    constexpr std::size_t most_named = 3;
    std::vector<int> ends;
    for (int to = 0; to < flow.cols(); ++to) {
        if (std::abs(to - from) > 1 && flow(from, to) > 0) {
            ends.push_back(to);
        }
    }
    std::stable_sort(ends.begin(), ends.end(), [&](int a, int b) { return flow(from, a) > flow(from, b); });
    std::string words;
    double rest = 0;
    for (std::size_t i = 0; i < ends.size(); ++i) {
        if (i < most_named) {
            words +=
                (i == 0 ? "Skips: " : ", ") + amount(flow(from, ends[i])) + " to " + std::to_string(ends[i]);
        } else {
            rest += flow(from, ends[i]);
        }
    }
    return rest > 0 ? words + ", " + amount(rest) + " more" : words;
}

/// The chain from top to bottom, for a screen too narrow for the diagram. It draws the flows between
/// neighbours, and names the others.
inline std::string upright_chain(const Eigen::MatrixXd& flow, const std::vector<Roster>& rosters) {
    constexpr double width = 350;
    constexpr double step = 104;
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
            svg.text({58, y + step / 2 + 14},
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
            if (names.empty() || names.size() + name.size() < 38) {
                names += (names.empty() ? "" : ", ") + name;
            }
        }
        svg.text({58, y + 14}, shortened(names, 40));
        svg.text({58, y + 31}, skipping_flows(flow, c), {12, "start", muted});
    }
    return svg.finished();
}

} // namespace drawing
