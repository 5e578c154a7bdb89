#include "support/graphs.hpp"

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

} // namespace test
