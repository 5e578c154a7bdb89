#pragma once

#include <simpleherm/detail/base/median.hpp>
#include <simpleherm/detail/engine/sampled/engine.hpp>
#include <simpleherm/detail/evidence/stream_sketch.hpp>
#include <simpleherm/detail/graph/edge_store.hpp>
#include <simpleherm/graph/edge_source.hpp>

#include <vector>

namespace simpleherm::detail {

/// A graph that is read again for each pass, and never held whole unless it is small.
class EdgeStream final : public SampledEngine {
public:
    EdgeStream(const EdgeSource& source, const Options& options) : SampledEngine(options), source_(source) {
        sum_degrees();
        require_edges(size_, known_.edges, known_.self_loops);
        frame_.degrees = shared_degrees_;
        take_stock();
    }

    void keep_largest_component() {
        DisjointSets sets(size_, 1);
        Buffer<Index> leaving(size_, 0);
        replay("finding components", [&](const Edge& edge) {
            sets.join(edge.from, edge.to);
            ++leaving[edge.from];
        });
        const ComponentMap map = number_sets(sets, whole_, 1);
        known_.components = map.count;
        known_.all_clustered = map.count == 1;
        whole_ = degrees_within(whole_, map, map.largest);
        for (int v = 0; v < size_; ++v) {
            known_.edges -= whole_[v] > 0 ? 0 : leaving[v];
        }
        take_stock();
    }

    /// From now on each listed edge is weighted as it passes, by the median of the probe.
    void reweight(Weighting weighting) {
        std::vector<double> weights;
        for (const Edge& edge : frame_.probe) {
            if (whole_[edge.from] > 0) {
                weights.push_back(edge.weight);
            }
        }
        rule_ = {weighting, median_of({}, weights)};
        for (Edge& edge : frame_.probe) {
            edge.weight = rule_(edge.weight);
        }
        Degrees sums{Buffer<double>(size_, 0.0), Buffer<double>(size_, 0.0)};
        replay("summing degrees", [&](const Edge& edge) {
            sums.out[edge.from] += edge.weight;
            sums.in[edge.to] += edge.weight;
        });
        whole_ = std::move(sums);
    }

    /// The flows under the caller's weights, in units of `frame().statistics.unit`.
    Eigen::MatrixXd given_flows(const Eigen::VectorXi& labels, int k) {
        rule_ = {};
        return flows(labels, k);
    }

    Rows draw(double rate, std::uint64_t seed) override {
        EdgeStore kept;
        Random random(seed);
        DisjointSets sets(size_, 1);
        if (options().standard_errors && rate < unbounded) {
            noise_.emplace(size_);
            totals_.emplace(frame_.probe);
        }
        SignFlipSketch sketch(rate < unbounded ? size_ : 0, options().seed);
        replay("sampling", [&](const Edge& edge) {
            sets.join(edge.from, edge.to);
            if (rate < unbounded) {
                sketch.add(edge);
            }
            if (noise_) {
                noise_->add(edge.from, edge.to, edge.weight);
                totals_->add(edge);
            }
            const double p = rate >= unbounded ? 1 : keep_probability(edge, whole_, rate);
            if (random.uniform() < p) {
                kept.add({edge.from, edge.to, edge.weight / p});
            }
        });
        known_.components =
            std::max(known_.components, sets.count([&](Index v) { return whole_[v] > 0; }, 1));
        if (noise_) {
            noise_->set_components(whole_, number_sets(sets, whole_, 1));
        }
        chance_ = rate < unbounded ? sketch.estimate(whole_) : chance_;
        return gather_rows(size_, [&](EdgeVisitor visit) { kept.for_each(visit); });
    }

    /// How many pairs the rows make is not known, but the sample's are no more.
    ChanceEstimate estimate_chance() override {
        chance_.unweighted = static_cast<double>(known_.active) /
                             static_cast<double>(std::max<std::int64_t>(1, sample_statistics().edges));
        return chance_;
    }

    /// Every edge of the chosen components.
    Subgraph hold() {
        Subgraph subgraph = select_subgraph(
            inspect(draw(unbounded, 0), options().threads, options().copy_edges), Components::all, 1);
        subgraph.graph.unit *= known_.unit;
        subgraph.graph.self_loops = static_cast<Index>(known_.self_loops);
        subgraph.components = known_.components;
        return subgraph;
    }

    Buffer<double> neighbour_means(const double* value, double least_neighbours) override {
        Buffer<double> means(size_, 0.0);
        replay("Jacobi sweep", [&](const Edge& edge) {
            for (const auto& [own, other] : {std::pair(edge.from, edge.to), {edge.to, edge.from}}) {
                means[own] +=
                    least_neighbours * edge.weight > whole_[own] ? not_a_number : edge.weight * value[other];
            }
        });
        for (int v = 0; v < size_; ++v) {
            means[v] /= std::max(whole_[v], tiny);
        }
        return means;
    }

    Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) override {
        Eigen::MatrixXd flow = Eigen::MatrixXd::Zero(k, k);
        replay("summing flows", [&](const Edge& edge) {
            if (labels[edge.from] >= 0 && labels[edge.to] >= 0) {
                flow(labels[edge.from], labels[edge.to]) += edge.weight;
            }
        });
        return flow;
    }

private:
    static constexpr Index batch_size = 1024;               ///< Fits the first-level cache.
    static constexpr Index edges_between_reports = 1 << 18; ///< Some tens of milliseconds.

    std::optional<LevelNoise> noise_of_all_edges() override { return std::move(noise_); }

    [[nodiscard]] std::array<double, 2> weights_between(const Edge& edge) const override {
        return totals_ ? totals_->of(edge) : SampledEngine::weights_between(edge);
    }

    /// Passes are dear, so rather than run a pilot it fills a few hundred megabytes, or more if that
    /// would leave a vertex too few edges to be placed by.
    void take_stock() {
        constexpr std::int64_t least_edges = 16'000'000;
        constexpr std::int64_t edges_per_vertex = 16;
        known_.active =
            static_cast<std::int64_t>(sum_of(size_, 1, [&](Index v) { return whole_[v] > 0 ? 1.0 : 0.0; }));
        frame_.threads = threads_for(known_.edges, options().threads);
        frame_.default_budget = std::max(least_edges, edges_per_vertex * known_.active);
    }

    /// Tells one pass from another.
    struct Fingerprint {
        std::int64_t count = 0;
        std::uint64_t hash = 0;

        void add(const Edge& edge) {
            const auto ends =
                static_cast<std::uint64_t>(edge.from) << 32U | static_cast<std::uint32_t>(edge.to);
            hash += mix(mix(ends + 1) + bits_of(edge.weight));
            ++count;
        }
    };

    /// Hands edges on in batches: in a tight loop, their cache misses overlap.
    template <class Visit> Fingerprint pass(const char* stage, const Visit& visit) const {
        Fingerprint seen;
        Buffer<Edge> batch(batch_size);
        source_([&](const Edge& edge) {
            if (seen.count % edges_between_reports == 0) {
                report_progress(options(), stage, seen.count, first_.count);
            }
            batch[static_cast<Index>(seen.count % batch_size)] = edge;
            seen.add(edge);
            if ((seen.count % batch_size) == 0) {
                std::for_each(batch.begin(), batch.end(), visit);
            }
        });
        std::for_each_n(batch.begin(), seen.count % batch_size, visit);
        return seen;
    }

    /// The unit rises with the weights, so that no degree overflows.
    void sum_degrees() {
        std::vector<std::array<double, 2>> sums;
        Random random(0);
        Fingerprint forward;
        Fingerprint backward;
        first_ = pass("summing degrees", [&](const Edge& edge) {
            const auto top = static_cast<std::size_t>(std::max(edge.from, edge.to));
            if (std::min(edge.from, edge.to) < 0 || top >= sums.size() || !is_weight(edge.weight)) {
                check_edge(edge, std::numeric_limits<int>::max() - 1);
                sums.resize(std::max(sums.size(), top + 1));
            }
            if (edge.from == edge.to || !is_nonzero(edge.weight)) {
                known_.self_loops += is_nonzero(edge.weight) ? 1 : 0;
                return;
            }
            if (frame_.entries == 0 || edge.weight / greatest_plain_weight > known_.unit) {
                const double before =
                    std::exchange(known_.unit, frame_.entries == 0 ? unit_for(edge.weight) : edge.weight);
                for (auto& [out, in] : sums) {
                    out = in_units(out, known_.unit / before);
                    in = in_units(in, known_.unit / before);
                }
            }
            sums[static_cast<std::size_t>(edge.from)][0] += in_units(edge.weight, known_.unit);
            sums[static_cast<std::size_t>(edge.to)][1] += in_units(edge.weight, known_.unit);
            forward.add(edge);
            backward.add({edge.to, edge.from, edge.weight});
            if (++frame_.entries <= SamplingFrame::probe_size) {
                frame_.probe.push_back(edge);
            } else if (const std::int64_t place = random.below(frame_.entries);
                       place < SamplingFrame::probe_size) {
                frame_.probe[static_cast<std::size_t>(place)] = edge;
            }
        });
        for (Edge& edge : frame_.probe) {
            edge.weight = in_units(edge.weight, known_.unit);
        }
        known_.edges = frame_.entries;
        known_.symmetric = forward.hash == backward.hash;
        size_ = static_cast<int>(sums.size());
        whole_ = {Buffer<double>(size_), Buffer<double>(size_)};
        for (int v = 0; v < size_; ++v) {
            whole_.out[v] = sums[static_cast<std::size_t>(v)][0];
            whole_.in[v] = sums[static_cast<std::size_t>(v)][1];
        }
    }

    /// A later pass, over the edges that count.
    template <class Visit> void replay(const char* stage, const Visit& visit) const {
        const Fingerprint seen = pass(stage, [&](const Edge& edge) {
            const bool in_range = std::min(edge.from, edge.to) >= 0 && std::max(edge.from, edge.to) < size_;
            if (in_range && edge.from != edge.to && edge.weight > 0 && whole_.out[edge.from] > 0 &&
                whole_.in[edge.to] > 0) {
                visit({edge.from, edge.to, rule_(in_units(edge.weight, known_.unit))});
            }
        });
        require(seen.count == first_.count && seen.hash == first_.hash,
                {"the edges changed between passes: the first gave ", first_.count, " and a later one ",
                 seen.count, seen.count == first_.count ? " that differ" : "",
                 "; stream from a source that stays the same, not from a pipe"});
    }

    const EdgeSource& source_;
    Fingerprint first_;
    int size_ = 0;
    WeightRule rule_;
    ChanceEstimate chance_;
    std::optional<LevelNoise> noise_;  ///< Each row counts as an edge.
    std::optional<PairTotals> totals_; ///< Of the probe's pairs.

    GraphStatistics& known_ = frame_.statistics;
    std::shared_ptr<Degrees> shared_degrees_ = std::make_shared<Degrees>();
    Degrees& whole_ = *shared_degrees_;
};

} // namespace simpleherm::detail
