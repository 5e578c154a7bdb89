#include "support/check.hpp"

#include <simpleherm/detail/evidence/verdict.hpp>

namespace test {

TEST_CASE("a replicate whose solve fails counts against the chain", "[decisions]") {
    struct Failing final : detail::NullModel {
        [[nodiscard]] PairStatistics statistics() const override { return {1, 0, 1000}; }
        double explained(int replicate, std::optional<double> /*mark*/) override {
            return replicate == 0 ? 0.5 : replicate % every == 0 ? detail::not_a_number : 0.1;
        }
        int every = 1;
    } model;
    CHECK(detail::sign_flip_test(model, {0.5, 0.2}, false).evidence.verdict == Verdict::untestable);
    model.every = 15;
    CHECK(detail::sign_flip_test(model, {}, false).has_failed_solves);
    CHECK(detail::sign_flip_test(model, {}, false).p_value > 1.0 / 15);
    model.every = 100;
    const Evidence evidence = detail::sign_flip_test(model, {}, false).evidence;
    CHECK(evidence.verdict == Verdict::chain);
    CHECK_THAT(evidence.chance, WithinRel(0.1, 1e-12));
}

} // namespace test
