#pragma once

#include <simpleherm/detail/engine/population.hpp>
#include <simpleherm/spectral/embedding.hpp>
#include <simpleherm/warning.hpp>

// How densely to sample, from whatever the caller did not say.

namespace simpleherm::detail {

struct SamplePlan {
    double rate = 0; ///< alpha log(n) / lambda_2. Unbounded if the whole graph is to be used.
    double lambda2 = not_a_number;

    [[nodiscard]] bool is_whole() const { return rate >= unbounded; }
};

inline double expected_edges(const Population& population, double rate) {
    double sum = 0;
    for (const Edge& edge : population.probe) {
        const Degrees& degrees = population.degrees();
        sum += edge.weight > 0 && degrees[edge.from] > 0 ? keep_probability(edge, degrees, rate) : 0;
    }
    return sum / static_cast<double>(population.probe.size()) * static_cast<double>(population.entries);
}

inline double rate_for_budget(const Population& population, std::int64_t budget) {
    if (budget >= population.edges) {
        return unbounded;
    }
    double low = -30;
    double high = 60;
    for (int step = 0; step < 18; ++step) {
        const double middle = (low + high) / 2;
        (expected_edges(population, std::exp(middle)) > static_cast<double>(budget) ? high : low) = middle;
    }
    return std::exp(low);
}

/// The second Ritz value of a few Lanczos steps on a thin sample. The sample's own noise lowers the
/// estimate of a large gap, which errs towards keeping more edges.
inline double estimate_lambda2(Population& population, double angle, const RunOptions& run) {
    constexpr double smallest = 1e-3;
    const Graph pilot =
        inspect(population.draw(std::max(8.0, std::log(population.active)), ~run.seed), population.threads);
    const ComponentMap map = find_components(pilot);
    const Graph graph = only_component(pilot, map, map.largest);
    if (graph.active < 50 || !WarmStart::suits(graph)) {
        return smallest;
    }
    WarmStart steps(graph, angle, degree_start(graph, std::sqrt(graph.active), run.seed), run);
    steps.iterate(1e-3, 24);
    return steps.matrix().diagonal.size() > 1 ? std::clamp(1 - steps.matrix().eigenvalue(1), smallest, 1.0)
                                              : 1;
}

inline SamplePlan plan_sample(Population& population, double angle, const SparsifyOptions& options,
                              bool will_mend, const RunOptions& run) {

    report(run, "sampling", 0);
    const bool has_formula = options.alpha || options.lambda2;
    const std::int64_t budget = options.edge_budget.value_or(has_formula ? 0 : population.default_budget);
    SamplePlan plan{budget > 0 ? rate_for_budget(population, budget) : unbounded,
                    options.lambda2.value_or(not_a_number)};
    if (budget > 0 && !has_formula) {
        return plan;
    }
    // Drawing and solving a sample costs, per edge, several times what the whole graph does.
    const bool may_decline = !options.alpha && budget == 0 && population.default_budget == 0;
    const double most_share = will_mend ? 0.15 : 0.25;
    const auto saves_nothing = [&](double rate) {
        return may_decline &&
               expected_edges(population, rate) > most_share * static_cast<double>(population.edges);
    };
    const double strength =
        options.alpha.value_or(will_mend ? mended_alpha : default_alpha) * std::log(population.active);
    if (!options.lambda2) {
        if (saves_nothing(strength)) {
            return {unbounded};
        }
        plan.lambda2 = estimate_lambda2(population, angle, run);
    }
    plan.rate = std::min(plan.rate, strength / plan.lambda2);
    plan.rate = saves_nothing(plan.rate) ? unbounded : plan.rate;
    return plan;
}

inline Warning not_sparsified() {
    return {WarningCode::not_sparsified, "Sampling would have saved nothing, so the whole graph was used. "
                                         "Set a budget of edges to sample anyway."};
}

} // namespace simpleherm::detail
