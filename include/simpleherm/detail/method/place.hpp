#pragma once

#include <simpleherm/detail/method/engine.hpp>
#include <simpleherm/detail/method/fallback.hpp>
#include <simpleherm/options.hpp>

namespace simpleherm::detail {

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

/// Steps 1 and 2 of the paper, and the remedy where they fail. It makes the attempts that next_step names.
class Placer {
public:
    Placer(Engine& engine, double angle, const Options& options)
        : engine_(engine), degrees_(engine.degrees()), team_(engine.team()), angle_(angle),
          options_(options) {}

    Placement place() && {
        History history{options_.embedding, team_.max(degrees_.are_balanced() ? 0 : 1) == 0};
        Step step = next_step(history);
        for (; step.action == Step::Action::make; step = next_step(history)) {
            switch (step.attempt) {
            case Attempt::modest_eigenvector:
                history.modest_eigenvector = try_eigenvectors(Effort::modest);
                break;
            case Attempt::full_eigenvector: history.full_eigenvector = try_eigenvectors(Effort::full); break;
            case Attempt::ring: history.ring = try_ring(); break;
            case Attempt::levels: history.levels = try_levels(); break;
            }
        }
        const bool is_levels = step.attempt == Attempt::levels || step.attempt == Attempt::ring;
        if (step.action == Step::Action::refuse) {
            is_levels ? throw NotConverged(levels_.failure)
                      : fail_eigenvector(options_.solver, placement_.products, was_gathering_);
        }
        is_levels ? take_levels() : take_eigenvectors();
        placement_.reason = step.reason;
        engine_.complete(placement_, angle_);
        return std::move(placement_);
    }

private:
    Outcome try_eigenvectors(Effort effort) {
        Eigenvectors found = engine_.eigenvectors(angle_, effort);
        placement_.products += found.products;
        if (found.status != Eigenvectors::Status::converged) {
            using Status = Eigenvectors::Status;
            was_gathering_ = found.status == Status::gathering;
            return was_gathering_                    ? Outcome::gathering
                   : found.status == Status::far_off ? Outcome::abandoned
                                                     : Outcome::failed;
        }
        placement_.resolution = resolution_of(found.worst_residual, angle_);
        placement_.eigenvalue = found.eigenvalue;
        placement_.second_eigenvalue = found.second_eigenvalue;
        placement_.residual = found.residual;
        placement_.points = std::move(found.points);
        stand_in_ = std::move(found.stand_in);
        const Health health = placement_.health = found.health;
        return health.localised ? Outcome::localised
               : health.wrapped ? Outcome::wrapped
               : health.flat    ? Outcome::flat
                                : Outcome::good;
    }

    Outcome try_ring() {
        try_levels(); // They are all 0, and cost no step.
        return engine_.open_rings(levels_) ? Outcome::good : Outcome::failed;
    }

    Outcome try_levels() {
        levels_ = engine_.levels();
        placement_.products += levels_.products;
        return levels_.failure.empty() ? Outcome::good : Outcome::failed;
    }

    void take_eigenvectors() {
        placement_.position = large_vector<Eigen::VectorXd>(degrees_.size());
        placement_.weight = Buffer<double>(degrees_.size());
        for_each_index(degrees_.size(), team_.threads, [&](Index v) {
            placement_.position[v] = 0 - std::arg(placement_.points[v]) / angle_;
            placement_.weight[v] = degrees_[v];
        });
        if (team_.max(static_cast<double>(stand_in_.size())) > 0) {
            take_stand_ins();
        }
    }

    /// Their points stop at the ends of the others' arc, so they neither wrap round nor claim clusters.
    void take_stand_ins() {
        const auto [low, high] = team_.extent(placement_.position.data(), degrees_.size());
        for (Index v = 0; v < stand_in_.size(); ++v) {
            if (is_finite(stand_in_[v])) {
                placement_.position[v] = stand_in_[v];
                placement_.points[v] = std::polar(
                    1.0, -angle_ * std::clamp(stand_in_[v], std::min(low, -1.0), std::max(high, 1.0)));
            }
        }
    }

    void take_levels() {
        placement_.used = Embedding::levels;
        placement_.health = {};
        placement_.levels_failure = levels_.failure;
        placement_.resolution = levels_.resolution;
        placement_.weight = std::move(levels_.weight);
        placement_.position = large_vector<Eigen::VectorXd>(degrees_.size());
        for_each_index(degrees_.size(), team_.threads,
                       [&](Index v) { placement_.position[v] = levels_.level[v]; });
        point_by_position(placement_, angle_, team_);
    }

    Engine& engine_;
    const Degrees& degrees_;
    Team team_;
    double angle_;
    const Options& options_;
    Placement placement_;
    Levels levels_;
    Buffer<double> stand_in_;
    bool was_gathering_ = false;
};

} // namespace simpleherm::detail
