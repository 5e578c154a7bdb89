#pragma once

#include <simpleherm/detail/engine/petsc/engine.hpp>
#include <simpleherm/detail/method/chain.hpp>
#include <simpleherm/detail/method/find_k.hpp>

// The runs on a distributed matrix.

namespace simpleherm::detail {

inline void check_supported(const Options& options) {
    for (const auto& [is_set, name] : {std::pair(options.refinement != Refinement::none, "refinement"),
                                       {options.sparsify.has_value(), "sparsify"},
                                       {options.solver.second_eigenvalue, "second_eigenvalue"},
                                       {options.solver.start.size() > 0, "start"}}) {
        if (is_set) {
            PetscEngine::refuse_option(name);
        }
    }
    require(options.threads >= 0, {"threads must be 0 or more, not ", options.threads});
}

inline Result cluster_distributed(Mat matrix, std::optional<int> k, Options options) {
    require(matrix != nullptr, {"the matrix is null"});
    const Ranks ranks(PetscObjectComm(reinterpret_cast<PetscObject>(matrix)));
    ranks.together([&] {
        k ? check(options, *k) : check_range(options);
        check_supported(options);
    });
    if (ranks.any(static_cast<bool>(options.progress))) { // One rank's wish to stop must reach all.
        options.progress = [&ranks, own = options.progress](const Progress& progress) {
            return !ranks.any(own && !own(progress));
        };
    }
    PetscEngine engine(matrix, ranks, options);
    require_k(k.value_or(options.min_k), engine.statistics().active,
              engine.statistics().all_clustered ? "the graph" : "the largest component");
    const auto cluster = [&](int count, Groundwork known) {
        return find_chain(engine, count, options, std::move(known));
    };
    Result result = k ? cluster(*k, {}) : find_chain_and_k(engine, options, cluster);
    if (engine.part().is_reweighted()) {
        state_flows(engine.flows(result.labels, static_cast<int>(result.flow.rows()), true),
                    engine.statistics().unit, result);
    }
    return result;
}

} // namespace simpleherm::detail

namespace simpleherm {

inline Result simple_herm(Mat adjacency, int k, const Options& options) {
    return detail::cluster_distributed(adjacency, k, options);
}

inline Result simple_herm(Mat adjacency, const Options& options) {
    return detail::cluster_distributed(adjacency, {}, options);
}

} // namespace simpleherm
