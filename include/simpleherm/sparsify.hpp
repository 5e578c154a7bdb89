#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/graph/directed_block_model.hpp>
#include <simpleherm/graph/sparsifier.hpp>
#include <simpleherm/graph/sparsify_options.hpp>
#include <simpleherm/spectral/embedding.hpp>

namespace simpleherm {

/// The paper's degree-aware sparsifier. k matters only to the estimate of lambda_2.
///
/// To cluster by way of a sample, set Options::sparsify instead: that also corrects the labels by a Jacobi
/// sweep and reports the flows of the whole graph. \throws InvalidInput for a bad matrix, k or option.
template <class Derived>
Sparsifier sparsify(const Eigen::EigenBase<Derived>& adjacency, int k, const SparsifyOptions& options = {},
                    const RunOptions& run = {}) {
    return detail::sparsify_matrix(detail::StoredMatrix(adjacency), k, options, run);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/sparsify.hpp>
#endif
