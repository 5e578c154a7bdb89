// The amounts of each vertex, and the edges to cut so that no cycle is left.

#include "support/graphs.hpp"

#include <simpleherm/streaming.hpp>

namespace test {
namespace {

/// Entry (u, v) says whether a path leads from u to v, by Warshall's algorithm.
Eigen::ArrayXXi reaches(const Eigen::MatrixXd& weights) {
    Eigen::ArrayXXi reach = (weights.array() > 0).cast<int>();
    reach.matrix().diagonal().setZero();
    for (int via = 0; via < reach.rows(); ++via) {
        for (int u = 0; u < reach.rows(); ++u) {
            reach.row(u) = reach.row(u).max(reach(u, via) * reach.row(via)).eval();
        }
    }
    return reach;
}

/// The least weight that any order sends back, over all sets of vertices that may come first.
double lightest_cut(const Eigen::MatrixXd& weights) {
    const auto size = static_cast<unsigned>(weights.rows());
    std::vector<double> least(std::size_t{1} << size, HUGE_VAL);
    least[0] = 0;
    for (unsigned placed = 0; placed < least.size(); ++placed) {
        for (unsigned next = 0; next < size; ++next) {
            double back = 0;
            for (unsigned v = 0; v < size; ++v) {
                back += ((placed >> v) & 1U) != 0 ? weights(next, v) : 0;
            }
            double& more = least[placed | (1U << next)];
            more = std::min(more, least[placed] + back);
        }
    }
    return least.back();
}

/// Checks all that the header promises, and returns the weight to cut.
double checked_cut(const Adjacency& graph, const ForwardOrder& order) {
    Ints ranks = list(order.rank);
    std::sort(ranks.begin(), ranks.end());
    REQUIRE(ranks == list(Eigen::VectorXi::LinSpaced(graph.rows(), 0, static_cast<int>(graph.rows()) - 1)));
    Eigen::MatrixXd left = graph;
    const Eigen::ArrayXXi reach = reaches(left);
    double weight = 0;
    double last = HUGE_VAL;
    for (const auto& [from, to, w] : order.feedback_edges) {
        REQUIRE((reach(to, from) == 1 && order.rank[from] > order.rank[to] && w <= last));
        REQUIRE_THAT(w, WithinRel(std::exchange(left(from, to), 0), 1e-12));
        weight += last = w;
    }
    for (const Edge& edge : edges_of(left.sparseView())) {
        REQUIRE(order.rank[edge.from] <= order.rank[edge.to]);
    }
    return weight;
}

} // namespace

TEST_CASE("Feedback edges lie on cycles, leave none, and weigh little more than the lightest", "[flows]") {
    double found = 0;
    double lightest = 0;
    int optimal = 0;
    for (int seed = 0; seed < 200; ++seed) {
        Dice dice(seed);
        Edges edges = edges_of(random_connected(4 + seed % 8, seed % 23, dice)) + Edges{{1, 1, 2}, {0, 3, 0}};
        for (Edge& edge : edges) {
            edge.weight = seed % 2 == 0 ? edge.weight : std::min(1.0, std::ceil(edge.weight));
        }
        const Adjacency graph = matrix_of(edges);
        const Eigen::VectorXd position = simple_herm(graph, 2).position;
        const ForwardOrder order = forward_order(graph, position);
        const double weight = checked_cut(graph, order);
        const double least = lightest_cut(graph);
        REQUIRE(weight >= least - 1e-9);
        found += weight;
        lightest += least;
        optimal += weight <= least + 1e-9 ? 1 : 0;
        CHECK(list(forward_order(Eigen::SparseMatrix<double>(graph), position).rank) == list(order.rank));
    }
    CHECK(optimal >= 180);
    CHECK(found <= 1.02 * lightest);
}

TEST_CASE("Vertices with many neighbours find the order of a tournament from any start", "[flows]") {
    Edges edges{{119, 0}, {80, 30}};
    for (int u = 0; u < 120; ++u) {
        edges = edges + star(u, u + 1, 119 - u);
    }
    const Adjacency graph = renamed(matrix_of(edges), Dice(1).permutation(120));
    CHECK(checked_cut(graph, forward_order(graph, Eigen::VectorXd::Zero(120))) == 2);
}

TEST_CASE("An acyclic graph gets the topological order that follows the positions", "[flows]") {
    for (int seed = 0; seed < 20; ++seed) {
        Dice dice(seed);
        const Adjacency graph =
            renamed(Adjacency(random_connected(40, 60, dice).triangularView<Eigen::StrictlyUpper>()),
                    dice.permutation(40));
        const Eigen::VectorXd position = dice.permutation(40).cast<double>();
        const ForwardOrder order = forward_order(graph, position);
        CHECK(checked_cut(graph, order) == 0);
        Eigen::MatrixXd waits = graph;
        Eigen::VectorXd left = position;
        for (int rank = 0, next = 0; rank < 40; ++rank) {
            (left + 1000 * (waits.array() > 0).cast<double>().colwise().sum().matrix().transpose())
                .minCoeff(&next);
            CHECK(order.rank[next] == rank);
            waits.row(next).setZero();
            left[next] = HUGE_VAL;
        }
    }
}

TEST_CASE("Positions that do not fit the graph are refused", "[flows]") {
    CHECK_THAT(refusal([] { forward_order(grid(1, 3), Eigen::VectorXd::Zero(2)); }),
               mentions("2 positions for 3"));
    CHECK_THAT(refusal([] { forward_order(grid(1, 3), Eigen::Vector3d(0, NAN, 1)); }),
               mentions("not finite"));
    CHECK(list(forward_order(Adjacency(2, 2), Eigen::Vector2d(1, 0)).rank) == Ints{1, 0});
}

TEST_CASE("A path of ten million vertices needs no recursion, open or closed", "[large]") {
    constexpr int size = 10'000'000;
    Adjacency path = grid(1, size);
    const Eigen::VectorXd position = Eigen::VectorXd::LinSpaced(size, 0, 1);
    CHECK(forward_order(path, -position).rank[size - 1] == size - 1);
    path.insert(size - 1, 0) = 1;
    CHECK(forward_order(path, position).feedback_edges.size() == 1);
}

TEST_CASE("The amounts are the weights as given, whatever the options and the engine", "[flows]") {
    const Edges edges = edges_of(1e6 * log_normal(planted_chain(300, 3, 0.3, 0.9).adjacency, 1, 1)) +
                        Edges{{5, 5, 7}, {301, 302, 3}};
    const Adjacency graph = matrix_of(edges);
    Eigen::MatrixXd dense = graph;
    dense.diagonal().setZero();
    const Eigen::VectorXd out = dense.rowwise().sum();
    const Eigen::VectorXd in = dense.colwise().sum();
    Options largest;
    largest.components = Components::largest;
    Options known = with(budget_of(3000));
    known.sparsify->known_degrees = {out, in, dense.maxCoeff()};
    const EdgeSource source = [&](const EdgeSink& sink) { std::for_each(edges.begin(), edges.end(), sink); };
    for (const Options& options :
         {Options{}, largest, with(Weighting::logarithmic), with(budget_of(3000)), known}) {
        for (const Result& found :
             {simple_herm(graph, 3, options), simple_herm(graph, options),
              simple_herm(Eigen::SparseMatrix<double>(graph), 3, options), simple_herm(source, 3, options)}) {
            REQUIRE((found.outflow.size() == 303 && found.inflow.size() == 303));
            CHECK(((found.outflow - out).array().abs() <= 1e-12 * out.array()).all());
            CHECK(((found.inflow - in).array().abs() <= 1e-12 * in.array()).all());
        }
    }
}

} // namespace test
