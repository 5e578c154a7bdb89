#pragma once

#include <simpleherm/detail/engine/population.hpp>
#include <simpleherm/detail/graph/edge_store.hpp>
#include <simpleherm/graph/edge_source.hpp>

#include <cstring>
#include <vector>

namespace simpleherm::detail {

/// A graph that is read again for each pass, and never held whole unless it is small.
class EdgeStream final : public Population {
public:
    EdgeStream(const EdgeSource& source, Components components, const RunOptions& run)
        : source_(source), run_(run) {
        take_census();
        require_edges(size_, edges, self_loops);
        if (components == Components::largest) {
            keep_largest_component();
        }
        for (int v = 0; v < size_; ++v) {
            active += degrees_[v] > 0 ? 1 : 0;
        }
        threads = threads_for(edges, run.threads);
        default_budget = std::max<Index>(16'000'000, 16 * Index{active});
    }

    [[nodiscard]] const Degrees& degrees() const override { return degrees_; }

    Rows draw(double rate, std::uint64_t seed) override {
        EdgeStore kept;
        Random random(seed);
        DisjointSets sets(size_, 1);
        replay("sampling", [&](const Edge& edge) {
            sets.join(edge.from, edge.to);
            const double p = rate >= unbounded ? 1 : keep_probability(edge, degrees_, rate);
            if (random.uniform() < p) {
                kept.add({edge.from, edge.to, edge.weight / p});
            }
        });
        shape->components = std::max(shape->components, count_sets(sets, degrees_, 1));
        return gather_rows(size_, [&](EdgeVisitor visit) { kept.for_each(visit); });
    }

    Scope whole(Components choice, int k) override {
        Scope scope = select_scope(inspect(draw(unbounded, 0), threads), choice, k);
        scope.graph.unit *= unit;
        scope.graph.self_loops = self_loops;
        scope.components = shape->components;
        return scope;
    }

    Buffer<double> neighbour_sums(const Eigen::VectorXd& position) override {
        Buffer<double> sums(size_, 0.0);
        replay("mending", [&](const Edge& edge) {
            sums[edge.from] += edge.weight * position[edge.to];
            sums[edge.to] += edge.weight * position[edge.from];
        });
        return sums;
    }

    std::optional<Eigen::MatrixXd> read_flows(const Eigen::VectorXi& labels, int k) override {
        Eigen::MatrixXd flow = Eigen::MatrixXd::Zero(k, k);
        replay("summing flows",
               [&](const Edge& edge) { flow(labels[edge.from], labels[edge.to]) += edge.weight; });
        return flow;
    }

private:
    /// Tells one pass from another.
    struct Fingerprint {
        Index count = 0;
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
        Buffer<Edge> batch(1024);
        source_([&](const Edge& edge) {
            if (seen.count % (256 * batch.size()) == 0) {
                report(run_, stage, seen.count, first_.count);
            }
            batch[seen.count & 1023] = edge;
            seen.add(edge);
            if ((seen.count & 1023) == 0) {
                std::for_each(batch.begin(), batch.end(), visit);
            }
        });
        std::for_each_n(batch.begin(), seen.count & 1023, visit);
        return seen;
    }

    /// The unit rises with the weights, so that no degree overflows.
    void take_census() {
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
                self_loops += is_nonzero(edge.weight) ? 1 : 0;
                return;
            }
            if (entries == 0 || edge.weight / greatest_plain_weight > unit) {
                const double before = std::exchange(unit, entries == 0 ? unit_for(edge.weight) : edge.weight);
                for (auto& [out, in] : sums) {
                    out = in_units(out, unit / before);
                    in = in_units(in, unit / before);
                }
            }
            sums[static_cast<std::size_t>(edge.from)][0] += in_units(edge.weight, unit);
            sums[static_cast<std::size_t>(edge.to)][1] += in_units(edge.weight, unit);
            forward.add(edge);
            backward.add({edge.to, edge.from, edge.weight});
            if (++entries <= probe_size) {
                probe.push_back(edge);
            } else if (const Index place = random.below(entries); place < probe_size) {
                probe[static_cast<std::size_t>(place)] = edge;
            }
        });
        for (Edge& edge : probe) {
            edge.weight = in_units(edge.weight, unit);
        }
        edges = entries;
        shape = {1, true, forward.hash == backward.hash};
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
                visit({edge.from, edge.to, in_units(edge.weight, unit)});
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
        shape = {map.count, false, shape->symmetric};
        degrees_ = degrees_within(degrees_, map, map.largest);
        for (int v = 0; v < size_; ++v) {
            edges -= degrees_[v] > 0 ? 0 : leaving[v];
        }
    }

    const EdgeSource& source_;
    const RunOptions& run_;
    Fingerprint first_;
    int size_ = 0;

    Degrees degrees_;
};

} // namespace simpleherm::detail
