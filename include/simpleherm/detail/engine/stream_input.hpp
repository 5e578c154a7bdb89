#pragma once

#include <simpleherm/detail/engine/matrix_input.hpp>
#include <simpleherm/detail/engine/sampled/edge_stream.hpp>

#include <optional>

namespace simpleherm::detail {

/// An EdgeSource. It is held whole where it fits the budget.
class StreamInput final : public Input {
public:
    StreamInput(const EdgeSource& source, const Options& options)
        : options_(options), stream_(source, options) {
        note_amounts(*stream_.frame().degrees, stream_.frame().statistics.unit);
        if (options.sparsify && options.sparsify->known_degrees) { // The first pass has given the true ones.
            check(*options.sparsify->known_degrees, static_cast<int>(stream_.frame().degrees->size()));
        }
    }

    void choose_components(Components components, int k) override {
        require_k(k, stream_.frame().statistics.active);
        if (components == Components::largest) {
            stream_.keep_largest_component();
            require_k(k, stream_.frame().statistics.active, "the largest component");
        }
    }

    /// A stream that fits is held, so that its repeats add up before they are weighted.
    void reweight(Weighting weighting) override {
        const SamplingFrame& frame = stream_.frame();
        is_reweighted_whole_ =
            frame.statistics.edges <=
            options_.sparsify.value_or(SparsifyOptions{}).edge_budget.value_or(frame.default_budget);
        if (is_reweighted_whole_) {
            held().reweight(weighting);
        } else {
            stream_.reweight(weighting);
        }
    }

    SampledEngine* sampler() override { return is_reweighted_whole_ ? held().sampler() : &stream_; }

    Engine& whole() override { return held().whole(); }

    std::pair<Eigen::MatrixXd, double> given_flows(const Eigen::VectorXi& labels, int k) override {
        return is_reweighted_whole_
                   ? held().given_flows(labels, k)
                   : std::pair(stream_.given_flows(labels, k), stream_.frame().statistics.unit);
    }

    double given_weight(const Edge& edge) override {
        return is_reweighted_whole_ ? held().given_weight(edge) : edge.weight;
    }

private:
    MatrixInput& held() { return held_ ? *held_ : held_.emplace(stream_.hold(), options_); }

    const Options& options_;
    EdgeStream stream_;
    std::optional<MatrixInput> held_;
    bool is_reweighted_whole_ = false;
};

} // namespace simpleherm::detail
