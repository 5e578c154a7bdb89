#include "support/graphs.hpp"

namespace test {

TEST_CASE("the block model has the paper's densities and directions", "[graph]") {
    const bool path_only = GENERATE(false, true);
    const PlantedGraph planted = directed_block_model({1200, 3, 0.4, 0.2, 0.8, path_only, true}, 7);
    const Eigen::MatrixXd density = dense_flow(planted.adjacency, planted.labels, 3) / (400 * 400);
    const double far = path_only ? 0 : 0.1;
    const Eigen::Matrix3d expected{{0.2, 0.16, far}, {0.04, 0.2, 0.16}, {far, 0.04, 0.2}};
    CHECK((density - expected).cwiseAbs().maxCoeff() < 0.005);
    CHECK(planted.adjacency.cwiseProduct(Adjacency(planted.adjacency.transpose())).sum() == 0);
}

TEST_CASE("a sparse block model of many vertices is drawn without visiting their pairs", "[graph]") {
    const PlantedGraph planted = directed_block_model({500'000, 4, 1e-6, {}, 0.7, false, false});
    CHECK_THAT(static_cast<double>(planted.adjacency.nonZeros()), WithinRel(125'000.0, 0.02));
    CHECK_THAT(refusal([] { planted_chain(10, 2, 1.5, 0.7); }), mentions("p must"));
}

} // namespace test
