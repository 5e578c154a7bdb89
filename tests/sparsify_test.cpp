#include "support/sampling.hpp"

namespace test {

TEST_CASE("each edge is kept at the paper's rate, and reweighted without bias", "[sparsify]") {
    const Path path = GENERATE(Path::plain, Path::sublinear, Path::streaming);
    Dice dice(5);
    Edges edges{{0, 60, 0.5}, {61, 1, 2}}; // Ends of very low degree.
    for (const Edge& edge : edges_of(planted_blocks(60, 2, 0.9, 0.7).adjacency)) {
        edges.push_back({edge.from, edge.to, 1 + dice.uniform()});
    }
    const Adjacency matrix = matrix_of(edges);
    const KnownDegrees degrees = degrees_of(matrix);
    SparsifyOptions options;
    options.alpha = 0.2;
    options.lambda2 = 0.5;
    constexpr int draws = 1000;
    Eigen::MatrixXd kept = Eigen::MatrixXd::Zero(62, 62);
    Eigen::MatrixXd total = kept;
    for (int seed = 0; seed < draws; ++seed) {
        for (const Edge& edge : edges_of(sample_by(path, matrix, options, seed).adjacency)) {
            kept(edge.from, edge.to) += 1;
            total(edge.from, edge.to) += edge.weight;
        }
    }
    double chi_square = 0;
    for (const Edge& edge : edges) {
        const double by_tail =
            std::min(1.0, edge.weight * 0.2 * std::log(62) / (0.5 * degrees.out[edge.from]));
        const double by_head = std::min(1.0, edge.weight * 0.2 * std::log(62) / (0.5 * degrees.in[edge.to]));
        const double p = by_tail + by_head - by_tail * by_head;
        const double deviation = std::sqrt(draws * p * (1 - p)) + 1e-9;
        const double z = (kept(edge.from, edge.to) - draws * p) / deviation;
        REQUIRE(std::abs(z) < 5);
        REQUIRE_THAT(total(edge.from, edge.to), WithinRel(kept(edge.from, edge.to) * edge.weight / p, 1e-9));
        chi_square += z * z;
    }
    CHECK_THAT(chi_square / static_cast<double>(edges.size()), WithinAbs(1, 0.15));
    CHECK_THAT(total.sum() / draws, WithinRel(matrix.sum(), 0.01));
}

TEST_CASE("the count of edges follows n log n / lambda_2, whatever the density", "[sparsify]") {
    const Path path = GENERATE(Path::plain, Path::sublinear, Path::streaming);
    const auto [size, p, lambda2] =
        GENERATE(table<int, double, double>({{500, 0.9, 0.5}, {1000, 0.4, 0.5}, {1000, 0.9, 0.25}}));
    SparsifyOptions options;
    options.alpha = 1;
    options.lambda2 = lambda2;
    const Sparsifier sample = sample_by(path, planted_blocks(size, 4, p, 0.7).adjacency, options, 0);
    CHECK(sample.edges_kept == sample.adjacency.nonZeros());
    CHECK_THAT(static_cast<double>(sample.edges_kept) / (2 * size * std::log(size) / lambda2),
               WithinAbs(0.96, 0.05));
}

TEST_CASE("a default sample keeps lambda_2 and the flow ratio within a factor of two", "[sparsify]") {
    const PlantedGraph planted =
        GENERATE(planted_blocks(2000, 4, 0.9, 0.8), planted_chain(4400, 4, 0.9, 0.8));
    const Sparsifier sample = sparsify(planted.adjacency, 4);
    REQUIRE(sample.edges_kept < sample.edges / 4);
    EigenpairOptions both;
    both.second_eigenvalue = true;
    const double lambda2 = bottom_eigenpair(planted.adjacency, 4, both).second_eigenvalue;
    const auto within_two = WithinAbs(0, std::log(2));
    CHECK_THAT(std::log(sample.lambda2 / lambda2), within_two);
    CHECK_THAT(std::log(bottom_eigenpair(sample.adjacency, 4, both).second_eigenvalue / lambda2), within_two);
    CHECK_THAT(std::log(flow_ratio(sample.adjacency, planted.labels) /
                        flow_ratio(planted.adjacency, planted.labels)),
               within_two);
}

TEST_CASE("a sampled run reports the whole graph's flows, and labels every vertex", "[sparsify]") {
    const PlantedGraph planted = planted_chain(1200, 4, 0.5, 0.85);
    const std::int64_t budget = GENERATE(300, 20'000);
    const Result result = simple_herm(planted.adjacency, 4, with(budget_of(budget)));
    CHECK_THAT(static_cast<double>(result.edges_kept), WithinRel(static_cast<double>(budget), 0.15));
    CHECK(result.edges == planted.adjacency.nonZeros());
    CHECK(result.labels.minCoeff() == 0);
    CHECK(result.flow == dense_flow(planted.adjacency, result.labels, 4));
    CHECK((budget < 1000 || recovery(result, planted) > 0.99));
}

TEST_CASE("where sampling saves nothing the whole graph is used, and the result says so", "[sparsify]") {
    const Adjacency matrix = planted_chain(1000, 4, 0.05, 0.9).adjacency;
    const Result result = simple_herm(matrix, 4, with(SparsifyOptions{}));
    CHECK(warns(result.warnings, WarningCode::not_sparsified));
    CHECK(result.edges_kept == matrix.nonZeros());
    CHECK(result.embedding == simple_herm(matrix, 4).embedding);
    CHECK(sparsify(matrix, 4).adjacency.isApprox(matrix));
}

TEST_CASE("with known degrees most entries are never read", "[sparsify]") {
    PlantedGraph planted = planted_chain(2000, 4, 0.9, 1);
    SparsifyOptions options = budget_of(40'000);
    options.known_degrees = degrees_of(planted.adjacency);
    const Result result = simple_herm(planted.adjacency, 4, with(options));
    CHECK(recovery(result, planted) > 0.95);
    CHECK(warns(result.warnings, WarningCode::estimated_flows));
    CHECK_THAT(result.flow_ratio, WithinRel(flow_ratio(planted.adjacency, result.labels), 0.05));

    // A bad weight is refused if it is read, so the share of refusals is the share of entries read.
    int refused = 0;
    Dice dice(0);
    for (int trial = 0; trial < 40; ++trial) {
        double& weight =
            planted.adjacency.coeffs()[dice.below(static_cast<int>(planted.adjacency.nonZeros()))];
        weight = -1;
        refused += refusal([&] { sparsify(planted.adjacency, 4, options); }) != "(accepted)" ? 1 : 0;
        weight = 1;
    }
    CHECK(refused <= 6);
    options.known_degrees->max_weight = 0.5;
    CHECK_THAT(refusal([&] { sparsify(planted.adjacency, 4, options); }), mentions("max_weight"));
}

TEST_CASE("the sample is the same for every count of threads", "[sparsify]") {
    const Adjacency matrix = planted_chain(4000, 2, 0.2, 0.8).adjacency;
    SparsifyOptions options = budget_of(50'000);
    if (GENERATE(false, true)) {
        options.known_degrees = degrees_of(matrix);
    }
    const auto draw = [&](std::uint64_t seed, int threads) {
        return sparsify(matrix, 2, options, {seed, threads, {}}).adjacency;
    };
    CHECK((draw(1, 1) - draw(1, 3)).norm() == 0);
    CHECK((draw(1, 1) - draw(2, 1)).norm() > 0);
}

} // namespace test
