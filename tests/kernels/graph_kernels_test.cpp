#include "kernels/checked.hpp"

#include <simpleherm/detail/graph/disjoint_sets.hpp>
#include <simpleherm/detail/product/neighbour_sums.hpp>

namespace test {

TEST_CASE("a product gives M x and transpose(M) x, however the rows are stored and cut", "[kernels]") {
    const auto [size, extra] =
        GENERATE(table<int, int>({{2, 0}, {50, 300}, {3000, 9000}, {900, 1'800'000}, {200'000, 500'000}}));
    Dice dice(size);
    Adjacency matrix = random_connected(size, extra, dice);
    if (const int levels = GENERATE(0, 1, 4); levels > 0) { // Equal weights, and ones that floats hold.
        matrix.coeffs() = (matrix.coeffs() * levels).ceil().min(levels);
    }
    const Eigen::VectorXd x = random_vector(size, dice);
    const Eigen::VectorXd out = size < 1000 ? Eigen::VectorXd(Eigen::MatrixXd(matrix) * x) : matrix * x;
    const Eigen::VectorXd in = matrix.transpose() * x;
    RunOptions in_place;
    in_place.copy_edges = false;
    const Adjacency looped = matrix_of(edges_of(matrix) + Edges{{1, 1, 7}});
    const Eigen::SparseMatrix<double> columns = matrix;
    for (const detail::Graph& graph : {checked(matrix), checked(looped), checked(columns),
                                       checked(looped, in_place), checked(columns, in_place)}) {
        Eigen::VectorXd found_out(size);
        Eigen::VectorXd found_in(size);
        const double dot = detail::RealProduct{graph}([&](detail::Index v) { return detail::Real{{x[v]}}; },
                                                      [&](detail::Index v, detail::Real a, detail::Real b) {
                                                          found_in[v] = b.at[0] * graph.unit;
                                                          return x[v] * (found_out[v] = a.at[0] * graph.unit);
                                                      });
        CHECK(found_out.isApprox(out));
        CHECK(found_in.isApprox(in));
        CHECK_THAT(dot, WithinRel(x.dot(out), 1e-9));

        const auto in_doubles = detail::NeighbourSums<double, 1>(graph).by_vertex(
            [&](detail::Index v) { return detail::Real{{x[v]}}; });
        const auto in_floats = detail::NeighbourSums<float, 4>(graph).by_vertex([&](detail::Index v) {
            return detail::Pack<float, 4>{{0, 0, 0, static_cast<float>(x[v])}};
        });
        for (int v = 0; v < size; ++v) {
            found_out[v] = in_doubles[v].at[0] * graph.unit;
            found_in[v] = static_cast<double>(in_floats[v].at[3]) * graph.unit;
        }
        CHECK(found_out.isApprox(out + in));
        CHECK(found_in.isApprox(out + in, 1e-5));
    }
}

TEST_CASE("a graph whose vectors fit the cache is cut into slices, unless it may not be copied",
          "[kernels]") {
    Dice dice(1);
    const Adjacency matrix = random_connected(3000, 9000, dice);
    RunOptions in_place;
    in_place.copy_edges = false;
    CHECK(checked(matrix).slices != nullptr);
    CHECK(checked(matrix, in_place).slices == nullptr);
}

TEST_CASE("disjoint sets are the transitive closure of their joins", "[kernels]") {
    constexpr int size = 60;
    Dice dice(GENERATE(range(0, 20)));
    detail::DisjointSets sets(size, 1);
    Eigen::MatrixXi reaches = Eigen::MatrixXi::Identity(size, size);
    for (int joins = dice.below(70); joins > 0; --joins) {
        const int a = dice.below(size);
        const int b = dice.below(size);
        sets.join(a, b);
        reaches(a, b) = reaches(b, a) = 1;
    }
    for (int round = 0; round < 6; ++round) {
        reaches = reaches.lazyProduct(reaches).cwiseMin(1).eval();
    }
    for (int v = 0; v < size; ++v) {
        int least = 0;
        reaches.row(v).maxCoeff(&least);
        REQUIRE(sets.find(v) == least);
        REQUIRE(sets.is_root(v) == (v == least));
    }
}

TEST_CASE("a large graph has independent work for 64 threads, sparse or dense", "[kernels]") {
    const Adjacency sparse = planted_chain(500'000, 2, 7.5e-5, 0.9).adjacency;
    REQUIRE(checked(sparse).tiles != nullptr);
    CHECK(checked(sparse).tiles->blocks() >= 64);
    const Adjacency dense = planted_chain(3000, 2, 0.9, 0.9).adjacency;
    CHECK(checked(dense).tiles == nullptr);
    CHECK(checked(dense).scatter_ranges == 64);
}

} // namespace test
