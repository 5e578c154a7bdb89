#include "support/check.hpp"

#include <simpleherm/detail/evidence/verdict.hpp>
#include <simpleherm/detail/method/fallback.hpp>
#include <simpleherm/detail/solve/routes.hpp>

namespace test {

TEST_CASE("each run of outcomes leads to its embedding", "[decisions]") {
    using namespace detail;
    using A = Attempt;
    using O = Outcome;
    using R = EmbeddingReason;
    struct Case {
        Embedding asked;
        bool balanced;
        std::vector<std::pair<A, O>> attempts; ///< Those that must be asked for, and how each ends.
        A taken;
        R reason = R::requested;
        bool is_refused = false;
    };
    const auto automatic = Embedding::automatic;
    const A modest = A::modest_eigenvector;
    const A full = A::full_eigenvector;
    const std::vector<Case> cases{
        {Embedding::published, false, {{full, O::good}}, full},
        {Embedding::published, true, {{full, O::wrapped}}, full},
        {Embedding::published, false, {{full, O::failed}}, full, R::requested, true},
        {Embedding::levels, true, {{A::levels, O::good}}, A::levels},
        {Embedding::levels, false, {{A::levels, O::failed}}, A::levels, R::requested, true},
        {automatic, true, {{modest, O::good}}, modest, R::healthy},
        {automatic, false, {{modest, O::localised}, {A::levels, O::good}}, A::levels, R::localised},
        {automatic, false, {{modest, O::localising}, {A::levels, O::good}}, A::levels, R::localised},
        {automatic, false, {{modest, O::wrapped}, {A::levels, O::good}}, A::levels, R::wrapped_around},
        {automatic, false, {{modest, O::abandoned}, {A::levels, O::good}}, A::levels, R::abandoned},
        {automatic, false, {{modest, O::failed}, {A::levels, O::failed}}, A::levels, R::not_converged},
        {automatic, false, {{modest, O::flat}}, modest, R::no_levels},
        {automatic, true, {{modest, O::flat}, {A::ring, O::good}}, A::ring, R::ring},
        {automatic, true, {{modest, O::wrapped}, {A::ring, O::failed}}, modest, R::no_levels},
        {automatic,
         true,
         {{modest, O::abandoned}, {A::ring, O::failed}, {full, O::wrapped}},
         full,
         R::no_levels},
        {automatic,
         true,
         {{modest, O::failed}, {A::ring, O::failed}, {full, O::failed}, {A::levels, O::good}},
         A::levels,
         R::not_converged}};
    for (const Case& each : cases) {
        CAPTURE(&each - cases.data());
        History history{each.asked, each.balanced};
        for (const auto& [attempt, outcome] : each.attempts) {
            REQUIRE(next_step(history).action == Step::Action::make);
            REQUIRE(next_step(history).attempt == attempt);
            (attempt == modest    ? history.modest_eigenvector
             : attempt == full    ? history.full_eigenvector
             : attempt == A::ring ? history.ring
                                  : history.levels) = outcome;
        }
        CHECK(next_step(history).action == (each.is_refused ? Step::Action::refuse : Step::Action::take));
        CHECK(next_step(history).attempt == each.taken);
        CHECK(next_step(history).reason == each.reason);
    }
}

TEST_CASE("the eigensolver's routes run from cheap to dear, and end", "[decisions]") {
    using namespace detail;
    const auto routes = [](GraphKind kind, Effort effort, std::vector<Route> succeeding) {
        std::vector<Route> tried{first_route(kind)};
        while (tried.back() != Route::done && tried.back() != Route::give_up && tried.size() < 10) {
            tried.push_back(next_route(
                tried.back(), std::count(succeeding.begin(), succeeding.end(), tried.back()) > 0, effort));
        }
        return tried;
    };
    using R = Route;
    const GraphKind usual{false, false, true};
    CHECK(routes({true, false, true}, Effort::modest, {R::tree}) == std::vector{R::tree, R::done});
    CHECK(routes({false, true, true}, Effort::modest, {R::symmetric}) == std::vector{R::symmetric, R::done});
    CHECK(routes({}, Effort::modest, {}) == std::vector{R::krylov, R::give_up});
    CHECK(routes(usual, Effort::modest, {}) == std::vector{R::lanczos, R::give_up});
    CHECK(routes(usual, Effort::modest, {R::lanczos, R::finish}) ==
          std::vector{R::lanczos, R::finish, R::done});
    CHECK(routes(usual, Effort::full, {R::shift_invert}) ==
          std::vector{R::lanczos, R::shift_invert, R::done});
    CHECK(routes(usual, Effort::full, {R::lanczos}) ==
          std::vector{R::lanczos, R::finish, R::krylov, R::shift_invert, R::long_krylov, R::give_up});
}

TEST_CASE("a draw whose solve fails counts against the chain", "[decisions]") {
    struct Failing final : detail::NullModel {
        [[nodiscard]] PairStatistics statistics() const override { return {100, 1e-3, 0, 1000}; }
        double explained(int draw, std::optional<double> /*mark*/) override {
            return draw == 0 ? 0.5 : draw % every == 0 ? detail::not_a_number : 0.1;
        }
        int every = 1;
    } model;
    CHECK(detail::test_by_coins(model, {0.5, 0.2}, false).evidence.verdict == Verdict::untestable);
    model.every = 15;
    const Evidence evidence = detail::test_by_coins(model, {}, false).evidence;
    CHECK(evidence.verdict == Verdict::chain);
    CHECK_THAT(evidence.chance, WithinRel(0.1, 1e-12));
}

} // namespace test
