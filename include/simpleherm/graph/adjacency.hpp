#pragma once

#include <Eigen/SparseCore>

#include <cstdint>

namespace simpleherm {

/// The matrix type that the library returns. Entry (u, v) is the weight of the edge u -> v.
/// Functions that take a graph accept any Eigen sparse matrix or expression.
using Adjacency = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// One edge, from -> to.
struct Edge {
    int from = 0;      ///< The vertex that it leaves.
    int to = 0;        ///< The vertex that it enters.
    double weight = 1; ///< Finite and not negative. Zero is no edge.
};

} // namespace simpleherm
