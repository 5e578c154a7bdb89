#include "support/null_graphs.hpp"
#include "support/sampling.hpp"

#include <simpleherm/series.hpp>

namespace test {
namespace {

double median_of(Eigen::VectorXd values) {
    std::nth_element(values.begin(), values.begin() + values.size() / 2, values.end());
    return values[values.size() / 2];
}

/// The sandwich estimator, written out on dense matrices.
Eigen::VectorXd dense_errors(const Eigen::MatrixXd& m) {
    const auto laplacian = [](const Eigen::MatrixXd& w) -> Eigen::MatrixXd {
        const Eigen::MatrixXd both = w + w.transpose();
        return Eigen::MatrixXd(both.rowwise().sum().asDiagonal()) - both;
    };
    const Eigen::VectorXd d = laplacian(m).diagonal();
    const Eigen::MatrixXd noise = laplacian(m.cwiseAbs2());
    Eigen::MatrixXd inverse = dense_pseudo_inverse(laplacian(m));
    const double chance = inverse.cwiseProduct(noise).sum() / m.sum();
    inverse.rowwise() -= Eigen::RowVectorXd(d.transpose().lazyProduct(inverse) / d.sum());
    const double explained =
        (m.colwise().sum().transpose() - m.rowwise().sum()).dot(dense_levels(m)) / m.sum();
    const Eigen::VectorXd spread =
        Eigen::MatrixXd(inverse.lazyProduct(noise)).cwiseProduct(inverse).rowwise().sum();
    const Eigen::VectorXd own = noise.diagonal().cwiseQuotient(d.cwiseAbs2()); // No error is said to be less.
    return ((1 - explained) / (1 - chance) * spread.cwiseMax(own)).cwiseSqrt();
}

} // namespace

TEST_CASE("standard errors agree with the dense pseudo-inverse", "[ranking]") {
    // A clique that hangs on one edge is far less sure than its own edges say.
    const Edges clique = edges_of(planted_chain(12, 2, 1, 0.9).adjacency, 120) + Edges{{0, 120}};
    const Adjacency matrix = log_normal(
        matrix_of(edges_of(planted_chain(120, 3, 0.3, 0.9).adjacency) + clique), GENERATE(0.0, 0.7), 1);
    const Eigen::VectorXd truth = dense_errors(matrix);
    Options options = with_errors(with(GENERATE(Embedding::automatic, Embedding::levels)));
    options.error_draws = 800;
    CHECK((simple_herm(matrix, 3, options).standard_error.cwiseQuotient(truth).array() - 1).abs().maxCoeff() <
          0.12);
    options.error_draws.reset();
    CHECK_THAT(median_of(simple_herm(matrix, 3, options).standard_error.cwiseQuotient(truth)),
               WithinAbs(1, 0.06));
    options.error_draws = 0;
    CHECK(simple_herm(matrix, 3, options).standard_error[125] < 0.6 * truth[125]);
}

TEST_CASE("so they do on ladders and barbells, whose slow modes few replicates miss", "[ranking]") {
    Dice dice(GENERATE(1, 2, 3));
    const Adjacency shape = GENERATE(
        grid(100, 2), matrix_of(edges_of(planted_chain(60, 2, 0.5, 1).adjacency) + edges_of(grid(1, 12), 59) +
                                edges_of(planted_chain(60, 2, 0.5, 1).adjacency, 70)));
    Edges edges = edges_of(shape);
    for (Edge& edge : edges) {
        edge = dice.below(5) > 0 ? edge : Edge{edge.to, edge.from};
    }
    const Eigen::VectorXd errors = simple_herm(matrix_of(edges), 4, with_errors()).standard_error;
    const Eigen::VectorXd ratios = errors.cwiseQuotient(dense_errors(matrix_of(edges)));
    CHECK((ratios.minCoeff() > 0.85 && ratios.maxCoeff() < 1.15));
}

TEST_CASE("standard errors match the spread over redrawn graphs", "[large]") {
    constexpr int draws = 60;
    const double sigma = GENERATE(0.0, 1.5);
    const Options options = with_errors(with(GENERATE(Embedding::published, Embedding::levels)));
    Eigen::MatrixXd positions(300, draws);
    Eigen::VectorXd stated = Eigen::VectorXd::Zero(300);
    for (int seed = 0; seed < draws; ++seed) {
        const Result result = simple_herm(
            log_normal(planted_chain(300, 3, 0.2, 0.85, seed).adjacency, sigma, seed), 3, options);
        positions.col(seed) = result.position;
        stated += result.standard_error.cwiseAbs2() / draws;
    }
    const Eigen::VectorXd spread =
        (positions.colwise() - positions.rowwise().mean()).rowwise().squaredNorm() / (draws - 1);
    CHECK_THAT(std::sqrt(median_of(stated.cwiseQuotient(spread))), WithinAbs(1, 0.2));
}

TEST_CASE("every engine gives errors, and none without the option", "[ranking]") {
    const Adjacency matrix = log_normal(planted_chain(600, 3, 0.4, 0.85).adjacency, 0.3, 1);
    const Result whole = simple_herm(matrix, 3, with_errors());
    Options options = with_errors(with(budget_of(20'000)));
    for (const Result& result :
         {simple_herm(matrix, 3, options), simple_herm(source_of(matrix), 3, options)}) {
        CHECK(result.standard_error.isApprox(whole.standard_error, 0.05));
        CHECK((result.edge_count == whole.edge_count && result.in_largest_component.all()));
    }
    options.sparsify->known_degrees = degrees_of(matrix);
    const Result thin = simple_herm(matrix, 3, options);
    CHECK(((thin.position - whole.position).array().abs() < 1.96 * thin.standard_error.array())
              .cast<double>()
              .mean() > 0.9);
    CHECK(whole.edge_count.sum() == 2 * matrix.nonZeros());
    CHECK_THAT(refusal([&] { ranking(simple_herm(matrix, 3)); }), mentions("standard_errors"));
}

TEST_CASE("one lucky edge does not top the ranking, and other components are not in it", "[ranking]") {
    const Edges lucky_and_apart{{300, 0}, {301, 302}};
    const Result result = simple_herm(
        matrix_of(edges_of(planted_chain(300, 3, 0.3, 0.85).adjacency) + lucky_and_apart), 3, with_errors());
    REQUIRE(result.position[300] == result.position.minCoeff());
    const Ints order = ranking(result);
    CHECK(order.size() == 301);
    CHECK(std::all_of(order.begin(), order.begin() + 50, [](int v) { return v < 100; }));
    CHECK(std::all_of(order.end() - 50, order.end(), [](int v) { return v >= 200 && v < 300; }));
    CHECK(simple_herm(grid(1, 5), 2, with_errors()).standard_error.minCoeff() >
          0.5); // A forest is never sure.
}

TEST_CASE("backward edges come furthest and heaviest first, from a matrix or a source", "[ranking]") {
    const Adjacency matrix = matrix_of({{0, 1, 9}, {1, 0, 2}, {2, 1, 5}, {2, 0, 1}, {3, 0, 7}, {2, 2, 8}});
    const Eigen::VectorXi labels = labels_of({0, 1, 2, -1});
    const EdgeSource halves = [once = source_of(Adjacency(matrix / 2))](const EdgeSink& sink) {
        once(sink);
        once(sink);
    };
    for (const Edges& found :
         {backward_edges(matrix, labels), backward_edges(Eigen::SparseMatrix<double>(matrix), labels),
          backward_edges(halves, labels)}) {
        Ints spelled;
        for (const Edge& edge : found) {
            spelled.insert(spelled.end(), {edge.from, edge.to, static_cast<int>(edge.weight)});
        }
        CHECK(spelled == Ints{2, 0, 1, 2, 1, 5, 1, 0, 2});
    }
    CHECK_THAT(refusal([&] { backward_edges(matrix, labels_of({0})); }), mentions("1 label for 4"));
}

TEST_CASE("a redrawn chain has not moved, and a reversed one disagrees", "[ranking]") {
    const Adjacency first = planted_chain(900, 3, 0.1, 0.85, 1).adjacency;
    const Adjacency second = planted_chain(900, 3, 0.1, 0.85, 2).adjacency;
    Eigen::VectorXi swap = Eigen::VectorXi::LinSpaced(900, 0, 899);
    std::swap(swap[0], swap[899]);
    const auto periods =
        follow_chain(std::vector{first, renamed(second, swap), Adjacency(second.transpose())}, 3);
    CHECK((!periods[0].moved && !periods[0].agreement));
    CHECK_THAT(periods[1].moved.value(), WithinAbs(0.05, 0.02));
    CHECK(periods[1].agreement > 0.9);
    CHECK((periods[1].shifts.front().vertex == 899 && periods[1].shifts.back().vertex == 0));
    CHECK(periods[1].shifts.front().edges_after == periods[1].result->edge_count[899]);
    CHECK((periods[2].agreement < -0.9 && periods[2].moved > 0.5));
}

TEST_CASE("errors that are added later are those of one call", "[ranking]") {
    const Adjacency graph = log_normal(planted_chain(400, 4, 0.05, 0.9).adjacency, 1, 1);
    Options options;
    options.weighting = GENERATE(Weighting::as_given, Weighting::logarithmic);
    const Result late = with_standard_errors(simple_herm(graph, 4, options), graph, 4, options);
    options.standard_errors = true;
    const Result eager = simple_herm(graph, 4, options);
    CHECK(late.standard_error.isApprox(eager.standard_error, 1e-9));
    CHECK_THAT(late.prediction.scale, WithinRel(eager.prediction.scale, 1e-9));
}

} // namespace test
