#include "kernels/checked.hpp"

#include <simpleherm/detail/evidence/null_model.hpp>
#include <simpleherm/detail/solve/eigensolver.hpp>

namespace test {
namespace {

Eigen::VectorXcd as_complex(const detail::Buffer<double>& reals) {
    return Eigen::VectorXcd::Map(reinterpret_cast<const std::complex<double>*>(reals.data()),
                                 reals.size() / 2);
}

} // namespace

TEST_CASE("the tridiagonal solver agrees with a dense one", "[kernels]") {
    const int size = GENERATE(1, 2, 7, 40);
    Dice dice(size);
    detail::Tridiagonal matrix;
    Eigen::MatrixXcd dense = Eigen::MatrixXcd::Zero(size, size);
    for (int i = 0; i < size; ++i) {
        dense(i, i) = matrix.alpha.emplace_back(dice.uniform() - 0.5);
        matrix.beta.push_back(0.1 + dice.uniform() / 2);
        if (i + 1 < size) {
            dense(i, i + 1) = dense(i + 1, i) = matrix.beta.back();
        }
    }
    const Eigen::VectorXd truth = dense_eigenvalues(dense);
    for (int rank = 0; rank < size; ++rank) {
        CHECK_THAT(matrix.eigenvalue(rank), WithinAbs(truth[size - 1 - rank], 1e-10));
    }
    const Eigen::VectorXd top = Eigen::VectorXd::Map(matrix.top_eigenvector().data(), size);
    CHECK((dense.real().lazyProduct(top) - truth[size - 1] * top).norm() < 1e-9);
    CHECK_THAT(top.norm(), WithinAbs(1, 1e-12));
}

TEST_CASE("Lanczos steps find the top pair of the dense operator", "[kernels]") {
    Dice dice(1);
    const Adjacency matrix =
        random_connected(150, GENERATE(30, 900), dice); // The first outlasts the kept vectors.
    const Eigen::MatrixXcd laplacian = dense_laplacian(matrix, 4);
    const double truth = dense_eigenvalues(laplacian)[0];
    const detail::Graph graph = checked(matrix);
    const RunOptions run;
    detail::Buffer<double> vector = detail::degree_start(graph, 0.03, 0);
    detail::Lanczos lanczos(graph, detail::edge_angle(4, {}), vector, run);
    REQUIRE(lanczos.iterate(1e-5, 300) == detail::Outcome::good);
    CHECK_THAT(1 - lanczos.matrix().eigenvalue(0), WithinAbs(truth, 1e-6));
    lanczos.combine(vector);
    const Eigen::VectorXcd ritz = as_complex(vector).normalized();
    CHECK((laplacian.lazyProduct(ritz) - truth * ritz).norm() < 2e-5);
}

TEST_CASE("conjugate gradients solve a singular system, and an exact preconditioner takes one step",
          "[kernels]") {
    constexpr int size = 40;
    Dice dice(2);
    const Eigen::MatrixXd m = random_connected(size, 100, dice);
    const Eigen::VectorXd b = m.colwise().sum().transpose() - m.rowwise().sum();
    const Eigen::VectorXd d = m.colwise().sum().transpose() + m.rowwise().sum();
    const Eigen::MatrixXd a = Eigen::MatrixXd(d.asDiagonal()) - m - m.transpose();
    const Eigen::VectorXd truth = dense_levels(m);
    const auto multiply = [&](const double* p, double* q) {
        return (Eigen::VectorXd::Map(q, size) = a.lazyProduct(Eigen::VectorXd::Map(p, size)))
            .dot(Eigen::VectorXd::Map(p, size));
    };
    const bool is_exact = GENERATE(false, true);
    detail::ConjugateGradients cg(buffer_of(b), buffer_of(d.cwiseInverse()), 1);
    if (is_exact) {
        cg.precondition([&](const double*, double* z) { Eigen::VectorXd::Map(z, size) = truth; });
    }
    int steps = 0;
    while (cg.rho() > 1e-22 && steps < size && cg.step(multiply)) {
        ++steps;
    }
    CHECK((steps == 1) == is_exact);
    CHECK_THAT(cg.energy(), WithinRel(b.dot(truth), 1e-9));
    const Eigen::VectorXd x = vector_of(std::move(cg).solution());
    CHECK((x.array() - x.dot(d) / d.sum()).matrix().isApprox(truth, 1e-8));
}

TEST_CASE("the sparse factor solves the dense system, and tells a shift that is too high", "[kernels]") {
    Dice dice(GENERATE(range(0, 5)));
    const Eigen::MatrixXcd a = dense_laplacian(random_connected(60, 80, dice), 3);
    const auto entries = [&](detail::SparseFactor::EntryVisitor visit) {
        for (int i = 0; i < 60 * 60; ++i) {
            if (a(i / 60, i % 60) != 0.0 && i / 60 <= i % 60) {
                visit(i / 60, i % 60, a(i / 60, i % 60));
            }
        }
    };
    const RunOptions run;
    CHECK_FALSE(detail::SparseFactor(run).analyse(60, entries, 10));
    detail::SparseFactor factor(run);
    REQUIRE(factor.analyse(60, entries, 1e6));
    const double lowest = dense_eigenvalues(a)[0];
    CHECK_FALSE(factor.factor(1.01 * lowest));
    REQUIRE(factor.factor(lowest / 2));
    detail::Buffer<double> x = buffer_of(random_vector(120, dice));
    const Eigen::VectorXcd b = as_complex(x);
    factor.solve(x.data());
    CHECK((a.lazyProduct(as_complex(x)) - lowest / 2 * as_complex(x)).isApprox(b, 1e-9));
}

TEST_CASE("the approximate factor is exact on a cycle, and close on a grid", "[kernels]") {
    Dice dice(3);
    const bool is_cycle = GENERATE(true, false);
    const Adjacency matrix =
        log_normal(is_cycle ? matrix_of(edges_of(grid(1, 400)) + Edges{{399, 0}}) : grid(20, 20), 2, 1);
    const Eigen::MatrixXd m = matrix;
    const Eigen::VectorXd d = m.colwise().sum().transpose() + m.rowwise().sum();
    const Eigen::MatrixXd a = Eigen::MatrixXd(d.asDiagonal()) - m - m.transpose();
    const Eigen::VectorXd x = dense_levels(m);
    const Eigen::VectorXd b = a.lazyProduct(x);
    const detail::Graph graph = checked(matrix);
    Eigen::VectorXd z(400);
    detail::ApproximateCholesky(graph, *graph.degrees, {}).solve(b.data(), z.data());
    const double error = (z - x).dot(a.lazyProduct(z - x)) / x.dot(b);
    CHECK(error < (is_cycle ? 1e-16 : 0.5));
}

TEST_CASE("the approximate factor's sampling is unbiased", "[kernels]") {
    constexpr int size = 8;
    constexpr int draws = 4000;
    Dice dice(4);
    const Adjacency matrix = random_connected(size, 40, dice);
    const detail::Graph graph = checked(matrix);
    const Eigen::MatrixXd both = (Eigen::MatrixXd(matrix) + Eigen::MatrixXd(matrix).transpose()) / graph.unit;
    const Eigen::MatrixXd laplacian = Eigen::MatrixXd(both.rowwise().sum().asDiagonal()) - both;
    const Eigen::MatrixXd centring = Eigen::MatrixXd::Identity(size, size).array() - 1.0 / size;
    Eigen::MatrixXd mean = Eigen::MatrixXd::Zero(size, size);
    double scatter = 0;
    for (RunOptions run; run.seed < draws; ++run.seed) {
        detail::ApproximateCholesky factor(graph, *graph.degrees, run);
        Eigen::MatrixXd inverse(size, size);
        for (int v = 0; v < size; ++v) {
            factor.solve(centring.col(v).data(), inverse.col(v).data());
        }
        const Eigen::MatrixXd sampled = dense_pseudo_inverse(centring.lazyProduct(inverse));
        mean += sampled / draws;
        scatter += (sampled - laplacian).squaredNorm() / draws;
    }
    REQUIRE(std::sqrt(scatter) > 0.03 * laplacian.norm()); // Or nothing was sampled.
    CHECK((mean - laplacian).norm() < 2 * std::sqrt(scatter / draws));
}

TEST_CASE("Spectra's exceptions are a failed solve, and the operator's are the caller's", "[kernels]") {
    const detail::Buffer<double> zero(100, 0.0);
    const auto copy = [](const double* x, double* y) { std::copy_n(x, 100, y); };
    CHECK(detail::top_eigenvectors({100, copy}, zero.data(), {1, 8, 1e-6, 100}).size() == 0);
    const auto cancel = [](const double*, double*) { throw Cancelled(); };
    CHECK_THROWS_AS(
        detail::top_eigenvectors({100, cancel}, detail::random_start(100, 0, 0).data(), {1, 8, 1e-6, 100}),
        Cancelled);
}

TEST_CASE("a batch of solves agrees with the pseudo-inverse, also where it needs the factor", "[kernels]") {
    Dice dice(5);
    const Adjacency matrix = GENERATE(false, true) ? grid(1, 400) : random_connected(100, 300, dice);
    const detail::Graph graph = checked(matrix);
    const Eigen::MatrixXd both = Eigen::MatrixXd(matrix) + Eigen::MatrixXd(matrix).transpose();
    const Eigen::MatrixXd inverse =
        dense_pseudo_inverse(Eigen::MatrixXd(both.rowwise().sum().asDiagonal()) - both);
    detail::Buffer<detail::Batch<float>> columns(graph.size, {});
    graph.for_edges([&, coins = detail::Coins(1, 0)](const Edge& edge) { coins.add(edge, columns); });
    const Eigen::MatrixXd given =
        Eigen::MatrixXf::Map(columns[0].at, 8, graph.size).cast<double>().transpose();
    const RunOptions run;
    const detail::BatchSums explained = detail::BatchSolver(graph, run).solve(columns);
    for (int j = 0; j < 8; ++j) {
        CHECK_THAT(explained.data()[j],
                   WithinRel(given.col(j).dot(inverse.lazyProduct(given.col(j))) / matrix.sum(), 1e-4));
    }
}

} // namespace test
