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

TEST_CASE("a lone edge between two large chains climbs by one", "[spectral]") {
    const Result result = simple_herm(bridged_chains(10'000, GENERATE(8, 40)), 4,
                                      with(GENERATE(Embedding::automatic, Embedding::levels)));
    CHECK_THAT(result.position[10'000] - result.position[0], WithinAbs(1, 0.02));
}

TEST_CASE("errors feel that edge too", "[spectral]") {
    // Half of the volume lies beyond it, so its noise moves every vertex by half as much.
    Options options = with_errors();
    options.error_draws = 64;
    const Result result = simple_herm(bridged_chains(2000, 40), 4, options);
    CHECK_THAT(result.standard_error.mean(), WithinRel(0.5 * std::sqrt(1 - result.evidence.explained), 0.15));
}

TEST_CASE("weights over twelve decades take as many steps on a large lattice as on a small one", "[sweeps]") {
    const int side = GENERATE(70, 224);
    Dice dice(side);
    Adjacency lattice = grid(side, side);
    for (double& weight : lattice.coeffs()) {
        weight = std::pow(10.0, 12 * dice.uniform());
    }
    const Result result = simple_herm(lattice, 4, with(Embedding::levels));
    CHECK(result.products < 50);
    CHECK_THAT(result.position[side * side - 1] - result.position[0], WithinRel(2 * side - 2.0, 1e-3));
}

TEST_CASE("levels for labels are within a percent of their spread, however slowly they come", "[large]") {
    // Loosely joined communities, whose offsets a small residual can hide.
    Dice dice(1);
    Edges edges;
    for (int part = 0; part < 300; ++part) {
        for (const Edge& edge : edges_of(planted_chain(150, 3, 0.15, 0.9, part).adjacency, 150 * part)) {
            edges.push_back(edge);
        }
        for (int link = 0; link < 2 && part > 0; ++link) {
            edges.push_back({150 * (part - 1 - dice.below(std::min(part, 20))) + dice.below(150),
                             150 * part + dice.below(150)});
        }
    }
    const Adjacency matrix = matrix_of(edges);
    const Eigen::VectorXd exact = levels(matrix, {1e-10});
    const Result result = simple_herm(matrix, 4);
    REQUIRE(result.embedding_used == Embedding::levels);
    CHECK((result.position - exact).norm() < 0.01 * exact.norm());
    CHECK(result.products < 200);
}

} // namespace test
