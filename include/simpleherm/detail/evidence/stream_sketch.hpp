#pragma once

#include <simpleherm/detail/evidence/chance_estimate.hpp>
#include <simpleherm/detail/evidence/null_model.hpp>

#include <array>
#include <numeric>
#include <unordered_map>
#include <vector>

// What the evidence needs of a graph that passes by once, with a pair's edges in any number of rows. Memory
// follows the vertices.

namespace simpleherm::detail {

/// Sums each vertex's net inflow under eight replicates of the null model's flips. All rows of a pair get the
/// same sign, so they net out as they are added (the sketch of Alon, Matias and Szegedy, STOC 1996).
class SignFlipSketch {
public:
    SignFlipSketch(int size, std::uint64_t seed) : flips_(seed, 0), inflow_(size, {}) {}

    void add(const Edge& edge) { flips_.add(edge, inflow_); }

    /// The mean of inflow^2 / degree over the replicates is the netted estimate.
    [[nodiscard]] ChanceEstimate estimate(const Degrees& degrees) const {
        BatchSums shares{};
        double weight = 0;
        double heaviest = 0; // A pair's net weight is at most the spread that all pairs give one of its ends.
        for (Index v = 0; v < inflow_.size(); ++v) {
            double square = 0;
            for (std::size_t j = 0; j < shares.size() && degrees[v] > 0; ++j) {
                const double inflow = inflow_[v].at[j];
                shares[j] += inflow * inflow / degrees[v];
                square += inflow * inflow / batch_width;
            }
            weight += degrees.out[v];
            heaviest = std::max(heaviest, std::sqrt(square));
        }
        ChanceEstimate found{std::accumulate(shares.begin(), shares.end(), 0.0) / batch_width / weight, 1};
        for (const double share : shares) {
            found.error = std::hypot(found.error, (share / weight - found.netted) / (batch_width - 1));
        }
        found.heaviest_share = heaviest / weight;
        return found;
    }

private:
    SignFlips flips_;
    Buffer<Batch> inflow_;
};

/// The same for both directions.
inline std::uint64_t pair_key(const Edge& edge) {
    return static_cast<std::uint64_t>(std::min(edge.from, edge.to)) << 32U |
           static_cast<std::uint64_t>(std::max(edge.from, edge.to));
}

/// Sums all the rows between some chosen pairs, in each direction.
class PairTotals {
public:
    explicit PairTotals(const std::vector<Edge>& chosen) {
        for (const Edge& edge : chosen) {
            totals_[pair_key(edge)] = {};
            may_hold_[mix(pair_key(edge)) % filter_bits] = true;
        }
    }

    void add(const Edge& edge) {
        if (!may_hold_[mix(pair_key(edge)) % filter_bits]) {
            return;
        }
        if (const auto found = totals_.find(pair_key(edge)); found != totals_.end()) {
            found->second[edge.from < edge.to ? 0 : 1] += edge.weight;
        }
    }

    /// Along a chosen edge, and against it.
    [[nodiscard]] std::array<double, 2> of(const Edge& edge) const {
        const auto [up, down] = totals_.at(pair_key(edge));
        return edge.from < edge.to ? std::array{up, down} : std::array{down, up};
    }

private:
    static constexpr std::size_t filter_bits = 1U
                                               << 19U; ///< It stays in the cache, and stops 97% of the rows.

    std::vector<bool> may_hold_ = std::vector<bool>(filter_bits);
    std::unordered_map<std::uint64_t, std::array<double, 2>> totals_;
};

} // namespace simpleherm::detail
