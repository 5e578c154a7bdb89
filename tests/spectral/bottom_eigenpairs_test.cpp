#include "support/graphs.hpp"

#include <simpleherm/spectral/bottom_eigenpairs.hpp>

namespace test {
namespace {

/// The definition, written out.
Eigen::MatrixXcd magnetic_laplacian(const Adjacency& matrix, double charge) {
    const Eigen::MatrixXd m = matrix;
    const std::complex<double> omega = std::polar(1.0, 2 * std::acos(-1.0) * charge);
    Eigen::MatrixXcd laplacian = Eigen::MatrixXcd::Identity(m.rows(), m.rows());
    const Eigen::VectorXd degree = m.rowwise().sum() + m.colwise().sum().transpose();
    for (const Edge& edge : edges_of(matrix)) {
        const double scale = edge.weight / std::sqrt(degree[edge.from] * degree[edge.to]);
        laplacian(edge.from, edge.to) -= scale * omega;
        laplacian(edge.to, edge.from) -= scale * std::conj(omega);
    }
    return laplacian;
}

template <class Real>
void check_eigenpairs(const Eigenpairs<Real>& found, const Eigen::MatrixXcd& dense, int count,
                      double tolerance) {
    REQUIRE(found.values.size() == count);
    const Eigen::VectorXd values = found.values.template cast<double>();
    const Eigen::MatrixXcd vectors = found.vectors.template cast<std::complex<double>>();
    CHECK((values - dense_eigenvalues(dense).head(count)).cwiseAbs().maxCoeff() <= tolerance);
    CHECK(std::is_sorted(values.begin(), values.end()));
    CHECK(vectors.adjoint().lazyProduct(vectors).isIdentity(std::is_same_v<Real, float> ? 1e-6 : 1e-12));
    for (int j = 0; j < count; ++j) {
        const double residual = (dense.lazyProduct(vectors.col(j)) - values[j] * vectors.col(j)).norm();
        CHECK(residual <= tolerance);
        CHECK_THAT(found.residuals[j], WithinAbs(residual, tolerance / 20));
    }
}

template <class Scalar> struct SparseOperator {
    Eigen::SparseMatrix<Scalar> matrix;
    [[nodiscard]] Eigen::Index rows() const { return matrix.rows(); }
    [[nodiscard]] Eigen::Index cols() const { return matrix.cols(); }
    void perform_op(const Scalar* x, Scalar* y) const {
        using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;
        Vector::Map(y, rows()) = matrix * Vector::Map(x, rows());
    }
};

/// Generic graphs, and ones whose symmetries or components repeat their eigenvalues.
Adjacency spectrum_case(int kind, Dice& dice) {
    const Adjacency part = random_connected(20 + dice.below(20), 40, dice);
    const auto size = static_cast<int>(part.rows());
    Edges edges;
    switch (kind) {
    case 0: return random_connected(17 + dice.below(120), 200, dice);
    case 1: return matrix_of(edges_of(part) + edges_of(part, size) + edges_of(part, 2 * size), 3 * size + 2);
    case 2: return matrix_of(star(0, 1, 2 * size));
    case 3: return grid(9, 9);
    case 4: // A directed cycle.
        for (int v = 0; v < 2 * size; ++v) {
            edges.push_back({v, (v + 1) % (2 * size)});
        }
        return matrix_of(edges);
    case 5: // Trees, each with an eigenvalue of 0.
        for (int tree = 0; tree < 12; ++tree) {
            edges = edges + edges_of(random_connected(5, 0, dice), 5 * tree + size);
        }
        return matrix_of(edges + edges_of(part));
    case 6:
        return Eigen::MatrixXd(Eigen::MatrixXd::Ones(size, size) - Eigen::MatrixXd::Identity(size, size))
            .sparseView();
    default: return matrix_of({{0, 1}}, size); // Nearly the identity.
    }
}

} // namespace

TEST_CASE("bottom eigenpairs agree with a dense solver, each as often as it occurs", "[eigenpairs]") {
    const double charge = GENERATE(0.0, 0.1234, 0.25, 1.0 / 3);
    const int kind = GENERATE(range(0, 8));
    const int count = GENERATE(1, 2, 5, 16);
    CAPTURE(charge, kind, count);
    Dice dice(100 * kind + count);
    const Adjacency graph = spectrum_case(kind, dice);
    const Eigen::MatrixXcd dense = magnetic_laplacian(graph, charge);
    const auto wide = hermitian_laplacian(graph, Charge(charge));
    const auto narrow = hermitian_laplacian<float>(graph, Charge(charge));
    REQUIRE((Eigen::MatrixXcd(wide) - dense).cwiseAbs().maxCoeff() < 1e-14);
    check_eigenpairs<double>(bottom_eigenpairs(wide, count), dense, count, 1e-9);
    check_eigenpairs<float>(bottom_eigenpairs(narrow, count), dense, count, 1e-5);
    check_eigenpairs<double>(bottom_eigenpairs(SparseOperator<std::complex<double>>{wide}, count), dense,
                             count, 1e-9);
    check_eigenpairs<float>(bottom_eigenpairs(SparseOperator<std::complex<float>>{narrow}, count), dense,
                            count, 1e-5);
}

TEST_CASE("any Hermitian matrix is solved: by rows, real, indefinite, scaled or one triangle",
          "[eigenpairs]") {
    Dice dice(GENERATE(range(0, 3)));
    const Adjacency graph = random_connected(GENERATE(7, 90), 150, dice);
    const double scale = GENERATE(1.0, 1e-30, -1e30);
    const double tolerance = 1e-8 * std::abs(scale);
    const Eigen::SparseMatrix<std::complex<double>, Eigen::RowMajor> by_rows =
        scale * hermitian_laplacian(graph, Charge(-2.3));
    const Eigen::MatrixXcd dense = scale * magnetic_laplacian(graph, -2.3);
    check_eigenpairs(bottom_eigenpairs(by_rows, 7), dense, 7, tolerance);
    check_eigenpairs(bottom_eigenpairs(by_rows.selfadjointView<Eigen::Lower>(), 3), dense, 3, tolerance);
    const Adjacency real = scale * (graph + Adjacency(graph.transpose()));
    check_eigenpairs(bottom_eigenpairs(real, 4), Eigen::MatrixXd(real), 4, tolerance);
    check_eigenpairs(bottom_eigenpairs(SparseOperator<double>{real}, 4), Eigen::MatrixXd(real), 4, tolerance);
}

TEST_CASE("all eigenpairs can be asked for, also of a multiple of the identity", "[eigenpairs]") {
    const int size = GENERATE(1, 2, 13, 40);
    const Eigen::MatrixXcd dense = GENERATE(0.0, 3.0) * Eigen::MatrixXcd::Identity(size, size);
    for (const int count : {1, (size + 1) / 2, size}) {
        check_eigenpairs(bottom_eigenpairs(dense.sparseView(), count), dense, count, 1e-9);
    }
}

TEST_CASE("bad input to the builder and the solver is refused by name", "[eigenpairs]") {
    const Adjacency graph = planted_chain(400, 4, 0.05, 0.9).adjacency;
    auto laplacian = hermitian_laplacian(graph, charge_for(4));
    CHECK(charge_for(4).q == 1.0 / 26);
    CHECK((hermitian_laplacian(graph, 4, 26.0) - laplacian).norm() == 0);
    CHECK_THAT(refusal([&] { hermitian_laplacian(graph, 4, 1 / 0.15); }), mentions("Charge(q)"));
    CHECK_THAT(refusal([&] { hermitian_laplacian(graph, 0.25); }), mentions("Charge(q)"));
    CHECK_THAT(refusal([&] { hermitian_laplacian(graph, Charge(std::nan(""))); }), mentions("finite"));
    CHECK_THAT(refusal([&] { charge_for(0); }), mentions("at least 1"));
    CHECK_THAT(refusal([&] { bottom_eigenpairs(graph, 2); }), mentions("not Hermitian"));
    CHECK_THAT(refusal([&] { bottom_eigenpairs(SparseOperator<double>{graph}, 2); }),
               mentions("not Hermitian"));
    CHECK_THAT(refusal([&] { bottom_eigenpairs(Adjacency(3, 4), 2); }), mentions("square"));
    CHECK_THAT(refusal([&] { bottom_eigenpairs(laplacian, 0); }), mentions("between 1 and the 400"));
    CHECK_THAT(refusal([&] { bottom_eigenpairs(laplacian, 401); }), mentions("between 1 and the 400"));
    CHECK_THAT(refusal([&] { bottom_eigenpairs(laplacian, 1, {-1.0}); }), mentions("tolerance"));
    CHECK_THROWS_AS(bottom_eigenpairs(laplacian, 4, {{}, 30}), NotConverged);
    CHECK_THROWS_AS(bottom_eigenpairs(hermitian_laplacian<float>(graph, Charge(0.1)), 2, {1e-12}),
                    NotConverged);
    CHECK_THROWS_AS(bottom_eigenpairs(laplacian, 2, {}, {0, 0, [](const Progress&) { return false; }}),
                    Cancelled);
    laplacian.coeffRef(5, 5) = {1, 1e-6};
    CHECK_THAT(refusal([&] { bottom_eigenpairs(laplacian, 2); }), mentions("not Hermitian"));
    laplacian.coeffRef(5, 5) = std::nan("");
    CHECK_THAT(refusal([&] { bottom_eigenpairs(laplacian, 2); }), mentions("not finite"));
}

TEST_CASE("the parts, composed by hand, give the published labels", "[eigenpairs]") {
    const int k = GENERATE(3, 4, 6);
    const Adjacency graph = log_normal(planted_chain(600, k, 0.1, 0.8, GENERATE(1, 2)).adjacency, 1, k);
    const Eigen::VectorXd ones = Eigen::VectorXd::Ones(graph.rows());
    const Eigen::VectorXd degrees = graph * ones + graph.transpose() * ones;
    const auto labels_in = [&](auto real) {
        using Real = decltype(real);
        const Eigenpairs<Real> bottom = bottom_eigenpairs(hermitian_laplacian<Real>(graph, charge_for(k)), 1);
        const auto& weights = degrees.cast<Real>();
        const Eigen::VectorXi labels =
            weighted_kmeans(bottom.vectors.col(0).array() / weights.array().sqrt(), weights, k).labels;
        return relabel(labels, order_clusters(flow_matrix(graph, labels), Ordering::flow_ratio));
    };
    const Eigen::VectorXi published = simple_herm(graph, k, Options::published()).labels;
    CHECK(labels_in(0.0) == published);
    CHECK(adjusted_rand_index(labels_in(0.0F), published) > 0.99);
}

TEST_CASE("k-means refuses a matrix", "[eigenpairs]") {
    const Eigen::MatrixXd plane = Eigen::MatrixXd::Identity(6, 2);
    CHECK_THAT(refusal([&] { weighted_kmeans(plane, Eigen::VectorXd::Ones(6), 2); }),
               mentions("matrix of 6 by 2"));
    CHECK_THAT(refusal([&] { weighted_kmeans(plane.col(0), plane, 2); }),
               mentions("weights must be a vector"));
}

} // namespace test
