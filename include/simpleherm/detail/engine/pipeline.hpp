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
    /// The flows between clusters under the weights as given, and the unit that they are in.
    virtual std::pair<Eigen::MatrixXd, double> given_flows(const Eigen::VectorXi& labels, int k) = 0;
    /// The weight as given of an edge of the whole graph, if that is held.
    virtual double given_weight(const Edge& edge) { return edge.weight; }

    Eigen::VectorXd outflow; ///< As in Result. An Input notes them before it changes any degree.
    Eigen::VectorXd inflow;

protected:
    void note_amounts(const Degrees& degrees, double unit) {
        outflow = unit * Eigen::VectorXd::Map(degrees.out.data(), degrees.size());
        inflow = unit * Eigen::VectorXd::Map(degrees.in.data(), degrees.size());
    }
};

inline Warning not_sparsified() {
    return {WarningCode::not_sparsified, "Sampling would have saved nothing, so the whole graph was used. "
                                         "Set a budget of edges to sample anyway."};
}

/// Chooses the components and reweights. Returns the sample's engine, or the whole graph's where sampling was
/// not asked for or would save nothing.
inline Engine& choose_engine(Input& input, std::optional<int> k, const Options& options) {
    constexpr int usual_k = 4; // It sets only the angle of a pilot, whose gap hardly depends on that.
    input.choose_components(options.components, k.value_or(options.min_k));
    if (options.weighting != Weighting::as_given) {
        input.reweight(options.weighting);
    }
    SampledEngine* sampler = input.sampler();
    if (sampler == nullptr) {
        return input.whole();
    }
    const SamplePlan plan =
        plan_sample(*sampler, edge_angle(k.value_or(usual_k), options.solver.root_of_unity),
                    options.sparsify.value_or(SparsifyOptions{}), sampler->sweeps(), options);
    if (plan.is_whole()) {
        return input.whole();
    }
    sampler->take_sample(plan.rate);
    return *sampler;
}

inline Result run_pipeline(Input& input, std::optional<int> k, const Options& options) {
    Engine& engine = choose_engine(input, k, options);
    Result result = k ? find_chain(engine, *k, options) : find_chain_and_k(engine, options);
    result.outflow = std::move(input.outflow);
    result.inflow = std::move(input.inflow);
    if (options.weighting != Weighting::as_given) {
        const auto [flow, unit] = input.given_flows(result.labels, static_cast<int>(result.flow.rows()));
        state_flows(flow, unit, result);
        for (Edge& edge : result.loose_edges) {
            edge.weight = input.given_weight(edge);
        }
    }
    std::stable_sort(result.loose_edges.begin(), result.loose_edges.end(),
                     [](const Edge& a, const Edge& b) { return a.weight > b.weight; });
    if (input.sampler() != nullptr && !engine.statistics().is_sampled()) {
        result.warnings.push_back(not_sparsified());
    }
    return result;
}

} // namespace simpleherm::detail
