#pragma once

#include "graphs.hpp"

namespace test {

/// Strengths in logits, evenly spaced from the strongest team, which is 0.
inline Eigen::VectorXd even_strengths(int teams, double range) {
    return Eigen::VectorXd::LinSpaced(teams, range / 2, -range / 2);
}

inline double win_chance(const Eigen::VectorXd& strength, int u, int v) {
    return 1 / (1 + std::exp(strength[v] - strength[u]));
}

/// A round robin under the Bradley-Terry model, from winner to loser.
inline Adjacency round_robin(const Eigen::VectorXd& strength, int games, Dice& dice) {
    Edges edges;
    for (int u = 0; u < strength.size(); ++u) {
        for (int v = 0; v < u; ++v) {
            for (int game = 0; game < games; ++game) {
                edges.push_back(dice.uniform() < win_chance(strength, u, v) ? Edge{u, v} : Edge{v, u});
            }
        }
    }
    return matrix_of(edges, static_cast<int>(strength.size()));
}

/// Each pair ends with these wins for the earlier team and for the later.
inline Edges fixed_results(int teams, double wins, double losses) {
    Edges edges;
    for (int u = 0; u < teams; ++u) {
        for (int v = u + 1; v < teams; ++v) {
            edges.insert(edges.end(), {{u, v, wins}, {v, u, losses}});
        }
    }
    return edges;
}

inline Options by_counts(Options options = with_errors()) {
    options.observations = Observations::counts;
    return options;
}

} // namespace test
