#include "support/files.hpp"
#include "support/sampling.hpp"

#include <simpleherm/io/edge_file.hpp>

// One graph, by every route into the library, must give the result of its plain matrix.
namespace test {
namespace {

using Columns = Eigen::SparseMatrix<double>;

/// Compressed rows in which each edge is listed `times` times, in no order.
struct RepeatedRows {
    RepeatedRows(const Adjacency& matrix, int times) : first{0} {
        for (int u = 0; u < matrix.rows(); ++u) {
            for (int time = 0; time < times; ++time) {
                for (Adjacency::ReverseInnerIterator entry(matrix, u); entry; --entry) {
                    heads.push_back(entry.index());
                    weights.push_back(entry.value() / times);
                    edges.push_back({u, entry.index(), weights.back()});
                }
            }
            first.push_back(static_cast<int>(heads.size()));
        }
    }

    [[nodiscard]] Eigen::Map<const Adjacency> map() const {
        const auto size = static_cast<int>(first.size() - 1);
        return {size, size, first.back(), first.data(), heads.data(), weights.data()};
    }

    [[nodiscard]] EdgeSource source() const {
        return [this](const EdgeSink& sink) { std::for_each(edges.begin(), edges.end(), sink); };
    }

    Ints first;
    Ints heads;
    std::vector<double> weights;
    Edges edges;
};

Adjacency conformance_graph(int seed) {
    Dice dice(seed);
    Edges edges = edges_of(planted_chain(90, 3, seed == 1 ? 0.8 : 0.4, 0.9, seed).adjacency);
    for (Edge& edge : edges) {
        edge.weight = seed % 2 == 0 ? 1 : 0.5 + dice.uniform();
    }
    // A tail spoils the eigenvector, and a stray pair is a second component.
    const Edges extras{{89, 90}, {90, 91}, {91, 92}, {92, 93}, {93, 94}, {95, 96}};
    return matrix_of(seed < 2 ? edges : edges + extras);
}

void check_agrees(const Result& found, const Result& plain, const char* route) {
    INFO(route);
    REQUIRE(found.labels == plain.labels);
    CHECK(found.embedding_used == plain.embedding_used);
    CHECK(found.edges == plain.edges);
    CHECK(found.evidence.verdict == plain.evidence.verdict);
    CHECK_THAT(found.evidence.explained, WithinAbs(plain.evidence.explained, 1e-3));
    CHECK_THAT(found.evidence.chance, WithinRel(plain.evidence.chance, 0.05));
    CHECK_THAT(found.explained_by_clusters, WithinAbs(plain.explained_by_clusters, 1e-9));
    CHECK_THAT(found.flow_ratio, WithinAbs(plain.flow_ratio, 1e-9));
    CHECK((found.position - plain.position).cwiseAbs().maxCoeff() < 1e-3);
    CHECK((found.confidence - plain.confidence).norm() < 1e-2);
}

} // namespace

TEST_CASE("every route gives the result of the plain matrix, at every scale", "[conformance]") {
    const int seed = GENERATE(range(0, 4));
    // Streams and samples seek no blocks with k.
    Options options =
        without_blocks(with(GENERATE(Embedding::automatic, Embedding::published, Embedding::levels)));
    options.refinement = GENERATE(Refinement::none, Refinement::flow_ratio, Refinement::block_model);
    const Adjacency unscaled = conformance_graph(seed);
    const Result plain = simple_herm(unscaled, 3, options);
    const auto size = static_cast<int>(unscaled.rows());
    Eigen::PermutationMatrix<Eigen::Dynamic> identity(size);
    identity.setIdentity();

    for (const double scale : {1e-300, 1e-13, 1.0, 1e14, 1e307}) {
        CAPTURE(seed, options.embedding, options.refinement, scale);
        const Adjacency rows = scale * unscaled;
        const Columns columns = rows;
        const Columns reversed = rows.transpose();
        const RepeatedRows repeated(rows, 4);
        const auto check = [&](const auto& graph, const char* route) {
            check_agrees(simple_herm(graph, 3, options), plain, route);
        };
        check(rows, "rows");
        check(columns, "columns");
        check(reversed.transpose(), "a transpose");
        check(scale * unscaled, "a multiple");
        check(identity * rows, "P * rows");
        check(identity * columns, "P * columns");
        check(identity.transpose() * (columns * identity), "P' * (A * P)");
        check(repeated.map(), "a Map with repeats");
        check(source_of(rows), "a stream");
        check(repeated.source(), "a stream with repeats");

        Options seeking = options;
        seeking.seek_blocks = true;
        check_agrees(simple_herm(columns, 3, seeking), simple_herm(unscaled, 3, seeking), "seeking blocks");

        Options sampled = options;
        sampled.sparsify = budget_of(rows.nonZeros());
        check_agrees(simple_herm(rows, 3, sampled), plain, "a full sample");

        Options in_place = options;
        in_place.copy_edges = false;
        check_agrees(simple_herm(rows, 3, in_place), plain, "without a copy");

        std::stringstream file;
        write_matrix_market(file, rows);
        check(read_text(file.str()).adjacency, "a file");
        check(EdgeFile([&] { return std::make_unique<std::istringstream>(file.str()); }).source(),
              "a streamed file");
    }
}

TEST_CASE("every sample has the evidence of the whole, with repeated and returned edges", "[conformance]") {
    const Adjacency one_way = planted_chain(600, 3, 0.3, GENERATE(0.5, 0.8)).adjacency;
    const Adjacency matrix = one_way + GENERATE(0.0, 0.5) * Adjacency(one_way.transpose());
    const Evidence whole = simple_herm(matrix, 3).evidence;
    const RepeatedRows repeated(matrix, 6);
    const Options options = with(budget_of(20'000));
    for (const Result& result :
         {simple_herm(matrix, 3, options), simple_herm(repeated.map(), 3, options),
          simple_herm(source_of(matrix), 3, options), simple_herm(repeated.source(), 3, options)}) {
        CHECK(result.evidence.verdict == whole.verdict);
        CHECK_THAT(result.evidence.explained, WithinRel(whole.explained, 0.15));
        CHECK_THAT(result.evidence.chance, WithinRel(whole.chance, 0.15));
    }
}

TEST_CASE("a thin sample is the same at every scale", "[conformance]") {
    const Adjacency matrix = GENERATE(grid(1, 201), planted_chain(200, 4, 0.5, 0.9).adjacency);
    const auto labels_at = [&](double scale, Path path) {
        const Adjacency scaled = scale * matrix;
        Options options = with(budget_of(matrix.nonZeros() * 39 / 40));
        if (path == Path::sublinear) {
            options.sparsify->known_degrees = degrees_of(scaled);
        }
        return list((path == Path::streaming ? simple_herm(source_of(scaled), 4, options)
                                             : simple_herm(scaled, 4, options))
                        .labels);
    };
    for (const Path path : {Path::plain, Path::sublinear, Path::streaming}) {
        CHECK(labels_at(1e-300, path) == labels_at(1, path));
        CHECK(labels_at(path == Path::sublinear ? 1e306 : 1e307, path) == labels_at(1, path));
    }
}

TEST_CASE("views give what their evaluated matrices give", "[conformance]") {
    const Columns matrix = conformance_graph(1);
    const Eigen::MatrixXd dense = matrix;
    const Eigen::PermutationMatrix<Eigen::Dynamic> shuffle(Dice(1).permutation(90));
    const auto check = [](const auto& view, const char* route) {
        Columns evaluated;
        evaluated = view;
        check_agrees(simple_herm(view, 3), simple_herm(evaluated, 3), route);
        CHECK((net_flow(view) - net_flow(evaluated)).norm() == 0);
    };
    check(matrix.selfadjointView<Eigen::Lower>(), "selfadjointView");
    check(matrix.triangularView<Eigen::Upper>(), "triangularView");
    check(dense.sparseView(), "sparseView");
    check(dense.transpose().sparseView(), "sparseView of a transpose");
    check(matrix.twistedBy(shuffle), "twistedBy");
    check(shuffle * matrix * shuffle.transpose(), "P * A * P'");

    Eigen::PermutationMatrix<Eigen::Dynamic> identity(3);
    identity.setIdentity();
    const Adjacency path = grid(1, 3);
    CHECK(list(simple_herm(identity * path, 3).labels) == Ints{0, 1, 2});
    CHECK(list(simple_herm(identity.transpose() * (path * identity), 3).labels) == Ints{0, 1, 2});
}

TEST_CASE("listing each edge ten times does not make the block model sure", "[conformance]") {
    const Adjacency matrix = planted_blocks(120, 3, 0.15, 0.5).adjacency;
    const RepeatedRows repeated(matrix, 10);
    const Options options = with(Refinement::block_model);
    const double plain = simple_herm(matrix, 3, options).confidence.mean();
    CHECK(plain < 0.8);
    CHECK_THAT(simple_herm(repeated.map(), 3, options).confidence.mean(), WithinAbs(plain, 1e-3));
    CHECK_THAT(simple_herm(repeated.source(), 3, options).confidence.mean(), WithinAbs(plain, 1e-3));
}

TEST_CASE("a source outlives its EdgeFile", "[conformance]") {
    const EdgeSource source = EdgeFile(SIMPLEHERM_TESTS_DIR "/compatibility/1.0/chain.csv").source();
    CHECK(sizes_of(simple_herm(source, 3)) == Ints{2, 2, 2});
}

} // namespace test
