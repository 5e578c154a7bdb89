#pragma once

#include <simpleherm/cluster/compare.hpp>
#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/forward_order.hpp>
#include <simpleherm/graph/directed_block_model.hpp>
#include <simpleherm/graph/net_flow.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/ranking.hpp>
#include <simpleherm/result.hpp>
#include <simpleherm/sparsify.hpp>
#include <simpleherm/spectral/bottom_eigenpairs.hpp>
#include <simpleherm/spectral/embedding.hpp>
#include <simpleherm/version.hpp>

/// Splits a directed graph into an ordered chain of clusters, from edge directions alone.
namespace simpleherm {

/// Splits a directed graph into a chain of k clusters, from its sources to its sinks.
///
/// 1. Find the bottom eigenvector f of the Hermitian Laplacian.
/// 2. Place each vertex v at f(v) / sqrt(degree(v)) in the complex plane.
/// 3. Run k-means, weighted by degree, on those points.
///
/// Where the eigenvector fails, least-squares levels take its place; see Embedding. Where k distinct blocks
/// predict the directions clearly better than the positions do, a block model's clusters are returned, with
/// their Result::confidence; see Options::seek_blocks.
///
///     Eigen::SparseMatrix<double> adjacency = ...; // (u, v) is the weight of u -> v
///     simpleherm::Result result = simpleherm::simple_herm(adjacency, 4);
///     int cluster_of_vertex_7 = result.labels[7];
///
/// Steinar Laenen and He Sun, "Higher-Order Spectral Clustering of Directed Graphs", NeurIPS 2020.
///
/// \param adjacency Any square Eigen sparse matrix or expression of real numbers. It is not changed.
/// Self-loops and stored zeros are ignored, and repeated entries add up.
/// \param k The count of clusters, from 1 to the count of vertices that have edges.
/// \param options Everything else; the defaults suit most graphs.
/// \throws InvalidInput for a bad matrix, k or option.
/// \throws NotConverged if an embedding that was asked for by name cannot be found.
/// \throws Cancelled if the progress callback returns false.
template <class Derived>
Result simple_herm(const Eigen::EigenBase<Derived>& adjacency, int k, const Options& options = {}) {
    return detail::cluster_matrix(detail::StoredMatrix(adjacency), k, options);
}

/// The same without k: the best description of the graph that can be found quickly.
///
/// A hierarchy is cut at its natural k. Where distinct blocks explain the directions as well, as in a cycle,
/// a block model's clusters are returned. They must predict directions, which density alone does not.
/// Result::k_source says which happened. \throws InvalidInput, NotConverged or Cancelled, as above.
template <class Derived>
Result simple_herm(const Eigen::EigenBase<Derived>& adjacency, const Options& options = {}) {
    return detail::cluster_matrix(detail::StoredMatrix(adjacency), std::nullopt, options);
}

/// Adds what Options::standard_errors would have given to a result that was found without them. It does not
/// solve for the positions again. The matrix, k (or none) and the options must be those of that call.
template <class Derived>
Result with_standard_errors(Result result, const Eigen::EigenBase<Derived>& adjacency, std::optional<int> k,
                            const Options& options = {}) {
    detail::add_errors_of(detail::StoredMatrix(adjacency), k, options, result);
    return result;
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/simple_herm.hpp>
#endif
