#pragma once

#include <simpleherm/detail/engine/sampled/plan.hpp>
#include <simpleherm/detail/method/find_k.hpp>

#include <optional>

// Every run takes the same steps in the same order, wherever its edges come from:
//
//   choose components -> reweight -> sample -> find k -> cluster -> judge
//
// An Input does the first two, and offers the engines for the third. The rest is method/.

namespace simpleherm::detail {

/// A graph as the caller gave it.
class Input {
public:
    virtual ~Input() = default;

    /// Leaves out all but the largest component, by the weights as given. Throws if it has under k vertices.
    virtual void choose_components(Components components, int k) = 0;
    virtual void reweight(Weighting weighting) = 0;
    /// The engine that can draw a sample, or null if none is to be drawn.
    virtual SampledEngine* sampler() = 0;
    /// The engine that solves on every edge.
    virtual Engine& whole() = 0;
    /// Sets the flows of a chain that was found under another weighting to those of the weights as given.
    virtual void state_given_flows(Chain& chain) = 0;
};

inline Warning not_sparsified() {
    return {WarningCode::not_sparsified, "Sampling would have saved nothing, so the whole graph was used. "
                                         "Set a budget of edges to sample anyway."};
}

/// The sample's engine, or the whole graph's where sampling was not asked for or would save nothing.
inline Engine& choose_engine(Input& input, std::optional<int> k, const Options& options) {
    constexpr int usual_k = 4; // It sets only the angle of a pilot, whose gap hardly depends on that.
    SampledEngine* sampler = input.sampler();
    if (sampler == nullptr) {
        return input.whole();
    }
    const SamplePlan plan =
        plan_sample(*sampler, edge_angle(k.value_or(usual_k), options.solver.root_of_unity),
                    options.sparsify.value_or(SparsifyOptions{}), sampler->mends(), options);
    if (plan.is_whole()) {
        return input.whole();
    }
    sampler->take_sample(plan.rate);
    return *sampler;
}

inline Result run_steps(Input& input, std::optional<int> k, const Options& options,
                        FunctionRef<Result(Engine&)> method) {
    input.choose_components(options.components, k.value_or(options.min_k));
    const bool is_reweighted = options.weighting != Weighting::as_given;
    if (is_reweighted) {
        input.reweight(options.weighting);
    }
    Engine& engine = choose_engine(input, k, options);
    Result result = method(engine);
    if (is_reweighted) {
        input.state_given_flows(result);
    }
    if (input.sampler() != nullptr && !engine.statistics().is_sampled()) {
        result.warnings.push_back(not_sparsified());
    }
    return result;
}

/// There are two ways in, so that a program which always gives k never compiles the search for it.
inline Result run_pipeline(Input& input, int k, const Options& options) {
    return run_steps(input, k, options, [&](Engine& engine) { return find_chain(engine, k, options); });
}

inline Result run_pipeline(Input& input, const Options& options) {
    return run_steps(input, {}, options, [&](Engine& engine) { return find_chain_and_k(engine, options); });
}

} // namespace simpleherm::detail
