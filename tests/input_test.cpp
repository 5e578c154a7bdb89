#include "support/graphs.hpp"

#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>
#include <simpleherm/choose_k.hpp>

namespace test {

TEST_CASE("every method names the edge that has a bad weight", "[input]") {
    const double weight = GENERATE(-1.0, std::nan(""), HUGE_VAL);
    const Adjacency rows = matrix_of({{0, 1}, {2, 1, weight}, {2, 3}});
    const Eigen::SparseMatrix<double> columns = rows;
    const std::vector<std::function<void()>> calls{
        [&] { simple_herm(rows, 2); }, [&] { simple_herm(columns, 2); },
        [&] { herm_rw(columns, 2); },  [&] { dd_sym(rows, 2); },
        [&] { choose_k(columns); },    [&] { levels(rows); },
        [&] { net_flow(rows); },       [&] { bottom_eigenpair(rows, 2); },
        [&] { sparsify(rows, 2); },    [&] { hermitian_laplacian(rows, 2); }};
    for (const auto& call : calls) {
        CHECK_THAT(refusal(call), mentions("edge 2 -> 1"));
    }
}

TEST_CASE("bad shapes and bad k are refused with their numbers", "[input]") {
    const Adjacency path = matrix_of({{0, 1}, {1, 2}}, 9);
    CHECK_THAT(refusal([] { simple_herm(Adjacency(3, 5), 2); }), mentions("3 rows and 5 columns"));
    CHECK_THAT(refusal([] { simple_herm(Adjacency(7, 7), 2); }), mentions("7 vertices, 0 edges"));
    CHECK_THAT(refusal([] { simple_herm(Adjacency(), 1); }), mentions("0 vertices"));
    CHECK_THAT(refusal([] { simple_herm(matrix_of({{0, 0}}), 1); }), mentions("1 self-loop, which is"));
    CHECK_THAT(refusal([&] { simple_herm(path, 0); }), mentions("at least 1, not 0"));
    CHECK_THAT(refusal([&] { simple_herm(path, 4); }), mentions("k is 4") && mentions("only 3 vertices"));
    CHECK_THAT(refusal([&] { herm_rw(path, 4); }), mentions("only 3 vertices"));
    CHECK_THAT(refusal([&] { dd_sym(path, -2); }), mentions("not -2"));
}

TEST_CASE("bad options are refused by name", "[input]") {
    const auto refusal_of = [](const std::function<void(Options&)>& spoil) {
        Options options;
        spoil(options);
        return refusal([&] { simple_herm(grid(3, 3), 2, options); });
    };
    CHECK_THAT(refusal_of([](Options& o) { o.threads = -1; }), mentions("threads"));
    CHECK_THAT(refusal_of([](Options& o) { o.solver.tolerance = 0; }), mentions("tolerance"));
    CHECK_THAT(refusal_of([](Options& o) { o.solver.max_products = 0; }), mentions("max_products"));
    CHECK_THAT(refusal_of([](Options& o) { o.solver.root_of_unity = 2; }), mentions("root_of_unity"));
    CHECK_THAT(refusal_of([](Options& o) { o.kmeans.restarts = -1; }), mentions("restarts"));
    CHECK_THAT(refusal_of([](Options& o) { o.min_volume_share = 2; }), mentions("min_volume_share"));
    CHECK_THAT(refusal_of([](Options& o) { o.sparsify = budget_of(0); }), mentions("edge_budget"));
}

TEST_CASE("every matrix type gives the labels of the plain one", "[input]") {
    Dice dice(3);
    Adjacency plain = planted_chain(120, 3, 0.3, 0.8).adjacency;
    const Ints unweighted = list(simple_herm(plain, 3).labels);
    CHECK(list(simple_herm(Eigen::SparseMatrix<bool>(plain.cast<bool>()), 3).labels) == unweighted);

    for (double& weight : plain.coeffs()) {
        weight = 100 + dice.below(150); // Sums overflow a byte.
    }
    const Result expected = simple_herm(plain, 3);
    const auto agrees = [&](const auto& matrix) { return simple_herm(matrix, 3).labels == expected.labels; };
    const Eigen::SparseMatrix<double> columns = plain;
    CHECK(agrees(columns));
    CHECK(simple_herm(columns, 3).flow == expected.flow);
    CHECK(agrees(Eigen::SparseMatrix<float, Eigen::RowMajor>(plain.cast<float>())));
    CHECK(agrees(Eigen::SparseMatrix<int, Eigen::RowMajor>(plain.cast<int>())));
    CHECK(agrees(Eigen::SparseMatrix<std::uint8_t, Eigen::RowMajor>(plain.cast<std::uint8_t>())));
    CHECK(agrees(Eigen::SparseMatrix<double, Eigen::ColMajor, std::int64_t>(columns)));
    CHECK(agrees(Eigen::Ref<const Adjacency>(plain)));
    CHECK(agrees(2 * plain));
    const Adjacency reversed = plain.transpose();
    CHECK(agrees(reversed.transpose()));

    const Adjacency larger = matrix_of(edges_of(plain, 5) + Edges{{0, 7}, {9, 1}, {20, 129}, {129, 8}});
    CHECK(agrees(larger.block(5, 5, 120, 120)));
    const Adjacency taller = matrix_of(edges_of(plain) + Edges{{125, 3}}).leftCols(120);
    CHECK(agrees(taller.topRows(120)));

    Adjacency gapped = plain;
    gapped.reserve(Eigen::VectorXi::Constant(120, 7));
    REQUIRE_FALSE(gapped.isCompressed());
    CHECK(agrees(gapped));
    CHECK_FALSE(gapped.isCompressed());
    CHECK(Eigen::MatrixXd(gapped) == Eigen::MatrixXd(plain));
}

TEST_CASE("a Map may have unsorted and repeated indices, but none out of range", "[input]") {
    const Ints first{0, 3, 4, 5, 5};
    Ints heads{2, 1, 2, 3, 3};
    const std::vector<double> weights(5, 1.0);
    const Eigen::Map<const Adjacency> map(4, 4, 5, first.data(), heads.data(), weights.data());
    const Result expected = simple_herm(matrix_of({{0, 1}, {0, 2, 2}, {1, 3}, {2, 3}}), 3);
    CHECK(simple_herm(map, 3).labels == expected.labels);
    CHECK(simple_herm(map, 3).flow == expected.flow);
    CHECK(simple_herm(2 * map, 3).labels == expected.labels);
    CHECK(heads == Ints{2, 1, 2, 3, 3});
    heads[3] = 4;
    CHECK_THAT(refusal([&] { simple_herm(map, 3); }), mentions("edge 1 -> 4"));
}

} // namespace test
