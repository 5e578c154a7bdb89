#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/engine/sampled/runs.hpp>
#include <simpleherm/detail/method/find_k.hpp>

// The body of simple_herm. The options choose an engine, and method/chain.hpp runs on that.

namespace simpleherm::detail {

inline Result cluster_without_k(Subgraph& subgraph, const Options& options) {
    MemoryEngine engine(std::move(subgraph), options);
    return find_chain_and_k(engine, options, [&](int k, Groundwork known) {
        return options.sparsify ? cluster_in_memory(std::move(engine).release(), k, options)
                                : find_chain(engine, k, options, std::move(known));
    });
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
