#include "support/graphs.hpp"

namespace test {

TEST_CASE("levels agree with a dense solver, in each component", "[spectral]") {
    SolverOptions options;
    options.tolerance = 1e-11;
    for (int seed = 0; seed < 100; ++seed) {
        Dice dice(seed);
        const int size = 2 + dice.below(80);
        const int extra = dice.below(seed % 2 == 0 ? 5 : 200);
        const Adjacency first = random_connected(size, extra, dice);
        const Adjacency second = random_connected(7, 4, dice);
        const Eigen::VectorXd found =
            levels(matrix_of(edges_of(first) + edges_of(second, size + 1)), options);
        CAPTURE(seed);
        REQUIRE((found.head(size) - dense_levels(first)).cwiseAbs().maxCoeff() < 1e-7);
        REQUIRE((found.tail(7) - dense_levels(second)).cwiseAbs().maxCoeff() < 1e-7);
        REQUIRE(found[size] == 0);
    }
}

TEST_CASE("the levels of a long ladder climb by one along each edge", "[spectral]") {
    const Adjacency ladder = grid(2, 20'000);
    const Eigen::VectorXd found = levels(ladder);
    double worst = 0;
    for (const Edge& edge : edges_of(ladder)) {
        worst = std::max(worst, std::abs(found[edge.to] - found[edge.from] - 1));
    }
    CHECK(worst < 1e-4);
    CHECK_THROWS_AS(levels(planted_chain(400, 4, 0.2, 0.8).adjacency, {{}, 2}), NotConverged);
}

} // namespace test
