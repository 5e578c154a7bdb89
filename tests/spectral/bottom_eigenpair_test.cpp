#include "support/graphs.hpp"

namespace test {

TEST_CASE("the Laplacian and its two lowest eigenvalues agree with a dense solver", "[spectral]") {
    EigenpairOptions options;
    options.second_eigenvalue = true;
    for (int seed = 0; seed < 300; ++seed) {
        Dice dice(seed);
        const int size = 2 + dice.below(seed % 10 == 0 ? 150 : 40);
        const int k = 1 + dice.below(8);
        const int extra = dice.below(seed % 3 == 0 ? 3 : 5 * size);
        Edges edges = edges_of(random_connected(size, extra, dice));
        if (seed % 7 == 0) {
            edges = edges + edges_of(random_connected(9, 20, dice), size + 1);
        }
        const Adjacency matrix = matrix_of(edges);
        const Eigen::MatrixXcd laplacian = dense_laplacian(matrix, k);
        const Eigen::VectorXd truth = dense_eigenvalues(laplacian);
        const Eigenpair pair = bottom_eigenpair(matrix, k, options);
        CAPTURE(seed);
        REQUIRE(Eigen::MatrixXcd(hermitian_laplacian(matrix, k)).isApprox(laplacian));
        REQUIRE_THAT(pair.eigenvalue, WithinAbs(truth[0], 1e-8));
        REQUIRE_THAT(pair.second_eigenvalue, WithinAbs(truth[1], 1e-8));
        REQUIRE_THAT(pair.eigenvector.norm(), WithinAbs(1, 1e-12));
        const Eigen::VectorXcd error =
            laplacian.lazyProduct(pair.eigenvector) - pair.eigenvalue * pair.eigenvector;
        REQUIRE_THAT(pair.residual, WithinAbs(error.norm(), 1e-12));
        REQUIRE(pair.residual <= 1e-9);
    }
}

TEST_CASE("balanced graphs, where the start is an eigenvector, get the bottom one", "[spectral]") {
    for (int size = 3; size < 70; ++size) {
        Edges edges;
        for (int v = 0; v < size; ++v) {
            edges.push_back({v, (v + 1) % size});
            edges.push_back({v, (v + 2) % size, size % 2 * 0.5});
        }
        const Adjacency ring = matrix_of(edges);
        CAPTURE(size);
        REQUIRE_THAT(bottom_eigenpair(ring, 4).eigenvalue,
                     WithinAbs(dense_eigenvalues(dense_laplacian(ring, 4))[0], 1e-8));
    }
}

TEST_CASE("a fine tolerance is reached from a start that is nearly exact", "[large]") {
    Options options;
    options.seek_blocks = false; // They come after the eigenvector, and take most of the time.
    options.solver.tolerance = GENERATE(1e-9, 1e-12);
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        const Adjacency matrix = directed_block_model({400, 8, 0.06, {}, 0.65, true, true}, seed).adjacency;
        CAPTURE(seed);
        const Result result = simple_herm(matrix, 8, options);
        REQUIRE(result.embedding_reason == EmbeddingReason::healthy);
        REQUIRE(result.residual <= *options.solver.tolerance);
    }
}

TEST_CASE("a million vertices take about as many products as ten thousand", "[large]") {
    const auto products = [](int size) {
        return simple_herm(planted_chain(size, 8, 116.0 / size, 0.9).adjacency, 8).products;
    };
    CHECK(products(1'000'000) <= products(10'000) + 2);
}

TEST_CASE("a long cycle has its closed-form eigenvalue", "[spectral]") {
    const int size = 5000;
    const double turn = 2 * std::acos(-1.0);
    const double miss = turn / 26 - turn * std::round(size / 26.0) / size;
    const Adjacency cycle = matrix_of(edges_of(grid(1, size)) + Edges{{size - 1, 0}});
    CHECK_THAT(bottom_eigenpair(cycle, 4).eigenvalue, WithinAbs(1 - std::cos(miss), 1e-9));
}

TEST_CASE("Lemma 3.1: lambda_1 is at most 1 - 4 theta / k", "[spectral]") {
    for (int seed = 0; seed < 30; ++seed) {
        Dice dice(seed);
        const int k = 2 + seed % 3;
        const Adjacency matrix = seed < 3 ? grid(1, 6) : random_connected(6, dice.below(8), dice);
        const Eigen::MatrixXd dense = matrix;
        double theta = 0;
        for (int code = 0; code < std::pow(k, 6); ++code) {
            Eigen::VectorXi labels(6);
            for (int v = 0, rest = code; v < 6; ++v, rest /= k) {
                labels[v] = rest % k;
            }
            if (std::set<int>(labels.begin(), labels.end()).size() == static_cast<std::size_t>(k)) {
                theta = std::max(theta, dense_flow_ratio(dense_flow(dense, labels, k)));
            }
        }
        CHECK(bottom_eigenpair(matrix, k).eigenvalue <= 1 - 4 * theta / k + 1e-12);
        CHECK(simple_herm(matrix, k).flow_ratio <= theta + 1e-12);
    }
}

TEST_CASE("a good start saves products, and a bad one changes nothing", "[spectral]") {
    const Adjacency matrix = planted_chain(2000, 8, 0.05, 0.7).adjacency;
    const Eigenpair cold = bottom_eigenpair(matrix, 8);
    EigenpairOptions options;
    options.start = cold.eigenvector * std::complex(0.0, 1e200);
    const Eigenpair warm = bottom_eigenpair(matrix, 8, options);
    CHECK(warm.products < cold.products);
    CHECK_THAT(warm.eigenvalue, WithinAbs(cold.eigenvalue, 1e-9));
    for (const Eigen::VectorXcd& start : {Eigen::VectorXcd(Eigen::VectorXcd::Zero(2000)),
                                          Eigen::VectorXcd(Eigen::VectorXcd::Unit(2000, 7))}) {
        options.start = start;
        CHECK_THAT(bottom_eigenpair(matrix, 8, options).eigenvalue, WithinAbs(cold.eigenvalue, 1e-9));
    }
    options.start[3] = std::nan("");
    CHECK_THAT(refusal([&] { bottom_eigenpair(matrix, 8, options); }), mentions("entry 3"));
    CHECK_THAT(refusal([&] { bottom_eigenpair(grid(3, 3), 8, options); }), mentions("2000 entries for 9"));
}

TEST_CASE("the public stages give the labels of the whole method", "[spectral]") {
    const Adjacency matrix = matrix_of(edges_of(planted_chain(200, 4, 0.3, 0.9).adjacency), 201);
    const VertexEmbedding embedding = embed(matrix, 4);
    CHECK((embedding.points[200] == 0.0 && embedding.degrees[200] == 0));
    Eigen::VectorXi labels = weighted_kmeans(embedding.points, embedding.degrees, 4).labels;
    labels = relabel(labels, Eigen::Vector4i(2, 0, 3, 1));
    labels[200] = -1;
    CHECK(relabel(labels, order_clusters(flow_matrix(matrix, labels))) == simple_herm(matrix, 4).labels);
    CHECK_THAT(refusal([&] { relabel(labels, Eigen::Vector4i(0, 1, 1, 2)); }), mentions("entry 2 is 1"));
    CHECK_THAT(refusal([&] { relabel(labels, Eigen::Vector2i(0, 1)); }), mentions("not in the order"));
}

} // namespace test
