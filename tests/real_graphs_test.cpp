#include "support/files.hpp"
#include "support/null_graphs.hpp"
#include "support/real_graphs.hpp"

#include <cstdlib>
#include <iterator>
#include <map>

#include <simpleherm/io/detail/text/numbers.hpp>

// The expected figures come from an independent implementation in SciPy.
namespace test {
namespace {

/// The labels and the true values of the vertices that have both.
std::pair<Eigen::VectorXd, Eigen::VectorXd> beside_truth(const NamedGraph& graph, const Chain& chain,
                                                         const std::string& name) {
    std::map<std::string, double> truth;
    std::ifstream file(data_file(name));
    for (std::string vertex, value;
         std::getline(file, vertex, name.find(".tsv") != std::string::npos ? '\t' : ',') &&
         std::getline(file, value);) {
        if (const auto number = detail::plain_number<double>(detail::trimmed(value))) {
            truth[vertex] = *number;
        }
    }
    std::vector<double> labels;
    std::vector<double> values;
    for (std::size_t v = 0; v < graph.names.size(); ++v) {
        if (const int label = chain.labels[static_cast<int>(v)];
            label >= 0 && truth.count(graph.names[v]) > 0) {
            labels.push_back(label);
            values.push_back(truth[graph.names[v]]);
        }
    }
    const auto size = static_cast<Eigen::Index>(labels.size());
    REQUIRE(size > 70);
    return {Eigen::VectorXd::Map(labels.data(), size), Eigen::VectorXd::Map(values.data(), size)};
}

} // namespace

TEST_CASE("real files read with no options to their counts and eigenvalues", "[.real]") {
    const auto [name, vertices, edges, k, eigenvalue] = GENERATE(
        table<std::string, int, int, int, double>({{"scotus.txt", 25'389, 216'718, 4, 0.01043834},
                                                   {"faculty-cs.tsv", 206, 2929, 4, 0.01199823},
                                                   {"celegans.csv", 448, 6579, 3, 0.02874953},
                                                   {"telegram.mtx", 245, 8912, 4, 0.00416173},
                                                   {"debian-depends.tsv", 63'598, 281'817, 4, 0.00273515},
                                                   {"florida-bay.paj", 128, 2106, 4, -1}}));
    INFO(name);
    const Result result = simple_herm(shuffled(name).adjacency, k, Options::published());
    CHECK((result.labels.array() >= 0).count() == vertices);
    CHECK(result.edges == edges);
    if (eigenvalue >= 0) {
        CHECK_THAT(result.eigenvalue, WithinAbs(eigenvalue, 1e-7));
    }
}

TEST_CASE("citations and hiring follow their true ranks", "[.real]") {
    const auto [name, truth, correlation, ratio] = GENERATE(table<std::string, std::string, double, double>(
        {{"scotus.txt", "scotus-truth.csv", -0.87, 0.51},
         {"faculty-cs.tsv", "faculty-cs-truth.csv", 0.85, 0.42}}));
    INFO(name);
    const NamedGraph graph = shuffled(name);
    const Result result = simple_herm(graph.adjacency, 4);
    CHECK(result.labels == simple_herm(graph.adjacency, 4, with(Embedding::published)).labels);
    const auto [labels, values] = beside_truth(graph, result, truth);
    CHECK(rank_correlation(labels, values) / correlation >= 1); // A reversed chain has the other sign.
    CHECK(simple_herm(graph.adjacency, 4, with(Refinement::flow_ratio)).flow_ratio >= ratio);
}

TEST_CASE("brains, matches, citations and a food web follow their true ranks", "[.real]") {
    const auto [name, correlation] = GENERATE(table<std::string, double>(
        {{"fly-larva", 0.68}, {"mushroom-body", 0.92}, {"tennis", 0.77}, {"zewail", 0.84}, {"ythan", 0.80}}));
    INFO(name);
    const NamedGraph graph = shuffled("real/" + name + ".tsv");
    const Result result = simple_herm(graph.adjacency, 4);
    CHECK(result.embedding_reason == EmbeddingReason::healthy);
    const auto [labels, values] = beside_truth(graph, result, "real/" + name + "-truth.tsv");
    CHECK(rank_correlation(labels, values) >= correlation - 0.01);
}

TEST_CASE("real graphs hold a chain, and the same with random directions do not", "[.real]") {
    const std::string name =
        GENERATE("scotus.txt", "faculty-cs.tsv", "celegans.csv", "telegram.mtx", "debian-depends.tsv",
                 "florida-bay.paj", "comtrade/hs27-2008.csv", "comtrade/hs44-2008.csv", "real/fly-larva.tsv",
                 "real/mushroom-body.tsv", "real/tennis.tsv", "real/wiki-votes.tsv", "real/ythan.tsv",
                 "real/zewail.tsv");
    INFO(name);
    const Adjacency matrix = shuffled(name).adjacency;
    const Result result = simple_herm(matrix);
    CHECK(result.evidence.verdict == Verdict::chain);
    CHECK(result.flow.rows() < 12);
    CHECK((name != "real/mushroom-body.tsv" || result.flow.rows() == 3));
    // Florida Bay's heavy edges nearly form a tree.
    CHECK(simple_herm(with_random_directions(matrix, 1), 4).evidence.verdict ==
          (name == "florida-bay.paj" ? Verdict::untestable : Verdict::chance));
}

TEST_CASE("flows that nearly form a tree are untestable, and world trade is surely a chain", "[.real]") {
    const Result flow = simple_herm(shuffled(GENERATE("real/energy.tsv", "real/sepsis.tsv")).adjacency);
    CHECK((flow.evidence.verdict == Verdict::untestable && flow.k_source == KSource::hierarchy &&
           flow.flow.rows() > 2));
    CHECK(simple_herm(shuffled("real/coffee.tsv").adjacency, 4).p_value < 0.005);
}

TEST_CASE("the largest chain of infections in DS4C", "[.real]") {
    ReadOptions columns;
    columns.source = "infected_by";
    columns.target = "patient_id";
    const NamedGraph graph = shuffled("ds4c.csv", columns);
    Options options = Options::published();
    const Result result = simple_herm(graph.adjacency, 4, options);
    CHECK(result.edges == 66);
    CHECK(sizes_of(result) == Ints{1, 6, 52, 8});
    CHECK(result.flow.diagonal(1) == Eigen::Vector3d(6, 52, 7));
    CHECK_THAT(result.flow_ratio, WithinAbs(0.641136, 1e-6));
    options = {};
    options.components = Components::largest;
    CHECK(simple_herm(graph.adjacency, 4, options).labels == result.labels);
}

TEST_CASE("levels mend Debian's dependencies and Telegram", "[.real]") {
    const Result debian = simple_herm(shuffled("debian-depends.tsv").adjacency, 4);
    CHECK(debian.flow_ratio >= 0.33);
    CHECK(Eigen::MatrixXd(debian.flow.triangularView<Eigen::StrictlyUpper>()).sum() >=
          0.9 * debian.flow.sum());

    const NamedGraph graph = shuffled("telegram.mtx");
    const Result telegram = simple_herm(graph.adjacency, 4);
    const auto [labels, groups] = beside_truth(graph, telegram, "telegram-truth.csv");
    CHECK(adjusted_rand_index(labels.cast<int>(), groups.cast<int>()) >= 0.28);
    const Ints sizes = sizes_of(telegram);
    CHECK(*std::min_element(sizes.begin(), sizes.end()) >= 10);
}

TEST_CASE("the 32 trade graphs", "[.real]") {
    std::ifstream expected(SIMPLEHERM_TESTS_DIR "/expected/comtrade.csv");
    std::string line;
    std::getline(expected, line);
    int graphs = 0;
    for (; std::getline(expected, line); ++graphs) {
        INFO(line);
        std::replace(line.begin(), line.end(), ',', ' ');
        std::istringstream row(line);
        std::vector<double> figure{std::istream_iterator<double>(row), {}};
        const Adjacency matrix =
            read_graph(data_file(detail::text({"comtrade/hs", figure[0], "-", figure[1], ".csv"}))).adjacency;
        Options options = Options::published();
        options.solver.second_eigenvalue = true;
        const Result result = simple_herm(matrix, 4, options);
        CHECK((result.labels.array() >= 0).count() == std::lround(figure[2]));
        CHECK(result.edges == std::lround(figure[3]));
        CHECK(result.flow.sum() == figure[4]);
        CHECK(result.evidence.verdict == Verdict::chain);
        CHECK_THAT(result.eigenvalue, WithinAbs(figure[5], 1e-7));
        CHECK_THAT(result.second_eigenvalue, WithinAbs(figure[6], 1e-7));
        const Eigen::MatrixXd dense = matrix;
        const Eigen::VectorXd degrees = dense.rowwise().sum() + dense.colwise().sum().transpose();
        CHECK(kmeans_cost(result.embedding, degrees, result.labels) / result.volumes.sum() <=
              1.005 * figure[7]);
        CHECK(adjusted_rand_index(simple_herm(matrix, 4).labels, result.labels) == 1);
    }
    CHECK(graphs == 32);
}

} // namespace test
