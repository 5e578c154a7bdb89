#include "support/graphs.hpp"

namespace test {

TEST_CASE("one edge", "[cases]") {
    const Result result = simple_herm(matrix_of({{0, 1}}), 2);
    CHECK(list(result.labels) == Ints{0, 1});
    CHECK(result.flow_ratio == 0.5);
    CHECK_THAT(result.eigenvalue, WithinAbs(0, 1e-12));
    CHECK(result.warnings.empty());
}

TEST_CASE("a star has two positions, whatever k", "[cases]") {
    const int k = GENERATE(2, 3);
    const Result result = simple_herm(matrix_of(star(0, 1, 12)), k);
    CHECK(result.labels[0] == 0);
    CHECK(sizes_of(result) == Ints{1, 12});
    CHECK_THAT(result.eigenvalue, WithinAbs(0, 1e-12));
    CHECK(warns(result.warnings, WarningCode::fewer_clusters) == (k == 3));
}

TEST_CASE("a complete bipartite graph has two positions, whatever k", "[cases]") {
    const int k = GENERATE(2, 3, 6);
    const int side = GENERATE(3, 40, 700);
    Edges edges;
    for (int u = 0; u < side; ++u) {
        for (const Edge& edge : star(u, side, 20)) {
            edges.push_back(edge);
        }
    }
    const Result result = simple_herm(matrix_of(edges), k);
    CHECK(result.flow_ratio == 0.5);
    CHECK(sizes_of(result) == Ints{side, 20});
}

TEST_CASE("a path of four", "[cases]") {
    const Result result = simple_herm(grid(1, 4), 4);
    CHECK(list(result.labels) == Ints{0, 1, 2, 3});
    CHECK_THAT(result.position[3] - result.position[0], WithinAbs(3, 1e-9));
    CHECK(std::arg(result.embedding[0]) > std::arg(result.embedding[1]));
    CHECK(result.volumes == Eigen::Vector4d(1, 2, 2, 1));
}

TEST_CASE("a directed cycle falls into unbroken arcs", "[cases]") {
    const Adjacency cycle = matrix_of(edges_of(grid(1, 40)) + Edges{{39, 0}});
    const Result result = simple_herm(cycle, 4);
    CHECK_THAT(result.eigenvalue, WithinAbs(0.00262685, 1e-8));
    CHECK(sizes_of(result) == Ints{10, 10, 10, 10});
    int breaks = 0;
    for (int v = 0; v < 40; ++v) {
        breaks += result.labels[v] != result.labels[(v + 1) % 40] ? 1 : 0;
    }
    CHECK(breaks == 4);
    CHECK(result.flow.diagonal(1).sum() == 3);
}

TEST_CASE("a symmetric matrix is warned of", "[cases]") {
    Dice dice(1);
    const Adjacency half = random_connected(GENERATE(5, 300), 200, dice);
    const Result result = simple_herm(half + Adjacency(half.transpose()), 3);
    CHECK(warns(result.warnings, WarningCode::no_net_direction));
    CHECK(result.embedding.allFinite());
    CHECK_FALSE(warns(simple_herm(half, 3).warnings, WarningCode::no_net_direction));
}

TEST_CASE("an isolated vertex has no label", "[cases]") {
    const Result result = simple_herm(matrix_of({{0, 1}, {1, 2}}, 4), 3,
                                      with(GENERATE(Embedding::automatic, Embedding::levels)));
    CHECK(list(result.labels) == Ints{0, 1, 2, -1});
    CHECK(result.embedding.allFinite());
    CHECK(result.position.allFinite());
    CHECK(result.position[3] == 0);
}

TEST_CASE("two chains are found among many stray pairs", "[cases]") {
    const PlantedGraph planted = planted_chain(800, 4, 0.2, 0.9);
    Edges edges = edges_of(planted.adjacency) + edges_of(planted.adjacency, 800);
    for (int pair = 0; pair < 100'000; ++pair) {
        edges.push_back({1600 + 2 * pair, 1601 + 2 * pair});
    }
    const Result result = simple_herm(matrix_of(edges), 4);
    CHECK(result.components == 100'002);
    CHECK(warns(result.warnings, WarningCode::several_components));
    CHECK(recovery(result, planted) > 0.99);
    CHECK(adjusted_rand_index(result.labels.segment(800, 800), planted.labels) > 0.99);
}

TEST_CASE("a stored zero joins nothing", "[cases]") {
    const Adjacency matrix = matrix_of({{0, 1}, {1, 2}, {2, 3, 0}, {3, 4}, {4, 5}, {5, 6}});
    REQUIRE(matrix.nonZeros() == 6);
    CHECK(simple_herm(matrix, 3).components == 2);
    CHECK(simple_herm(matrix, 3).edges == 5);
    CHECK(list(simple_herm(matrix, 4, Options::published()).labels) == Ints{-1, -1, -1, 0, 1, 2, 3});
}

TEST_CASE("one cluster", "[cases]") {
    const Result result = simple_herm(grid(5, 5), 1);
    CHECK(sizes_of(result) == Ints{25});
    CHECK(result.flow_ratio == 0);
}

TEST_CASE("every option gives a sound result on small random graphs", "[cases]") {
    for (int seed = 0; seed < 400; ++seed) {
        Dice dice(seed);
        const int size = 2 + dice.below(40);
        Edges edges{{0, 1}};
        for (int count = dice.below(4 * size); count > 0; --count) {
            edges.push_back({dice.below(size), dice.below(size), std::pow(10.0, dice.below(1 + seed % 9))});
        }
        const Adjacency matrix = matrix_of(edges, size);
        const int active = sizes_of(simple_herm(matrix, 1))[0];
        const int k = 1 + dice.below(std::min(active, 15));
        Options options = with(static_cast<Embedding>(dice.below(3)));
        options.refinement = static_cast<Refinement>(dice.below(3));
        options.ordering = static_cast<Ordering>(dice.below(2));
        if (dice.below(4) == 0) {
            options.sparsify = budget_of(1 + dice.below(2 * size));
        }
        CAPTURE(seed);
        const Result result = simple_herm(matrix, k, options);
        const auto found = static_cast<int>(result.flow.rows());
        const Ints sizes = sizes_of(result);
        REQUIRE(std::accumulate(sizes.begin(), sizes.end(), 0) == active);
        REQUIRE(*std::min_element(sizes.begin(), sizes.end()) > 0);
        REQUIRE((found == k) != warns(result.warnings, WarningCode::fewer_clusters));
        REQUIRE(result.flow.isApprox(dense_flow(matrix, result.labels, found)));
        REQUIRE_THAT(result.flow_ratio, WithinAbs(dense_flow_ratio(result.flow), 1e-12));
        REQUIRE(result.embedding.allFinite());
        REQUIRE(result.position.allFinite());
    }
}

TEST_CASE("progress is reported, and can cancel at any step", "[cases]") {
    const Adjacency matrix = planted_chain(200, 4, 0.3, 0.9).adjacency;
    Options options = with(Refinement::block_model);
    int steps = 0;
    options.progress = [&](const Progress&) { return ++steps != 0; };
    simple_herm(matrix, 4, options);
    REQUIRE(steps > 10);
    for (int last = steps; last > 0; last -= 7) {
        steps = -last;
        CHECK_THROWS_AS(simple_herm(matrix, 4, options), Cancelled);
    }
}

} // namespace test
