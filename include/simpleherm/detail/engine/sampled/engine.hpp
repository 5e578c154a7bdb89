#pragma once

#include <simpleherm/detail/engine/memory/engine.hpp>
#include <simpleherm/detail/graph/edge_sampler.hpp>

#include <array>
#include <optional>
#include <vector>

// A dense graph has far more edges than its chain needs. These engines solve on a sample that is drawn by
// weight over degree, and go back to the whole graph only for what one pass can give.

namespace simpleherm::detail {

/// What is known of a graph before it is sampled.
struct SamplingFrame {
    static constexpr Index probe_size = 16384; ///< Foresees the size of a sample to about 1%.

    std::shared_ptr<const Degrees> degrees;
    std::vector<Edge> probe;  ///< A few entries, drawn evenly. One that is no edge has weight 0.
    std::int64_t entries = 0; ///< What the probe was drawn from.
    int threads = 1;
    GraphStatistics statistics;
    bool can_sweep = true;           ///< Whether a pass over all edges can be afforded.
    std::int64_t default_budget = 0; ///< If not 0, keep this many edges rather than run a pilot.
};

/// An engine that solves on the paper's sample of its graph. Its kinds differ in what else they can
/// afford to read.
class SampledEngine : public Engine {
public:
    [[nodiscard]] const SamplingFrame& frame() const { return frame_; }

    /// The paper's sample at this rate, reweighted. An unbounded rate keeps every edge.
    virtual Rows draw(double rate, std::uint64_t seed) = 0;

    [[nodiscard]] bool sweeps() const {
        return frame_.can_sweep && (!options_.sparsify || options_.sparsify->mend);
    }

    /// Draws the sample that all that follows is solved on.
    virtual void take_sample(double rate) {
        Rows rows = draw(rate, options_.seed);
        team_ = {frame_.threads};
        statistics_ = frame_.statistics;
        statistics_.edges_kept = rows.entries();
        statistics_.has_all_pairs = !statistics_.is_sampled();
        statistics_.has_jacobi_sweep = statistics_.is_sampled() && sweeps();
        const Graph graph = inspect(std::move(rows), frame_.threads, options_.copy_edges);
        Subgraph subgraph{graph, find_components(graph)};
        subgraph.components = subgraph.map.count;
        sample_.emplace(std::move(subgraph), options_);
        degrees_ = frame_.degrees;
        solved_degrees_ = graph.degrees;
        held_ = graph.edges > 0 ? sample_->held() : nullptr;
        require(graph.edges > 0 ||
                    (options_.refinement == Refinement::none && options_.embedding == Embedding::automatic),
                {no_edges});
    }

    Eigenvectors eigenvectors(double angle, Effort effort) override {
        if (statistics_.edges_kept > 0) {
            return sample_->eigenvectors(angle, effort);
        }
        Eigenvectors none(0);
        none.solve = Outcome::failed;
        return none;
    }

    Levels levels() override {
        if (statistics_.edges_kept > 0) {
            return sample_->levels();
        }
        return {Buffer<double>(degrees().size(), 0.0), Buffer<double>(degrees().size(), 0.0)};
    }

    bool open_rings(Levels& levels) override {
        return statistics_.edges_kept > 0 && sample_->open_rings(levels);
    }

    std::unique_ptr<NullModel> null_model() override { return sample().null_model(); }

    /// Positions that had no Jacobi sweep rest on the sample's edges alone, and are as noisy as those make
    /// them.
    LevelNoise own_noise() override {
        std::optional<LevelNoise> whole = noise_of_all_edges();
        if (whole && sweeps()) {
            return std::move(*whole);
        }
        LevelNoise sampled = sample().own_noise();
        const Degrees& solved = solved_degrees();
        for (Index v = 0; v < sampled.squares.size(); ++v) {
            const double share = solved[v] > 0 ? sampled.squares[v] / solved[v] / solved[v] : 1;
            sampled.squares[v] = share * degrees()[v] * degrees()[v];
        }
        if (whole) {
            sampled.edges = std::move(whole->edges);
            sampled.in_largest = std::move(whole->in_largest);
            sampled.component = std::move(whole->component);
        }
        return sampled;
    }

    /// From the probe.
    PairSample sample_pairs(const double* level) override {
        const Degrees& whole = degrees();
        const double each = static_cast<double>(frame_.entries) / static_cast<double>(frame_.probe.size());
        PairSample pairs;
        for (const Edge& edge : frame_.probe) {
            if (edge.weight > 0 && whole[edge.from] > 0) {
                const auto [weight, back] = weights_between(edge);
                pairs.push_back({{edge.from, whole[edge.from], level[edge.from]},
                                 {edge.to, whole[edge.to], level[edge.to]},
                                 weight,
                                 back,
                                 each * edge.weight});
            }
        }
        return pairs;
    }

protected:
    explicit SampledEngine(const Options& options) : options_(options) {}

    /// All the weight along an edge of the probe, and against it, as far as that is known.
    [[nodiscard]] virtual std::array<double, 2> weights_between(const Edge& edge) const {
        return {edge.weight, 0};
    }

    /// Empty where they cannot all be read.
    virtual std::optional<LevelNoise> noise_of_all_edges() { return {}; }

    [[nodiscard]] const Options& options() const { return options_; }
    [[nodiscard]] const GraphStatistics& sample_statistics() const { return sample_->statistics(); }

    MemoryEngine& sample() {
        require(statistics_.edges_kept > 0, {no_edges});
        return *sample_;
    }

    SamplingFrame frame_;

private:
    static constexpr const char* no_edges = "the sample has no edges; raise alpha or the budget";

    const Options& options_;
    std::optional<MemoryEngine> sample_;
};

} // namespace simpleherm::detail
