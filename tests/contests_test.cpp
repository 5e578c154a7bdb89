#include "support/leagues.hpp"
#include "support/null_graphs.hpp"
#include "support/sampling.hpp"

#include <simpleherm/ranking.hpp>
#include <simpleherm/series.hpp>

#include <Eigen/LU>

// Weights that count contests: their errors, their verdict, and what the positions predict.

namespace test {
namespace {

/// The levels and the covariance for a climb of variance 1, by a dense inverse.
std::pair<Eigen::VectorXd, Eigen::MatrixXd> dense_fit(const Eigen::MatrixXd& wins) {
    const Eigen::Index size = wins.rows();
    const Eigen::VectorXd degree = (wins + wins.transpose()).rowwise().sum();
    Eigen::MatrixXd system = 1 - (wins + wins.transpose()).array();
    system.diagonal() += degree;
    const Eigen::MatrixXd centre =
        Eigen::MatrixXd::Identity(size, size).rowwise() - degree.transpose() / degree.sum();
    const Eigen::MatrixXd covariance =
        centre.lazyProduct(system.inverse()).eval().lazyProduct(centre.transpose());
    return {covariance.lazyProduct((wins.transpose() - wins).rowwise().sum().eval()), covariance};
}

Adjacency uneven_league(int teams, int games, Dice& dice) {
    const Eigen::VectorXd strength = even_strengths(teams, 3);
    Edges edges;
    for (int game = 0; game < games; ++game) {
        const int u = game < teams ? game : dice.below(1 + dice.below(teams));
        const int v = (u + 1 + (game < teams ? 0 : dice.below(teams / 3))) % teams;
        edges.push_back(dice.uniform() < win_chance(strength, u, v) ? Edge{u, v} : Edge{v, u});
    }
    return matrix_of(edges);
}

} // namespace

TEST_CASE("errors under counts are those of the dense inverse", "[contests]") {
    Dice dice(GENERATE(1, 2));
    const Adjacency wins = uneven_league(24, 3000, dice);
    const Result result = simple_herm(wins, 3, by_counts(with_errors(with(Embedding::levels))));
    const Eigen::MatrixXd covariance = dense_fit(wins).second;
    const double variance = ((1 - result.evidence.explained) * 3000 + 1) / (3000 - 24 + 2);
    for (int v = 0; v < 24; ++v) {
        CHECK(std::abs(result.standard_error[v] / std::sqrt(variance * covariance(v, v)) - 1) < 0.12);
    }
    CHECK(result.observations == Observations::counts);
    CHECK(result.degree.sum() == 6000);
}

TEST_CASE("a league's errors are its true spread, and its rank intervals hold", "[contests]") {
    const auto [teams, games] =
        GENERATE(std::pair(5, 1), std::pair(5, 200), std::pair(20, 2), std::pair(20, 30), std::pair(100, 1));
    CAPTURE(teams, games);
    const int seasons = teams < 100 ? 60 : 12;
    Dice dice(teams + games);
    Eigen::MatrixXd positions(teams, seasons);
    double claimed = 0;
    int held = 0;
    for (int season = 0; season < seasons; ++season) {
        const Result result = simple_herm(round_robin(even_strengths(teams, 2), games, dice), 2,
                                          by_counts(with_errors(with(Embedding::levels))));
        positions.col(season) = result.position;
        claimed += result.standard_error.squaredNorm() / seasons;
        const std::vector<RankInterval> ranks = rank_intervals(result);
        for (int v = 0; v < teams; ++v) {
            held += ranks.data()[v].low <= v + 1 && v + 1 <= ranks.data()[v].high ? 1 : 0;
        }
    }
    const double spread = (positions.colwise() - positions.rowwise().mean()).squaredNorm() / (seasons - 1);
    CHECK(std::abs(std::sqrt(claimed / spread) - 1) < 0.25);
    CHECK(held >= 0.9 * teams * seasons);
}

TEST_CASE("many games pin each rank down", "[contests]") {
    const std::vector<RankInterval> ranks =
        rank_intervals(simple_herm(matrix_of(fixed_results(6, 900, 100) + Edges{{6, 7}}), 2, by_counts()));
    for (int v = 0; v < 6; ++v) {
        CHECK((ranks.data()[v].low == v + 1 && ranks.data()[v].high == v + 1));
    }
    CHECK((ranks[6].low == 0 && ranks[6].high == 0));
}

TEST_CASE("more wins do not push an unbeaten team down", "[contests]") {
    const Adjacency wins = matrix_of(fixed_results(10, 1, 0) + Edges{{0, 9, 19}});
    CHECK(ranking(simple_herm(wins, by_counts())).front() == 0);
}

TEST_CASE("lopsided games among few teams are a chain, on every engine", "[contests]") {
    const Adjacency wins = matrix_of(GENERATE(fixed_results(4, 900, 100), fixed_results(6, 50, 0)));
    const Result by_edges = simple_herm(wins, 2);
    CHECK(by_edges.evidence.verdict == Verdict::untestable);
    CHECK(by_edges.p_value > 0.001);
    CHECK_FALSE(warns(by_edges.warnings, WarningCode::no_better_than_chance));
    for (const Result& result :
         {simple_herm(wins, 2, by_counts()), simple_herm(source_of(wins), 2, by_counts())}) {
        CHECK(result.evidence.verdict == Verdict::chain);
        CHECK(result.p_value < 1e-20);
        CHECK_FALSE(warns(result.warnings, WarningCode::heavy_weights));
    }
}

TEST_CASE("a sample's errors and prediction under counts are the whole graph's", "[contests]") {
    Dice dice(3);
    const Adjacency wins = round_robin(even_strengths(120, 3), 6, dice);
    const Result whole = simple_herm(wins, 3, by_counts());
    const Options sampling = by_counts(with_errors(with(budget_of(6000))));
    for (const Result& result : {simple_herm(wins, 3, sampling), simple_herm(source_of(wins), 3, sampling)}) {
        REQUIRE(result.edges_kept < result.edges);
        CHECK(std::abs(result.standard_error.mean() / whole.standard_error.mean() - 1) < 0.05);
        CHECK(std::abs(result.prediction.accuracy - whole.prediction.accuracy) < 0.01);
    }
}

TEST_CASE("equal teams and repeated noise are no chain under counts", "[contests]") {
    int chains = 0;
    int small_p = 0;
    for (int seed = 0; seed < 600; ++seed) {
        Dice dice(seed);
        const Result result = simple_herm(
            round_robin(even_strengths(4 + seed % 12, 0), 1 + seed % 7 * 6, dice), 2, by_counts({}));
        chains += result.evidence.verdict == Verdict::chain ? 1 : 0;
        small_p += result.p_value < 0.05 ? 1 : 0;
    }
    CHECK(chains < 3);
    CHECK(small_p < 45);
    const Result repeated = simple_herm(Adjacency(20 * null_graph(0, 1)), 2, by_counts());
    CHECK(repeated.evidence.verdict == Verdict::chance);
    CHECK(repeated.p_value > 0.001);
}

TEST_CASE("the prediction is that of refitting without each pair", "[contests]") {
    Dice dice(5);
    const Eigen::MatrixXd wins = round_robin(even_strengths(30, 3), 2, dice);
    double right = 0;
    for (int u = 0; u < 30; ++u) {
        for (int v = 0; v < u; ++v) {
            Eigen::MatrixXd rest = wins;
            rest(u, v) = rest(v, u) = 0;
            const Eigen::VectorXd level = dense_fit(rest).first;
            const double climb = level[v] - level[u];
            right += std::abs(climb) < 1e-9 ? 1 : wins(climb > 0 ? u : v, climb > 0 ? v : u);
        }
    }
    const Embedding embedding = GENERATE(Embedding::levels, Embedding::published);
    const Prediction found =
        simple_herm(Adjacency(wins.sparseView()), 3, by_counts(with_errors(with(embedding)))).prediction;
    CHECK(std::abs(found.accuracy - right / wins.sum()) < 0.015);
    CHECK(found.log_loss < std::log(2));
}

TEST_CASE("random directions are predicted no better than by a coin", "[contests]") {
    const Prediction found = simple_herm(null_graph(1, 4), GENERATE(1, 4), with_errors()).prediction;
    CHECK(std::abs(found.accuracy - 0.5) < 0.04);
    CHECK(found.log_loss > 0.69);
}

TEST_CASE("probabilities are the league's own, and none crosses between components", "[contests]") {
    Dice dice(2);
    const Eigen::VectorXd strength = even_strengths(20, 2);
    const Adjacency wins =
        matrix_of(edges_of(round_robin(strength, 100, dice)) + Edges{{20, 21}, {22, 23}}, 25);
    const Result result = simple_herm(wins, 3, by_counts());
    for (const auto& [u, v] : {std::pair(0, 19), {3, 10}, {15, 4}, {7, 7}}) {
        CHECK(std::abs(edge_probability(result, u, v) - win_chance(strength, u, v)) < 0.04);
    }
    CHECK(edge_probability(result, 20, 21) > 0.5);
    REQUIRE(result.calibration.size() > 5);
    for (const CalibrationBin& bin : result.calibration) {
        CHECK(std::abs(bin.observed - bin.predicted) < 0.02 / std::sqrt(bin.share));
    }
    for (const int other : {0, 22, 24}) {
        CHECK(std::isnan(edge_probability(result, 20, other)));
    }
    CHECK_THROWS_WITH(edge_probability(result, 0, 25), mentions("no vertex 25"));
    CHECK_THROWS_WITH(edge_probability(simple_herm(wins, 3), 0, 1), mentions("standard_errors"));
}

TEST_CASE("a team that gains a logit is the surest riser", "[contests]") {
    Dice dice(1);
    Eigen::VectorXd later = even_strengths(12, 2);
    later[7] += 1;
    for (int trial = 0; trial < 5; ++trial) {
        const std::vector<Adjacency> seasons{round_robin(even_strengths(12, 2), 200, dice),
                                             round_robin(later, 200, dice)};
        const Shift riser = follow_chain(seasons, 3, by_counts({}))[1].shifts.front();
        CHECK((riser.vertex == 7 && riser.score > 5));
    }
}

TEST_CASE("conferences that seldom meet do not seem to move", "[contests]") {
    Dice dice(1);
    std::vector<Adjacency> seasons;
    for (int season = 0; season < 60; ++season) {
        Edges edges;
        for (int conference = 0; conference < 4; ++conference) {
            edges = edges + edges_of(round_robin(even_strengths(15, 2), 1, dice), 15 * conference);
        }
        for (int game = 0; game < 12; ++game) {
            const int u = 15 * (game % 4) + game;
            const int v = 15 * ((game + 1 + game / 4) % 4) + game;
            edges.push_back(dice.below(2) == 0 ? Edge{u, v} : Edge{v, u});
        }
        seasons.push_back(matrix_of(edges));
    }
    double moved = 0;
    for (const PeriodResult& period : follow_chain(seasons, 3)) {
        moved += period.moved.value_or(0) / 59;
    }
    CHECK((moved > 0.02 && moved < 0.09));
}

TEST_CASE("one edge between two large groups is named", "[contests]") {
    const Result result = simple_herm(bridged_chains(2000, 10, GENERATE(1, 5)), 4, with_errors());
    CHECK(warns(result.warnings, WarningCode::loosely_joined));
    REQUIRE(result.loose_edges.size() == 1);
    CHECK((result.loose_edges[0].from == 0 && result.loose_edges[0].to == 2000));
    for (const Adjacency& sound :
         {planted_chain(2000, 4, 0.01, 0.9).adjacency, two_communities(300, 1).adjacency, grid(400, 3)}) {
        CHECK_FALSE(warns(simple_herm(sound, 4, with_errors()).warnings, WarningCode::loosely_joined));
    }
}

TEST_CASE("an evenly spaced league gets the chain's cut, not blocks", "[finding_k]") {
    int blocks = 0;
    for (int seed = 0; seed < 60; ++seed) {
        Dice dice(seed);
        const Adjacency wins =
            round_robin(even_strengths(10 + seed % 6 * 10, 2 + seed % 5), 1 + seed % 4 * 3, dice);
        blocks += simple_herm(wins).k_source == KSource::blocks ? 1 : 0;
    }
    CHECK(blocks <= 3);
    CHECK(simple_herm(matrix_of(fixed_results(30, 1, 0))).k_source == KSource::hierarchy);
}

TEST_CASE("a lattice with random directions has one cluster, and advice that is of use", "[finding_k]") {
    const Result result = simple_herm(with_random_directions(grid(31, 31), GENERATE(1, 2, 3)));
    CHECK(result.flow.rows() == 1);
    CHECK_THAT(result.warnings.front().message, mentions("no blocks predict"));
}

TEST_CASE("without k, a long and sparse chain gets its blocks", "[finding_k]") {
    const PlantedGraph planted = planted_chain(4000, 8, 0.03, 0.9, GENERATE(1, 2));
    const Result result = simple_herm(planted.adjacency);
    CHECK(result.k_source == KSource::blocks);
    CHECK(result.flow.rows() == 8);
    CHECK(recovery(result, planted) > 0.99);
}

TEST_CASE("the search for k does not stop at a divisor of a ring's length", "[finding_k]") {
    const int layers = GENERATE(9, 11, 12);
    const PlantedGraph ring = planted_cycle(layers, 40, 10, 1, layers);
    const Result result = simple_herm(ring.adjacency);
    CHECK(result.flow.rows() == layers);
    CHECK(recovery(result, ring) > 0.99);
    CHECK(result.is_cycle);
    CHECK_FALSE(warns(result.warnings, WarningCode::no_better_than_chance));
}

} // namespace test
