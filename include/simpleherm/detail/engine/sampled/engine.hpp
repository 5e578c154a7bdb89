#pragma once

#include <simpleherm/detail/engine/memory/engine.hpp>
#include <simpleherm/detail/graph/edge_sampler.hpp>
#include <simpleherm/detail/method/place.hpp>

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
};

/// An engine that solves on the paper's sample of its graph. Its kinds differ in what else they can
/// afford to read.
class SampledEngine : public Engine {
public:
    [[nodiscard]] virtual const SamplingFrame& frame() const = 0;

    /// The paper's sample at this rate, reweighted. An unbounded rate keeps every edge.
    virtual Rows draw(double rate, std::uint64_t seed) = 0;

    /// Every edge, for when sampling would save nothing. This engine is then spent.
    virtual Subgraph whole(int k) = 0;

    /// Draws the sample that all that follows is solved on.
    void take_sample(double rate) {
        Rows rows = draw(rate, options_.seed);
        kept_ = rows.entries();
        const Graph graph = inspect(std::move(rows), frame().threads, options_.copy_edges);
        Subgraph subgraph{graph, find_components(graph)};
        subgraph.components = subgraph.map.count;
        sample_.emplace(std::move(subgraph), options_);
    }

    [[nodiscard]] Team team() const override { return sample_->team(); }
    [[nodiscard]] const Degrees& degrees() const override { return sample_->degrees(); }

    [[nodiscard]] GraphStatistics statistics() const override {
        GraphStatistics statistics = frame().statistics;
        statistics.edges_kept = kept_;
        return statistics;
    }

    Eigenvectors eigenvectors(double angle, Effort effort) override {
        require(kept_ > 0 || options_.embedding == Embedding::automatic,
                {"the sample has no edges; raise alpha or the budget"});
        return kept_ > 0 ? sample_->eigenvectors(angle, effort) : Eigenvectors{};
    }

    Levels levels() override {
        return kept_ > 0
                   ? sample_->levels()
                   : Levels{Buffer<double>(degrees().size(), 0.0), Buffer<double>(degrees().size(), 0.0)};
    }

    bool open_rings(Levels& levels) override { return kept_ > 0 && sample_->open_rings(levels); }

    [[nodiscard]] const Degrees& whole_degrees() const override { return *frame().degrees; }

    std::unique_ptr<NullModel> null_model() override { return sample().null_model(); }
    [[nodiscard]] bool has_all_pairs() const override { return kept_ == frame().statistics.edges; }

    /// Weights the vertices by their true degrees. One that lost all its edges is placed by those alone.
    void complete(Placement& placement, double angle) override {
        constexpr double least_fitting_weight = 1e-200; // A weight of 0 would mean no label.
        const Degrees& whole = *frame().degrees;
        double heaviest = 0;
        for (Index v = 0; v < whole.size(); ++v) {
            heaviest = std::max(heaviest, whole[v]);
        }
        for_each_index(whole.size(), frame().threads, [&, &sampled = degrees()](Index v) {
            const double discount = sampled[v] > 0 ? placement.weight[v] / sampled[v] : 1;
            if (sampled[v] == 0 && whole[v] > 0) {
                placement.position[v] = whole.imbalance(v);
                placement.points[v] = std::polar(1.0, -angle * whole.imbalance(v));
            }
            placement.weight[v] =
                whole[v] > 0 ? std::max(discount * (whole[v] / heaviest), least_fitting_weight) : 0;
        });
    }

    /// Positions that were not mended rest on the sample's edges alone, and are as noisy as those make them.
    LevelNoise level_noise(int /*draws*/) override {
        std::optional<LevelNoise> whole = noise_of_all_edges();
        if (whole && (!options_.sparsify || options_.sparsify->mend)) {
            return std::move(*whole);
        }
        LevelNoise sampled = sample().level_noise(0);
        for (Index v = 0; v < sampled.squares.size(); ++v) {
            const double share = degrees()[v] > 0 ? sampled.squares[v] / degrees()[v] / degrees()[v] : 1;
            sampled.squares[v] = share * whole_degrees()[v] * whole_degrees()[v];
        }
        if (whole) {
            sampled.edges = std::move(whole->edges);
            sampled.in_largest = std::move(whole->in_largest);
        }
        return sampled;
    }

    /// Mending has done what a vote would.
    Buffer<double> neighbour_means(const Buffer<double>& value, double /*quorum*/) override {
        return {value.size(), not_a_number};
    }

    BlockFit fit_blocks(const Eigen::VectorXi& start, int k) override {
        return sample().fit_blocks(start, k);
    }

    bool climb_flow_ratio(Partition& clusters, double floor_share) override {
        return sample().climb_flow_ratio(clusters, floor_share);
    }

protected:
    explicit SampledEngine(const Options& options) : options_(options) {}

    /// Empty where they cannot all be read.
    virtual std::optional<LevelNoise> noise_of_all_edges() { return {}; }

    [[nodiscard]] const Options& options() const { return options_; }
    [[nodiscard]] GraphStatistics sample_statistics() const { return sample_->statistics(); }

    MemoryEngine& sample() {
        require(kept_ > 0, {"the sample has no edges; raise alpha or the budget"});
        return *sample_;
    }

    /// Moves each vertex to where all its edges, not only the sampled ones, would put it. `sum` makes
    /// the pass that gives each vertex's weighted sum of its neighbours' positions.
    void mend(Placement& placement, double angle, FunctionRef<Buffer<double>(const double*)> sum) const {
        if (kept_ == frame().statistics.edges || (options_.sparsify && !options_.sparsify->mend)) {
            return;
        }
        const Buffer<double> sums = sum(placement.position.data());
        for_each_index(sums.size(), frame().threads, [&, &whole = *frame().degrees](Index v) {
            placement.position[v] = whole[v] > 0 ? sums[v] / whole[v] + whole.imbalance(v) : 0;
        });
        point_by_position(placement, angle, {frame().threads});
    }

private:
    const Options& options_;
    std::optional<MemoryEngine> sample_;
    Index kept_ = 0;
};

} // namespace simpleherm::detail
