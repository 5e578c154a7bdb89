#pragma once

#include <simpleherm/detail/engine/pipeline.hpp>
#include <simpleherm/petsc/detail/engine.hpp>

#include <cstdint>

// The runs on a distributed matrix.

namespace simpleherm::detail {

inline void check_supported(const Options& options) {
    for (const auto& [is_set, name] : {std::pair(options.refinement != Refinement::none, "refinement"),
                                       {options.sparsify.has_value(), "sparsify"},
                                       {options.solver.second_eigenvalue, "second_eigenvalue"},
                                       {options.solver.start.size() > 0, "start"}}) {
        require(!is_set, {"the option ", name, " is not supported on a distributed matrix"});
    }
    require(options.threads >= 0, {"threads must be 0 or more, not ", options.threads});
}

/// A matrix whose rows are spread over ranks. Every function is collective.
class DistributedInput final : public Input {
public:
    DistributedInput(Mat matrix, const Ranks& ranks, const Options& options)
        : options_(options), part_(matrix, ranks, options) {
        note_amounts(part_.degrees(), part_.unit());
    }

    void choose_components(Components components, int k) override {
        components_.emplace(part_, components);
        const double active = part_.ranks().team().sum(sum_of(part_.size(), 1, [&](Index v) {
            return components_->is_clustered(v) && part_.degrees()[v] > 0 ? 1.0 : 0.0;
        }));
        const bool is_whole = components == Components::all || components_->count() == 1;
        require_k(k, static_cast<std::int64_t>(active), is_whole ? "the graph" : "the largest component");
    }

    void reweight(Weighting weighting) override {
        part_.reweight(weighting, [&](Index v) { return components_->is_clustered(v); });
    }

    SampledEngine* sampler() override { return nullptr; }

    Engine& whole() override { return engine_ ? *engine_ : engine_.emplace(part_, *components_, options_); }

    std::pair<Eigen::MatrixXd, double> given_flows(const Eigen::VectorXi& labels, int k) override {
        return {engine_->flows(part_.given(), labels, k), part_.unit()};
    }

private:
    const Options& options_;
    GraphPart part_;
    std::optional<PartComponents> components_;
    std::optional<PetscEngine> engine_;
};

inline Result cluster_distributed(Mat matrix, std::optional<int> k, Options options) {
    require(matrix != nullptr, {"the matrix is null"});
    const Ranks ranks(PetscObjectComm(reinterpret_cast<PetscObject>(matrix)));
    ranks.together([&] {
        check(options, k);
        check_supported(options);
    });
    if (ranks.any(static_cast<bool>(options.progress))) { // One rank's wish to stop must reach all.
        options.progress = [&ranks, own = options.progress](const Progress& progress) {
            return !ranks.any(own && !own(progress));
        };
    }
    DistributedInput input(matrix, ranks, options);
    return run_pipeline(input, k, options);
}

} // namespace simpleherm::detail

namespace simpleherm {

inline Result simple_herm(Mat adjacency, int k, const Options& options) {
    return detail::cluster_distributed(adjacency, k, options);
}

inline Result simple_herm(Mat adjacency, const Options& options) {
    return detail::cluster_distributed(adjacency, {}, options);
}

} // namespace simpleherm
