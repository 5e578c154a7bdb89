#include "support/real_graphs.hpp"

#include <simpleherm/series.hpp>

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

TEST_CASE("published results are counted as contests, with no option", "[.real]") {
    const auto counted = [](const NamedGraph& graph) {
        Options options = with_errors();
        options.observations = graph.observations;
        return simple_herm(graph.adjacency, options);
    };
    const NamedGraph liga = read_graph(data_file("real/la-liga.csv"));
    const Result league = counted(liga);
    CHECK(ranking(league).front() == vertex_named(liga, "Real Madrid"));
    CHECK(std::abs(league.standard_error[ranking(league).front()] - 0.017) < 0.002);
    Options by_season;
    by_season.observations = liga.observations;
    int shifts = 0;
    for (const PeriodResult& season :
         follow_chain(read_series(data_file("real/la-liga.csv"), {"Season"}).snapshots, 2, by_season)) {
        shifts += static_cast<int>(
            std::lround(season.moved.value_or(0) * static_cast<double>(season.shifts.size())));
    }
    CHECK(shifts > 24);

    const NamedGraph arena = read_graph(data_file("real/arena.csv"));
    const Result votes = counted(arena);
    CHECK(ranking(votes).front() == vertex_named(arena, "GPT 4"));
    CHECK(std::abs(votes.prediction.accuracy - 0.62) < 0.01);

    NamedGraph bonobos = read_graph(data_file("real/bonobos.csv"));
    CHECK(counted(bonobos).evidence.verdict == Verdict::untestable);
    bonobos.observations = Observations::counts;
    CHECK(counted(bonobos).evidence.verdict == Verdict::chain);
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

TEST_CASE("random halves of a real graph agree within their errors", "[.real]") {
    const std::string name = GENERATE(from_range(real_files));
    const Adjacency whole = read_any_graph(data_file(name)).adjacency;
    if (whole.nonZeros() > 2000) {
        const PeriodResult second =
            follow_chain(random_halves(edges_of(whole), static_cast<int>(whole.rows())), 4, with_errors())[1];
        INFO(name << " " << 1 - *second.moved);
        CHECK((second.moved <= 0.1 && second.moved >= 0.005));
    }
}

TEST_CASE("the best tennis players played many matches, and halves of two seasons have not moved",
          "[.real]") {
    const NamedSeries tour = read_series(data_file("real/tennis-tour.csv"), {"season"});
    const Snapshot& last = tour.snapshots.back();
    REQUIRE(last.period == "2023");
    const Ints order = ranking(simple_herm(last.adjacency, with_errors()));
    for (std::size_t i = 0; i < 5; ++i) {
        CHECK(last.adjacency.row(order[i]).sum() + last.adjacency.col(order[i]).sum() > 50);
    }
    Edges matches;
    for (const Snapshot& season : {tour.snapshots[7], last}) {
        for (const Edge& edge : edges_of(season.adjacency)) {
            matches.insert(matches.end(), static_cast<std::size_t>(edge.weight),
                           {season.vertex(edge.from), season.vertex(edge.to)});
        }
    }
    CHECK(follow_chain(random_halves(matches, static_cast<int>(tour.whole.names.size())), 4, with_errors())[1]
              .moved.value() <= 0.07);
}

TEST_CASE("the surest oil exporters of 2008 are Russia and Norway, not Bouvet Island", "[.real]") {
    const NamedGraph oil = shuffled("comtrade/hs27-2008.csv");
    const Ints order = ranking(simple_herm(oil.adjacency, with_errors()));
    const auto place = [&](const char* code) {
        return std::find(order.begin(), order.end(), vertex_named(oil, code)) - order.begin();
    };
    CHECK((place("RUS") < 5 && place("NOR") < 5 && place("BVT") >= 10));
}

TEST_CASE("The edges to cut weigh no more than a search in SciPy finds", "[.real]") {
    for (const auto& [file, weight] : {std::pair("debian-depends.tsv", 73.0),
                                       {"real/zewail.tsv", 50},
                                       {"real/sepsis.tsv", 3736},
                                       {"real/pandas-imports.tsv", 20},
                                       {"real/tennis.tsv", 6432},
                                       {"real/fly-larva.tsv", 59'195}}) {
        CAPTURE(file);
        const Adjacency graph = shuffled(file).adjacency;
        double cut = 0;
        for (const Edge& edge : forward_order(graph, simple_herm(graph).position).feedback_edges) {
            cut += edge.weight;
        }
        CHECK(cut <= 1.01 * weight);
    }
}

} // namespace test
