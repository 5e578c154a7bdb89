#include "support/graphs.hpp"

namespace test {

TEST_CASE("both comparisons agree with brute force", "[cluster]") {
    for (int seed = 0; seed < 100; ++seed) {
        Dice dice(seed);
        Eigen::VectorXi a(30);
        Eigen::VectorXi b(30);
        for (int v = 0; v < 30; ++v) {
            a[v] = dice.below(6) - 1;
            b[v] = dice.below(2) == 0 ? a[v] : dice.below(2 + seed % 5) - 1;
        }
        Eigen::Matrix2d pairs = Eigen::Matrix2d::Zero();
        for (int u = 0; u < 30; ++u) {
            for (int v = 0; v < u; ++v) {
                pairs(a[u] == a[v] ? 1 : 0, b[u] == b[v] ? 1 : 0) += 1;
            }
        }
        const double index =
            2 * (pairs(0, 0) * pairs(1, 1) - pairs(0, 1) * pairs(1, 0)) /
            (pairs.row(0).sum() * pairs.col(1).sum() + pairs.col(0).sum() * pairs.row(1).sum());
        CHECK_THAT(adjusted_rand_index(a, b), WithinAbs(index, 1e-12));

        Ints match{0, 1, 2, 3, 4};
        std::int64_t least = 1000;
        do {
            std::int64_t sum = 0;
            for (int c = 0; c < 5; ++c) {
                sum += ((a.array() == c) != (b.array() == match[static_cast<std::size_t>(c)])).count();
            }
            least = std::min(least, sum);
        } while (std::next_permutation(match.begin(), match.end()));
        CHECK(symmetric_difference(a, b) == least);
    }
}

TEST_CASE("comparisons of trivial and of unequal clusterings", "[cluster]") {
    CHECK(adjusted_rand_index(labels_of({0, 0, 0}), labels_of({4, 4, 4})) == 1);
    CHECK(adjusted_rand_index(labels_of({0, 1, 2}), labels_of({0, 0, 0})) == 0);
    CHECK(symmetric_difference({}, {}) == 0);
    CHECK_THAT(refusal([] { adjusted_rand_index(labels_of({0}), labels_of({0, 1})); }), mentions("1 and 2"));
}

} // namespace test
