#include "support/graphs.hpp"

#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>

namespace test {

TEST_CASE("the baselines reach the reference's scores on the first block model", "[baselines]") {
    const PlantedGraph planted = planted_blocks(1000, 4, 0.5, 0.7);
    const Chain herm = herm_rw(planted.adjacency, 4);
    const Chain sym = dd_sym(planted.adjacency, 4);
    CHECK(recovery(herm, planted) >= 0.949 - 0.05);
    CHECK(recovery(sym, planted) >= 0.942 - 0.05);
    for (const Chain& chain : {herm, sym}) {
        CHECK((chain.labels.array() == planted.labels.array()).count() > 950);
        CHECK(chain.flow == dense_flow(planted.adjacency, chain.labels, 4));
        CHECK_THAT(chain.flow_ratio, WithinAbs(dense_flow_ratio(chain.flow), 1e-12));
    }
}

TEST_CASE("the baselines treat components, types and units as simple_herm does", "[baselines]") {
    const PlantedGraph planted = planted_blocks(200, 3, 0.6, 0.95);
    const Adjacency twice =
        matrix_of(edges_of(planted.adjacency) + edges_of(planted.adjacency, 201) + Edges{{401, 402}});
    const bool is_herm = GENERATE(true, false);
    const auto run = [&](const auto& matrix, const BaselineOptions& options) {
        return is_herm ? herm_rw(matrix, 3, options) : dd_sym(matrix, 3, options);
    };
    const Chain all = run(twice, {});
    CHECK(list(all.labels.head(200)) == list(planted.labels));
    CHECK(list(all.labels.segment(201, 200)) == list(planted.labels));
    CHECK(all.labels[200] == -1);
    CHECK(all.labels[402] >= 0);
    CHECK(run(1e-300 * twice, {}).labels == all.labels);
    CHECK(run(Eigen::SparseMatrix<double>(twice), {}).labels == all.labels);
    BaselineOptions largest;
    largest.components = Components::largest;
    CHECK((run(twice, largest).labels.array() >= 0).count() == 200);
}

TEST_CASE("the baselines label every vertex of small random graphs", "[baselines]") {
    for (int seed = 0; seed < 150; ++seed) {
        Dice dice(seed);
        const int size = 2 + dice.below(40);
        const int extra = dice.below(2 * size);
        const Adjacency matrix =
            seed % 10 == 0 ? matrix_of(star(0, 1, size)) : random_connected(size, extra, dice);
        const int k = 1 + dice.below(std::min(size, 8));
        CAPTURE(seed);
        REQUIRE(herm_rw(matrix, k).labels.minCoeff() == 0);
        REQUIRE(dd_sym(matrix, k).labels.minCoeff() == 0);
    }
}

} // namespace test
