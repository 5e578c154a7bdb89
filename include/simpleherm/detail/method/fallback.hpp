#pragma once

#include <simpleherm/detail/solve/outcome.hpp>
#include <simpleherm/spectral/embedding_types.hpp>

// Which embedding is tried next, and which is taken. Nothing here computes.

namespace simpleherm::detail {

/// The attempts at an embedding.
enum class Attempt {
    modest_eigenvector, ///< The eigenvector, if it comes soon.
    full_eigenvector,   ///< The eigenvector, by every route.
    ring,               ///< The layers of a ring, cut open.
    levels,
};

/// All that the choice depends on.
struct History {
    Embedding asked = Embedding::automatic;
    bool balanced = false; ///< Whether in-degree equals out-degree everywhere, so that all levels are equal.
    Outcome modest_eigenvector = Outcome::untried;
    Outcome full_eigenvector = Outcome::untried;
    Outcome ring = Outcome::untried;
    Outcome levels = Outcome::untried;
};

/// What to do next: make an attempt, take what it gave, or throw because it failed.
struct Step {
    enum class Action { make, take, refuse };

    Action action;
    Attempt attempt;
    EmbeddingReason reason = EmbeddingReason::requested;
};

constexpr EmbeddingReason reason_for_levels(Outcome eigenvector) {
    switch (eigenvector) {
    case Outcome::localising:
    case Outcome::localised: return EmbeddingReason::localised;
    case Outcome::wrapped: return EmbeddingReason::wrapped_around;
    case Outcome::abandoned: return EmbeddingReason::abandoned;
    default: return EmbeddingReason::not_converged;
    }
}

/// The first row that applies decides.
constexpr Step next_step(const History& so_far) {
    using Action = Step::Action;
    using Reason = EmbeddingReason;
    constexpr Outcome untried = Outcome::untried;
    constexpr Outcome good = Outcome::good;
    const auto [asked, balanced, modest, full, ring, levels] = so_far;
    const bool wants_vector = asked == Embedding::published;
    const bool wants_levels = asked == Embedding::levels;
    struct Row {
        bool applies;
        Step step;
    };
    // clang-format off
    const Row table[] = {
        {wants_vector && full == untried,   {Action::make,   Attempt::full_eigenvector}},
        {wants_vector && has_vector(full),  {Action::take,   Attempt::full_eigenvector}},
        {wants_vector,                      {Action::refuse, Attempt::full_eigenvector}},
        {wants_levels && levels == untried, {Action::make,   Attempt::levels}},
        {wants_levels && levels == good,    {Action::take,   Attempt::levels}},
        {wants_levels,                      {Action::refuse, Attempt::levels}},
        {modest == untried,                 {Action::make,   Attempt::modest_eigenvector}},
        {modest == good,                    {Action::take,   Attempt::modest_eigenvector, Reason::healthy}},
        {balanced && ring == untried,       {Action::make,   Attempt::ring}},
        {ring == good,                      {Action::take,   Attempt::ring,               Reason::ring}},
        {modest == Outcome::flat,           {Action::take,   Attempt::modest_eigenvector, Reason::no_levels}},
        {balanced && has_vector(modest),    {Action::take,   Attempt::modest_eigenvector, Reason::no_levels}},
        {balanced && full == untried,       {Action::make,   Attempt::full_eigenvector}},
        {has_vector(full),                  {Action::take,   Attempt::full_eigenvector,   Reason::no_levels}},
        {levels == untried,                 {Action::make,   Attempt::levels}}};
    // clang-format on
    for (const Row& row : table) {
        if (row.applies) {
            return row.step;
        }
    }
    return {Action::take, Attempt::levels, reason_for_levels(modest)};
}

} // namespace simpleherm::detail
