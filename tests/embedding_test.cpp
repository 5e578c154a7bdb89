#include "support/graphs.hpp"

namespace test {
namespace {

/// A path of `length` new vertices from `first` on, hung on `root`.
Edges tail(int root, int first, int length, bool outwards) {
    Edges edges;
    for (int v = first; v < first + length; root = v++) {
        edges.push_back(outwards ? Edge{root, v} : Edge{v, root});
    }
    return edges;
}

/// Whether all k clusters are used, and each edge stays in its cluster or moves to the next.
bool is_in_stretches(const Result& result, int k) {
    return result.flow.rows() == k && result.flow.diagonal(1).minCoeff() > 0 &&
           result.flow.trace() + result.flow.diagonal(1).sum() == result.flow.sum();
}

void check_grid(int rows, int columns) {
    INFO(rows << " by " << columns);
    const Adjacency matrix = grid(rows, columns);
    CHECK(is_in_stretches(simple_herm(matrix, 4), 4));
    if (rows != 2) {
        const Result published = simple_herm(matrix, 4, with(Embedding::published));
        CHECK_THAT(published.eigenvalue, WithinAbs(0, 1e-9));
        CHECK(warns(published.warnings, WarningCode::wrapped_around));
    }
}

} // namespace

TEST_CASE("a tail does not spoil a chain", "[embedding]") {
    const PlantedGraph planted = planted_chain(1000, 4, 0.2, 0.9);
    const int length = GENERATE(10, 200, 3000);
    const bool outwards = GENERATE(true, false);
    const int root = GENERATE(0, 400, 999);
    CAPTURE(length, outwards, root);
    const Adjacency matrix = matrix_of(edges_of(planted.adjacency) + tail(root, 1000, length, outwards));
    CHECK(recovery(simple_herm(matrix, 4), planted) >= 0.97);
}

TEST_CASE("the result says why the eigenvector was not used", "[embedding]") {
    const PlantedGraph planted = planted_chain(1000, 4, 0.2, 0.8);
    const Adjacency matrix = matrix_of(edges_of(planted.adjacency) + tail(0, 1000, 30, true));
    const Result published = simple_herm(matrix, 4, Options::published());
    CHECK(warns(published.warnings, WarningCode::localised));
    CHECK(recovery(published, planted) < 0.1);

    const Result automatic = simple_herm(matrix, 4);
    CHECK(automatic.embedding_used == Embedding::levels);
    CHECK(automatic.embedding_reason == EmbeddingReason::localised);
    CHECK(automatic.warnings.empty());
    CHECK(simple_herm(grid(1, 60), 4).embedding_reason == EmbeddingReason::wrapped_around);
    CHECK(std::isnan(simple_herm(matrix, 4, with(Embedding::levels)).eigenvalue));
}

TEST_CASE("a long solve is abandoned only if its eigenvector would fail", "[large]") {
    int abandoned = 0;
    for (const int depth : {4, 8, 12, 16, 24, 60}) {
        const PlantedGraph planted = planted_chain(12'000, depth, 0.004 * depth, 0.9);
        const Result automatic = simple_herm(planted.adjacency, 4);
        const Result published = simple_herm(planted.adjacency, 4, with(Embedding::published));
        CAPTURE(depth);
        CHECK((automatic.embedding_used == Embedding::published) == published.warnings.empty());
        if (automatic.embedding_reason == EmbeddingReason::abandoned) {
            CHECK(warns(published.warnings, WarningCode::wrapped_around));
            ++abandoned;
        }
    }
    CHECK(abandoned > 0);
}

TEST_CASE("an eigenvector that does not converge leads to levels, unless it was asked for", "[embedding]") {
    const PlantedGraph planted = planted_chain(1000, 4, 0.2, 0.9);
    Options options;
    options.solver.max_products = 6;
    const Result result = simple_herm(planted.adjacency, 4, options);
    CHECK(result.embedding_reason == EmbeddingReason::not_converged);
    CHECK(std::isnan(result.eigenvalue));
    CHECK(recovery(result, planted) >= 0.97);
    options.embedding = Embedding::published;
    CHECK_THROWS_AS(simple_herm(planted.adjacency, 4, options), NotConverged);
}

TEST_CASE("a tree, a star or a heavy pair does not spoil a chain", "[embedding]") {
    const PlantedGraph planted = planted_chain(1000, 4, 0.2, 0.9);
    const int root = GENERATE(0, 400);
    Dice dice(root);
    const Edges link{{root, 1000}};
    const Edges hung = GENERATE_REF(edges_of(random_connected(500, 0, dice), 1000), star(1000, 1001, 50),
                                    star(1000, 1001, 20'000), Edges{{1000, 1001, 1e3}},
                                    Edges{{1000, 1001, 1e5}}, Edges{{1001, 1000, 1e9}});
    CAPTURE(root, hung.size(), hung[0].weight);
    CHECK(recovery(simple_herm(matrix_of(edges_of(planted.adjacency) + link + hung), 4), planted) >= 0.97);
}

TEST_CASE("random small graphs hung on a chain do not spoil it", "[sweeps]") {
    for (int seed = 0; seed < 60; ++seed) {
        Dice dice(seed);
        const int k = 3 + dice.below(3);
        const PlantedGraph planted = planted_chain(600, k, 0.3, 0.9, seed);
        Edges edges = edges_of(planted.adjacency);
        for (int first = 600, count = 1 + dice.below(4); count > 0; --count) {
            const int size = 2 + dice.below(30);
            const int extra = dice.below(2 * size);
            const int root = dice.below(600);
            edges = edges + edges_of(random_connected(size, extra, dice), first);
            edges.push_back(dice.below(2) == 0 ? Edge{root, first} : Edge{first, root});
            first += size;
        }
        CAPTURE(seed);
        CHECK(recovery(simple_herm(matrix_of(edges), k), planted) >= 0.97);
    }
}

TEST_CASE("two communities that each hold the chain", "[embedding]") {
    const int bridges = GENERATE(30, 100, 300, 1000, 3000);
    const int seed = GENERATE(1, 2, 3);
    const PlantedGraph planted = two_communities(bridges, seed);
    CAPTURE(bridges, seed);
    CHECK(recovery(simple_herm(planted.adjacency, 4), planted) >= 0.93);
}

TEST_CASE("a chain of many more levels than k keeps its order", "[embedding]") {
    const int depth = GENERATE(20, 60);
    const PlantedGraph planted = planted_chain(50 * depth, depth, 0.3, 0.9);
    const Result result = simple_herm(planted.adjacency, 4);
    CHECK(rank_correlation(result.labels.cast<double>(), planted.labels.cast<double>()) >= 0.95);
    CHECK(rank_correlation(result.position, planted.labels.cast<double>()) >= 0.99);
}

TEST_CASE("the paper's block models get the paper's partition", "[embedding]") {
    const double eta = GENERATE(0.6, 0.7, 0.8, 1.0);
    for (const PlantedGraph& planted :
         {planted_blocks(1000, 4, 0.5, eta), planted_chain(2000, 8, 0.05, eta)}) {
        const int k = planted.labels.maxCoeff() + 1;
        const Result result = simple_herm(planted.adjacency, k, without_blocks());
        CHECK(result.embedding_reason == EmbeddingReason::healthy);
        CHECK(result.labels == simple_herm(planted.adjacency, k, with(Embedding::published)).labels);
    }
}

TEST_CASE("paths, ladders and grids fall into stretches", "[embedding]") {
    const auto [rows, columns] = GENERATE(table<int, int>({{1, 30}, {1, 2000}, {2, 2000}, {60, 60}}));
    check_grid(rows, columns);
}

TEST_CASE("long paths, ladders and grids fall into stretches", "[large]") {
    const auto [rows, columns] = GENERATE(table<int, int>({{1, 100'000}, {2, 100'000}, {300, 300}}));
    check_grid(rows, columns);
}

TEST_CASE("a second eigenvalue that does not converge costs only a warning", "[embedding]") {
    const PlantedGraph planted = planted_blocks(1000, 4, 0.1, 0.6);
    Options options;
    options.solver.second_eigenvalue = true;
    options.solver.max_products = 40;
    const Result result = simple_herm(planted.adjacency, 4, options);
    CHECK(result.labels == simple_herm(planted.adjacency, 4).labels);
    CHECK(std::isnan(result.second_eigenvalue));
    CHECK(warns(result.warnings, WarningCode::no_second_eigenvalue));
    options.embedding = Embedding::published;
    CHECK_THROWS_AS(simple_herm(planted.adjacency, 4, options), NotConverged);
}

TEST_CASE("each kind of graph gets its embedding, and the reason for it", "[embedding]") {
    const auto check = [](const Adjacency& graph, const Options& options, Embedding used,
                          EmbeddingReason reason) {
        const Result result = simple_herm(graph, 3, options);
        const VertexEmbedding alone = embed(graph, 3, options);
        CHECK((result.embedding_used == used && alone.used == used));
        CHECK((result.embedding_reason == reason && alone.reason == reason));
        CHECK(alone.points == result.embedding);
    };
    const Adjacency chain = planted_chain(300, 3, 0.3, 0.9).adjacency;
    const auto ring = [](int size, int shift = 0) {
        return edges_of(grid(1, size), shift) + Edges{{shift + size - 1, shift}};
    };
    check(chain, {}, Embedding::published, EmbeddingReason::healthy);
    check(chain, with(budget_of(3000)), Embedding::published, EmbeddingReason::healthy);
    check(chain, with(Embedding::levels), Embedding::levels, EmbeddingReason::requested);
    check(grid(1, 60), with(Embedding::published), Embedding::published, EmbeddingReason::requested);
    check(grid(1, 60), {}, Embedding::levels, EmbeddingReason::wrapped_around);
    check(matrix_of(ring(3)), {}, Embedding::levels, EmbeddingReason::ring);
    check(matrix_of(ring(60)), {}, Embedding::levels, EmbeddingReason::ring);
    check(chain + Adjacency(chain.transpose()), {}, Embedding::published, EmbeddingReason::no_levels);
    check(matrix_of(ring(60) + ring(61, 59)), {}, Embedding::published, EmbeddingReason::no_levels);
    CHECK(embed(chain, 3, with(budget_of(3000))).eigenvalue != embed(chain, 3).eigenvalue);
}

TEST_CASE("every long step can be cancelled", "[embedding]") {
    const std::string stage = GENERATE("eigenvector", "factoring", "k-means");
    Options options = with(Embedding::published);
    options.progress = [&](const Progress& at) { return at.stage != stage; };
    CHECK_THROWS_AS(simple_herm(grid(3, 3000), 4, options), Cancelled);
}

} // namespace test
