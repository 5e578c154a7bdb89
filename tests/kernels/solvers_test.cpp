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
    struct Dense final : detail::LinearSystem<double, 1> {
        [[nodiscard]] detail::Index size() const override { return matrix.rows(); }
        [[nodiscard]] bool varies() const override { return is_flexible; }
        [[nodiscard]] auto view(const Value* x) const { return Eigen::VectorXd::Map(x->at, size()); }
        Value multiply(const Value* p, Value* q) override {
            return {{(Eigen::VectorXd::Map(q->at, size()) = matrix.lazyProduct(view(p))).dot(view(p))}};
        }
        detail::Preconditioned<1> precondition(const Value* r, const Value* q, Value* z,
                                               detail::RangeWork update) override {
            update(0, size());
            Eigen::VectorXd::Map(z->at, size()) = inverse.lazyProduct(view(r));
            return {{{view(r).dot(view(z))}}, {{view(q).dot(view(z))}}};
        }
        Eigen::MatrixXd matrix;
        Eigen::MatrixXd inverse;
        bool is_flexible = false;
    } system;
    const bool is_exact = GENERATE(false, true);
    system.is_flexible = GENERATE(false, true);
    system.matrix = a;
    system.inverse = is_exact ? dense_pseudo_inverse(a) : Eigen::MatrixXd(d.cwiseInverse().asDiagonal());
    detail::Buffer<detail::Real> column(size);
    Eigen::VectorXd::Map(column[0].at, size) = b;
    detail::ConjugateGradients<double, 1> cg(system, std::move(column), 1);
    int steps = 0;
    while (cg.rho().at[0] > 1e-22 && steps < size && cg.step()) {
        ++steps;
    }
    CHECK((steps == 1) == is_exact);
    CHECK_THAT(cg.energy().at[0], WithinRel(b.dot(truth), 1e-9));
    const Eigen::VectorXd x = system.view(cg.x().data());
    CHECK((x.array() - x.dot(d) / d.sum()).matrix().isApprox(truth, 1e-8));
}

TEST_CASE("the bound on a factor's work is that of Eigen's own factor", "[kernels]") {
    Dice dice(GENERATE(range(0, 5)));
    const detail::ComplexMatrix laplacian = hermitian_laplacian(random_connected(300, 400, dice), 3);
    const detail::ComplexMatrix lower =
        Eigen::SimplicialLDLT<detail::ComplexMatrix>(laplacian).matrixL().nestedExpression();
    double work = 0;
    for (int j = 0; j < lower.cols(); ++j) {
        const auto length = static_cast<double>(lower.col(j).nonZeros());
        work += length * (length + 1) / 2;
    }
    CHECK(detail::has_cheap_factor(laplacian, work));
    CHECK_FALSE(detail::has_cheap_factor(laplacian, work - 1));
}

TEST_CASE("each grid of the multigrid is the one above it, contracted", "[kernels]") {
    Dice dice(3);
    const Adjacency matrix =
        GENERATE_REF(grid(15, 20), log_normal(grid(15, 20), 2, 1), random_connected(300, 3000, dice),
                     matrix_of(edges_of(grid(2, 100)) + edges_of(grid(1, 3), 200)));
    const auto laplacian_of = [](const detail::UndirectedGraph& graph) {
        Eigen::MatrixXd laplacian = vector_of(graph.degree).asDiagonal();
        graph.weight.visit([&](auto weight) {
            for (detail::Index u = 0; u < graph.size(); ++u) {
                for (detail::Index at = graph.start[u]; at < graph.end(u); ++at) {
                    laplacian(u, graph.other[at]) -= weight[at];
                }
            }
        });
        return laplacian;
    };
    const detail::Graph graph = laid_out(matrix, GENERATE(every_layout()));
    const detail::Multigrid multigrid(graph, *graph.degrees, {});
    const Ints vertex(multigrid.vertex().begin(), multigrid.vertex().end());
    const Eigen::MatrixXd both = Eigen::MatrixXd(matrix) + Eigen::MatrixXd(matrix).transpose();
    Eigen::MatrixXd expected = (Eigen::MatrixXd(both.rowwise().sum().asDiagonal()) - both)(vertex, vertex);
    REQUIRE(multigrid.grids().size() > 1);
    for (const detail::Grid& grid : multigrid.grids()) {
        REQUIRE(laplacian_of(grid.graph).isApprox(expected, 1e-7));
        if (grid.aggregate.size() > 0) {
            Eigen::MatrixXd member = Eigen::MatrixXd::Zero(grid.graph.size(), (&grid)[1].graph.size());
            for (detail::Index v = 0; v < member.rows(); ++v) {
                member(v, grid.aggregate[v]) = 1;
            }
            CHECK(2 * member.cols() <= member.rows() + 2);
            expected = member.transpose().lazyProduct(expected.lazyProduct(member).eval()).eval();
        }
    }
}

TEST_CASE("the multilevel preconditioner needs dozens of steps where Jacobi's needs hundreds", "[kernels]") {
    const Adjacency matrix = GENERATE(grid(2, 300), grid(25, 25), log_normal(grid(25, 25), 3, 1));
    const detail::Graph graph = checked(matrix);
    const Eigen::MatrixXd m = matrix;
    const Eigen::VectorXd b = m.colwise().sum().transpose() - m.rowwise().sum();
    const detail::Multigrid multigrid(graph, *graph.degrees, {});
    detail::Buffer<detail::Real> column(multigrid.vertex().size());
    for (detail::Index p = 0; p < column.size(); ++p) {
        column[p] = {{b[multigrid.vertex()[p]]}};
    }
    detail::MultilevelSystem system(multigrid);
    detail::ConjugateGradients<double, 1> cg(system, std::move(column), 1);
    for (int step = 0; step < 30; ++step) {
        cg.step();
    }
    // The energy falls short by the square of the error, in the Laplacian's norm.
    CHECK_THAT(cg.energy().at[0], WithinRel(b.dot(dense_levels(m)), 1e-6));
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

TEST_CASE("the Chebyshev filter is bounded on its interval, and rises beyond it", "[kernels]") {
    const Eigen::ArrayXd spectrum = Eigen::ArrayXd::LinSpaced(21, 1, 3);
    const auto apply = [&](const double* x, double* y) {
        Eigen::ArrayXd::Map(y, 21) = spectrum * Eigen::ArrayXd::Map(x, 21);
    };
    const Eigen::ArrayXd ones = Eigen::ArrayXd::Ones(21);
    Eigen::ArrayXd image(21);
    detail::Buffer<double> spare(21);
    detail::ChebyshevFilter{1, 2}.apply({21, apply}, ones.data(), image.data(), spare);
    const Eigen::ArrayXd t = 2 * spectrum - 3;
    CHECK(image.head(10).isApprox((3 * t.head(10).acos()).cos()));
    CHECK(image.tail(10).isApprox((3 * t.tail(10).acosh()).cosh()));
}

TEST_CASE("a batch of solves agrees with the pseudo-inverse, also where it needs the multigrid",
          "[kernels]") {
    Dice dice(5);
    const Adjacency matrix = GENERATE(false, true) ? grid(1, 400) : random_connected(100, 300, dice);
    const detail::Graph graph = checked(matrix);
    const Eigen::MatrixXd both = Eigen::MatrixXd(matrix) + Eigen::MatrixXd(matrix).transpose();
    const Eigen::MatrixXd inverse =
        dense_pseudo_inverse(Eigen::MatrixXd(both.rowwise().sum().asDiagonal()) - both);
    detail::Buffer<detail::Batch> columns(graph.size, {});
    graph.for_edges([&, flips = detail::SignFlips(1, 0)](const Edge& edge) { flips.add(edge, columns); });
    const Eigen::MatrixXd given = Eigen::MatrixXd::Map(columns[0].at, 8, graph.size).transpose();
    const RunOptions run;
    detail::LevelSolver solver(graph, *graph.degrees, run);
    const detail::Batch explained = solve_batch(solver, columns, {detail::LevelGoal::Use::energy});
    CHECK(solver.is_multilevel() == (matrix.rows() == 400));
    for (int j = 0; j < 8; ++j) {
        CHECK_THAT(explained.at[j],
                   WithinRel(given.col(j).dot(inverse.lazyProduct(given.col(j))) / matrix.sum(), 1e-4));
    }
}

} // namespace test
