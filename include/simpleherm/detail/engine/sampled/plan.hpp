#pragma once

#include <simpleherm/detail/engine/sampled/engine.hpp>
#include <simpleherm/detail/solve/lanczos.hpp>

// How densely to sample, from whatever the caller did not say.

namespace simpleherm::detail {

struct SamplePlan {
    double rate = unbounded; ///< alpha log(n) / lambda_2. Unbounded if the whole graph is to be used.
    double lambda2 = not_a_number;

    [[nodiscard]] bool is_whole() const { return rate >= unbounded; }
};

inline double expected_edges(const SamplingFrame& frame, double rate) {
    const Degrees& degrees = *frame.degrees;
    double sum = 0;
    for (const Edge& edge : frame.probe) {
        sum += edge.weight > 0 && degrees[edge.from] > 0 ? keep_probability(edge, degrees, rate) : 0;
    }
    return sum / static_cast<double>(frame.probe.size()) * static_cast<double>(frame.entries);
}

/// Bisection on the logarithm of the rate.
inline double rate_for_budget(const SamplingFrame& frame, std::int64_t budget) {
    constexpr int halvings = 18; // To 0.03%, which is finer than the probe.
    if (budget >= frame.statistics.edges) {
        return unbounded;
    }
    double low = -30; // Keeps no edge of any graph.
    double high = 60; // Keeps all but those that are lost in rounding.
    for (int step = 0; step < halvings; ++step) {
        const double middle = (low + high) / 2;
        (expected_edges(frame, std::exp(middle)) > static_cast<double>(budget) ? high : low) = middle;
    }
    return std::exp(low);
}

/// The second Ritz value of a few Lanczos steps on a thin sample. The sample's own noise lowers the
/// estimate of a large gap, which errs towards keeping more edges.
inline double estimate_lambda2(SampledEngine& engine, double angle, const RunOptions& run) {
    constexpr double smallest = 1e-3; // Below it the sample would be the whole graph anyway.
    constexpr double least_rate = 8;  // Keeps the pilot connected.
    constexpr Index steps = 24;       // They find the value to about a tenth.
    const SamplingFrame& frame = engine.frame();
    const Graph pilot =
        inspect(engine.draw(std::max(least_rate, std::log(frame.statistics.active)), ~run.seed),
                frame.threads, run.copy_edges);
    const ComponentMap map = find_components(pilot);
    const Graph graph = only_component(pilot, map, map.largest);
    if (graph.active <= 2 * steps || !Lanczos::suits(graph)) {
        return smallest;
    }
    Lanczos lanczos(graph, angle, degree_start(graph, std::sqrt(graph.active), run.seed), run);
    lanczos.iterate(smallest, steps);
    return lanczos.matrix().alpha.size() > 1 ? std::clamp(1 - lanczos.matrix().eigenvalue(1), smallest, 1.0)
                                             : 1;
}

inline SamplePlan plan_sample(SampledEngine& engine, double angle, const SparsifyOptions& options,
                              bool sweeps, const RunOptions& run) {
    // The least alpha that keeps the planted chains of the benchmarks, and the share of the edges beyond
    // which the whole graph is quicker: a sampled edge costs several times what a stored one does.
    const double default_alpha = sweeps ? 0.5 : 2;
    const double most_share = sweeps ? 0.15 : 0.25;

    report_progress(run, "sampling", 0);
    const SamplingFrame& frame = engine.frame();
    const bool has_formula = options.alpha || options.lambda2;
    const std::int64_t budget = options.edge_budget.value_or(has_formula ? 0 : frame.default_budget);
    SamplePlan plan{budget > 0 ? rate_for_budget(frame, budget) : unbounded,
                    options.lambda2.value_or(not_a_number)};
    if (budget > 0 && !has_formula) {
        return plan;
    }
    const bool may_decline = !options.alpha && budget == 0 && frame.default_budget == 0;
    const auto saves_nothing = [&](double rate) {
        return may_decline &&
               expected_edges(frame, rate) > most_share * static_cast<double>(frame.statistics.edges);
    };
    const double strength = options.alpha.value_or(default_alpha) * std::log(frame.statistics.active);
    if (!options.lambda2) {
        if (saves_nothing(strength)) {
            return {};
        }
        plan.lambda2 = estimate_lambda2(engine, angle, run);
    }
    plan.rate = std::min(plan.rate, strength / plan.lambda2);
    plan.rate = saves_nothing(plan.rate) ? unbounded : plan.rate;
    return plan;
}

} // namespace simpleherm::detail
