#include "support/null_graphs.hpp"
#include "support/sampling.hpp"

// Graphs on which a good score could hide an answer that nobody would believe.

namespace test {
namespace {

/// Communities that hold nearly all edges, and tiers that cut across them and decide the directions.
PlantedGraph tiers_across_communities(int communities, int tiers, double eta, int seed) {
    Dice dice(seed);
    const int size = communities * tiers * 60;
    Eigen::VectorXi tier = Eigen::VectorXi::NullaryExpr(
        size, [&](Eigen::Index v) { return static_cast<int>(v) / communities % tiers; });
    Edges edges;
    while (edges.size() < static_cast<std::size_t>(25 * size)) {
        const int u = dice.below(size);
        const int v = dice.below(size);
        if (const int gap = tier[v] - tier[u];
            u != v && (gap == 0 || gap == 1) && ((u - v) % communities == 0 || dice.below(20) == 0)) {
            edges.push_back(dice.uniform() < (gap == 0 ? 0.5 : eta) ? Edge{u, v} : Edge{v, u});
        }
    }
    return {matrix_of(edges), tier};
}

EdgeSource repeating(const Adjacency& matrix, int times) {
    return [edges = edges_of(matrix), times](const EdgeSink& sink) {
        for (int time = 0; time < times; ++time) {
            std::for_each(edges.begin(), edges.end(), sink);
        }
    };
}

} // namespace

TEST_CASE("a chain across strong communities is what comes back", "[sweeps]") {
    const int seed = GENERATE(range(0, 12));
    const int tiers = 2 + seed % 3;
    const PlantedGraph planted =
        tiers_across_communities(2 + seed / 3, tiers, seed % 2 == 0 ? 0.95 : 0.85, seed);
    const Result result = simple_herm(planted.adjacency);
    CAPTURE(seed, result.k_source, result.flow.rows());
    CHECK(rank_correlation(result.labels.cast<double>(), planted.labels.cast<double>()) > 0.85);
    CHECK(result.flow.rows() <= tiers + 1);
    CHECK(result.explained_by_clusters > 0.8 * (result.evidence.explained - result.evidence.chance));
    CHECK_FALSE(warns(result.warnings, WarningCode::communities));
}

TEST_CASE("the clusters' share is its definition, and density earns nothing", "[answers]") {
    CHECK(explained_by_clusters((Eigen::MatrixXd(2, 2) << 9, 3, 3, 9).finished()) == 0);
    CHECK_THAT(explained_by_clusters((Eigen::MatrixXd(2, 2) << 1, 6, 2, 1).finished()),
               WithinRel(4.0 * 4 / 8 / 10, 1e-12));
    const Result result = simple_herm(planted_chain(300, 3, 0.3, 0.9).adjacency, 3);
    CHECK_THAT(result.explained_by_clusters, WithinRel(explained_by_clusters(result.flow), 1e-12));
}

TEST_CASE("blocks are not returned to those who asked for the plain cut", "[answers]") {
    const Adjacency blocks = planted_blocks(1000, 4, 0.5, 0.65).adjacency;
    REQUIRE(simple_herm(blocks).k_source == KSource::blocks);
    Options plain;
    plain.seek_blocks = false;
    for (const Options& options : {plain, with(Embedding::levels)}) {
        const Result result = simple_herm(blocks, options);
        CHECK((result.k_source == KSource::hierarchy && result.confidence.size() == 0));
    }
}

TEST_CASE("those who ask for the paper's clusters get only k from the blocks", "[answers]") {
    const Result result = simple_herm(planted_blocks(1000, 4, 0.5, 0.65).adjacency, Options::published());
    CHECK((result.k_source == KSource::blocks && result.flow.rows() == 4 && result.confidence.size() == 0));
}

TEST_CASE("repeated rows are one pair in a stream", "[answers]") {
    const Adjacency noise = planted_blocks(2000, 4, 0.01, 0.5).adjacency;
    const Evidence whole = simple_herm(noise, 4).evidence;
    const Evidence streamed = simple_herm(repeating(noise, 20), 4, with(budget_of(200'000))).evidence;
    CHECK((whole.verdict == Verdict::chance && streamed.verdict == Verdict::chance));
    CHECK_THAT(streamed.explained, WithinRel(whole.explained, 0.1));
    CHECK_THAT(streamed.chance, WithinRel(whole.chance, 0.1));
}

TEST_CASE("so they are when they outnumber the default budget", "[large]") {
    CHECK(simple_herm(repeating(planted_blocks(2000, 4, 0.01, 0.5).adjacency, 850), 4).evidence.verdict ==
          Verdict::chance);
}

TEST_CASE("a thin sample of noise has the graph's shares, and says what was tested", "[answers]") {
    const Adjacency noise = planted_blocks(1000, 4, 0.1, 0.5).adjacency;
    const Evidence whole = simple_herm(noise, 4).evidence;
    Options options = with(budget_of(4000));
    const Result streamed = simple_herm(source_of(noise), 4, options);
    options.sparsify->known_degrees = degrees_of(noise);
    for (const Result& result : {streamed, simple_herm(noise, 4, options)}) {
        CHECK(result.evidence.verdict == Verdict::chance);
        CHECK_THAT(result.evidence.explained, WithinRel(whole.explained, 0.1));
        CHECK_THAT(result.evidence.chance, WithinRel(whole.chance, 0.1));
        CHECK(warns(result.warnings, WarningCode::sampled_evidence));
    }
}

TEST_CASE("a forest is found before any shortcut, by every route", "[large]") {
    Dice dice(1);
    Edges edges;
    int parents = 0;
    for (const auto& [children, weight] : {std::pair(1200, 512.0), {8, 64.0}, {8, 8.0}, {8, 1.0}}) {
        for (const auto last = static_cast<int>(edges.size()); parents <= last; ++parents) {
            for (int child = 0; child < children; ++child) {
                const int v = static_cast<int>(edges.size()) + 1;
                edges.push_back(dice.below(2) == 0 ? Edge{parents, v, weight} : Edge{v, parents, weight});
            }
        }
    }
    const Adjacency tree = matrix_of(edges);
    CHECK(simple_herm(tree, 4).evidence.verdict == Verdict::untestable);
    CHECK(simple_herm(repeating(tree, 2), 4, with(budget_of(1'000'000))).evidence.verdict ==
          Verdict::untestable);
}

TEST_CASE("a light component keeps its order, whether it has the most vertices or not", "[answers]") {
    const int length = GENERATE(40, 500);
    const int rows = GENERATE(1, 2); // A path, or a ladder.
    const PlantedGraph chain = planted_chain(400, 4, 0.9, 0.95);
    const Result result =
        simple_herm(matrix_of(edges_of(chain.adjacency) + edges_of(grid(rows, length), 400)), 4);
    CHECK(std::is_sorted(&result.labels[400], &result.labels[400] + length));
    CHECK(std::is_sorted(&result.position[400], &result.position[400] + length));
    CHECK(result.labels[400] < result.labels[399 + length]);
    CHECK((length > 40 || recovery(result, chain) == 1));
}

TEST_CASE("the work without k follows the counts that are tried", "[answers]") {
    const auto steps_up_to = [](int most) {
        int steps = 0;
        Options options;
        options.max_k = most;
        options.progress = [&](const Progress&) { return ++steps > 0; };
        CHECK(simple_herm(null_graph(0, 1), options).k_source == KSource::nothing);
        return steps;
    };
    CHECK(steps_up_to(1000) == steps_up_to(12));
}

TEST_CASE("levels that stall name the weights, and not the limit on products", "[answers]") {
    int stalls = 0;
    for (int seed = 0; seed < 10; ++seed) {
        Dice dice(seed);
        Adjacency matrix = random_connected(200, 300, dice);
        for (double& weight : matrix.coeffs()) {
            weight = std::pow(10.0, 60 * dice.uniform() - 30);
        }
        try {
            levels(matrix);
        } catch (const NotConverged& error) {
            ++stalls;
            CHECK_THAT(error.what(), mentions("orders of magnitude") && !mentions("max_products"));
        }
    }
    CHECK(stalls > 0);
}

TEST_CASE("neighbouring seeds flip other signs", "[answers]") {
    const Adjacency noise = planted_blocks(40, 4, 0.3, 0.5).adjacency;
    Eigen::VectorXd chance(30);
    for (Options options; options.seed < 30; ++options.seed) {
        chance[static_cast<int>(options.seed)] = simple_herm(noise, 2, options).evidence.chance;
    }
    // Independent means step by 1.4 times their spread. Ones that share all draws but one step by a third of
    // it.
    CHECK((chance.tail(29) - chance.head(29)).norm() > (chance.array() - chance.mean()).matrix().norm());
}

} // namespace test
