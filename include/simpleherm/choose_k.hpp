#pragma once

#include <simpleherm/cluster/chain.hpp>
#include <simpleherm/cluster/k_choice.hpp>
#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/graph/net_flow.hpp>
#include <simpleherm/spectral/embedding.hpp>

namespace simpleherm {

/// Chooses the count of clusters by the penalised likelihood of a directed block model.
///
/// It answers 1 where directions are random. The unit of the weights does not matter. Each candidate
/// costs about as much as Refinement::block_model.
/// \throws InvalidInput for a bad matrix or range.
template <class Derived>
KChoice choose_k(const Eigen::EigenBase<Derived>& adjacency, const ChooseKOptions& options = {}) {
    return detail::choose_k_for(detail::StoredMatrix(adjacency), options);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/choose_k.hpp>
#endif
