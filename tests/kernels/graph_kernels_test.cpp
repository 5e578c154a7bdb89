#include "kernels/checked.hpp"

#include <simpleherm/detail/graph/components.hpp>
#include <simpleherm/detail/product/flows.hpp>
#include <simpleherm/detail/solve/hermitian_operator.hpp>
#include <simpleherm/detail/solve/settings.hpp>

namespace test {

TEST_CASE("a product gives M x and transpose(M) x, however the rows are stored and cut", "[kernels]") {
    const auto [size, extra] =
        GENERATE(table<int, int>({{2, 0}, {50, 300}, {3000, 9000}, {900, 300'000}, {70'000, 150'000}}));
    const detail::LayoutKind layout = GENERATE(every_layout());
    Dice dice(size);
    Adjacency matrix = random_connected(size, extra, dice);
    if (const int levels = GENERATE(0, 1, 4); levels > 0) { // Equal weights, and ones that floats hold.
        matrix.coeffs() = (matrix.coeffs() * levels).ceil().min(levels);
    }
    const Eigen::VectorXd x = random_vector(size, dice);
    const Eigen::VectorXd out = size < 1000 ? Eigen::VectorXd(Eigen::MatrixXd(matrix) * x) : matrix * x;
    const Eigen::VectorXd in = matrix.transpose() * x;
    const Adjacency looped = matrix_of(edges_of(matrix) + Edges{{1, 1, 7}});
    const Eigen::SparseMatrix<double> columns = matrix;
    for (const detail::Graph& graph :
         {laid_out(matrix, layout), laid_out(looped, layout), laid_out(columns, layout)}) {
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

TEST_CASE("every layout gives Eigen's degrees, counts, flows, components and Hermitian product",
          "[kernels]") {
    constexpr int size = 400;
    Dice dice(GENERATE(1, 2));
    const detail::LayoutKind layout = GENERATE(every_layout());
    const Adjacency matrix = matrix_of(edges_of(random_connected(300, 9000, dice)) +
                                       edges_of(random_connected(100, 50, dice), 300));
    const Eigen::MatrixXd dense = matrix;
    const Eigen::VectorXi labels = Eigen::VectorXi::NullaryExpr(size, [&] { return dice.below(4) - 1; });
    const Eigen::VectorXd x = random_vector(2 * size, dice);
    const auto as_complex = [](const Eigen::VectorXd& reals) {
        return Eigen::VectorXcd::Map(reinterpret_cast<const std::complex<double>*>(reals.data()), size);
    };
    const Eigen::SparseMatrix<double> columns = matrix;
    for (const detail::Graph& graph : {laid_out(matrix, layout), laid_out(columns, layout)}) {
        CHECK(vector_of(graph.degrees->out).isApprox(dense.rowwise().sum()));
        CHECK(vector_of(graph.degrees->in).isApprox(dense.colwise().sum().transpose()));
        CHECK(sum_flows(graph, labels.data(), 3).isApprox(dense_flow(matrix, labels, 3)));
        const detail::ComponentMap map = find_components(graph);
        CHECK((map.count == 2 && map.size(map.largest) == 300));
        Eigen::VectorXd y(2 * size);
        detail::HermitianOperator<double>(graph, detail::edge_angle(4, {}))
            .apply_shifted(-1, x.data(), y.data());
        CHECK(as_complex(y).isApprox(-dense_laplacian(matrix, 4).lazyProduct(as_complex(x))));
    }
}

TEST_CASE("a buffer that was moved from is empty", "[kernels]") {
    std::array<detail::Buffer<int>, 2> buffers{detail::Buffer<int>(3), detail::Buffer<int>(5)};
    buffers[0] = std::move(buffers[1]);
    CHECK((buffers[0].size() == 5 && buffers[1].size() == 0 && buffers[1].data() == nullptr));
}

TEST_CASE("a graph whose vectors fit the cache is cut into slices, unless it may not be copied",
          "[kernels]") {
    Dice dice(1);
    const Adjacency matrix = random_connected(3000, 9000, dice);
    RunOptions in_place;
    in_place.copy_edges = false;
    CHECK(detail::Layout::of<detail::Slices>(checked(matrix)) != nullptr);
    CHECK(detail::Layout::of<detail::Slices>(checked(matrix, in_place)) == nullptr);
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
    const detail::Graph graph = checked(sparse);
    const auto* tiles = detail::Layout::of<detail::Tiles>(graph);
    REQUIRE(tiles != nullptr);
    CHECK(tiles->blocks() >= 64);
    const Adjacency dense = planted_chain(3000, 2, 0.9, 0.9).adjacency;
    CHECK(best_layout(*checked(dense).rows) == detail::LayoutKind::in_place);
    CHECK(scatter_ranges(checked(dense)) == 64);
}

} // namespace test
