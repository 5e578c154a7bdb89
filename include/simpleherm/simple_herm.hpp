#pragma once

#include <simpleherm/cluster/compare.hpp>
#include <simpleherm/detail/engine/sampled.hpp>
#include <simpleherm/detail/method/conclude.hpp>
#include <simpleherm/graph/directed_block_model.hpp>
#include <simpleherm/graph/net_flow.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>
#include <simpleherm/sparsify.hpp>
#include <simpleherm/version.hpp>

/// Splits a directed graph into an ordered chain of clusters, from edge directions alone.
namespace simpleherm {
namespace detail {

inline Result cluster_whole(const Scope& scope, int k, const Options& options) {
    // 1 and 2: find the bottom eigenvector, and place each vertex v at f(v) / sqrt(degree(v)).
    Placement placement = embed(scope, k, options.embedding, options.solver, options);
    // 3: k-means on those points, weighted by degree.
    Partition clusters =
        cluster_placement(placement, &scope.graph, k, scope.graph.threads, options.kmeans, options);
    // Then line the clusters up from source to sink.
    return conclude(scope, k, options, std::move(placement), std::move(clusters));
}

inline Result cluster_population(Population& population, int k, const Options& options,
                                 const SparsifyOptions& sparsify) {
    require_k(k, population.active);
    const SamplePlan plan = plan_sample(population, edge_angle(k, options.solver.root_of_unity), sparsify,
                                        sparsify.mend && population.can_mend, options);
    if (!plan.is_whole()) {
        return cluster_sample(population, plan.rate, k, options);
    }
    Result result = cluster_whole(population.whole(options.components, k), k, options);
    result.warnings.push_back(not_sparsified());
    return result;
}

inline Result cluster_matrix(StoredMatrix matrix, int k, const Options& options) {
    check(options, k);
    if (options.sparsify) {
        const auto population =
            make_population(std::move(matrix), k, options.components, *options.sparsify, options);
        return cluster_population(*population, k, options, *options.sparsify);
    }
    return cluster_whole(select_scope(checked_graph(std::move(matrix), options), options.components, k), k,
                         options);
}

} // namespace detail

/// Splits a directed graph into a chain of k clusters, from its sources to its sinks.
///
/// 1. Find the bottom eigenvector f of the Hermitian Laplacian.
/// 2. Place each vertex v at f(v) / sqrt(degree(v)) in the complex plane.
/// 3. Run k-means, weighted by degree, on those points.
///
/// Where the eigenvector fails, least-squares levels take its place; see Embedding.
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

} // namespace simpleherm
