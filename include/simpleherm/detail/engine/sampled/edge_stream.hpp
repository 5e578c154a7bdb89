#pragma once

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
        require_edges(size_, statistics_.edges, statistics_.self_loops);
        if (options.components == Components::largest) {
            keep_largest_component();
        }
        for (int v = 0; v < size_; ++v) {
            statistics_.active += degrees_[v] > 0 ? 1 : 0;
        }
        frame_.degrees = shared_degrees_;
        frame_.threads = threads_for(statistics_.edges, options.threads);
    }

    /// Passes are dear, so rather than run a pilot it fills a few hundred megabytes, or more if that
    /// would leave a vertex too few edges to be placed by.
    [[nodiscard]] std::int64_t default_budget() const {
        constexpr std::int64_t least_edges = 16'000'000;
        constexpr std::int64_t edges_per_vertex = 16;
        return std::max(least_edges, edges_per_vertex * statistics_.active);
    }

    [[nodiscard]] const SamplingFrame& frame() const override { return frame_; }

    Rows draw(double rate, std::uint64_t seed) override {
        EdgeStore kept;
        Random random(seed);
        CycleWatch watch(size_);
        if (options().standard_errors && rate < unbounded) {
            noise_.emplace(size_);
        }
        CoinSketch sketch(rate < unbounded ? size_ : 0, options().seed);
        replay("sampling", [&](const Edge& edge) {
            watch.add(edge);
            if (rate < unbounded) {
                sketch.add(edge);
            }
            if (noise_) {
                noise_->add(edge.from, edge.to, edge.weight);
            }
            const double p = rate >= unbounded ? 1 : keep_probability(edge, degrees_, rate);
            if (random.uniform() < p) {
                kept.add({edge.from, edge.to, edge.weight / p});
            }
        });
        statistics_.components = std::max(statistics_.components, count_sets(watch.sets(), degrees_, 1));
        if (noise_) {
            const ComponentMap map = number_sets(watch.sets(), degrees_, 1);
            for (int v = 0; v < size_; ++v) {
                noise_->in_largest[v] = degrees_[v] > 0 && map.is_in_largest(v);
            }
        }
        is_forest_ = !watch.has_cycle();
        chance_ = rate < unbounded ? sketch.estimate(degrees_) : chance_;
        return gather_rows(size_, [&](EdgeVisitor visit) { kept.for_each(visit); });
    }

    bool is_forest() override { return is_forest_; }

    /// How many pairs the rows make is not known, but the sample's are no more.
    ChanceEstimate estimate_chance() override {
        chance_.unweighted = static_cast<double>(statistics_.active) /
                             static_cast<double>(std::max<std::int64_t>(1, sample_statistics().edges));
        return chance_;
    }

    Subgraph whole(int k) override {
        Subgraph subgraph = select_subgraph(
            inspect(draw(unbounded, 0), options().threads, options().copy_edges), options().components, k);
        subgraph.graph.unit *= statistics_.unit;
        subgraph.graph.self_loops = static_cast<Index>(statistics_.self_loops);
        subgraph.components = statistics_.components;
        return subgraph;
    }

    void complete(Placement& placement, double angle) override {
        SampledEngine::complete(placement, angle);
        mend(placement, angle, [&](const double* position) {
            Buffer<double> sums(size_, 0.0);
            replay("mending", [&](const Edge& edge) {
                sums[edge.from] += edge.weight * position[edge.to];
                sums[edge.to] += edge.weight * position[edge.from];
            });
            return sums;
        });
    }

    Eigen::MatrixXd flows(const Eigen::VectorXi& labels, int k) override {
        Eigen::MatrixXd flow = Eigen::MatrixXd::Zero(k, k);
        replay("summing flows",
               [&](const Edge& edge) { flow(labels[edge.from], labels[edge.to]) += edge.weight; });
        return flow;
    }

private:
    static constexpr Index batch_size = 1024;               ///< Fits the first-level cache.
    static constexpr Index edges_between_reports = 1 << 18; ///< Some tens of milliseconds.

    std::optional<LevelNoise> noise_of_all_edges() override { return std::move(noise_); }

    /// Tells one pass from another.
    struct Fingerprint {
        std::int64_t count = 0;
        std::uint64_t hash = 0;

        void add(const Edge& edge) {
            std::uint64_t weight = 0;
            std::memcpy(&weight, &edge.weight, sizeof weight);
            const auto ends =
                static_cast<std::uint64_t>(edge.from) << 32U | static_cast<std::uint32_t>(edge.to);
            hash += mix(mix(ends + 1) + weight);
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
                statistics_.self_loops += is_nonzero(edge.weight) ? 1 : 0;
                return;
            }
            if (frame_.entries == 0 || edge.weight / greatest_plain_weight > statistics_.unit) {
                const double before = std::exchange(
                    statistics_.unit, frame_.entries == 0 ? unit_for(edge.weight) : edge.weight);
                for (auto& [out, in] : sums) {
                    out = in_units(out, statistics_.unit / before);
                    in = in_units(in, statistics_.unit / before);
                }
            }
            sums[static_cast<std::size_t>(edge.from)][0] += in_units(edge.weight, statistics_.unit);
            sums[static_cast<std::size_t>(edge.to)][1] += in_units(edge.weight, statistics_.unit);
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
            edge.weight = in_units(edge.weight, statistics_.unit);
        }
        statistics_.edges = frame_.entries;
        statistics_.symmetric = forward.hash == backward.hash;
        size_ = static_cast<int>(sums.size());
        degrees_ = {Buffer<double>(size_), Buffer<double>(size_)};
        for (int v = 0; v < size_; ++v) {
            degrees_.out[v] = sums[static_cast<std::size_t>(v)][0];
            degrees_.in[v] = sums[static_cast<std::size_t>(v)][1];
        }
    }

    /// A later pass, over the edges that count.
    template <class Visit> void replay(const char* stage, const Visit& visit) const {
        const Fingerprint seen = pass(stage, [&](const Edge& edge) {
            const bool in_range = std::min(edge.from, edge.to) >= 0 && std::max(edge.from, edge.to) < size_;
            if (in_range && edge.from != edge.to && edge.weight > 0 && degrees_.out[edge.from] > 0 &&
                degrees_.in[edge.to] > 0) {
                visit({edge.from, edge.to, in_units(edge.weight, statistics_.unit)});
            }
        });
        require(seen.count == first_.count && seen.hash == first_.hash,
                {"the edges changed between passes: the first gave ", first_.count, " and a later one ",
                 seen.count, seen.count == first_.count ? " that differ" : "",
                 "; stream from a source that stays the same, not from a pipe"});
    }

    void keep_largest_component() {
        DisjointSets sets(size_, 1);
        Buffer<Index> leaving(size_, 0);
        replay("finding components", [&](const Edge& edge) {
            sets.join(edge.from, edge.to);
            ++leaving[edge.from];
        });
        const ComponentMap map = number_sets(sets, degrees_, 1);
        statistics_.components = map.count;
        statistics_.all_clustered = map.count == 1;
        degrees_ = degrees_within(degrees_, map, map.largest);
        for (int v = 0; v < size_; ++v) {
            statistics_.edges -= degrees_[v] > 0 ? 0 : leaving[v];
        }
    }

    const EdgeSource& source_;
    Fingerprint first_;
    int size_ = 0;
    bool is_forest_ = false;
    ChanceEstimate chance_;
    std::optional<LevelNoise> noise_; ///< Each row counts as an edge.
    SamplingFrame frame_;
    GraphStatistics& statistics_ = frame_.statistics;
    std::shared_ptr<Degrees> shared_degrees_ = std::make_shared<Degrees>();
    Degrees& degrees_ = *shared_degrees_;
};

} // namespace simpleherm::detail
