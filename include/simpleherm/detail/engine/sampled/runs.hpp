#pragma once

#include <simpleherm/detail/engine/memory/runs.hpp>
#include <simpleherm/detail/engine/sampled/matrices.hpp>
#include <simpleherm/detail/engine/sampled/plan.hpp>
#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/graph/sparsifier.hpp>

// The runs that may solve on a sample.

namespace simpleherm::detail {

inline Warning not_sparsified() {
    return {WarningCode::not_sparsified, "Sampling would have saved nothing, so the whole graph was used. "
                                         "Set a budget of edges to sample anyway."};
}

inline Result cluster_sample(SampledEngine& engine, int k, const Options& options,
                             const SamplingTerms& terms) {
    require_k(k, engine.frame().statistics.active);
    const SamplePlan plan = plan_sample(engine, edge_angle(k, options.solver.root_of_unity),
                                        options.sparsify.value_or(SparsifyOptions{}), terms, options);
    if (!plan.is_whole()) {
        engine.take_sample(plan.rate);
    }
    Result result =
        plan.is_whole() ? cluster_subgraph(engine.whole(k), k, options) : find_chain(engine, k, options);
    if (result.edges_kept == result.edges) {
        result.warnings.push_back(not_sparsified());
    }
    return result;
}

/// Clusters a subgraph that is already weighted, by way of a sample if the options ask for one.
inline Result cluster_in_memory(Subgraph subgraph, int k, const Options& options) {
    if (!options.sparsify) {
        return cluster_subgraph(std::move(subgraph), k, options);
    }
    SampledMatrix engine(std::move(subgraph), options);
    return cluster_sample(engine, k, options, {options.sparsify->mend});
}

/// The options of an engine that only draws a sample.
inline Options drawing_options(int k, const SparsifyOptions& sparsify, const RunOptions& run) {
    require_k(k);
    check(sparsify);
    Options options;
    static_cast<RunOptions&>(options) = run;
    return options;
}

inline Sparsifier draw_sparsifier(SampledEngine& engine, int k, const SparsifyOptions& options,
                                  const SamplingTerms& terms, const RunOptions& run) {
    const SamplePlan plan = plan_sample(engine, edge_angle(k, {}), options, terms, run);
    const Rows rows = engine.draw(plan.rate, run.seed);
    const GraphStatistics& statistics = engine.frame().statistics;
    const double rate = plan.is_whole() ? std::numeric_limits<double>::infinity() : plan.rate;
    Sparsifier sample{
        to_adjacency(rows, statistics.unit), statistics.edges, rows.entries(), rate, plan.lambda2, {}};
    if (plan.is_whole() || sample.edges_kept == sample.edges) {
        sample.warnings.push_back(not_sparsified());
    }
    return sample;
}

} // namespace simpleherm::detail
