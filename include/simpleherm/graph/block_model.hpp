#pragma once

#include <simpleherm/graph/adjacency.hpp>

#include <optional>

namespace simpleherm {

/// The paper's directed stochastic block model: k equal clusters, with a flow along their chain.
struct BlockModel {
    int vertices = 1000; ///< In all clusters together.
    int k = 4;           ///< The count of clusters.
    double p = 0.5;      ///< The probability of an edge between two vertices of one cluster.
    /// The same for two clusters. Empty, the default, means p, so that density reveals nothing.
    std::optional<double> q;
    /// The probability that an edge between clusters j and j + 1 points to j + 1. All other edges
    /// point either way with equal odds.
    double eta = 0.7;
    bool path_only = false; ///< Whether only neighbours in the chain are joined.
    bool shuffle = false;   ///< Whether to number the vertices at random, not cluster by cluster.
};

/// A random graph with the clusters that were planted in it.
struct PlantedGraph {
    Adjacency adjacency;    ///< Every weight is 1.
    Eigen::VectorXi labels; ///< Each vertex's true cluster.
};

} // namespace simpleherm
