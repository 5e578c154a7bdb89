#include "support/graphs.hpp"

namespace test {

TEST_CASE("weights decide where k-means cuts", "[cluster]") {
    const KMeansResult result =
        weighted_kmeans(Eigen::Vector3cd(0, 1, 50), Eigen::Vector3d(1e6, 1e6, 1e-6), 2);
    CHECK(list(result.labels) == Ints{0, 1, 1});
}

TEST_CASE("on an arc the exact start alone equals brute force", "[cluster]") {
    for (int seed = 0; seed < 20; ++seed) {
        Dice dice(seed);
        Eigen::VectorXcd points(8);
        Eigen::VectorXd weights(8);
        for (int i = 0; i < 8; ++i) {
            points[i] = std::polar(1.0, seed + dice.uniform());
            weights[i] = std::exp(4 * dice.uniform());
        }
        double least = HUGE_VAL;
        for (int code = 0; code < 2187; ++code) {
            Eigen::VectorXi labels(8);
            for (int i = 0, rest = code; i < 8; ++i, rest /= 3) {
                labels[i] = rest % 3;
            }
            least = std::min(least, kmeans_cost(points, weights, labels));
        }
        const KMeansResult result = weighted_kmeans(points, weights, 3, {0});
        CHECK_THAT(result.cost, WithinRel(least, 1e-9));
        CHECK_THAT(kmeans_cost(points, weights, result.labels), WithinRel(least, 1e-9));
    }
}

TEST_CASE("blobs that lie on no arc are found", "[cluster]") {
    const int size = GENERATE(90, 20'000);
    Dice dice(size);
    Eigen::VectorXcd points(size);
    Eigen::VectorXi truth(size);
    for (int i = 0; i < size; ++i) {
        truth[i] = i % 9;
        const int row = truth[i] / 3;
        points[i] = {row + 0.2 * dice.uniform(), i % 3 + 0.2 * dice.uniform()};
    }
    CHECK(adjusted_rand_index(weighted_kmeans(points, Eigen::VectorXd::Ones(size), 9).labels, truth) == 1);
}

TEST_CASE("k-means refuses bad points and weights", "[cluster]") {
    const Eigen::Vector2cd points(0, 1);
    CHECK_THAT(refusal([&] { weighted_kmeans(points, Eigen::Vector2d(1, -1), 2); }), mentions("point 1"));
    CHECK_THAT(refusal([&] { weighted_kmeans(points, Eigen::Vector2d(0, 0), 2); }),
               mentions("weights are 0"));
    CHECK_THAT(refusal([&] { weighted_kmeans(points, Eigen::Vector2d(1, 1), 3); }), mentions("not at 3"));
    CHECK_THAT(refusal([] { weighted_kmeans(Eigen::Vector2cd(HUGE_VAL, 1), Eigen::Vector2d(1, 1), 1); }),
               mentions("point 0"));
}

} // namespace test
