// A program written against release 1.1. It uses every public name that this release added to those in
// ../1.0, just after the header that declared it. Later releases must compile and pass it as it stands:
// never edit it.

#include <cmath>
#include <iostream>
#include <sstream>

#include <simpleherm/evidence.hpp>
#include <simpleherm/version.hpp>
#include <simpleherm/warning.hpp>

#define EXPECT(...) expect(__VA_ARGS__, __LINE__)
#define EXPECT_NAME(type, name, number)                                                                      \
    EXPECT(to_string(type::name) == #name && static_cast<int>(type::name) == (number))

namespace release_1_1 {
using namespace simpleherm;
int failures = 0;
void expect(bool holds, int line) {
    if (!holds) {
        ++failures;
        std::cerr << "names.cpp: line " << line << " no longer holds\n";
    }
}

void verdicts() {
    EXPECT(version >= std::string_view("1.1.0"));
    EXPECT_NAME(WarningCode, no_second_eigenvalue, 11);
    EXPECT_NAME(WarningCode, no_better_than_chance, 12);
    EXPECT_NAME(WarningCode, heavy_weights, 13);
    EXPECT_NAME(WarningCode, look_alike_names, 14);
    EXPECT_NAME(Verdict, chain, 0);
    EXPECT_NAME(Verdict, chance, 1);
    EXPECT_NAME(Verdict, untestable, 2);
    const auto [explained, chance, verdict] = Evidence{0.5, 0.25, Verdict::chain};
    EXPECT(explained == 0.5 && chance == 0.25 && verdict == Verdict::chain);
    EXPECT(Evidence{}.explained + Evidence{}.chance == 0 && Evidence{}.verdict == Verdict::untestable);
}
} // namespace release_1_1

#include <simpleherm/io/read_options.hpp>

namespace release_1_1 {
void reading_options() {
    EXPECT_NAME(Format, adjacency_list, 5);
    EXPECT_NAME(Format, sif, 6);
    EXPECT_NAME(Format, n_triples, 7);
    EXPECT_NAME(Format, gml, 8);
    EXPECT_NAME(Format, graphml, 9);
    EXPECT_NAME(Format, gexf, 10);
    EXPECT_NAME(Format, npz, 11);
    int number = 0;
    for (const PeriodUnit unit :
         {PeriodUnit::year, PeriodUnit::quarter, PeriodUnit::month, PeriodUnit::day}) {
        EXPECT(static_cast<int>(unit) == number++);
    }
    const auto [column, unit] = PeriodColumn{"date", PeriodUnit::month};
    EXPECT(column.key == "date" && unit == PeriodUnit::month);
    EXPECT(PeriodColumn{2}.column.key == "2" && !PeriodColumn{2}.unit);
    ReadOptions options;
    EXPECT(!options.relation && !options.member && !options.sheet && options.spare_bytes == 134'217'728);
    options.relation = options.member = options.sheet = "name";
    EXPECT(RunOptions{7, 1, nullptr, false}.seed == 7 && RunOptions{}.copy_edges);
}
} // namespace release_1_1

#include <simpleherm/graph/snapshot.hpp>

namespace release_1_1 {
/// Three layers of six vertices, with every edge from one layer to the next.
Adjacency layers() {
    Adjacency matrix(18, 18);
    for (int edge = 0; edge < 12 * 6; ++edge) {
        matrix.insert(edge / 6, edge / 36 * 6 + 6 + edge % 6) = 1;
    }
    return matrix;
}

void snapshots() {
    const Snapshot snapshot{"2008", Adjacency(2, 2), {4, 9}};
    const auto& [period, adjacency, vertices] = snapshot;
    EXPECT(period == snapshot.period && adjacency.rows() == snapshot.adjacency.rows());
    EXPECT(vertices == snapshot.vertices && snapshot.vertex(1) == 9 && Snapshot{"", {}}.vertex(1) == 1);
}
} // namespace release_1_1

#include <simpleherm/graph/block_model.hpp>
#include <simpleherm/graph/components.hpp>
#include <simpleherm/graph/sparsifier.hpp>
#include <simpleherm/spectral/eigenpair.hpp>
#include <simpleherm/spectral/embedding_types.hpp>

namespace release_1_1 {
static_assert(std::is_class_v<BlockModel> && std::is_class_v<PlantedGraph> && std::is_enum_v<Components>);
static_assert(std::is_class_v<Sparsifier> && std::is_class_v<Eigenpair> && std::is_class_v<VertexEmbedding>);
} // namespace release_1_1

#include <simpleherm/cluster/cluster_types.hpp>
#include <simpleherm/cluster/k_choice.hpp>

namespace release_1_1 {
static_assert(std::is_enum_v<Ordering> && std::is_class_v<KMeansOptions> && std::is_class_v<KMeansResult>);
static_assert(std::is_class_v<ChooseKOptions> && std::is_class_v<KChoice> && std::is_class_v<KCandidate>);
} // namespace release_1_1

#include <simpleherm/baselines/baseline.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>

namespace release_1_1 {
void options_and_results() {
    EXPECT(static_cast<int>(Weighting::as_given) == 0 && static_cast<int>(Weighting::logarithmic) == 1);
    EXPECT(static_cast<int>(Weighting::uniform) == 2 && Options{}.weighting == Weighting::as_given);
    EXPECT(Options{}.min_k == 1 && Options{}.max_k == 12 && Options{}.solver.start.size() == 0);
    EXPECT(BaselineOptions{}.copy_edges);
    EXPECT_NAME(KSource, given, 0);
    EXPECT_NAME(KSource, hierarchy, 1);
    EXPECT_NAME(KSource, blocks, 2);
    EXPECT_NAME(KSource, nothing, 3);
    const Result result;
    EXPECT(std::isnan(result.stray_share) && !result.is_cycle && result.k_candidates.empty());
    EXPECT(result.k_source == KSource::given && result.evidence.verdict == Verdict::untestable);
}
} // namespace release_1_1

#include <simpleherm/simple_herm.hpp>

namespace release_1_1 {
void without_k() {
    const Result result = simple_herm(layers());
    EXPECT(result.flow.rows() == 3 && result.labels[17] == 2 && result.stray_share == 0);
    EXPECT(result.evidence.verdict == Verdict::chain && result.evidence.explained > 0.999);
    EXPECT(result.k_source != KSource::given && !result.k_candidates.empty() && !result.is_cycle);
    Options options;
    options.min_k = options.max_k = 2;
    options.weighting = Weighting::uniform;
    options.copy_edges = false;
    options.solver.start = bottom_eigenpair(layers(), 2).eigenvector;
    EXPECT(simple_herm(layers(), options).flow.rows() == 2);
}
} // namespace release_1_1

#include <simpleherm/series.hpp>

namespace release_1_1 {
void series() {
    const auto [vertex, from, to] = Move{1, 2, 3};
    EXPECT(vertex == 1 && from == 2 && to == 3 && Move{}.vertex + Move{}.from + Move{}.to == 0);
    const std::vector<Snapshot> years{{"a", layers()}, {"b", Adjacency(2, 2)}, {"c", layers()}};
    const std::vector<PeriodResult> periods = follow_chain(years, 3, Options{});
    EXPECT(periods[0].result && !periods[0].previous && !periods[0].change && periods[0].moves.empty());
    EXPECT(!periods[1].result && !periods[1].failure.empty());
    EXPECT(periods[2].previous == std::size_t{0} && periods[2].moves.size() == 18 && periods[2].change == 0);
    EXPECT(follow_chain(years, [](const Adjacency& matrix) { return simple_herm(matrix, 2); }).size() == 3);
    EXPECT(follow_chain(std::vector{layers(), layers()}, 3)[1].change == 0);
}
} // namespace release_1_1

#include <simpleherm/io/named_series.hpp>
#include <simpleherm/io/read.hpp>

namespace release_1_1 {
static_assert(std::is_class_v<NamedGraph> && std::is_class_v<ReadSummary>);

void expect_two_years(const NamedSeries& series) {
    const auto& [whole, snapshots] = series;
    EXPECT(whole.names.size() == 18 && series.whole.adjacency.sum() == 144 && snapshots.size() == 2);
    EXPECT(series.snapshots[0].period == "2019" && snapshots[1].adjacency.nonZeros() == 72);
}

void periods(const std::filesystem::path& folder) {
    std::ifstream file(folder / "years.csv", std::ios::binary);
    expect_two_years(read_series(file, {"date", PeriodUnit::year}, ReadOptions{}));
}
} // namespace release_1_1

#ifdef RELEASE_HAS_FORMATS
#include <simpleherm/io/read_any.hpp>

namespace release_1_1 {
void packed_files(const std::filesystem::path& folder) {
    const std::filesystem::path path = folder / "years.csv.gz";
    EXPECT(read_any_graph(path, ReadOptions{}).names.size() == 18);
    EXPECT(read_any_graph(*open_unpacked(path, ReadOptions{})).names.size() == 18);
    std::ifstream file(path, std::ios::binary);
    expect_two_years(read_any_series(file, {1, PeriodUnit::year}));
}
} // namespace release_1_1
#endif

#ifdef RELEASE_HAS_PETSC
#include <simpleherm/petsc/simple_herm.hpp>

namespace release_1_1 {
static_assert(std::is_same_v<decltype(simple_herm(Mat{}, 2)), decltype(simple_herm(Mat{}, Options{}))>);
static_assert(std::is_same_v<decltype(simple_herm(Mat{}, 2, Options{})), decltype(simple_herm(Mat{}))>);
} // namespace release_1_1
#endif

#include <simpleherm/io/write.hpp>

namespace release_1_1 {
/// These files were written by release 1.1. They must open whole, and be written the same.
void files(const std::filesystem::path& folder) {
    const NamedGraph graph = read_graph(folder / "years.csv");
    const NamedGraph listed = read_graph(folder / "edges.csv");
    EXPECT(listed.names.size() == 18 && listed.adjacency.nonZeros() == 72 && listed.adjacency.sum() == 144);
    EXPECT((read_graph(folder / "matrix.mtx").adjacency - graph.adjacency).norm() == 0);
    std::ostringstream written;
    std::ostringstream stored;
    write_edge_list(written, graph.adjacency, graph.names);
    write_matrix_market(written, graph.adjacency);
    stored << std::ifstream(folder / "edges.csv").rdbuf() << std::ifstream(folder / "matrix.mtx").rdbuf();
    EXPECT(written.str() == stored.str());
}
} // namespace release_1_1

int main(int argc, char** argv) {
    using namespace release_1_1;
    const std::filesystem::path folder = argc > 1 ? argv[1] : ".";
    verdicts();
    reading_options();
    snapshots();
    options_and_results();
    without_k();
    series();
    periods(folder);
#ifdef RELEASE_HAS_FORMATS
    packed_files(folder);
#endif
    files(folder);
    return failures == 0 ? 0 : 1;
}
