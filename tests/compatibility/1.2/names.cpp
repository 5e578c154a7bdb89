// A program written against release 1.2. It uses every public name that this release added to those in
// ../1.0 and ../1.1, but for those of ranks.cpp. Later releases must compile and pass it as it stands: never
// edit it.

#include <cmath>
#include <fstream>
#include <iostream>
#include <sstream>

#include <simpleherm/cluster/cluster_types.hpp>
#include <simpleherm/cluster/flow.hpp>
#include <simpleherm/io/edge_file.hpp>
#include <simpleherm/io/read.hpp>
#include <simpleherm/io/write.hpp>
#include <simpleherm/ranking.hpp>
#include <simpleherm/series.hpp>
#include <simpleherm/streaming.hpp>

#ifdef RELEASE_HAS_FORMATS
#include <simpleherm/io/read_any.hpp>
#endif

#define EXPECT(...) expect(__VA_ARGS__, __LINE__)

namespace release_1_2 {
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
    EXPECT(version >= std::string_view("1.2.0"));
    EXPECT(to_string(WarningCode::communities) == "communities");
    EXPECT(to_string(WarningCode::sampled_evidence) == "sampled_evidence");
    EXPECT(static_cast<int>(WarningCode::communities) == 15 &&
           static_cast<int>(WarningCode::sampled_evidence) == 16);
    EXPECT(static_cast<int>(PeriodUnit::decade) == 4 && !PeriodColumn{"date"}.unit);
    EXPECT(csv_field("a,b") == "\"a,b\"" && csv_field(0.5) == "0.5" && terminal_text("a\tb") == "a b");
    Eigen::MatrixXd flow = Eigen::MatrixXd::Zero(2, 2);
    flow(0, 1) = 3;
    EXPECT(std::abs(explained_by_clusters(flow) - 1) < 1e-12);
    const Options options;
    EXPECT(options.seek_blocks && options.petsc_prefix.empty() && !options.standard_errors &&
           !options.error_draws);
    EXPECT(ReadOptions{}.threads == 0 && !ReadOptions{}.scores && ReadSummary{}.descriptions.empty());
    const auto [vertex, rise, score, edges_before, edges_after] = Shift{1, 2, 3, 4, 5};
    EXPECT(vertex == 1 && rise == 2 && score == 3 && edges_before == 4 && edges_after == 5);
}

ReadOptions by_scores() {
    ReadOptions options;
    options.threads = 1;
    options.scores.emplace("home_score", "away_score");
    return options;
}

void rankings(const Path& folder) {
    const NamedGraph graph = read_graph(folder / "matches.csv", by_scores());
    Options options;
    options.standard_errors = true;
    options.error_draws = 8;
    const Result result = simple_herm(graph.adjacency, 3, options);
    EXPECT(result.explained_by_clusters > 0.3 && result.standard_error.minCoeff() > 0);
    EXPECT(result.edge_count.sum() == 2 * graph.adjacency.nonZeros() && result.in_largest_component.all());
    const int best = ranking(result).front();
    EXPECT(graph.names.data()[best] == "t0" && cautious_positions(result)[best] < 0);

    const std::vector<Edge> upsets = backward_edges(graph.adjacency, result);
    EXPECT(!upsets.empty() && result.labels[upsets[0].from] > result.labels[upsets[0].to]);
    EXPECT(backward_edges(graph.adjacency, result.labels).size() == upsets.size());
    EdgeFile file(folder / "matches.csv", by_scores());
    EXPECT(backward_edges(file.source(), result.labels, result.position).size() == upsets.size());
}

void periods(const Path& folder) {
    const PeriodColumn decades{"date", PeriodUnit::decade};
    const NamedSeries series = read_series_files({folder / "matches.csv"}, decades, by_scores());
    EXPECT(series.snapshots.size() == 2 && series.snapshots[1].period == "2010s");
    const PeriodResult last = follow_chain(series.snapshots, 3).back();
    EXPECT(last.shifts.size() == 9 && last.moved.value_or(1) < 0.5 && last.agreement.value_or(0) > 0.5);
#ifdef RELEASE_HAS_FORMATS
    EXPECT(read_any_series_files({folder / "matches.csv"}, decades, by_scores()).snapshots.size() == 2);
    EXPECT(read_any_graph_files({folder / "edges.csv"}).names.size() == 9);
#endif
}

void files(const Path& folder) {
    const NamedGraph graph = read_graph(folder / "matches.csv", by_scores());
    const Path edges = folder / "edges.csv";
    EXPECT(read_graph_files({edges, edges}).adjacency.sum() == 2 * graph.adjacency.sum());
    EXPECT((read_graph(folder / "matrix.mtx").adjacency - graph.adjacency).norm() == 0);
    EdgeFile both = EdgeFile::joined({EdgeFile(edges), EdgeFile(edges)});
    EXPECT(simple_herm(both.source(), 3).flow.sum() == 2 * graph.adjacency.sum());

    std::ostringstream written;
    std::ostringstream stored;
    write_edge_list(written, graph.adjacency, graph.names);
    write_matrix_market(written, graph.adjacency);
    stored << std::ifstream(edges).rdbuf() << std::ifstream(folder / "matrix.mtx").rdbuf();
    EXPECT(written.str() == stored.str());
}
} // namespace release_1_2

int main(int argc, char** argv) {
    using namespace release_1_2;
    const Path folder = argc > 1 ? argv[1] : ".";
    small_things();
    rankings(folder);
    periods(folder);
    files(folder);
    return failures == 0 ? 0 : 1;
}
