#include "support/graphs.hpp"

namespace test {
namespace {

double backward_weight(const Eigen::MatrixXd& flow) {
    return Eigen::MatrixXd(flow.triangularView<Eigen::StrictlyLower>()).sum();
}

} // namespace

TEST_CASE("both orders equal brute force", "[cluster]") {
    for (int seed = 0; seed < 100; ++seed) {
        Dice dice(seed);
        const int k = 1 + dice.below(6);
        Eigen::MatrixXd flow = Eigen::MatrixXd::Identity(k, k);
        for (double& entry : flow.reshaped()) {
            entry += dice.below(4); // Small counts make ties.
        }
        Eigen::VectorXi order = Eigen::VectorXi::LinSpaced(k, 0, k - 1);
        double best_ratio = 0;
        std::pair<double, double> best_forward{-HUGE_VAL, 0};
        do {
            const double ratio = dense_flow_ratio(flow(order, order));
            best_ratio = std::max(best_ratio, ratio);
            best_forward = std::max(best_forward, {-backward_weight(flow(order, order)), ratio});
        } while (std::next_permutation(order.begin(), order.end()));

        order = order_clusters(flow, Ordering::flow_ratio);
        CHECK_THAT(flow_ratio(flow(order, order)), WithinAbs(best_ratio, 1e-12));
        order = order_clusters(flow);
        CHECK(backward_weight(flow(order, order)) == -best_forward.first);
        CHECK_THAT(flow_ratio(flow(order, order)), WithinAbs(best_forward.second, 1e-12));
    }
}

TEST_CASE("the local search finds a long shuffled chain", "[cluster]") {
    const int k = GENERATE(13, 20, 40);
    const Eigen::VectorXi truth = Dice(k).permutation(k);
    Eigen::MatrixXd flow = Eigen::MatrixXd::Ones(k, k);
    for (int j = 0; j + 1 < k; ++j) {
        flow(truth[j], truth[j + 1]) = 50;
    }
    CHECK(list(order_clusters(flow, GENERATE(Ordering::forward, Ordering::flow_ratio))) == list(truth));
}

TEST_CASE("flows skip unlabelled vertices, and bad labels are refused", "[cluster]") {
    const Adjacency matrix = matrix_of({{0, 1, 2}, {1, 2, 3}, {2, 0, 5}, {1, 1, 7}});
    CHECK(flow_matrix(matrix, labels_of({0, 1, -1})) == Eigen::Matrix2d{{0, 2}, {0, 0}});
    CHECK(flow_ratio(matrix, labels_of({0, 0, 1})) == 3.0 / 20);
    CHECK_THAT(refusal([&] { flow_ratio(matrix, labels_of({0, 1})); }), mentions("2 labels for 3"));
    CHECK_THAT(refusal([&] { flow_ratio(matrix, labels_of({0, -2, 0})); }), mentions("vertex 1"));
    CHECK_THAT(refusal([] { order_clusters(Eigen::MatrixXd::Zero(2, 3)); }), mentions("square"));
}

} // namespace test
