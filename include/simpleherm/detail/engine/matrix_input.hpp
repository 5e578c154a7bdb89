#pragma once

#include <simpleherm/detail/engine/pipeline.hpp>
#include <simpleherm/detail/engine/sampled/matrices.hpp>

#include <memory>
#include <optional>
#include <utility>

namespace simpleherm::detail {

/// A matrix that is checked and held whole.
class MatrixInput final : public Input {
public:
    MatrixInput(Subgraph subgraph, const Options& options)
        : given_(std::move(subgraph)), seen_(given_.graph), options_(options) {}

    MatrixInput(StoredMatrix matrix, const Options& options)
        : MatrixInput(Subgraph{checked_graph(std::move(matrix), options), {}}, options) {}

    void choose_components(Components components, int k) override {
        given_ = select_subgraph(given_.graph, components, k);
        seen_ = given_.graph;
    }

    void reweight(Weighting weighting) override { seen_ = with_weighting(given_.graph, weighting); }

    SampledEngine* sampler() override {
        if (options_.sparsify && !sampler_) {
            sampler_.emplace(whole(), options_);
        }
        return sampler_ ? &*sampler_ : nullptr;
    }

    MemoryEngine& whole() override {
        if (!whole_) {
            whole_.emplace(Subgraph{seen_, std::move(given_.map), given_.components}, options_);
        }
        return *whole_;
    }

    void state_given_flows(Chain& chain) override {
        state_flows(sum_flows(given_.graph, chain.labels.data(), static_cast<int>(chain.flow.rows())),
                    given_.graph.unit, chain);
    }

private:
    Subgraph given_;
    Graph seen_; ///< With the weights that the method sees.
    const Options& options_;
    std::optional<MemoryEngine> whole_;
    std::optional<SampledMatrix> sampler_;
};

/// A matrix with known degrees. It is read whole only if a step cannot do without: to choose a component, or
/// because a sample would save nothing.
class TrustedInput final : public Input {
public:
    TrustedInput(StoredMatrix matrix, const Options& options)
        : matrix_(std::move(matrix)), options_(options),
          sampler_(matrix_, *options.sparsify->known_degrees, options) {}

    void choose_components(Components components, int k) override {
        require_k(k, sampler_.frame().statistics.active);
        if (components == Components::largest) {
            hold(components, k);
            has_chosen_ = true;
        }
    }

    // `check` allows no other weighting with known degrees.
    void reweight(Weighting /*weighting*/) override {}
    void state_given_flows(Chain& /*chain*/) override {}

    SampledEngine* sampler() override { return has_chosen_ ? held_->sampler() : &sampler_; }

    Engine& whole() override {
        if (!held_) {
            hold(Components::all, 1);
        }
        return held_->whole();
    }

private:
    void hold(Components components, int k) {
        held_.emplace(std::move(matrix_), options_).choose_components(components, k);
    }

    StoredMatrix matrix_;
    const Options& options_;
    TrustedMatrix sampler_;
    std::optional<MatrixInput> held_;
    bool has_chosen_ = false;
};

inline std::unique_ptr<Input> input_of(StoredMatrix matrix, const Options& options) {
    if (options.sparsify && options.sparsify->known_degrees) {
        check(*options.sparsify->known_degrees, matrix.shape().size());
        return std::make_unique<TrustedInput>(std::move(matrix), options);
    }
    return std::make_unique<MatrixInput>(std::move(matrix), options);
}

} // namespace simpleherm::detail
