#pragma once

#include <simpleherm/cluster/chain.hpp>
#include <simpleherm/graph/adjacency.hpp>

#include <string>
#include <vector>

namespace drawing {

/// Each vertex's total weight in and out, less self-loops.
inline Eigen::VectorXd degrees_of(const simpleherm::Adjacency& adjacency) {
    Eigen::VectorXd degrees = Eigen::VectorXd::Zero(adjacency.rows());
    for (int u = 0; u < adjacency.rows(); ++u) {
        for (simpleherm::Adjacency::InnerIterator edge(adjacency, u); edge; ++edge) {
            degrees[u] += edge.index() != u ? edge.value() : 0;
            degrees[edge.index()] += edge.index() != u ? edge.value() : 0;
        }
    }
    return degrees;
}

/// A cluster's size, and its vertices of the highest degree.
struct Roster {
    std::int64_t size = 0;
    std::vector<std::string> leaders;

    [[nodiscard]] std::string members() const { return size == 1 ? "vertex" : "vertices"; }
};

inline std::vector<std::vector<int>> members_of(const simpleherm::Chain& chain) {
    std::vector<std::vector<int>> members(static_cast<std::size_t>(chain.flow.rows()));
    for (int v = 0; v < chain.labels.size(); ++v) {
        if (chain.labels[v] >= 0) {
            members[static_cast<std::size_t>(chain.labels[v])].push_back(v);
        }
    }
    return members;
}

/// Keeps this many vertices of the highest degree, highest first.
inline void keep_leaders(std::vector<int>& vertices, const Eigen::VectorXd& degrees, int count) {
    const auto end = vertices.begin() + std::min(count, static_cast<int>(vertices.size()));
    std::partial_sort(vertices.begin(), end, vertices.end(),
                      [&](int u, int v) { return std::pair(-degrees[u], u) < std::pair(-degrees[v], v); });
    vertices.erase(end, vertices.end());
}

inline std::vector<int> positive_rows(const Eigen::VectorXd& values) {
    std::vector<int> rows;
    for (int v = 0; v < values.size(); ++v) {
        if (values[v] > 0) {
            rows.push_back(v);
        }
    }
    return rows;
}

/// Up to `count` rows of the highest values above 0, highest first.
inline std::vector<int> highest_positive(const Eigen::VectorXd& values, int count) {
    std::vector<int> rows = positive_rows(values);
    keep_leaders(rows, values, count);
    return rows;
}

inline std::vector<Roster> rosters_of(const simpleherm::Chain& chain, const std::vector<std::string>& names,
                                      const Eigen::VectorXd& degrees, int leaders) {
    std::vector<Roster> rosters;
    for (std::vector<int>& cluster : members_of(chain)) {
        Roster& roster = rosters.emplace_back(Roster{static_cast<std::int64_t>(cluster.size()), {}});
        keep_leaders(cluster, degrees, leaders);
        for (const int v : cluster) {
            roster.leaders.push_back(names[static_cast<std::size_t>(v)]);
        }
    }
    return rosters;
}

/// The shares of the weight that point down the chain, stay in a cluster, and point back.
struct Directions {
    explicit Directions(const Eigen::MatrixXd& flow) {
        for (int i = 0; i < flow.rows(); ++i) {
            for (int j = 0; j < flow.rows(); ++j) {
                (i < j ? forward : i == j ? within : backward) += flow(i, j);
            }
        }
        const double total = forward + within + backward;
        for (double* share : {&forward, &within, &backward}) {
            *share /= total;
        }
    }

    double forward = 0;
    double within = 0;
    double backward = 0;
};

} // namespace drawing
