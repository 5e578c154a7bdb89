#pragma once

#include <simpleherm/detail/engine/pipeline.hpp>
#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/graph/sparsifier.hpp>

#include <limits>

// A sample for the caller to keep: the pipeline as far as its third step.

namespace simpleherm::detail {

inline Options drawing_options(int k, const SparsifyOptions& sparsify, const RunOptions& run) {
    Options options;
    static_cast<RunOptions&>(options) = run;
    options.sparsify = sparsify;
    check(options, k);
    return options;
}

inline Sparsifier draw_sparsifier(SampledEngine& engine, int k, const Options& options) {
    const SamplePlan plan = plan_sample(engine, edge_angle(k, {}), *options.sparsify, false, options);
    const Rows rows = engine.draw(plan.rate, options.seed);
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
