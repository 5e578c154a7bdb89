#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>
#include <simpleherm/spectral/bottom_eigenpair.hpp>
#include <simpleherm/spectral/embedding_types.hpp>

namespace simpleherm {

/// The points that simple_herm clusters under the same options, from a sample if those ask for one.
///
/// With Embedding::published these are steps 1 and 2 of the paper: each vertex v lies at f(v) /
/// sqrt(degree(v)), where f is the bottom eigenvector of its component. By default, least-squares levels take
/// over where that eigenvector fails, as on a deep chain. VertexEmbedding::used says which was returned.
/// \throws InvalidInput for a bad matrix, k or option.
/// \throws NotConverged if an embedding that was asked for by name cannot be found.
template <class Derived>
VertexEmbedding embed(const Eigen::EigenBase<Derived>& adjacency, int k, const Options& options = {}) {
    return detail::embed_matrix(detail::StoredMatrix(adjacency), k, options);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/embedding.hpp>
#endif
