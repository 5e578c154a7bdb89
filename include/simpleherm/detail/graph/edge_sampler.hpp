#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/graph/inspect.hpp>

#include <functional>
#include <iterator>
#include <numeric>
#include <vector>

namespace simpleherm::detail {

/// The probability that either end picks an edge. `rate` is the paper's alpha log(n) / lambda_2.
inline double keep_probability(double weight, double one_degree, double other_degree, double rate) {
    const double one = std::min(1.0, weight / one_degree * rate);
    const double other = std::min(1.0, weight / other_degree * rate);
    return one + other * (1 - one);
}

inline double keep_probability(const Edge& edge, const Degrees& degrees, double rate) {
    return keep_probability(edge.weight, degrees.out[edge.from], degrees.in[edge.to], rate);
}

/// Reads `count` entries of a row at the given offsets: (row, offsets, count, other ends, weights).
using EntryReader = FunctionRef<void(int, const int*, Index, int*, double*)>;

/// Draws the paper's sample from stored rows without reading most of them.
///
/// Each row has a bound on the probability of its entries. Jumps of geometric length land on each
/// entry with that bound's probability, and the entry is then kept with its own over the bound.
/// A few far ends of very low degree would lift every bound, so their edges are found by bisection.
class EdgeSampler {
public:
    EdgeSampler(const Rows& shape, EntryReader read, const Degrees& degrees, double max_weight, int threads)
        : shape_(shape), read_(read), degrees_(degrees), near_(shape.incoming ? degrees.in : degrees.out),
          far_(shape.incoming ? degrees.out : degrees.in), max_weight_(max_weight), threads_(threads) {}

    /// Each row has its own random stream, so the sample does not depend on the threads.
    Rows draw(double rate, std::uint64_t seed) {
        rate_ = rate;
        seed_ = seed;
        choose_light_ends(most_light_ends);
        Rows rows = draw_all();
        if (!found_all_light_edges()) { // The rows are not sorted.
            choose_light_ends(0);
            rows = draw_all();
        }
        return rows;
    }

    /// Entries at random places. One that is no edge has weight 0.
    [[nodiscard]] std::vector<Edge> probe(Index count) const {
        std::vector<Edge> edges;
        const Index entries = shape_.entries();
        count = std::min(count, entries);
        Random random(0);
        int u = 0;
        for (Index i = 0; i < count; ++i) {
            const Index first = scaled(entries, i, count);
            const Index at = shape_.start[0] + first + random.below(scaled(entries, i + 1, count) - first);
            while (shape_.start[u + 1] <= at) {
                ++u;
            }
            const auto [v, w] = entry(u, at - shape_.start[u]);
            edges.push_back(shape_.edge(u, v, near_[u] > 0 && is_edge(u, v, w) ? w : 0));
        }
        return edges;
    }

private:
    static constexpr std::size_t most_light_ends = 256; ///< Each costs a bisection in every row.
    static constexpr double worthwhile_cost = 0.8;      ///< The model of the cost is no finer than a fifth.
    static constexpr double degree_slack = 1.001;       ///< Known degrees may have been summed in floats.
    static constexpr double summing_error = 1e-9;       ///< Of a degree of up to ten million terms.
    static constexpr double densest_jumps = 0.5;        ///< Shorter jumps cost more than reading every entry.

    /// The entries that one thread keeps.
    struct Share {
        std::vector<int> other;
        std::vector<double> weight;
        std::vector<double> light_weight; ///< Found so far, for each light end.

        [[nodiscard]] Index size() const { return static_cast<Index>(other.size()); }
        void resize(Index size) {
            other.resize(static_cast<std::size_t>(size));
            weight.resize(other.size());
        }
    };

    [[nodiscard]] std::pair<int, double> entry(int u, Index offset) const {
        std::pair<int, double> found;
        const auto place = static_cast<int>(offset);
        read_(u, &place, 1, &found.first, &found.second);
        return found;
    }

    /// Whether an entry is an edge. Throws if it is unsound, or belies the degrees or the bound.
    [[nodiscard]] bool is_edge(int u, int v, double w) const {
        const bool in_range = v >= 0 && v < shape_.size();
        if (in_range && is_finite(w) && w > 0 && w <= max_weight_ &&
            w <= degree_slack * std::min(near_[u], far_[v])) {
            return v != u;
        }
        const Edge edge = shape_.edge(u, v, w);
        check_edge(edge, shape_.size());
        require(v == u || w == 0, {"the edge ", edge.from, " -> ", edge.to, " has weight ", w,
                                   ", which contradicts the known degrees: out ", degrees_.out[edge.from],
                                   ", in ", degrees_.in[edge.to], ", max_weight ", max_weight_});
        return false;
    }

    /// Sets aside as many of the lightest far ends as saves more reads than their searches cost.
    void choose_light_ends(std::size_t most) {
        std::vector<std::pair<double, int>> ends;
        for (int v = 0; v < shape_.size(); ++v) {
            if (far_[v] > 0) {
                ends.emplace_back(far_[v], v);
            }
        }
        most = std::min(most + 1, ends.size());
        std::partial_sort(ends.begin(), ends.begin() + static_cast<Index>(most), ends.end());
        const double length = static_cast<double>(shape_.entries()) / shape_.size();
        const auto cost = [&](std::size_t count) {
            return length * std::min(1.0, max_weight_ / ends[count].first * rate_) +
                   static_cast<double>(count) * std::log2(2 + length);
        };
        std::size_t best = 0;
        for (std::size_t count = 1; count < most; ++count) {
            best = cost(count) < worthwhile_cost * cost(best) && ends[count].first > ends[count - 1].first
                       ? count
                       : best;
        }
        far_floor_ = most > 0 ? ends[best].first : 1;
        light_.clear();
        std::transform(ends.data(), ends.data() + best, std::back_inserter(light_),
                       [](auto end) { return end.second; });
    }

    [[nodiscard]] bool found_all_light_edges() const {
        for (std::size_t i = 0; i < light_.size(); ++i) {
            if (std::abs(light_weight_[i] - far_[light_[i]]) > summing_error * far_[light_[i]]) {
                return false;
            }
        }
        return true;
    }

    [[nodiscard]] double bound(int u) const {
        const double p = near_[u] > 0 ? keep_probability(max_weight_, near_[u], far_floor_, rate_) : 0;
        return p > densest_jumps ? 1 : p;
    }

    Rows draw_all() {
        Rows rows;
        rows.incoming = shape_.incoming;
        rows.start = Buffer<Index>(shape_.size() + 1, 0);
        std::vector<Share> shares(static_cast<std::size_t>(threads_));
        parallel_for(threads_, threads_, [&](Index part) {
            Share& share = shares[static_cast<std::size_t>(part)];
            const int first = range_start(shape_, threads_, part);
            const int end = range_start(shape_, threads_, part + 1);
            share.light_weight.resize(light_.size());
            std::vector<int> offsets;
            for (int u = first; u < end; ++u) {
                const Index before = share.size();
                draw_row(u, offsets, share);
                rows.start[u + 1] = share.size() - before;
            }
        });
        std::partial_sum(rows.start.begin(), rows.start.end(), rows.start.begin());
        rows.allocate(rows.entries());
        parallel_for(threads_, threads_, [&](Index part) {
            const Share& share = shares[static_cast<std::size_t>(part)];
            const Index at = rows.start[range_start(shape_, threads_, part)];
            std::copy_n(share.other.data(), share.size(), rows.own_other.data() + at);
            std::copy_n(share.weight.data(), share.size(), rows.own_weight.data() + at);
        });
        light_weight_.assign(light_.size(), 0.0);
        for (const Share& share : shares) {
            std::transform(light_weight_.begin(), light_weight_.end(), share.light_weight.begin(),
                           light_weight_.begin(), std::plus<>());
        }
        return rows;
    }

    void draw_row(int u, std::vector<int>& offsets, Share& share) const {
        const Index length = shape_.start[u + 1] - shape_.start[u];
        const double ceiling = bound(u);
        Random random(seed_, u);
        offsets.clear();
        for_hits(0, length, ceiling, random, [&](Index at) { offsets.push_back(static_cast<int>(at)); });
        const auto count = static_cast<Index>(offsets.size());
        Index size = share.size();
        share.resize(size + count + static_cast<Index>(light_.size()));
        // Reading all the entries first lets their cache misses overlap.
        int* other = share.other.data();
        double* weight = share.weight.data();
        read_(u, offsets.data(), count, other + size, weight + size);
        const auto offer = [&](int v, double w, double odds) {
            const double p = keep_probability(w, near_[u], far_[v], rate_);
            other[size] = v;
            weight[size] = w / p;
            size += Index{random.uniform() * odds < p};
        };
        for (Index i = size, end = size + count; i < end; ++i) {
            if (is_edge(u, other[i], weight[i]) && far_[other[i]] >= far_floor_) {
                offer(other[i], weight[i], ceiling);
            }
        }
        for (std::size_t i = 0; i < light_.size() && ceiling > 0 && length > 0; ++i) {
            Index low = 0;
            for (Index high = length - 1; low < high;) {
                const Index middle = (low + high) / 2;
                if (entry(u, middle).first < light_[i]) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            if (const auto [v, w] = entry(u, low); v == light_[i] && is_edge(u, v, w)) {
                share.light_weight[i] += w;
                offer(v, w, 1);
            }
        }
        share.resize(size);
    }

    const Rows& shape_;
    EntryReader read_;
    const Degrees& degrees_;
    const Buffer<double>& near_; ///< The degree that counts at a row's own vertex.
    const Buffer<double>& far_;  ///< And at the other end of its entries.
    double max_weight_;
    int threads_;
    double rate_ = 0;
    std::uint64_t seed_ = 0;
    double far_floor_ = 0; ///< The least far degree, light ends aside.
    std::vector<int> light_;
    std::vector<double> light_weight_;
};

/// Reads the entries of a checked graph, as an EntryReader.
struct GraphEntries {
    const Graph& graph;

    void operator()(int row, const int* offsets, Index count, int* other, double* weight) const {
        const Index first = graph.rows->start[row];
        for (Index i = 0; i < count; ++i) {
            other[i] = graph.rows->other[first + offsets[i]];
            weight[i] = graph.weight(first + offsets[i]);
        }
    }
};

} // namespace simpleherm::detail
