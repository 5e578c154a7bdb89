#pragma once

#include <simpleherm/detail/engine/sampled/engine.hpp>

namespace simpleherm::detail {

/// A checked graph in memory. Only the solve is left to the sample.
class SampledMatrix final : public SampledEngine {
public:
    SampledMatrix(MemoryEngine& whole, const Options& options)
        : SampledEngine(options), whole_(whole), entries_{whole.graph()} {
        const Graph& graph = whole_.graph();
        frame_ = {graph.degrees, {}, graph.rows->entries(), graph.threads, whole_.statistics()};
        frame_.probe = sampler().probe(SamplingFrame::probe_size);
    }

    Rows draw(double rate, std::uint64_t seed) override { return sampler().draw(rate, seed); }

    void take_sample(double rate) override {
        SampledEngine::take_sample(rate);
        statistics_.has_all_pairs = true;
        held_ = whole_.held();
    }

    Buffer<double> neighbour_means(const double* value, double least_neighbours) override {
        return whole_.neighbour_means(value, least_neighbours);
    }
    ChanceEstimate estimate_chance() override { return whole_.estimate_chance(); }
    std::unique_ptr<NullModel> null_model() override { return whole_.null_model(); }
    PairSample sample_pairs(const double* level) override { return whole_.sample_pairs(level); }

    Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) override { return whole_.flows(labels, k); }

private:
    std::optional<LevelNoise> noise_of_all_edges() override { return whole_.own_noise(); }

    [[nodiscard]] EdgeSampler sampler() const {
        const Graph& graph = whole_.graph();
        return {*graph.rows, entries_, *graph.degrees, graph.heaviest, graph.threads};
    }

    MemoryEngine& whole_;
    GraphEntries entries_;
};

inline void check(const KnownDegrees& known, int size) {
    require(known.out.size() == size && known.in.size() == size,
            {"the graph has ", size, " {vertex|vertices}, but there are ", known.out.size(),
             " {known out-degree|known out-degrees} and ", known.in.size(), " {in-degree|in-degrees}"});
    require_positive(known.max_weight, "max_weight");
    for (int v = 0; v < size; ++v) {
        if (!is_weight(known.out[v]) || !is_weight(known.in[v])) {
            reject({"vertex ", v, " has known degrees ", known.out[v], " and ", known.in[v],
                    "; they must be finite and not negative"});
        }
    }
}

/// A matrix whose degrees the caller vouches for. Nothing here reads all its entries, so the flows and
/// the components are the sample's.
class TrustedMatrix final : public SampledEngine {
public:
    TrustedMatrix(const StoredMatrix& matrix, const KnownDegrees& known, const Options& options)
        : SampledEngine(options), matrix_(matrix) {
        const int size = matrix_.shape().size();
        frame_.can_sweep = false;
        GraphStatistics& statistics = frame_.statistics;
        statistics.unit = unit_for(known.max_weight);
        statistics.exact_flows = false;
        max_weight_ = known.max_weight / statistics.unit;
        Degrees degrees{Buffer<double>(size), Buffer<double>(size)};
        for (int v = 0; v < size; ++v) {
            degrees.out[v] = in_units(known.out[v], statistics.unit);
            degrees.in[v] = in_units(known.in[v], statistics.unit);
            statistics.active += degrees[v] > 0 ? 1 : 0;
        }
        frame_.degrees = std::make_shared<Degrees>(std::move(degrees));
        statistics.edges = frame_.entries = matrix_.shape().entries();
        require_edges(size, statistics.active > 0 ? statistics.edges : 0, 0);
        frame_.threads = threads_for(matrix_.shape().entries(), options.threads);
        frame_.probe = sampler().probe(SamplingFrame::probe_size / 4); // Each entry read is a cache miss.
    }

    Rows draw(double rate, std::uint64_t seed) override { return sampler().draw(rate, seed); }

    void take_sample(double rate) override {
        SampledEngine::take_sample(rate);
        statistics_.components = sample_statistics().components;
        statistics_.sample_unit = sample_statistics().unit;
        statistics_.unit *= statistics_.sample_unit;
    }

    Buffer<double> neighbour_means(const double* value, double least_neighbours) override {
        return sample().neighbour_means(value, least_neighbours);
    }

    Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) override { return sample().flows(labels, k); }

    /// From the probe, which cannot tell which edges are returned.
    ChanceEstimate estimate_chance() override {
        const Degrees& whole = degrees();
        const double weight = sum_of(whole.size(), frame().threads, [&](Index v) { return whole.out[v]; });
        const double each =
            static_cast<double>(frame().entries) / static_cast<double>(frame().probe.size()) / weight;
        ChanceEstimate estimate;
        for (const Edge& edge : frame().probe) {
            if (edge.weight > 0 && whole[edge.from] > 0) {
                const double term =
                    each * edge.weight * (edge.weight / whole[edge.from] + edge.weight / whole[edge.to]);
                estimate.netted = estimate.unnetted += term;
                estimate.error = std::hypot(estimate.error, term);
                estimate.heaviest_share = std::max(estimate.heaviest_share, edge.weight / weight);
            }
        }
        estimate.unweighted =
            static_cast<double>(frame().statistics.active) / static_cast<double>(frame().statistics.edges);
        return estimate;
    }

    /// An EntryReader.
    void operator()(int row, const int* offsets, Index count, int* other, double* weight) const {
        matrix_.read(row, offsets, count, other, weight);
        for (Index i = 0; i < count && frame_.statistics.unit != 1; ++i) {
            weight[i] = is_finite(weight[i]) ? in_units(weight[i], frame_.statistics.unit) : weight[i];
        }
    }

private:
    [[nodiscard]] EdgeSampler sampler() const {
        return {matrix_.shape(), *this, *frame_.degrees, max_weight_, frame_.threads};
    }

    const StoredMatrix& matrix_;
    double max_weight_ = 0;
};

} // namespace simpleherm::detail
