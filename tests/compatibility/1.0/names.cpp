// A program written against release 1.0. It uses every public name of that release, just after the
// header that declared it. Later releases must compile and pass it as it stands: never edit it.

#include <cmath>
#include <iostream>
#include <sstream>

#include <simpleherm/error.hpp>

namespace release_1_0 {
using namespace simpleherm;
int failures = 0;
void expect(bool holds, int line) {
    if (!holds) {
        ++failures;
        std::cerr << "names.cpp: line " << line << " no longer holds\n";
    }
}
static_assert(std::is_base_of_v<std::invalid_argument, InvalidInput>);
static_assert(std::is_base_of_v<std::runtime_error, NotConverged>);
static_assert(std::is_base_of_v<std::runtime_error, Cancelled>);
} // namespace release_1_0

#define EXPECT(...) expect(__VA_ARGS__, __LINE__)
#define EXPECT_NAME(type, name, number)                                                                      \
    EXPECT(to_string(type::name) == #name && static_cast<int>(type::name) == (number))

#include <simpleherm/version.hpp>
#include <simpleherm/warning.hpp>

namespace release_1_0 {
void warnings() {
    EXPECT(version >= std::string_view("1.0.0"));
    const Warning warning{WarningCode::localised, "words"};
    EXPECT(warning.code == WarningCode::localised && warning.message == "words");
    EXPECT_NAME(WarningCode, fewer_clusters, 0);
    EXPECT_NAME(WarningCode, no_net_direction, 1);
    EXPECT_NAME(WarningCode, several_components, 2);
    EXPECT_NAME(WarningCode, localised, 3);
    EXPECT_NAME(WarningCode, wrapped_around, 4);
    EXPECT_NAME(WarningCode, levels_inexact, 5);
    EXPECT_NAME(WarningCode, not_sparsified, 6);
    EXPECT_NAME(WarningCode, estimated_flows, 7);
    EXPECT_NAME(WarningCode, score_still_rising, 8);
    EXPECT_NAME(WarningCode, rows_skipped, 9);
    EXPECT_NAME(WarningCode, input_guessed, 10);
}
} // namespace release_1_0

#include <simpleherm/graph/adjacency.hpp>
#include <simpleherm/graph/edge_source.hpp>
#include <simpleherm/graph/sparsify_options.hpp>
#include <simpleherm/io/read_options.hpp>
#include <simpleherm/run_options.hpp>
#include <simpleherm/spectral/solver_options.hpp>

namespace release_1_0 {
static_assert(std::is_same_v<Adjacency, Eigen::SparseMatrix<double, Eigen::RowMajor>>);

Adjacency path() {
    Adjacency matrix(3, 3);
    matrix.insert(0, 1) = matrix.insert(1, 2) = 2;
    return matrix;
}

void path_source(const EdgeSink& sink) {
    sink({0, 1, 2});
    sink({1, 2, 2});
}

const RunOptions run{7, 1, [](const Progress& at) { return !at.stage.empty() && at.done + at.total >= 0; }};

void plain_types() {
    const auto [from, to, weight] = Edge{3, 4};
    EXPECT(from == 3 && to == 4 && weight == 1 && Edge{}.from + Edge{}.to + Edge{}.weight == 1);
    EXPECT(run.seed == 7 && run.threads == 1 && run.progress(Progress{"stage", 1, 2}));
    const EigenpairOptions solver{SolverOptions{1e-8, 50}, 9, true};
    EXPECT(solver.tolerance == 1e-8 && solver.max_products == 50 && solver.root_of_unity == 9 &&
           solver.second_eigenvalue);
    const KnownDegrees known{Eigen::Vector3d(2, 2, 0), Eigen::Vector3d(0, 2, 2), 2};
    const SparsifyOptions sampling{1.0, 0.5, 100, known, false};
    EXPECT(sampling.alpha == 1.0 && sampling.lambda2 == 0.5 && sampling.edge_budget == 100 && !sampling.mend);
    EXPECT(sampling.known_degrees->out[0] == 2 && known.in[0] == 0 && known.max_weight == 2);
    EXPECT_NAME(Format, edge_list, 0);
    EXPECT_NAME(Format, table, 1);
    EXPECT_NAME(Format, matrix_market, 2);
    EXPECT_NAME(Format, pajek, 3);
    EXPECT_NAME(Format, comtrade, 4);
    EXPECT_NAME(Encoding, utf8, 0);
    EXPECT_NAME(Encoding, utf16le, 1);
    EXPECT_NAME(Encoding, utf16be, 2);
    EXPECT_NAME(Encoding, windows1252, 3);
    EXPECT(Column(2).key == "2" && Column("a").key == "a" && Column(std::string("b")).key == "b");
    const ReadOptions read{Format::table, Encoding::utf8, ';',  true, ',',    1,           "#", 1, 2, 3,
                           false,         "27",           2008, 5,    "name", run.progress};
    EXPECT(read.format == Format::table && read.encoding == Encoding::utf8 && read.separator == ';');
    EXPECT(*read.header && read.decimal_mark == ',' && read.skip_lines == 1 && read.comment_marks == "#");
    EXPECT(read.source->key == "1" && read.target->key == "2" && read.weight->key == "3" && !read.unweighted);
    EXPECT(read.commodity == "27" && read.year == 2008 && read.spare_vertices == 5 && read.name == "name");
    EXPECT(static_cast<bool>(read.progress));
}
} // namespace release_1_0

#include <simpleherm/cluster/compare.hpp>
#include <simpleherm/cluster/flow.hpp>
#include <simpleherm/cluster/ordering.hpp>
#include <simpleherm/cluster/weighted_kmeans.hpp>
#include <simpleherm/graph/components.hpp>
#include <simpleherm/graph/directed_block_model.hpp>
#include <simpleherm/graph/net_flow.hpp>
#include <simpleherm/spectral/hermitian_laplacian.hpp>

namespace release_1_0 {
static_assert(Components::all != Components::largest);
const Eigen::VectorXi in_order = Eigen::Vector3i(0, 1, 2);

void stages_without_solvers() {
    EXPECT(adjusted_rand_index(in_order, in_order) == 1 && symmetric_difference(in_order, in_order) == 0);
    const Eigen::MatrixXd flow = flow_matrix(path(), in_order, run);
    EXPECT(flow(0, 1) == 2 && std::abs(flow_ratio(flow) - flow_ratio(path(), in_order, run)) < 1e-12);
    EXPECT(order_clusters(flow) == in_order &&
           order_clusters(flow, Ordering::flow_ratio) == order_clusters(flow, Ordering::forward));
    const KMeansResult means =
        weighted_kmeans(Eigen::Vector3cd(0, 2, 9), Eigen::Vector3d(1, 1, 1), 2, KMeansOptions{3}, run);
    EXPECT(means.labels == Eigen::Vector3i(0, 0, 1) && means.centres.size() == 2 &&
           std::abs(means.cost - 2) < 1e-9);
    EXPECT(!KMeansOptions{}.restarts);
    const BlockModel model{40, 2, 1, 0.5, 0.9, true, false};
    EXPECT(model.vertices == 40 && model.k == 2 && model.p == 1 && model.q == 0.5 && model.eta == 0.9 &&
           model.path_only && !model.shuffle);
    const PlantedGraph planted = directed_block_model(model, 3);
    const auto& [adjacency, labels] = planted;
    EXPECT(adjacency.rows() == planted.labels.size() && labels.sum() == 20 && planted.adjacency.sum() > 380);
    EXPECT(net_flow(path(), run).sum() == 4 && hermitian_laplacian(path(), 3, 8, run).nonZeros() == 7);
}
} // namespace release_1_0

#include <simpleherm/spectral/bottom_eigenpair.hpp>
#include <simpleherm/spectral/embedding.hpp>
#include <simpleherm/spectral/levels.hpp>

namespace release_1_0 {
void solvers() {
    const Eigenpair pair = bottom_eigenpair(path(), 3, EigenpairOptions{{}, {}, true}, run);
    EXPECT(pair.eigenvalue + pair.residual < 1e-9 && pair.eigenvector.size() == 3 && pair.products >= 0);
    EXPECT(std::abs(pair.second_eigenvalue - 1) < 1e-9);
    EXPECT(levels(path(), SolverOptions{}, run).isApprox(Eigen::Vector3d(-1, 0, 1)));
    EXPECT_NAME(Embedding, automatic, 0);
    EXPECT_NAME(Embedding, published, 1);
    EXPECT_NAME(Embedding, levels, 2);
    EXPECT_NAME(EmbeddingReason, requested, 0);
    EXPECT_NAME(EmbeddingReason, healthy, 1);
    EXPECT_NAME(EmbeddingReason, localised, 2);
    EXPECT_NAME(EmbeddingReason, wrapped_around, 3);
    EXPECT_NAME(EmbeddingReason, not_converged, 4);
    EXPECT_NAME(EmbeddingReason, abandoned, 5);
    EXPECT_NAME(EmbeddingReason, no_levels, 6);
    EXPECT_NAME(EmbeddingReason, ring, 7);
}
} // namespace release_1_0

#include <simpleherm/baselines/baseline.hpp>
#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>
#include <simpleherm/choose_k.hpp>
#include <simpleherm/cluster/chain.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>
#include <simpleherm/simple_herm.hpp>
#include <simpleherm/sparsify.hpp>
#include <simpleherm/streaming.hpp>

namespace release_1_0 {
void methods() {
    const Options options{
        run, Components::all, Ordering::forward, Embedding::automatic, Refinement::none, 0.1, {}, {}, {}};
    EXPECT(options.components != Options::published().components &&
           options.ordering != Options::published().ordering);
    EXPECT(options.embedding == Embedding::automatic && options.min_volume_share == 0.1 && !options.sparsify);
    EXPECT(!options.solver.tolerance && !options.kmeans.restarts);
    EXPECT(options.refinement != Refinement::flow_ratio && options.refinement != Refinement::block_model);
    const Result result = simple_herm(path(), 3, options);
    const Chain& chain = result;
    EXPECT(chain.labels == in_order && chain.flow(1, 2) == 2 && chain.volumes[1] == 4 &&
           chain.warnings.empty());
    EXPECT(std::abs(chain.flow_ratio - 2.0 / 3) < 1e-12 && std::abs(result.position[2] - 1) < 1e-9);
    EXPECT(result.embedding.size() == 3 && result.confidence.size() == 0);
    EXPECT(result.embedding_used == Embedding::published &&
           result.embedding_reason == EmbeddingReason::healthy);
    EXPECT(result.eigenvalue + result.residual < 1e-9 && std::isnan(result.second_eigenvalue) &&
           result.products >= 0);
    EXPECT(result.edges == 2 && result.edges_kept == 2 && result.self_loops == 0 && result.components == 1);
    EXPECT(simple_herm(EdgeSource(path_source), 3, options).labels == in_order);
    EXPECT(simple_herm(path_source, 3).labels == simple_herm(path(), 3, {}).labels);

    const Sparsifier sample = sparsify(path(), 3, SparsifyOptions{}, run);
    EXPECT(sample.adjacency.sum() == 4 && sample.edges == 2 && sample.edges_kept == 2 &&
           std::isinf(sample.rate));
    EXPECT(std::isnan(sample.lambda2) && sample.warnings.size() == 1 &&
           sparsify(path_source, 3, {}, run).edges == 2);

    const PlantedGraph planted = directed_block_model({90, 3, 0.8, {}, 1, true, false});
    const BaselineOptions baseline{run, Components::all, Ordering::forward, SolverOptions{}, KMeansOptions{}};
    EXPECT(baseline.components == Components::all && baseline.ordering == Ordering::forward &&
           !baseline.solver.tolerance && !baseline.kmeans.restarts);
    EXPECT(adjusted_rand_index(herm_rw(planted.adjacency, 3, baseline).labels, planted.labels) > 0.4);
    EXPECT(dd_sym(planted.adjacency, 3, baseline).labels == planted.labels);
    const ChooseKOptions range{run, 2, 4, Components::all};
    const KChoice choice = choose_k(planted.adjacency, range);
    const KCandidate& candidate = choice.candidates.at(1);
    EXPECT(choice.k == 3 && candidate.k == 3 && candidate.score > 0 && choice.warnings.empty());
    EXPECT(range.min_k == 2 && range.max_k == 4 && range.components == Components::all);
}
} // namespace release_1_0

#include <simpleherm/io/edge_file.hpp>
#include <simpleherm/io/named_graph.hpp>
#include <simpleherm/io/read.hpp>
#include <simpleherm/io/write.hpp>

namespace release_1_0 {
std::string content_of(const std::filesystem::path& file) {
    std::ostringstream content;
    content << std::ifstream(file, std::ios::binary).rdbuf();
    return content.str();
}

/// The files in `folder` were written by release 1.0. They must open whole, and be written the same.
void files(const std::filesystem::path& folder) {
    const NamedGraph graph = read_graph(folder / "edges.csv", ReadOptions{});
    const auto& [adjacency, names, summary] = graph;
    EXPECT(names == std::vector<std::string>{"=mine", "Mill, the", "007", "Zo\xc3\xab \"Z\"", "#alone"});
    EXPECT(adjacency.nonZeros() == 4 && adjacency.coeff(0, 1) == 0.1 && adjacency.coeff(1, 2) == 1e-300);
    EXPECT(adjacency.coeff(2, 2) == 3 && graph.adjacency.coeff(2, 3) == 1600000000);
    EXPECT(summary.format == Format::edge_list && summary.encoding == Encoding::utf8 &&
           summary.separator == ',');
    EXPECT(summary.header && summary.decimal_mark == '.' && summary.weighted && !summary.notes.empty());
    EXPECT(graph.summary.warnings.size() == 1 && ReadSummary{}.warnings.empty());
    std::ifstream matrix_file(folder / "matrix.mtx", std::ios::binary);
    EXPECT((read_graph(matrix_file).adjacency - adjacency).norm() == 0);

    std::ostringstream edges;
    std::ostringstream matrix;
    std::ostringstream labels;
    write_edge_list(edges, adjacency, graph.names);
    write_matrix_market(matrix, adjacency);
    const Eigen::VectorXd numbers = Eigen::VectorXd::LinSpaced(5, 0, 1);
    write_labels(labels, names, Eigen::Vector<int, 5>(0, 1, 1, 2, -1), numbers, numbers);
    EXPECT(edges.str() == content_of(folder / "edges.csv") &&
           matrix.str() == content_of(folder / "matrix.mtx"));
    EXPECT(labels.str() == content_of(folder / "labels.csv"));

    const EdgeFile::Opener open = [&] { return std::make_unique<std::ifstream>(folder / "edges.csv"); };
    EdgeFile file(open, ReadOptions{});
    EXPECT(simple_herm(file.source(), 2).edges == 3 && file.names() == names && file.summary().header);
    EXPECT(simple_herm(EdgeFile(folder / "edges.csv").source(), 2).self_loops == 1);
    const ReadError error("words", 4);
    EXPECT(error.line() == 4 && static_cast<const InvalidInput&>(error).what() == std::string("words"));
}
} // namespace release_1_0

int main(int argc, char** argv) {
    using namespace release_1_0;
    warnings();
    plain_types();
    stages_without_solvers();
    solvers();
    methods();
    files(argc > 1 ? argv[1] : ".");
    return failures == 0 ? 0 : 1;
}
