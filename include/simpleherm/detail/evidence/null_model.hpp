#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/base/team.hpp>
#include <simpleherm/detail/evidence/chance_estimate.hpp>
#include <simpleherm/detail/solve/batch.hpp>

#include <optional>

// Any graph can be cut into a tidy chain, so a chain is judged beside a null model: the same edges, with the
// sign of each pair's net flow flipped at random (a sign-flip permutation test). An engine lists the pairs
// and solves for their levels. The signs are chosen here.

namespace simpleherm::detail {

/// The signs of replicates 8 `batch` + 1 to 8 `batch` + 8. They depend on the pair of vertices alone, so the
/// edges of a pair turn together however often and in whatever direction they are listed.
class SignFlips {
public:
    SignFlips(std::uint64_t seed, int batch)
        : key_(Random(seed, sign_flip_stream).bits() + mix(static_cast<std::uint64_t>(batch))) {}

    /// A pair's weight in each replicate, negated where its sign is flipped.

    [[nodiscard]] Batch flipped(double weight, std::int64_t u, std::int64_t v) const {
        return weight * signs_of(bits(u, v));
    }

    /// The same in one of the eight replicates.
    [[nodiscard]] double flipped(double weight, std::int64_t u, std::int64_t v, int column) const {
        return weight * (1 - 2 * static_cast<int>(bits(u, v) >> column & 1U));
    }

    /// Adds an edge to its ends' net inflows.
    void add(const Edge& edge, Buffer<Batch>& inflow) const {
        const Batch weights = flipped(edge.weight, edge.from, edge.to);
        inflow[edge.to] = inflow[edge.to] + weights;
        inflow[edge.from] = inflow[edge.from] - weights;
    }

private:
    [[nodiscard]] std::uint64_t bits(std::int64_t u, std::int64_t v) const {
        return mix(mix(key_ + static_cast<std::uint64_t>(std::min(u, v))) +
                   static_cast<std::uint64_t>(std::max(u, v)));
    }

    std::uint64_t key_;
};

/// By how many standard deviations each vertex's two `counts`, of the pairs that lead in and out, differ
/// more than random signs would make them. Under those (in - out)^2 / (in + out) has a mean of 1 and a
/// variance of about 2.
inline double sign_score(const Team& team, const Degrees& counts) {
    const auto [sum, vertices] = team.sum_each(counts.size(), [&](Index v) {
        const double one = counts.in[v];
        const double other = counts.out[v];
        return one + other > 0 ? std::array<double, 2>{(one - other) * (one - other) / (one + other), 1}
                               : std::array<double, 2>{};
    });
    return vertices > 0 ? (sum - vertices) / std::sqrt(2 * vertices) : 0;
}

/// A graph's edges with random signs: one for each pair of vertices.
class NullModel {
public:
    /// What does not depend on the flips.
    struct PairStatistics {
        /// The most that any levels could explain: the sum over pairs of (net weight)^2 / weight, over all
        /// the weight.
        double ceiling = 0;
        /// By how many standard deviations the counts of pairs that lead in and out of the vertices
        /// differ more than random signs would make them. Weights play no part in it.
        double sign_score = 0;
        double work = 0; ///< Of one product, in entries.
    };

    virtual ~NullModel() = default;
    [[nodiscard]] virtual PairStatistics statistics() const = 0;

    /// The share that levels explain with the signs of this replicate. Replicate 0 is the graph as it is.
    /// It is NaN if the solve failed. A share that is far from the `mark` needs fewer digits.
    virtual double explained(int replicate, std::optional<double> mark) = 0;
};

} // namespace simpleherm::detail
