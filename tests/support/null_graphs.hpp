#pragma once

#include "graphs.hpp"

#include <map>

namespace test {

/// The graph with a coin deciding, for each pair of vertices, whether their edges are turned round.
inline Adjacency with_random_directions(const Adjacency& matrix, int seed) {
    Dice dice(seed);
    std::map<std::pair<int, int>, int> flips;
    Edges edges = edges_of(matrix);
    for (Edge& edge : edges) {
        if (flips.emplace(std::minmax(edge.from, edge.to), dice.below(2)).first->second == 1) {
            std::swap(edge.from, edge.to);
        }
    }
    return matrix_of(edges, static_cast<int>(matrix.rows()));
}

inline const std::vector<std::string> null_kinds{
    "Sparse", "Dense", "Power-law degrees", "Log-normal weights", "Returned edges", "Many components"};

/// A graph of one of those kinds, with random directions.
inline Adjacency null_graph(std::size_t kind, int seed) {
    Dice dice(seed);
    const int size = kind == 1 ? 60 + dice.below(100) : 200 + dice.below(1000);
    const int count = size * (kind == 1 ? 30 : kind == 0 || kind == 5 ? 2 : 6);
    const auto vertex = [&] {
        return kind == 2 ? static_cast<int>(size * std::pow(dice.uniform(), 3)) : dice.below(size);
    };
    Edges edges;
    for (int i = 0; i < count; ++i) {
        const int u = vertex();
        const int v = kind == 5 ? u / 8 * 8 + dice.below(8) : vertex();
        edges.push_back({u, v});
        if (kind == 4 && dice.below(5) > 0) {
            edges.push_back({v, u});
        }
    }
    return with_random_directions(kind == 3 ? log_normal(matrix_of(edges), 2, seed) : matrix_of(edges),
                                  seed + 1);
}

/// Equal blocks, each of which sends a share `eta` of its edges with the next to that one, round a cycle.
inline PlantedGraph planted_cycle(int k, int each, int degree, double eta, int seed) {
    Dice dice(seed);
    Edges edges;
    Eigen::VectorXi labels(k * each);
    for (int u = 0; u < labels.size(); ++u) {
        labels[u] = u / each;
        for (int i = 0; i < degree; ++i) {
            const int v = (labels[u] + 1) % k * each + dice.below(each);
            edges.push_back(dice.uniform() < eta ? Edge{u, v} : Edge{v, u});
        }
    }
    return {matrix_of(edges), labels};
}

} // namespace test
