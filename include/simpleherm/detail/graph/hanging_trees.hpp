#pragma once

#include <simpleherm/detail/product/neighbour_sums.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace simpleherm::detail {

// A vertex with one neighbour has no say in where the others lie, and its own level follows from that
// neighbour's. So leaves are removed until none remains, only the core is solved, and the trees are put back.

/// Finds leaves without lists of neighbours. Each vertex keeps a tally of its entries: their count, the sum
/// of their other ends, and the sum of those ends' hashes. If all ends are one vertex, the second number
/// names it and the third confirms it.
struct EntryTally {
    std::uint64_t count;
    std::uint64_t ends;
    std::uint64_t hashes;

    /// What one entry that leads to this vertex adds.
    static EntryTally of(std::int64_t id) {
        return {1, static_cast<std::uint64_t>(id), mix(static_cast<std::uint64_t>(id) + 1)};
    }

    /// The one neighbour of a leaf, or -1. A pair is joined by two entries at most.
    [[nodiscard]] std::int64_t only_neighbour() const {
        const auto other = static_cast<std::int64_t>(count == 2 ? ends / 2 : ends);
        return (count == 1 || count == 2) && count * of(other).hashes == hashes ? other : -1;
    }

    void remove(std::int64_t id, std::uint64_t entries) {
        count -= entries;
        ends -= entries * of(id).ends;
        hashes -= entries * of(id).hashes;
    }
};

/// The core of a connected graph, and the trees that hang on it. Of a tree, one vertex is left.
class HangingTrees {
public:
    explicit HangingTrees(const Graph& graph)
        : graph_(graph), parent_(graph.size, -1), core_edges_(graph.edges) {
        peel();
        if (!order_.empty()) {
            sum_links();
            sum_core_degrees();
        }
    }

    [[nodiscard]] bool hangs(Index v) const { return parent_[v] >= 0; }
    /// Degrees within the core. They are 0 for vertices that hang.
    [[nodiscard]] const Degrees& core() const { return order_.empty() ? *graph_.degrees : core_; }
    /// A hanging vertex's weight to and from its parent.
    [[nodiscard]] const Degrees& link() const { return link_; }
    [[nodiscard]] Index core_edges() const { return core_edges_; }

    /// Adds `carry(child)` to its parent's value, from the leaves inwards.
    template <class Carry> void inwards(Buffer<double>& value, const Carry& carry) const {
        for (const int v : order_) {
            value[parent_[v]] += carry(v);
        }
    }

    /// Sets each hanging vertex's value to its parent's plus `step(vertex)`.
    template <class Step> void outwards(Buffer<double>& value, const Step& step) const {
        for (auto v = order_.rbegin(); v != order_.rend(); ++v) {
            value[*v] = value[parent_[*v]] + step(*v);
        }
    }

private:
    void peel() {
        // An int leaves room for the count in the same word, so one product sums all three numbers.
        using Packed = Pack<std::uint64_t, 2>;
        constexpr unsigned count_bits = 28;
        const auto packed = [](Index v) {
            const EntryTally own = EntryTally::of(v);
            return Packed{{own.count + (own.ends << count_bits), own.hashes}};
        };
        Buffer<Packed> sums = NeighbourSums<std::uint64_t, 2>(graph_).by_vertex(packed);
        const auto tally_of = [&](Index v) {
            return EntryTally{sums[v].at[0] % (std::uint64_t{1} << count_bits), sums[v].at[0] >> count_bits,
                              sums[v].at[1]};
        };
        const Buffer<Index> before = prefix_sums(
            graph_.size, graph_.threads, [&](Index v) { return tally_of(v).only_neighbour() >= 0 ? 1 : 0; });
        Buffer<int> leaves(before[graph_.size]);
        for_each_index(graph_.size, graph_.threads, [&](Index v) {
            if (before[v + 1] > before[v]) {
                leaves[before[v]] = static_cast<int>(v);
            }
        });
        constexpr Index ahead = 16;
        for (Index next = 0; next < leaves.size(); ++next) {
            const EntryTally coming = tally_of(leaves[std::min(next + ahead, leaves.size() - 1)]);
            prefetch(sums.data() + std::min<std::uint64_t>(coming.ends >> (coming.count / 2 % 2),
                                                           static_cast<std::uint64_t>(graph_.size)));
            for (int v = leaves[next]; parent_[v] < 0;) {
                const EntryTally tally = tally_of(v);
                const auto parent = static_cast<int>(tally.only_neighbour());
                if (parent < 0) {
                    break;
                }
                sums[parent] = sums[parent] + (0 - tally.count) * packed(v);
                core_edges_ -= static_cast<Index>(tally.count);
                order_.push_back(v);
                v = parent_[v] = parent;
            }
        }
    }

    void sum_core_degrees() {
        constexpr double harmless_ratio =
            1e3; // Beyond it, subtracting heavy leaves would cost the light edges their digits.
        core_ = {Buffer<double>(graph_.size), Buffer<double>(graph_.size)};
        const auto in_core = [&](Index v) { return hangs(v) ? 0.0 : 1.0; };
        if (graph_.heaviest > harmless_ratio * graph_.lightest) {
            RealProduct{graph_}([&](Index v) { return Real{{in_core(v)}}; },
                                [&](Index v, Real out, Real in) {
                                    core_.out[v] = in_core(v) * out.at[0];
                                    core_.in[v] = in_core(v) * in.at[0];
                                    return 0.0;
                                });
            return;
        }
        for_each_index(graph_.size, graph_.threads, [&](Index v) {
            core_.out[v] = in_core(v) * graph_.degrees->out[v];
            core_.in[v] = in_core(v) * graph_.degrees->in[v];
        });
        for (const int v : order_) {
            core_.out[parent_[v]] -= in_core(parent_[v]) * link_.in[v];
            core_.in[parent_[v]] -= in_core(parent_[v]) * link_.out[v];
        }
    }

    void sum_links() {
        const int size = graph_.size;
        link_ = {Buffer<double>(size, 0.0), Buffer<double>(size, 0.0)};
        Buffer<double>& in_own_row = graph_.rows->incoming ? link_.in : link_.out;
        Buffer<double>& in_parents_row = graph_.rows->incoming ? link_.out : link_.in;
        Buffer<bool> touched(size, false);
        for (const int v : order_) {
            touched[v] = touched[parent_[v]] = true;
        }
        for_each_index(size, graph_.threads, [&](Index u) {
            if (touched[u]) {
                graph_.for_row(static_cast<int>(u), [&](int v, double w) {
                    if (parent_[u] == v) {
                        in_own_row[u] += w;
                    } else if (parent_[v] == u) {
                        in_parents_row[v] += w;
                    }
                });
            }
        });
    }

    const Graph& graph_;
    std::vector<int> order_; ///< The removed vertices, each before its parent.
    Buffer<int> parent_;     ///< -1 in the core.
    Degrees link_;
    Degrees core_;
    Index core_edges_;
};

} // namespace simpleherm::detail
