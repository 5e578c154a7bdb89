#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/engine/sampled/runs.hpp>
#include <simpleherm/detail/method/find_k.hpp>

// The body of simple_herm. The options choose an engine, and method/chain.hpp runs on that.

namespace simpleherm::detail {

inline Result cluster_without_k(Subgraph& subgraph, const Options& options) {
    MemoryEngine engine(weighted(subgraph, Weighting::as_given), options);
    const KSelection found = find_k(engine, options);
    // Those who ask for the paper's clusters, or for the highest ratio, get only k from the blocks.
    const bool takes_blocks = found.source == KSource::blocks && options.embedding != Embedding::published &&
                              options.refinement != Refinement::flow_ratio;
    Options refined = options;
    refined.refinement = Refinement::block_model;
    Result result = takes_blocks ? cluster_subgraph(std::move(subgraph), found.k, refined, found.blocks)
                                 : cluster_in_memory(std::move(subgraph), found.k, options);
    record(found, options, result);
    return result;
}

SIMPLEHERM_INLINE Result cluster_matrix(StoredMatrix matrix, std::optional<int> k, const Options& options) {
    k ? check(options, *k) : check_range(options);
    if (k && options.sparsify && options.sparsify->known_degrees) {
        TrustedMatrix engine(std::move(matrix), *options.sparsify->known_degrees, options);
        return cluster_sample(engine, *k, options, {});
    }
    return with_weighting(subgraph_of(std::move(matrix), k.value_or(options.min_k), options),
                          options.weighting, [&](Subgraph& subgraph) {
                              return k ? cluster_in_memory(std::move(subgraph), *k, options)
                                       : cluster_without_k(subgraph, options);
                          });
}

} // namespace simpleherm::detail
