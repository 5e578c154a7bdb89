#pragma once

#include <simpleherm/detail/engine/pipeline.hpp>
#include <simpleherm/detail/engine/sampled/matrices.hpp>

#include <memory>
#include <optional>
#include <utility>

namespace simpleherm::detail {

/// A matrix in memory. With known degrees it is read whole only if a step cannot do without: to choose a
/// component, or because a sample would save nothing.
class MatrixInput final : public Input {
public:
    MatrixInput(Subgraph subgraph, const Options& options)
        : given_(std::move(subgraph)), seen_(given_.graph), options_(options) {}

    MatrixInput(StoredMatrix matrix, const Options& options) : unread_(std::move(matrix)), options_(options) {
        if (options.sparsify && options.sparsify->known_degrees) {
            check(*options.sparsify->known_degrees, unread_->shape().size());
            if (options.components == Components::all) {
                outflow = options.sparsify->known_degrees->out;
                inflow = options.sparsify->known_degrees->in;
                sampler_ =
                    std::make_unique<TrustedMatrix>(*unread_, *options.sparsify->known_degrees, options);
            }
        }
    }

    void choose_components(Components components, int k) override {
        if (sampler_) {
            require_k(k, sampler_->frame().statistics.active);
        } else {
            read(components, k);
        }
    }

    void reweight(Weighting weighting) override { seen_ = with_weighting(given_.graph, weighting); }

    SampledEngine* sampler() override {
        if (options_.sparsify && !sampler_) {
            sampler_ = std::make_unique<SampledMatrix>(whole(), options_);
        }
        return sampler_.get();
    }

    MemoryEngine& whole() override {
        if (unread_) {
            read(Components::all, 1);
        }
        return whole_ ? *whole_
                      : whole_.emplace(Subgraph{seen_, std::move(given_.map), given_.components}, options_);
    }

    std::pair<Eigen::MatrixXd, double> given_flows(const Eigen::VectorXi& labels, int k) override {
        return {sum_flows(given_.graph, labels.data(), k), given_.graph.unit};
    }

    double given_weight(const Edge& edge) override {
        return given_.graph.unit * edge_weight(given_.graph, edge.from, edge.to);
    }

private:
    void read(Components components, int k) {
        const Graph graph = checked_graph(std::move(*unread_), options_);
        note_amounts(*graph.degrees, graph.unit);
        given_ = select_subgraph(graph, components, k);
        seen_ = given_.graph;
        unread_.reset();
    }

    std::optional<StoredMatrix> unread_;
    Subgraph given_;
    Graph seen_; ///< With the weights that the method sees.
    const Options& options_;
    std::optional<MemoryEngine> whole_;
    std::unique_ptr<SampledEngine> sampler_;
};

} // namespace simpleherm::detail
