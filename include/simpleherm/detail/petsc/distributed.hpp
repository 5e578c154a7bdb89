#pragma once

#include <simpleherm/detail/method/chain.hpp>
#include <simpleherm/detail/method/natural_k.hpp>
#include <simpleherm/detail/petsc/petsc_engine.hpp>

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
    require_k(k.value_or(options.min_k), engine.facts().active,
              engine.facts().all_clustered ? "the graph" : "the largest component");
    KFinding found{k.value_or(options.min_k), k ? KSource::given : KSource::nothing};
    if (!k) {
        const Levels levels = engine.levels();
        if (weigh_evidence(engine, levels.level.data(), 0).evidence.verdict != Verdict::chance) {
            found = natural_k(engine, levels, options);
        }
    }
    Result result = find_chain(engine, found.k, options);
    record(found, options, result);
    if (engine.part().is_reweighted()) {
        state_flows(engine.flows(result.labels, static_cast<int>(result.flow.rows()), true),
                    engine.facts().unit, result);
    }
    return result;
}

} // namespace simpleherm::detail
