#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/base/team.hpp>
#include <simpleherm/detail/evidence/chance_estimate.hpp>
#include <simpleherm/detail/graph/graph.hpp>
#include <simpleherm/detail/solve/batch.hpp>

#include <optional>

// Any graph can be cut into a tidy chain, so a chain is judged beside a null model: the same edges, with a
// coin deciding the direction of each pair of vertices. An engine lists the pairs and solves for their
// levels. The rules for the coins are here.

namespace simpleherm::detail {

/// The coins of draws 8 `batch` + 1 to 8 `batch` + 8. They depend on the pair of vertices alone, so the edges
/// of a pair turn together however often and in whatever direction they are listed.
class Coins {
public:
    Coins(std::uint64_t seed, int batch)
        : key_(Random(seed, coin_stream).bits() + mix(static_cast<std::uint64_t>(batch))) {}

    /// A pair's weight in each draw, negated where the coin turns it round.

    [[nodiscard]] Batch toss(double weight, std::int64_t u, std::int64_t v) const {
        return weight * signs_of(bits(u, v));
    }

    /// The same in one of the eight draws.
    [[nodiscard]] double toss(double weight, std::int64_t u, std::int64_t v, int column) const {
        return weight * (1 - 2 * static_cast<int>(bits(u, v) >> column & 1U));
    }

    /// Adds an edge to its ends' net inflows.
    void add(const Edge& edge, Buffer<Batch>& inflow) const {
        const Batch weights = toss(edge.weight, edge.from, edge.to);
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

/// A graph's edges with directions drawn by coins: one for each pair of vertices.
class NullModel {
public:
    /// What does not depend on the coins.
    struct PairStatistics {
        std::int64_t cycles = 0;   ///< Independent cycles among the pairs. A forest has none.
        double heaviest_share = 0; ///< Of the total weight, the greatest net weight of a pair.
        /// By how many standard deviations the counts of pairs that lead in and out of the vertices
        /// differ more than coins would make them. Weights play no part in it.
        double sign_score = 0;
        double work = 0; ///< Of one product, in entries.
    };

    virtual ~NullModel() = default;
    [[nodiscard]] virtual PairStatistics statistics() const = 0;

    /// The share that levels explain with the coins of this draw. Draw 0 is the graph as it is.
    /// It is NaN if the solve failed. A share that is far from the `mark` needs fewer digits.
    virtual double explained(int draw, std::optional<double> mark) = 0;
};

} // namespace simpleherm::detail
