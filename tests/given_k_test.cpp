// A given k is a range of one: blocks are returned where they predict better than the levels.

#include "support/null_graphs.hpp"

#include <simpleherm/series.hpp>
#include <simpleherm/streaming.hpp>

namespace test {

TEST_CASE("With k given, the paper's models and cycles are recovered as by the block model", "[sweeps]") {
    const std::vector<std::pair<PlantedGraph, int>> models{
        {planted_blocks(1000, 4, 0.5, 0.7), 4},  {planted_blocks(1000, 4, 0.8, 0.6), 4},
        {planted_chain(2000, 8, 0.05, 0.65), 8}, {planted_chain(2000, 8, 0.01, 0.8), 8},
        {planted_chain(2000, 8, 0.05, 0.8), 8},  {planted_cycle(5, 100, 12, 0.8, 1), 5},
        {planted_cycle(9, 60, 12, 0.9, 1), 9}};
    for (const auto& [graph, k] : models) {
        CAPTURE(graph.adjacency.nonZeros(), k);
        const Result found = simple_herm(graph.adjacency, k);
        const double refined =
            recovery(simple_herm(graph.adjacency, k, with(Refinement::block_model)), graph);
        CHECK(refined > 0.8);
        CHECK(recovery(found, graph) >= refined - 0.02);
        CHECK(recovery(found, graph) >
              recovery(simple_herm(graph.adjacency, k, without_blocks()), graph) + 0.05);
        CHECK(found.confidence.size() == graph.labels.size());
        CHECK(found.k_source == KSource::given);

        Options range;
        range.min_k = range.max_k = k;
        CHECK(list(simple_herm(graph.adjacency, range).labels) == list(found.labels));
    }
}

TEST_CASE("A few vertices that only point out take no cluster", "[given_k]") {
    PlantedGraph graph = planted_blocks(2000, 4, 0.1, 0.8);
    Edges edges = edges_of(graph.adjacency);
    Dice dice(1);
    for (int i = 0; i < 20 * 50; ++i) {
        edges.push_back({2000 + i / 50, dice.below(2000)});
    }
    CHECK(recovery(simple_herm(matrix_of(edges), 4), graph) > 0.98);
}

TEST_CASE("Two parallel chains of three are six clusters", "[given_k]") {
    const PlantedGraph first = planted_chain(500, 3, 0.05, 0.9, 1);
    const PlantedGraph second = planted_chain(500, 3, 0.05, 0.9, 2);
    PlantedGraph both{{}, Eigen::VectorXi(1000)};
    both.labels << first.labels, second.labels.array() + 3;
    Edges edges = edges_of(first.adjacency) + edges_of(second.adjacency, 500);
    Dice dice(1);
    const int bridges = GENERATE(0, 200);
    for (int i = 0; i < bridges; ++i) {
        const int u = dice.below(500);
        const int v = 500 + dice.below(500);
        edges.push_back(i % 2 == 0 ? Edge{u, v} : Edge{v, u});
    }
    both.adjacency = matrix_of(edges);
    const double refined = recovery(simple_herm(both.adjacency, 6, with(Refinement::block_model)), both);
    CHECK(refined > (bridges > 0 ? 0.95 : 0.5));
    CHECK(recovery(simple_herm(both.adjacency, 6), both) >= refined - 0.02);
}

TEST_CASE("The paper's method, a stream and a sample seek no blocks", "[given_k]") {
    const PlantedGraph graph = planted_blocks(400, 4, 0.5, 0.8);
    REQUIRE(simple_herm(graph.adjacency, 4).confidence.size() > 0);
    for (const Options& options : {Options::published(), without_blocks(), with(budget_of(20'000))}) {
        CHECK(simple_herm(graph.adjacency, 4, options).confidence.size() == 0);
    }
    const Edges edges = edges_of(graph.adjacency);
    const EdgeSource source = [&](const EdgeSink& sink) { std::for_each(edges.begin(), edges.end(), sink); };
    CHECK(simple_herm(source, 4).confidence.size() == 0);
}

TEST_CASE("A chain with under three edges for each vertex keeps its cut", "[given_k]") {
    const Adjacency graph = planted_chain(20'000, 8, 0.0007, 0.95).adjacency;
    REQUIRE(graph.nonZeros() < 3 * graph.rows());
    CHECK(simple_herm(graph, 8).confidence.size() == 0);
}

TEST_CASE("A series decides once whether its clusters are blocks", "[given_k]") {
    const Adjacency blocks = planted_blocks(400, 4, 0.5, 0.8).adjacency;
    for (const double p : {0.3, 1.0}) {
        const Adjacency clean = planted_chain(400, 4, p, 1).adjacency;
        const Adjacency large = planted_chain(1200, 4, p, 1).adjacency;
        REQUIRE(simple_herm(clean, 4).confidence.size() == 0);
        for (const Adjacency* other : {&clean, &large}) {
            const auto periods = follow_chain(std::vector<Snapshot>{{"a", blocks}, {"b", *other}}, 4);
            for (const PeriodResult& period : periods) {
                CHECK((period.result->confidence.size() > 0) == (blocks.nonZeros() > other->nonZeros()));
            }
        }
    }
}

TEST_CASE("Clean rings of nine and twelve layers keep their count", "[given_k]") {
    const int layers = GENERATE(9, 12);
    for (const int each : {5, 20, 150}) {
        for (int seed = 0; seed < 3; ++seed) {
            const PlantedGraph ring = planted_cycle(layers, each, seed % 2 == 0 ? 10 : 4, 1, seed);
            const Result found = simple_herm(ring.adjacency);
            CHECK(found.flow.rows() == layers);
            CHECK(recovery(found, ring) == 1);
        }
    }
}

TEST_CASE("The search for k has a budget of work, however wide its range", "[sweeps]") {
    const Adjacency ring = planted_cycle(5, 100, 10, 0.9, 1).adjacency;
    Options wide;
    wide.max_k = 100;
    const Result found = simple_herm(ring, wide);
    CHECK(found.flow.rows() == 5);
    CHECK(found.k_candidates.back().k < 50);
}

} // namespace test
