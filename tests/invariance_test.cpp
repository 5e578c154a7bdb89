#include "support/graphs.hpp"

#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>
#include <simpleherm/choose_k.hpp>

#include <future>

namespace test {

TEST_CASE("loops, units, reversal and numbering do not matter", "[invariance]") {
    const int seed = GENERATE(range(0, 6));
    const Options options = with(GENERATE(Embedding::automatic, Embedding::levels));
    const int size = seed < 4 ? 200 : 1500;
    Dice dice(seed);
    Adjacency matrix = planted_chain(size, 4, 40.0 / size, 0.8, seed).adjacency;
    for (double& weight : matrix.coeffs()) {
        weight += seed % 2 * dice.uniform();
    }
    const Eigen::VectorXi labels = simple_herm(matrix, 4, options).labels;
    CAPTURE(seed);

    const Result looped =
        simple_herm(matrix_of(edges_of(matrix) + Edges{{3, 3, 1e300}, {9, 9, 1}}), 4, options);
    CHECK(looped.labels == labels);
    CHECK(looped.self_loops == 2);
    CHECK(simple_herm(1e-300 * matrix, 4, options).labels == labels);
    CHECK(simple_herm(1e300 * matrix, 4, options).labels == labels);
    CHECK(list(simple_herm(matrix.transpose(), 4, options).labels) == list(3 - labels.array()));
    const Eigen::VectorXi name = dice.permutation(size);
    CHECK(list(simple_herm(renamed(matrix, name), 4, options).labels(name)) == list(labels));
}

TEST_CASE("every count of threads gives the same bits", "[invariance]") {
    const Adjacency chain = planted_chain(12'000, 3, 0.04, 0.9).adjacency;
    REQUIRE(chain.nonZeros() > 1'500'000); // Enough work for three threads.
    const Options settings = GENERATE(Options{}, with(Embedding::levels), with(Refinement::block_model),
                                      with(Refinement::flow_ratio), with(budget_of(1'100'000)));
    Options options = settings;
    options.threads = 1;
    const Result serial = simple_herm(chain, 3, options);
    for (options.threads = 2; options.threads <= 3; ++options.threads) {
        const Result threaded = simple_herm(chain, 3, options);
        CHECK((threaded.labels == serial.labels && threaded.embedding == serial.embedding));
        CHECK((threaded.position == serial.position && threaded.confidence == serial.confidence));
        CHECK(threaded.flow == serial.flow);
        CHECK(threaded.edges_kept == serial.edges_kept);
    }
}

TEST_CASE("the baselines and choose_k give the same bits for every count of threads", "[large]") {
    const Adjacency chain = planted_chain(9000, 2, 0.03, 0.9).adjacency;
    REQUIRE(chain.nonZeros() > 1'000'000);
    const auto run = [&](int threads) {
        BaselineOptions options;
        ChooseKOptions range;
        options.threads = range.threads = threads;
        range.min_k = range.max_k = 2;
        return std::tuple(list(herm_rw(chain, 2, options).labels), list(dd_sym(chain, 2, options).labels),
                          choose_k(chain, range).candidates.back().score);
    };
    CHECK((run(1) == run(2)));
}

TEST_CASE("concurrent calls give the same bits", "[invariance]") {
    const Adjacency matrix = planted_chain(6000, 3, 0.12, 0.8).adjacency;
    const Result alone = simple_herm(matrix, 3);
    std::vector<std::future<Result>> calls(3);
    for (auto& call : calls) {
        call = std::async(std::launch::async, [&] { return simple_herm(matrix, 3); });
    }
    for (auto& call : calls) {
        const Result result = call.get();
        CHECK((result.embedding == alone.embedding && result.labels == alone.labels));
    }
}

} // namespace test
