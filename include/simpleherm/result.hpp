#pragma once

#include <simpleherm/cluster/chain.hpp>
#include <simpleherm/detail/base/numeric.hpp>
#include <simpleherm/spectral/embedding_types.hpp>

#include <cstdint>

namespace simpleherm {

/// What simple_herm found: the Chain, where each vertex lies, and how far to trust it. A vertex with
/// label -1 has 0 in every other vector.
struct Result : Chain {
    /// The paper's F, scaled to a degree-weighted mean square of 1 and turned to a mean phase of 0.
    /// With levels, unit points whose phase falls as the level rises.
    Eigen::VectorXcd embedding;
    /// Each vertex's place along the chain, rising from source to sink. An edge that fits climbs by 1.
    Eigen::VectorXd position;
    /// Each vertex's probability of its label. Empty without Refinement::block_model.
    Eigen::VectorXd confidence;

    Embedding embedding_used = Embedding::published;               ///< `published` or `levels`.
    EmbeddingReason embedding_reason = EmbeddingReason::requested; ///< And why.

    /// lambda_1 of the largest component (of the sample, if one was drawn). NaN where no eigenvector
    /// was found or sought.
    double eigenvalue = detail::not_a_number;
    double second_eigenvalue = detail::not_a_number; ///< NaN unless `solver.second_eigenvalue` is set.
    double residual = detail::not_a_number;          ///< The length of L f - lambda_1 f, or NaN.
    std::int64_t products = 0;                       ///< Products with the matrix that the embedding took.

    std::int64_t edges = 0;      ///< Edges that were clustered. Zeros and self-loops are none.
    std::int64_t edges_kept = 0; ///< The edges solved on: fewer than `edges` if sparsified.
    std::int64_t self_loops = 0; ///< How many were ignored.
    int components = 0;          ///< Weakly connected components that have edges.
};

} // namespace simpleherm
