#include "support/sampling.hpp"

// Weights of very different sizes in one graph.
#include <simpleherm/detail/base/median.hpp>

namespace test {
namespace {

/// Directed triangles of this weight, each joined to the next by an edge of weight 1.
Edges chained_triangles(int count, double weight, int first = 0) {
    Edges edges;
    for (int v = first; v < first + 3 * count; v += 3) {
        edges = edges + Edges{{v, v + 1, weight}, {v + 1, v + 2, weight}, {v + 2, v, weight}, {v + 2, v + 3}};
    }
    edges.pop_back();
    return edges;
}

} // namespace

TEST_CASE("light edges between heavy triangles still make the chain", "[weights]") {
    const int count = GENERATE(8, 40, 600);
    const double weight = GENERATE(1e3, 1e7, 1e8, 1e9, 1e11);
    const Options options = with(GENERATE(Embedding::automatic, Embedding::levels));
    CAPTURE(count, weight, options.embedding);
    const Result result = simple_herm(matrix_of(chained_triangles(count, weight)), 4, options);
    CHECK(std::is_sorted(result.labels.begin(), result.labels.end()));
    CHECK(sizes_of(result) == Ints(4, 3 * count / 4));
    CHECK_THAT(result.position[3 * count - 1] - result.position[0], WithinRel(count - 1.0, 1e-2));
}

TEST_CASE("a busy light part does not hide the levels of a heavy one", "[weights]") {
    const Edges light = edges_of(planted_chain(400, 4, 0.3, 0.9).adjacency);
    const Eigen::VectorXd found =
        levels(matrix_of(light + Edges{{399, 400}} + chained_triangles(40, 1e9, 400)));
    CHECK_THAT(found[519] - found[399], WithinAbs(40, 0.01));
}

TEST_CASE("the block model recovers a chain under heavy-tailed weights", "[large]") {
    const double sigma = GENERATE(2.0, 3.0);
    const int seed = GENERATE(1, 2);
    PlantedGraph planted = planted_chain(3000, 4, 60'000 / (750.0 * 750 * 5), 0.85, seed);
    planted.adjacency = log_normal(planted.adjacency, sigma, seed);
    CAPTURE(sigma, seed);
    CHECK(recovery(simple_herm(planted.adjacency, 4, with(Refinement::block_model)), planted) >= 0.9);
}

TEST_CASE("one very heavy edge silences the vote only at its own ends", "[weights]") {
    const PlantedGraph planted = two_communities(100, 1);
    const Options options = with(Embedding::levels);
    const Eigen::VectorXi plain = simple_herm(planted.adjacency, 4, options).labels;
    const Result heavy =
        simple_herm(matrix_of(edges_of(planted.adjacency) + Edges{{600, 1100, 300}}), 4, options);
    CHECK(recovery(heavy, planted) >= 0.93);
    CHECK(adjusted_rand_index(heavy.labels, plain) >= 0.98);
}

TEST_CASE("the median by radix is the upper median of a sort", "[weights]") {
    Dice dice(GENERATE(range(0, 20)));
    std::vector<double> values(static_cast<std::size_t>(1 + dice.below(GENERATE(4, 9000))));
    const double decades = GENERATE(0, 1e-13, 200);
    std::generate(values.begin(), values.end(),
                  [&] { return std::pow(10, decades * (dice.uniform() - 0.5)); });
    const double median = detail::median_of({}, values);
    std::sort(values.begin(), values.end());
    CHECK(median == values[values.size() / 2]);
}

} // namespace test
