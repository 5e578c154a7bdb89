#include "support/graphs.hpp"

#include <simpleherm/choose_k.hpp>

namespace test {

TEST_CASE("choose_k finds the planted k, in any unit", "[choose_k]") {
    const int k = GENERATE(2, 3, 5);
    const Adjacency matrix = planted_chain(80 * k, k, 0.4, 0.85).adjacency;
    ChooseKOptions options;
    options.max_k = 7;
    const KChoice choice = choose_k(matrix, options);
    CHECK(choice.k == k);
    CHECK(choice.warnings.empty());
    REQUIRE(choice.candidates.size() == 7);
    CHECK(choice.candidates[6].k == 7);

    Adjacency weighted = matrix;
    Dice dice(k);
    for (double& weight : weighted.coeffs()) {
        weight += dice.uniform();
    }
    const KChoice plain = choose_k(weighted, options);
    const KChoice scaled = choose_k(1e9 * weighted, options);
    CHECK(plain.k == k);
    CHECK(scaled.k == k);
    CHECK_THAT(scaled.candidates[1].score, WithinRel(plain.candidates[1].score, 1e-3));
}

TEST_CASE("choose_k answers 1 where directions are random", "[sweeps]") {
    CHECK(choose_k(planted_blocks(300, 4, 0.3, 0.5).adjacency).k == 1);
    const KChoice blocks_only = choose_k(planted_chain(300, 4, 0.3, 0.5).adjacency);
    CHECK(blocks_only.k == 1);
    CHECK(warns(blocks_only.warnings, WarningCode::no_net_direction));
}

TEST_CASE("choose_k says when the score is still rising, and keeps to its range", "[choose_k]") {
    const Adjacency matrix = planted_chain(600, 10, 0.4, 0.9).adjacency;
    ChooseKOptions options;
    options.min_k = 3;
    options.max_k = 5;
    const KChoice choice = choose_k(matrix, options);
    CHECK(choice.k == 5);
    CHECK(choice.candidates.front().k == 3);
    CHECK(warns(choice.warnings, WarningCode::score_still_rising));
    options.min_k = 6;
    CHECK_THAT(refusal([&] { choose_k(matrix, options); }), mentions("min_k is 6"));
    CHECK(choose_k(grid(1, 3)).candidates.size() == 3);
}

} // namespace test
