#include "support/check.hpp"

#include <simpleherm/series.hpp>

TEST_CASE("a series is compared over the vertices that its periods share", "[cluster]") {
    const auto path = [](const std::vector<int>& stops) {
        Eigen::SparseMatrix<double> matrix(4, 4);
        for (std::size_t next = 1; next < stops.size(); ++next) {
            matrix.insert(stops[next - 1], stops[next]) = 1;
        }
        return matrix;
    };
    const auto periods = simpleherm::follow_chain(std::vector{path({0, 1, 2}), path({}), path({1, 2, 3})}, 3);
    REQUIRE(periods.size() == 3);
    CHECK(!periods[0].change);
    CHECK((!periods[1].result && !periods[1].failure.empty()));
    CHECK(periods[2].previous == std::size_t{0});
    REQUIRE(periods[2].moves.size() == 2);
    const simpleherm::Move& move = periods[2].moves[1];
    CHECK((move.vertex == 2 && move.from == 2 && move.to == 1));
    CHECK(periods[2].change == 0);

    CHECK_THROWS_AS(simpleherm::follow_chain(std::vector{path({})}, 3), simpleherm::InvalidInput);
    const std::vector<simpleherm::Snapshot> unordered{{"a", path({0, 1, 2}), {0, 2, 1, 3}}};
    CHECK_THROWS_AS(simpleherm::follow_chain(unordered, 3), simpleherm::InvalidInput);
}
