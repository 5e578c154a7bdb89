#include "support/graphs.hpp"

#include <simpleherm/detail/cluster/block_search.hpp>

namespace test {

TEST_CASE("the block model recovers what one eigenvector cannot", "[cluster]") {
    const PlantedGraph planted =
        GENERATE(planted_blocks(1000, 4, 0.5, 0.7), planted_chain(2000, 8, 0.05, 0.65));
    const int k = planted.labels.maxCoeff() + 1;
    const Result plain = simple_herm(planted.adjacency, k, without_blocks());
    const Result refined = simple_herm(planted.adjacency, k, with(Refinement::block_model));
    CHECK(recovery(plain, planted) < 0.6);
    CHECK(plain.confidence.size() == 0);
    CHECK(recovery(refined, planted) >= 0.97);
    CHECK(refined.confidence.mean() > 0.97);
    CHECK(refined.confidence.maxCoeff() <= 1);
}

TEST_CASE("the mean confidence is the share of right labels", "[large]") {
    const PlantedGraph planted =
        GENERATE(planted_blocks(1000, 4, 0.2, 0.65), planted_blocks(1000, 4, 0.33, 0.6));
    const Result result = simple_herm(planted.adjacency, 4, with(Refinement::block_model));
    const double right =
        static_cast<double>((result.labels.array() == planted.labels.array()).count()) / 1000;
    REQUIRE(right > 0.7);
    REQUIRE(right < 0.95);
    CHECK_THAT(result.confidence.mean(), WithinAbs(right, 0.05));
}

TEST_CASE("refining the flow ratio never lowers it, keeps the floor, and ends at a local peak", "[cluster]") {
    int raised = 0;
    for (int seed = 0; seed < 40; ++seed) {
        Dice dice(seed);
        const Adjacency matrix = random_connected(30, 100, dice);
        Options options;
        options.ordering = static_cast<Ordering>(seed % 2);
        const Result plain = simple_herm(matrix, 4, options);
        options.refinement = Refinement::flow_ratio;
        options.min_volume_share = seed < 20 ? 0.15 : 0;
        const Result refined = simple_herm(matrix, 4, options);
        CAPTURE(seed);
        REQUIRE(refined.flow_ratio >= plain.flow_ratio);
        raised += refined.flow_ratio > plain.flow_ratio ? 1 : 0;
        const double floor = *options.min_volume_share * plain.volumes.sum();
        REQUIRE(refined.volumes.minCoeff() >= std::min(floor, plain.volumes.minCoeff()) * (1 - 1e-12));
        for (int move = 0; move < 4 * 30 && floor == 0; ++move) {
            Eigen::VectorXi labels = refined.labels;
            if ((labels.array() == labels[move / 4]).count() > 1) {
                labels[move / 4] = move % 4;
                REQUIRE(dense_flow_ratio(dense_flow(matrix, labels, 4)) <= refined.flow_ratio + 1e-9);
            }
        }
    }
    CHECK(raised > 30);
}

TEST_CASE("the block model never returns a worse fit than its start", "[cluster]") {
    for (int seed = 0; seed < 60; ++seed) {
        Dice dice(seed);
        const Adjacency matrix = log_normal(random_connected(40, 20 + dice.below(200), dice), seed % 4, seed);
        const int k = 2 + seed % 4;
        const Eigen::VectorXi start = simple_herm(matrix, k).labels;
        const RunOptions run;
        const auto subgraph = detail::select_subgraph(
            detail::checked_graph(detail::StoredMatrix(matrix), run), Components::all, k);
        const detail::Graph fitted = detail::with_damped_weights(subgraph.graph);
        CAPTURE(seed);
        REQUIRE(detail::BlockSearch(subgraph, k, run).fit(start, k, detail::BlockGoal::labels).score >=
                detail::BlockFitter(fitted, subgraph.map).assess(start, k).score);
    }
}

} // namespace test
