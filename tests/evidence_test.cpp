#include "support/null_graphs.hpp"
#include "support/sampling.hpp"

namespace test {
namespace {

double dense_explained(const Eigen::MatrixXd& m) {
    return (m.colwise().sum().transpose() - m.rowwise().sum()).dot(dense_levels(m)) / m.sum();
}

} // namespace

TEST_CASE("explained and chance agree with dense solves, under every embedding", "[evidence]") {
    const double eta = GENERATE(0.5, 0.9);
    const Adjacency one_way = planted_chain(120, 3, 0.2, eta).adjacency;
    const Adjacency matrix =
        log_normal(one_way, GENERATE(0, 1), 1) + GENERATE(0.0, 0.5) * Adjacency(one_way.transpose());
    double chance = 0;
    for (int draw = 0; draw < 60; ++draw) {
        chance += dense_explained(with_random_directions(matrix, draw)) / 60;
    }
    for (const Embedding embedding : {Embedding::automatic, Embedding::published, Embedding::levels}) {
        const Evidence evidence = simple_herm(matrix, 3, with(embedding)).evidence;
        CHECK_THAT(evidence.explained, WithinRel(dense_explained(matrix), 0.03));
        CHECK_THAT(evidence.chance, WithinRel(chance, 0.12));
        CHECK(evidence.verdict == (eta > 0.5 ? Verdict::chain : Verdict::chance));
    }
}

TEST_CASE("random directions are seldom called a chain", "[large]") {
    int alarms = 0;
    for (int seed = 0; seed < 204; ++seed) {
        const Result result =
            simple_herm(null_graph(static_cast<std::size_t>(seed) % null_kinds.size(), seed), 4);
        alarms += result.evidence.verdict == Verdict::chance ? 0 : 1;
        REQUIRE(warns(result.warnings, WarningCode::no_better_than_chance) ==
                (result.evidence.verdict == Verdict::chance));
    }
    CHECK(alarms <= 2);
}

TEST_CASE("one-way bridges between mutual cliques are no chain", "[evidence]") {
    Edges edges;
    Dice dice(1);
    for (int first = 0; first < 6000; first += 12) {
        for (int pair = 0; pair < 12 * 12; ++pair) {
            edges.push_back({first + pair / 12, first + pair % 12});
        }
        edges.push_back({first, first > 0 ? dice.below(first) : 0});
    }
    CHECK(simple_herm(matrix_of(edges), 4).evidence.verdict == Verdict::untestable); // They form a tree.
}

TEST_CASE("a weak chain is found, and a forest cannot be tested", "[evidence]") {
    CHECK(simple_herm(planted_blocks(1000, 4, 0.5, 0.6).adjacency, 4).evidence.verdict == Verdict::chain);
    CHECK(simple_herm(grid(30, 30), 4).evidence.verdict == Verdict::chain);
    Dice dice(1);
    const Adjacency tree = random_connected(500, 0, dice);
    for (const Adjacency& matrix : {tree, Adjacency(tree + 0.5 * Adjacency(tree.transpose())), grid(2, 2)}) {
        const Result result = simple_herm(matrix, 2);
        CHECK(result.evidence.verdict == Verdict::untestable);
        CHECK_FALSE(warns(result.warnings, WarningCode::no_better_than_chance));
    }
}

TEST_CASE("sampled and streamed runs have the evidence of the whole", "[evidence]") {
    const Adjacency matrix = planted_chain(1200, 4, 0.4, GENERATE(0.5, 0.8)).adjacency;
    const Evidence whole = simple_herm(matrix, 4).evidence;
    Options options = with(budget_of(30'000));
    std::vector<Result> results{simple_herm(matrix, 4, options), simple_herm(source_of(matrix), 4, options)};
    options.sparsify->known_degrees = degrees_of(matrix);
    results.push_back(simple_herm(matrix, 4, options));
    for (const Result& result : results) {
        CHECK(result.evidence.verdict == whole.verdict);
        CHECK_THAT(result.evidence.explained - result.evidence.chance,
                   WithinAbs(whole.explained - whole.chance, 0.015));
        CHECK_THAT(result.evidence.explained, WithinRel(whole.explained, 0.1));
        CHECK_THAT(result.evidence.chance, WithinRel(whole.chance, 0.1));
        CHECK_FALSE(warns(result.warnings, WarningCode::heavy_weights));
    }
}

TEST_CASE("another weighting mends heavy tails, and flows stay as given", "[evidence]") {
    const PlantedGraph planted = planted_chain(3000, 4, 60'000 / (750.0 * 750 * 5), 0.85);
    const Adjacency heavy = log_normal(planted.adjacency, 2, 1);
    CHECK(warns(simple_herm(heavy, 4).warnings, WarningCode::heavy_weights));
    CHECK_FALSE(
        warns(simple_herm(log_normal(planted.adjacency, 0.5, 1), 4).warnings, WarningCode::heavy_weights));
    CHECK(simple_herm(heavy, 4, with(Weighting::uniform)).labels == simple_herm(planted.adjacency, 4).labels);
    Options options = with(GENERATE(Weighting::logarithmic, Weighting::uniform));
    std::vector<Result> results{simple_herm(heavy, 4, options), simple_herm(source_of(heavy), 4, options),
                                simple_herm(heavy, options)};
    options.sparsify = budget_of(50'000);
    results.push_back(simple_herm(heavy, 4, options));
    results.push_back(simple_herm(source_of(heavy), 4, options));
    for (const Result& result : results) {
        CHECK(recovery(result, planted) > 0.8);
        CHECK(result.flow.isApprox(flow_matrix(heavy, result.labels)));
        CHECK_THAT(result.flow_ratio, WithinRel(flow_ratio(heavy, result.labels), 1e-9));
        CHECK_FALSE(warns(result.warnings, WarningCode::heavy_weights));
    }
    options.sparsify->known_degrees = degrees_of(heavy);
    CHECK_THAT(refusal([&] { simple_herm(heavy, 4, options); }), mentions("weighting"));
}

TEST_CASE("without k, planted chains, cycles and blocks get their own", "[sweeps]") {
    const auto check = [](const PlantedGraph& planted, bool is_cycle) {
        const Result result = simple_herm(planted.adjacency);
        CAPTURE(planted.labels.maxCoeff() + 1, is_cycle);
        CHECK(result.flow.rows() == planted.labels.maxCoeff() + 1);
        CHECK(recovery(result, planted) >= 0.95);
        CHECK(result.is_cycle == is_cycle);
    };
    for (const int k : {2, 3, 7, 12}) {
        check(planted_chain(100 * k, k, 0.2, 0.9), false);
    }
    for (const int k : {3, 6}) {
        check(planted_cycle(k, 100, 12, 0.9, k), true);
    }
    check(planted_blocks(1000, 4, 0.5, 0.65), false);
    check(planted_chain(2000, 8, 0.05, 0.65), false);
}

TEST_CASE("without k, a hierarchy is cut, noise is not, and the range holds", "[evidence]") {
    const Result path = simple_herm(grid(1, 5));
    CHECK(list(path.labels) == Ints{0, 1, 2, 3, 4});
    CHECK(path.k_source == KSource::hierarchy);
    CHECK(path.k_candidates.back().score == 1);
    const Result noise = simple_herm(null_graph(GENERATE(0U, 1U, 2U, 3U, 4U), 1));
    CHECK(noise.flow.rows() == 1);
    CHECK(noise.k_source == KSource::nothing);

    Options options;
    options.min_k = 3;
    options.max_k = 5;
    const Result capped = simple_herm(planted_chain(600, 10, 0.4, 0.9).adjacency, options);
    CHECK(capped.flow.rows() == 5);
    CHECK(warns(capped.warnings, WarningCode::score_still_rising));
    options.min_k = 6;
    CHECK_THAT(refusal([&] { simple_herm(grid(4, 4), options); }), mentions("min_k is 6"));
}

} // namespace test
