#pragma once

#include <simpleherm/detail/engine/sample_plan.hpp>

#include <vector>

namespace simpleherm {

/// A sample of a graph's edges that stands in for it.
struct Sparsifier {
    /// Each kept edge with its weight over its probability, so every cut is right on average.
    Adjacency adjacency;
    std::int64_t edges = 0;      ///< In the whole graph.
    std::int64_t edges_kept = 0; ///< In the sample.
    /// alpha log(n) / lambda_2: about how many edges each vertex picks in each direction. Infinite if
    /// the whole graph was kept without drawing.
    double rate = 0;
    double lambda2 = 0;            ///< As given or as estimated. NaN where it was not needed.
    std::vector<Warning> warnings; ///< Says so if every edge was kept.
};

namespace detail {

inline Sparsifier sparsify_population(Population& population, int k, const SparsifyOptions& options,
                                      const RunOptions& run) {
    const SamplePlan plan = plan_sample(population, edge_angle(k, {}), options, false, run);
    const Rows rows = population.draw(plan.rate, run.seed);
    const double rate = plan.is_whole() ? std::numeric_limits<double>::infinity() : plan.rate;
    Sparsifier sample{
        to_adjacency(rows, population.unit), population.edges, rows.entries(), rate, plan.lambda2, {}};
    if (plan.is_whole() || sample.edges_kept == sample.edges) {
        sample.warnings.push_back(not_sparsified());
    }
    return sample;
}

} // namespace detail

/// The paper's degree-aware sparsifier. k matters only to the estimate of lambda_2.
///
/// To cluster by way of a sample, set Options::sparsify instead: that also mends the labels and
/// reports the flows of the whole graph.
/// \throws InvalidInput for a bad matrix, k or option.
template <class Derived>
Sparsifier sparsify(const Eigen::EigenBase<Derived>& adjacency, int k, const SparsifyOptions& options = {},
                    const RunOptions& run = {}) {
    detail::require_k(k);
    detail::check(options);
    const auto population =
        detail::make_population(detail::StoredMatrix(adjacency), k, Components::all, options, run);
    return detail::sparsify_population(*population, k, options, run);
}

} // namespace simpleherm
