#pragma once

#include <simpleherm/detail/method/jacobi_sweep.hpp>
#include <simpleherm/options.hpp>

#include <string>

namespace simpleherm::detail {

/// Where each vertex lies, and how that was found.
struct Placement {
    Eigen::VectorXcd points;
    Eigen::VectorXd position; ///< In levels: along an edge that fits the chain, it rises by 1.
    Buffer<double> weight;    ///< For k-means.
    double resolution = 0;    ///< Points, or levels, that are closer differ by solver error alone.
    Embedding used = Embedding::published;
    EmbeddingReason reason = EmbeddingReason::requested;
    VectorChecks checks;
    SlowMode slowest{0};        ///< Its value is the gap of the eigenvector, if that is used.
    std::string levels_failure; ///< As Levels::failure.
    double eigenvalue = not_a_number;
    double second_eigenvalue = not_a_number;
    double residual = not_a_number;
    Index products = 0;
};

/// Gives the vertices that have weight unit points whose phase falls as their position rises. The
/// turn per level is omega's, or less if the two ends would then come near each other.
inline void point_by_position(Placement& placement, double angle, const Team& team) {
    constexpr double widest_turn = 0.75 * pi; // Leaves a quarter of the circle between the ends.
    const Index size = placement.position.size();
    const auto [low, high] = team.extent(placement.position.data(), size);
    const double reach = std::max(-low, high);
    const double turn = reach * angle > widest_turn ? widest_turn / reach : angle;
    placement.points = large_vector<Eigen::VectorXcd>(size);
    for_each_index(size, team.threads, [&](Index v) {
        placement.points[v] = std::polar(placement.weight[v] > 0 ? 1.0 : 0.0, -turn * placement.position[v]);
    });
}

constexpr EmbeddingReason reason_for_levels(Outcome eigenvector) {
    switch (eigenvector) {
    case Outcome::localising:
    case Outcome::localised: return EmbeddingReason::localised;
    case Outcome::wrapped: return EmbeddingReason::wrapped_around;
    case Outcome::abandoned: return EmbeddingReason::abandoned;
    default: return EmbeddingReason::not_converged;
    }
}

/// Steps 1 and 2 of the paper, and the remedy where they fail.
class Placer {
public:
    Placer(Engine& engine, double angle, const Options& options)
        : engine_(engine), degrees_(engine.solved_degrees()), team_(engine.team()), angle_(angle),
          options_(options) {}

    Placement place() && {
        if (options_.embedding == Embedding::automatic) {
            placement_.reason = choose_embedding();
        } else if (options_.embedding == Embedding::levels) {
            solve_levels();
            if (!levels_.failure.empty()) {
                throw NotConverged(levels_.failure);
            }
            take_levels();
        } else {
            if (const Outcome outcome = try_eigenvectors(Effort::full); !has_vector(outcome)) {
                fail_eigenvector(options_.solver, placement_.products, outcome == Outcome::localising);
            }
            take_eigenvectors();
        }
        if (engine_.statistics().is_sampled()) {
            leave_sample();
        }
        return std::move(placement_);
    }

private:
    /// The eigenvector if it comes soon and passes the checks, and else the levels. But where in-degree
    /// equals out-degree everywhere, all levels are equal, so a ring's layers or any eigenvector say more.
    EmbeddingReason choose_embedding() {
        constexpr double least_gap = 100; // In residuals. The vector may be out by one over this.
        Outcome modest = try_eigenvectors(Effort::modest);
        if (modest == Outcome::good && placement_.slowest.value > 0 &&
            placement_.slowest.value < least_gap * placement_.residual) {
            modest = Outcome::failed;
        }
        if (modest == Outcome::good) {
            take_eigenvectors();
            return EmbeddingReason::healthy;
        }
        const bool is_balanced = team_.max(degrees_.are_balanced() ? 0 : 1) == 0;
        if (is_balanced || modest != Outcome::flat) {
            solve_levels();
        }
        if (is_balanced && engine_.open_rings(levels_)) {
            take_levels();
            return EmbeddingReason::ring;
        }
        if (modest == Outcome::flat ||
            (is_balanced && (has_vector(modest) || has_vector(try_eigenvectors(Effort::full))))) {
            take_eigenvectors();
            return EmbeddingReason::no_levels;
        }
        take_levels();
        return reason_for_levels(modest);
    }

    Outcome try_eigenvectors(Effort effort) {
        Eigenvectors found = engine_.eigenvectors(angle_, effort);
        placement_.products += found.products;
        if (found.solve != Outcome::good) {
            return found.solve;
        }
        placement_.resolution = resolution_of(found.worst_residual, angle_);
        placement_.eigenvalue = found.eigenvalue;
        placement_.second_eigenvalue = found.second_eigenvalue;
        placement_.residual = found.residual;
        placement_.slowest = {found.gap};
        placement_.points = std::move(found.points);
        fallback_ = std::move(found.fallback);
        placement_.checks = found.checks;
        return found.checks.outcome();
    }

    void solve_levels() {
        levels_ = engine_.levels();
        placement_.products += levels_.products;
    }

    void take_eigenvectors() {
        placement_.position = large_vector<Eigen::VectorXd>(degrees_.size());
        placement_.weight = Buffer<double>(degrees_.size());
        for_each_index(degrees_.size(), team_.threads, [&](Index v) {
            placement_.position[v] = 0 - std::arg(placement_.points[v]) / angle_;
            placement_.weight[v] = degrees_[v];
        });
        if (team_.max(static_cast<double>(fallback_.size())) > 0) {
            take_fallbacks();
        }
    }

    /// Their points stop at the ends of the others' arc, so they neither wrap round nor claim clusters.
    void take_fallbacks() {
        const auto [low, high] = team_.extent(placement_.position.data(), degrees_.size());
        for (Index v = 0; v < fallback_.size(); ++v) {
            if (is_finite(fallback_[v])) {
                placement_.position[v] = fallback_[v];
                placement_.points[v] = std::polar(
                    1.0, -angle_ * std::clamp(fallback_[v], std::min(low, -1.0), std::max(high, 1.0)));
            }
        }
    }

    void take_levels() {
        placement_.used = Embedding::levels;
        placement_.checks = {};
        placement_.levels_failure = levels_.failure;
        placement_.slowest = std::move(levels_.slowest);
        placement_.resolution = levels_.resolution;
        placement_.weight = std::move(levels_.weight);
        placement_.position = large_vector<Eigen::VectorXd>(degrees_.size());
        for_each_index(degrees_.size(), team_.threads,
                       [&](Index v) { placement_.position[v] = levels_.level[v]; });
        point_by_position(placement_, angle_, team_);
    }

    void leave_sample() {
        carry_to_whole(engine_, placement_.position.data(), placement_.weight);
        if (engine_.statistics().has_jacobi_sweep) {
            point_by_position(placement_, angle_, team_);
            return;
        }
        for_each_index(degrees_.size(), team_.threads, [&](Index v) {
            if (degrees_[v] == 0 && placement_.weight[v] > 0) {
                placement_.points[v] = std::polar(1.0, -angle_ * placement_.position[v]);
            }
        });
    }

    Engine& engine_;
    const Degrees& degrees_;
    Team team_;
    double angle_;
    const Options& options_;
    Placement placement_;
    Levels levels_;
    Buffer<double> fallback_;
};

} // namespace simpleherm::detail
