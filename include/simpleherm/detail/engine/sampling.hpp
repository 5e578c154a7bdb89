#pragma once

#include <simpleherm/detail/engine/in_memory.hpp>
#include <simpleherm/detail/engine/sample_plan.hpp>
#include <simpleherm/detail/engine/sampled_matrix.hpp>
#include <simpleherm/graph/sparsifier.hpp>

// The runs that may solve on a sample.

namespace simpleherm::detail {

inline Warning not_sparsified() {
    return {WarningCode::not_sparsified, "Sampling would have saved nothing, so the whole graph was used. "
                                         "Set a budget of edges to sample anyway."};
}

inline Result cluster_sample(SampledEngine& engine, int k, const Options& options,
                             const SamplingTerms& terms) {
    require_k(k, engine.survey().facts.active);
    const SamplePlan plan = plan_sample(engine, edge_angle(k, options.solver.root_of_unity),
                                        options.sparsify.value_or(SparsifyOptions{}), terms, options);
    if (!plan.is_whole()) {
        engine.take_sample(plan.rate);
    }
    Result result =
        plan.is_whole() ? cluster_scope(engine.whole(k), k, options) : find_chain(engine, k, options);
    if (result.edges_kept == result.edges) {
        result.warnings.push_back(not_sparsified());
    }
    return result;
}

inline std::unique_ptr<SampledEngine>
sampled_matrix(StoredMatrix matrix, int k, const SparsifyOptions& sparsify, const Options& options) {
    if (sparsify.known_degrees) {
        return std::make_unique<TrustedMatrix>(std::move(matrix), *sparsify.known_degrees, options);
    }
    return std::make_unique<SampledMatrix>(scope_of(std::move(matrix), k, options), options);
}

/// Clusters a scope that is already weighted, by way of a sample if the options ask for one.
inline Result cluster_in_memory(Scope scope, int k, const Options& options) {
    if (!options.sparsify) {
        return cluster_scope(std::move(scope), k, options);
    }
    SampledMatrix engine(std::move(scope), options);
    return cluster_sample(engine, k, options, {options.sparsify->mend});
}

inline Result cluster_matrix(StoredMatrix matrix, int k, const Options& options) {
    check(options, k);
    if (options.sparsify && options.sparsify->known_degrees) {
        TrustedMatrix engine(std::move(matrix), *options.sparsify->known_degrees, options);
        return cluster_sample(engine, k, options, {});
    }
    return with_weighting(scope_of(std::move(matrix), k, options), options.weighting,
                          [&](Scope& scope) { return cluster_in_memory(std::move(scope), k, options); });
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
    const Facts& facts = engine.survey().facts;
    const double rate = plan.is_whole() ? std::numeric_limits<double>::infinity() : plan.rate;
    Sparsifier sample{to_adjacency(rows, facts.unit), facts.edges, rows.entries(), rate, plan.lambda2, {}};
    if (plan.is_whole() || sample.edges_kept == sample.edges) {
        sample.warnings.push_back(not_sparsified());
    }
    return sample;
}

inline Sparsifier sparsify_matrix(StoredMatrix matrix, int k, const SparsifyOptions& sparsify,
                                  const RunOptions& run) {
    const Options options = drawing_options(k, sparsify, run);
    return draw_sparsifier(*sampled_matrix(std::move(matrix), k, sparsify, options), k, sparsify, {}, run);
}

} // namespace simpleherm::detail
