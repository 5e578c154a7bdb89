#include "support/real_graphs.hpp"

// Real graphs, judged by their names as someone who knows them would.

namespace test {

TEST_CASE("football's tiers are by strength, and continents are called communities", "[.real]") {
    const NamedGraph graph = football_wins("2015");
    const Result result = simple_herm(graph.adjacency);
    CHECK(result.k_source == KSource::hierarchy);
    for (const char* strong : {"Brazil", "France", "Argentina", "Spain"}) {
        CHECK(result.labels[vertex_named(graph, strong)] == 0);
    }
    CHECK(result.labels[vertex_named(graph, "San Marino")] >= result.flow.rows() - 2);
    CHECK_FALSE(warns(result.warnings, WarningCode::communities));
    CHECK(warns(simple_herm(graph.adjacency, with(Refinement::block_model)).warnings,
                WarningCode::communities));
    CHECK(warns(simple_herm(graph.adjacency, 5, with(Refinement::block_model)).warnings,
                WarningCode::communities));
}

TEST_CASE("without k, direction decides, whatever the numbering", "[.real]") {
    const std::string name = GENERATE(from_range(real_files), std::string("1990"), std::string("2015"));
    INFO(name);
    const NamedGraph graph = name.size() == 4 ? football_wins(name) : read_any_graph(data_file(name));
    const Result result = simple_herm(graph.adjacency);
    CHECK(result.flow.rows() < Options{}.max_k);
    CHECK((result.k_source == KSource::hierarchy ||
           result.explained_by_clusters >= 0.85 * (result.evidence.explained - result.evidence.chance)));
    for (int seed = 0; seed < 5; ++seed) {
        const Eigen::VectorXi place = Dice(seed).permutation(static_cast<int>(graph.names.size()));
        const Eigen::VectorXi labels = simple_herm(renamed(graph.adjacency, place)).labels(place);
        CHECK((labels.array() == result.labels.array()).cast<double>().mean() >= 0.98);
    }
}

TEST_CASE("regions, organs and habitats give way to the cut of the levels", "[.real]") {
    CHECK(simple_herm(shuffled(GENERATE(as<std::string>{}, "real/migration.tsv.gz", "florida-bay.paj",
                                        "celegans.csv"))
                          .adjacency)
              .k_source == KSource::hierarchy);
}

TEST_CASE("the advice on heavy weights changes the answer", "[.real]") {
    const Adjacency bay = shuffled("florida-bay.paj").adjacency;
    const Result heavy = simple_herm(bay);
    REQUIRE(warns(heavy.warnings, WarningCode::heavy_weights));
    CHECK(adjusted_rand_index(simple_herm(bay, with(Weighting::logarithmic)).labels, heavy.labels) < 0.9);
}

} // namespace test
