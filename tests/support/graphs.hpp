#pragma once

#include "check.hpp"
#include "dense.hpp"

#include <simpleherm/simple_herm.hpp>

#include <numeric>
#include <random>
#include <set>

namespace test {

using Edges = std::vector<Edge>;

/// Seeded numbers that are the same with every standard library.
class Dice {
public:
    explicit Dice(int seed) : engine_(static_cast<unsigned>(seed)) {}
    int below(int count) { return static_cast<int>(engine_() % static_cast<unsigned>(count)); }
    double uniform() { return below(1 << 30) / static_cast<double>(1 << 30); }
    Eigen::VectorXi permutation(int size) {
        Eigen::VectorXi order(size);
        std::iota(order.begin(), order.end(), 0);
        for (int i = size - 1; i > 0; --i) {
            std::swap(order[i], order[below(i + 1)]);
        }
        return order;
    }

private:
    std::mt19937 engine_;
};

inline Adjacency matrix_of(const Edges& edges, int size = 0) {
    std::vector<Eigen::Triplet<double>> entries;
    for (const Edge& edge : edges) {
        entries.emplace_back(edge.from, edge.to, edge.weight);
        size = std::max({size, edge.from + 1, edge.to + 1});
    }
    Adjacency matrix(size, size);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
}

inline Edges edges_of(const Adjacency& matrix, int shift = 0) {
    Edges edges;
    for (int u = 0; u < matrix.rows(); ++u) {
        for (Adjacency::InnerIterator entry(matrix, u); entry; ++entry) {
            edges.push_back({u + shift, entry.index() + shift, entry.value()});
        }
    }
    return edges;
}

inline Edges operator+(Edges edges, const Edges& more) {
    edges.insert(edges.end(), more.begin(), more.end());
    return edges;
}

/// Vertex v becomes name[v].
inline Adjacency renamed(const Adjacency& matrix, const Eigen::VectorXi& name) {
    Edges edges = edges_of(matrix);
    for (Edge& edge : edges) {
        edge = {name[edge.from], name[edge.to], edge.weight};
    }
    return matrix_of(edges, static_cast<int>(name.size()));
}

/// Edges run right and down. One row makes a path, and two a ladder.
inline Adjacency grid(int rows, int columns) {
    Edges edges;
    for (int v = 0; v < rows * columns; ++v) {
        if ((v + 1) % columns != 0) {
            edges.push_back({v, v + 1});
        }
        if (v + columns < rows * columns) {
            edges.push_back({v, v + columns});
        }
    }
    return matrix_of(edges);
}

inline Edges star(int hub, int first_leaf, int leaves) {
    Edges edges;
    for (int leaf = 0; leaf < leaves; ++leaf) {
        edges.push_back({hub, first_leaf + leaf});
    }
    return edges;
}

/// A random tree with `extra` more edges, all with random directions and weights.
inline Adjacency random_connected(int size, int extra, Dice& dice) {
    Edges edges;
    for (int i = 1; i < size + extra; ++i) {
        const int u = i < size ? i : 1 + dice.below(size - 1);
        const int v = dice.below(u);
        const double weight = 0.1 + 3 * dice.uniform();
        edges.push_back(dice.below(2) == 0 ? Edge{u, v, weight} : Edge{v, u, weight});
    }
    return matrix_of(edges);
}

inline PlantedGraph planted_chain(int vertices, int k, double p, double eta, int seed = 1) {
    return directed_block_model({vertices, k, p, {}, eta, true, false}, static_cast<std::uint64_t>(seed));
}

/// The paper's first model, in which all clusters are joined.
inline PlantedGraph planted_blocks(int vertices, int k, double p, double eta, int seed = 1) {
    return directed_block_model({vertices, k, p, {}, eta, false, true}, static_cast<std::uint64_t>(seed));
}

/// Two loosely joined graphs that each hold the same chain of four. Their levels drift apart.
inline PlantedGraph two_communities(int bridges, int seed) {
    const PlantedGraph first = planted_chain(2000, 4, 0.05, 0.8, seed);
    const PlantedGraph second = planted_chain(800, 4, 0.08, 1, seed + 10);
    Edges edges = edges_of(first.adjacency) + edges_of(second.adjacency, 2000);
    Dice dice(seed);
    for (int i = 0; i < bridges; ++i) {
        const int c = dice.below(3);
        const bool from_first = dice.below(2) == 0;
        const int u = 500 * (from_first ? c : c + 1) + dice.below(500);
        const int v = 2000 + 200 * (from_first ? c + 1 : c) + dice.below(200);
        edges.push_back(from_first ? Edge{u, v} : Edge{v, u});
    }
    Eigen::VectorXi truth(2800);
    truth << first.labels, second.labels;
    return {matrix_of(edges), truth};
}

/// Two planted chains of four with this many vertices each, and one edge between their top tiers.
inline Adjacency bridged_chains(int each, double degree, int seed = 1) {
    const double p = degree * 1.6 / each;
    return matrix_of(edges_of(planted_chain(each, 4, p, 0.9, seed).adjacency) +
                     edges_of(planted_chain(each, 4, p, 0.9, seed + 1).adjacency, each) + Edges{{0, each}});
}

/// The same edges with weights whose logarithms are normal.
inline Adjacency log_normal(Adjacency matrix, double sigma, int seed) {
    Dice dice(seed);
    for (double& weight : matrix.coeffs()) {
        const double radius = std::sqrt(-2 * std::log(1 - dice.uniform()));
        weight = std::exp(sigma * radius * std::cos(2 * detail::pi * dice.uniform()));
    }
    return matrix;
}

inline Options with(Embedding embedding) {
    Options options;
    options.embedding = embedding;
    return options;
}

inline Options with(Weighting weighting) {
    Options options;
    options.weighting = weighting;
    return options;
}

inline Options with(Refinement refinement) {
    Options options;
    options.refinement = refinement;
    return options;
}

inline Options with(const SparsifyOptions& sparsify) {
    Options options;
    options.sparsify = sparsify;
    return options;
}

inline Options without_blocks(Options options = {}) {
    options.seek_blocks = false;
    return options;
}

inline Options with_errors(Options options = {}) {
    options.standard_errors = true;
    return options;
}

inline SparsifyOptions budget_of(std::int64_t edges) {
    SparsifyOptions options;
    options.edge_budget = edges;
    return options;
}

/// The adjusted Rand index of the planted vertices, which come first.
inline double recovery(const Chain& chain, const PlantedGraph& planted) {
    return adjusted_rand_index(chain.labels.head(planted.labels.size()), planted.labels);
}

inline Ints sizes_of(const Chain& chain) {
    Ints sizes;
    for (int c = 0; c < chain.flow.rows(); ++c) {
        sizes.push_back(static_cast<int>((chain.labels.array() == c).count()));
    }
    return sizes;
}

} // namespace test
