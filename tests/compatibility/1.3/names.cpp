// A program written against release 1.3. It uses every public name that this release added to those in
// ../1.0 to ../1.2. Later releases must compile and pass it as it stands: never edit it.

#include <cmath>
#include <fstream>
#include <iostream>
#include <sstream>

#include <simpleherm/cluster/ordering.hpp>
#include <simpleherm/io/edge_file.hpp>
#include <simpleherm/io/read.hpp>
#include <simpleherm/io/table.hpp>
#include <simpleherm/io/write.hpp>
#include <simpleherm/observations.hpp>
#include <simpleherm/ranking.hpp>
#include <simpleherm/streaming.hpp>

#define EXPECT(...) expect(__VA_ARGS__, __LINE__)

namespace release_1_3 {
using namespace simpleherm;
using Path = std::filesystem::path;
int failures = 0;
void expect(bool holds, int line) {
    if (!holds) {
        ++failures;
        std::cerr << "names.cpp: line " << line << " no longer holds\n";
    }
}

void small_things() {
    EXPECT(version >= std::string_view("1.3.0"));
    EXPECT(to_string(WarningCode::loosely_joined) == "loosely_joined");
    EXPECT(static_cast<int>(WarningCode::loosely_joined) == 17);
    EXPECT(to_string(Observations::edges) == "edges" && to_string(Observations::counts) == "counts");
    std::string roles;
    for (const ColumnRole role :
         {ColumnRole::unused, ColumnRole::source, ColumnRole::target, ColumnRole::weight, ColumnRole::period,
          ColumnRole::relation, ColumnRole::outcome}) {
        roles.append(to_string(role)).append(std::to_string(static_cast<int>(role)));
    }
    EXPECT(roles == "unused0source1target2weight3period4relation5outcome6");
    EXPECT(Options{}.observations == Observations::edges && !error_draws_for(100));
    EXPECT(!ReadOptions{}.outcome && !ReadOptions{}.wins && ReadSummary{}.roles.empty());
    const auto [accuracy, log_loss, scale] = Prediction{1, 2, 3};
    const auto [predicted, observed, share] = CalibrationBin{4, 5, 6};
    const auto [low, high] = RankInterval{7, 8};
    EXPECT(accuracy + log_loss + scale + predicted + observed + share + low + high == 36);
    Eigen::MatrixXd flow = Eigen::MatrixXd::Zero(2, 2);
    flow(1, 0) = 3;
    EXPECT(order_clusters(flow, Ordering::forward, RunOptions{})[0] == 1);
}

ReadOptions by_winner() {
    ReadOptions options;
    options.outcome = Column("winner");
    return options;
}

void contests(const Path& folder) {
    const NamedGraph graph = read_graph(folder / "games.csv", by_winner());
    const auto& [adjacency, names, summary] = graph;
    EXPECT(graph.observations == Observations::counts && summary.observations == Observations::counts);
    EXPECT(summary.roles.size() == 6 && summary.roles[3] == ColumnRole::outcome);
    ReadOptions by_wins;
    by_wins.wins.emplace("white_wins", "black_wins");
    EXPECT(read_graph(folder / "games.csv", by_wins).adjacency.sum() == adjacency.sum());

    Options options;
    options.standard_errors = true;
    options.observations = graph.observations;
    const Result result = simple_herm(adjacency, 3, options);
    const int best = ranking(result).front();
    const int worst = ranking(result).back();
    EXPECT(names.data()[best] < "p2" && result.observations == Observations::counts);
    EXPECT(result.p_value < 0.01 && result.loose_edges.empty());
    EXPECT(result.prediction.accuracy > 0.7 && result.prediction.log_loss < 0.6 &&
           result.prediction.scale > 0);
    EXPECT(!result.calibration.empty() && result.calibration.back().predicted > 0.5);
    EXPECT(result.degree.sum() == 2 * adjacency.sum() && result.component[best] == result.component[worst]);
    EXPECT(position_margins(result)[best] > result.standard_error[best]);
    EXPECT(rank_intervals(result).data()[best].low == 1 && rank_intervals(result).data()[worst].high == 9);
    EXPECT(edge_probability(result, best, worst) > 0.9);

    EdgeFile file(folder / "games.csv", by_winner());
    EXPECT(file.observations() == Observations::counts);
    EXPECT(simple_herm(file.source()).k_source != KSource::given);
    EXPECT(simple_herm(file.source(), options).labels.size() == 9);

    std::ostringstream written;
    std::ostringstream stored;
    write_edge_list(written, adjacency, names);
    stored << std::ifstream(folder / "edges.csv").rdbuf();
    EXPECT(written.str() == stored.str());
}

void tables() {
    const std::int64_t sources[] = {10, 20, 10};
    const std::int64_t offsets[] = {0, 2, 4};
    const std::int64_t codes[] = {0, 1, 1};
    const double weights[] = {1.5, 2, 4};
    const ColumnTable table{{"source", 3, nullptr, sources},
                            {"target", 3, nullptr, nullptr, "2030", offsets, codes},
                            {"weight", 3, weights}};
    const TableColumn& column = table[1];
    EXPECT(column.name == "target" && column.size == 3 && column.numbers == nullptr &&
           column.integers == nullptr && column.bytes[2] == '3' && column.offsets[column.codes[2]] == 2);
    const NamedSeries series = read_table(table);
    EXPECT(series.whole.names.size() == 3 && series.whole.adjacency.sum() == 7.5 && series.snapshots.empty());
    EXPECT(read_table(table, std::nullopt, ReadOptions{}).whole.adjacency.nonZeros() == 3);
    EXPECT(summarise_table(table).roles[2] == ColumnRole::weight);
}

// The ways in which the parts could be called before they were templates.
void parts(const Path& folder) {
    const Adjacency adjacency = read_graph(folder / "edges.csv").adjacency;
    const Eigen::SparseMatrix<std::complex<double>> laplacian = hermitian_laplacian(adjacency, 3);
    EXPECT((hermitian_laplacian(adjacency, 3, 19) - laplacian).norm() == 0);
    EXPECT((hermitian_laplacian(adjacency, 3, std::size_t{19}) - laplacian).norm() == 0);
    EXPECT((hermitian_laplacian(adjacency, 3, std::optional(19), {}) - laplacian).norm() == 0);
    EXPECT((hermitian_laplacian(adjacency, 3, std::nullopt) - laplacian).norm() == 0);
    EXPECT((hermitian_laplacian(adjacency, 3, {}, {}) - laplacian).norm() == 0);
    EXPECT((hermitian_laplacian<Adjacency>(adjacency, 3) - laplacian).norm() == 0);
    KMeansResult (*const kmeans)(const Eigen::VectorXcd&, const Eigen::VectorXd&, int, const KMeansOptions&,
                                 const RunOptions&) = weighted_kmeans;
    const Eigen::Vector3cd points(1, 2, 9);
    EXPECT(kmeans(points, Eigen::Vector3d::Ones(), 2, {}, {}).cost > 0.4);
    EXPECT(weighted_kmeans(points, Eigen::Vector3d::Ones(), 2, {0}).centres.size() == 2);
    EXPECT(weighted_kmeans(Eigen::Vector3d(1, 2, 9), Eigen::RowVector3d::Ones(), 2).centres.size() == 2);
    EXPECT(weighted_kmeans(Eigen::MatrixXcd(points), Eigen::ArrayXd::Ones(3), 2).centres.size() == 2);
    EXPECT(flow_ratio(Eigen::Matrix2d::Ones()) > 0);
}
} // namespace release_1_3

int main(int argc, char** argv) {
    using namespace release_1_3;
    const Path folder = argc > 1 ? argv[1] : ".";
    small_things();
    contests(folder);
    tables();
    parts(folder);
    return failures == 0 ? 0 : 1;
}
