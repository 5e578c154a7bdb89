#include "support/graphs.hpp"

namespace test {

TEST_CASE("net flow equals its dense definition", "[graph]") {
    Dice dice(GENERATE(range(0, 10)));
    const Adjacency matrix =
        matrix_of(edges_of(random_connected(12, 80, dice)) + Edges{{2, 2}, {12, 0, 3}, {0, 12, 3}});
    const Eigen::MatrixXd dense = matrix;
    const Eigen::MatrixXd expected = (dense - dense.transpose()).cwiseMax(0);
    CHECK(Eigen::MatrixXd(net_flow(matrix)) == expected);
    CHECK(Eigen::MatrixXd(net_flow(Eigen::SparseMatrix<double>(matrix))) == expected);
    CHECK(net_flow(matrix).nonZeros() == (expected.array() > 0).count());
}

} // namespace test
