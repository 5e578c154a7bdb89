#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>
#include <simpleherm/spectral/bottom_eigenpair.hpp>
#include <simpleherm/spectral/embedding_types.hpp>

namespace simpleherm {

/// Steps 1 and 2 of the paper: places each vertex v at f(v) / sqrt(degree(v)), where f is the bottom
/// eigenvector of its component. These are the points that simple_herm clusters.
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
