#pragma once

#include <simpleherm/detail/method/engine.hpp>
#include <simpleherm/petsc/detail/solvers.hpp>

#include <optional>

// What random directions would explain, over all ranks.

namespace simpleherm::detail {

/// An edge by the ids of its ends, with its tail's degree and level.
struct SentEdge {
    PetscInt from;
    PetscInt to;
    double weight;
    double degree;
    double level;
};

/// Collective: sends edges to the owners of their heads, who know whether they are returned. Calls
/// `visit(edge, own head, weight back)` there for each that `is_sent(weight)`. `level` may be null.
template <class IsSent, class Visit>
void for_edges_at_heads(const GraphPart& part, const Degrees& degrees, const double* level,
                        const IsSent& is_sent, const Visit& visit) {
    Outbox<SentEdge> box(part.ranks());
    part.for_edges([&](int u, int v, double w) {
        if (const Index tail = u - part.first_own(); degrees[tail] > 0 && is_sent(w)) {
            box.add(part.owner_of(part.id_of_local(v)), {part.id_of_local(u), part.id_of_local(v), w,
                                                         degrees[tail], level != nullptr ? level[tail] : 0});
        }
    });
    for (const SentEdge& edge : box.deliver()) {
        const Index head = part.own_of_id(edge.to);
        visit(edge, head, part.weight_to(head, edge.from));
    }
}

inline double total_weight(const GraphPart& part, const Degrees& degrees) {
    return part.ranks().team().sum(std::accumulate(degrees.out.begin(), degrees.out.end(), 0.0));
}

/// Collective. Each edge is sampled in proportion to its weight.
inline ChanceEstimate estimate_chance(const GraphPart& part, const Degrees& degrees,
                                      const GraphStatistics& whole) {
    constexpr double samples = 131'072; // An error of about 2%, for a few megabytes sent.
    const double weight = total_weight(part, degrees);
    const double step = static_cast<double>(whole.edges) <= samples ? 0 : weight / samples;
    Random random(0, part.ranks().rank());
    ChanceSums sums{};
    for_edges_at_heads(
        part, degrees, nullptr, [&](double w) { return step * random.uniform() < w; },
        [&](const SentEdge& edge, Index head, double back) {
            add_chance_terms(edge.weight, back, 1 / edge.degree + 1 / degrees[head],
                             std::max(edge.weight, step), sums.data());
        });
    part.ranks().sum(sums.data(), sums.size());
    ChanceEstimate estimate =
        estimate_from(sums, step, part.lightest() == part.heaviest(),
                      static_cast<double>(whole.active) / static_cast<double>(whole.edges));
    estimate.heaviest_share = part.heaviest() / weight;
    return estimate;
}

/// The signs are those of the in-memory engine, since they depend only on the vertices' ids.
class PartNullModel final : public NullModel {
public:
    PartNullModel(const GraphPart& part, const Degrees& degrees, const GraphStatistics& whole,
                  const Options& run)
        : part_(part), run_(run), weight_(total_weight(part, degrees)),
          solver_(part, degrees.sums(1), energy_reduction, product_limit({}), run) {
        const Team team = part.ranks().team();
        Buffer<double> in(part.size(), 0.0);
        Buffer<double> out(part.size(), 0.0);
        Outbox<PetscInt> tails(part.ranks());
        for_edges_at_heads(
            part, degrees, nullptr, [](double) { return true; },
            [&](const SentEdge& edge, Index head, double back) {
                if (edge.weight > back) {
                    statistics_.ceiling +=
                        (edge.weight - back) * ((edge.weight - back) / (edge.weight + back)) / weight_;
                    ++in[head];
                    tails.add(part.owner_of(edge.from), edge.from);
                }
            });
        for (const PetscInt tail : tails.deliver()) {
            ++out[part.own_of_id(tail)];
        }
        statistics_.sign_score = sign_score(team, {std::move(out), std::move(in)});
        statistics_.ceiling = team.sum(statistics_.ceiling);
        statistics_.work = static_cast<double>(whole.edges + work_per_vertex * whole.active);
    }

    [[nodiscard]] PairStatistics statistics() const override { return statistics_; }

    double explained(int replicate, std::optional<double> /*mark*/) override {
        const SignFlips flips(run_.seed, (replicate - 1) / batch_width);
        Buffer<double> local(part_.graph().size, 0.0);
        part_.for_edges([&](int u, int v, double w) {
            const double weight = replicate == 0
                                      ? w
                                      : flips.flipped(w, part_.id_of_local(u), part_.id_of_local(v),
                                                      (replicate - 1) % batch_width);
            local[u] -= weight;
            local[v] += weight;
        });
        Buffer<double> level = part_.collect(std::move(local), MPI_SUM);
        return solver_.solve(level).empty() ? solver_.energy() / weight_ : not_a_number;
    }

private:
    static constexpr double energy_reduction = 1e-4; ///< The energy's error is about its square.

    const GraphPart& part_;

    const RunOptions& run_;
    double weight_;
    PetscLevelSolver solver_;
    PairStatistics statistics_;
};

} // namespace simpleherm::detail
