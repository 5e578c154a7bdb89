#pragma once

#include <simpleherm/detail/method/fallback.hpp>
#include <simpleherm/detail/method/mend.hpp>
#include <simpleherm/options.hpp>

#include <string>

namespace simpleherm::detail {

/// Where each vertex lies, and how that was found.
struct Placement {
    Eigen::VectorXcd points;
    Eigen::VectorXd position; ///< In levels: an edge that fits the chain climbs by 1.
    Buffer<double> weight;    ///< For k-means.
    double resolution = 0;    ///< Points, or levels, that are closer differ by solver error alone.
    Embedding used = Embedding::published;
    EmbeddingReason reason = EmbeddingReason::requested;
    Health health;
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

/// Steps 1 and 2 of the paper, and the remedy where they fail. It makes the attempts that next_step names.
class Placer {
public:
    Placer(Engine& engine, double angle, const Options& options)
        : engine_(engine), degrees_(engine.solved_degrees()), team_(engine.team()), angle_(angle),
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
        if (step.action == Step::Action::refuse && is_levels) {
            throw NotConverged(levels_.failure);
        }
        if (step.action == Step::Action::refuse) {
            fail_eigenvector(options_.solver, placement_.products,
                             history.full_eigenvector == Outcome::localising);
        }
        if (is_levels) {
            take_levels();
        } else {
            take_eigenvectors();
        }
        placement_.reason = step.reason;
        if (engine_.statistics().is_sampled()) {
            leave_sample();
        }
        return std::move(placement_);
    }

private:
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
        placement_.points = std::move(found.points);
        fallback_ = std::move(found.fallback);
        placement_.health = found.health;
        return found.health.outcome();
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
        placement_.health = {};
        placement_.levels_failure = levels_.failure;
        placement_.resolution = levels_.resolution;
        placement_.weight = std::move(levels_.weight);
        placement_.position = large_vector<Eigen::VectorXd>(degrees_.size());
        for_each_index(degrees_.size(), team_.threads,
                       [&](Index v) { placement_.position[v] = levels_.level[v]; });
        point_by_position(placement_, angle_, team_);
    }

    void leave_sample() {
        carry_to_whole(engine_, placement_.position.data(), placement_.weight);
        if (engine_.statistics().is_mended) {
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
