#include "support/leagues.hpp"
#include "support/null_graphs.hpp"

// The figures that a result states, against exact solutions and brute force.

namespace test {
namespace {

Adjacency with_weights_over(Adjacency matrix, double decades, int seed) {
    Dice dice(seed);
    for (double& weight : matrix.coeffs()) {
        weight = std::pow(10.0, decades * dice.uniform());
    }
    return matrix;
}

/// Random edges from each of four tiers to the next, so that a vertex's level is its tier.
Edges exact_tiers(int size, int each, int shift, Dice& dice, bool has_hubs = false) {
    const int tier = size / 4;
    Edges edges;
    for (int u = 0; u < 3 * tier; ++u) {
        const int next = shift + (u / tier + 1) * tier;
        edges.insert(edges.end(), {{shift + u, next + u % tier}, {shift + u, next + (u + 1) % tier}});
        for (int i = 2; i < each; ++i) {
            edges.push_back(
                {shift + u, next + static_cast<int>(tier * std::pow(dice.uniform(), has_hubs ? 6 : 1))});
        }
    }
    return edges;
}

/// Two such chains, with a path of `links` edges from the end of one to the start of the other.
Adjacency barbell(int size, int each, int links, bool has_hubs = false) {
    Dice dice(size + links);
    return matrix_of(exact_tiers(size, each, 0, dice, has_hubs) + edges_of(grid(1, links + 1), size - 1) +
                     exact_tiers(size, each, size + links - 1, dice, has_hubs));
}

/// The levels of a connected graph along all of whose edges they rise by exactly 1.
Eigen::VectorXd exact_levels(const Adjacency& matrix) {
    const Adjacency back = matrix.transpose();
    Eigen::VectorXd level = Eigen::VectorXd::Constant(matrix.rows(), std::nan(""));
    level[0] = 0;
    for (Ints queue{0}; !queue.empty();) {
        const int u = queue.back();
        queue.pop_back();
        for (const auto& [rows, step] : {std::pair(&matrix, 1), {&back, -1}}) {
            for (Adjacency::InnerIterator entry(*rows, u); entry; ++entry) {
                if (std::isnan(level[entry.index()])) {
                    level[queue.emplace_back(entry.index())] = level[u] + step;
                }
            }
        }
    }
    return level;
}

/// Returns whether the levels were found. If they were, they must be right.
bool check_levels(const Adjacency& matrix) {
    const Eigen::VectorXd exact = exact_levels(matrix);
    const auto spread = [](const Eigen::VectorXd& x) { return (x.array() - x.mean()).matrix().norm(); };
    const Result result = simple_herm(matrix, 4);
    const bool is_inexact = warns(result.warnings, WarningCode::levels_inexact);
    if (result.embedding_used == Embedding::levels && !is_inexact) {
        CHECK(spread(result.position - exact) < 0.01 * spread(exact));
    }
    CHECK((result.evidence.chance >= 0 && result.evidence.chance <= 1 && result.evidence.explained <= 1));
    try {
        const Eigen::VectorXd found = levels(matrix);
        CHECK(spread(found - exact) < 0.01 * spread(exact));
    } catch (const NotConverged& error) {
        CHECK_THAT(error.what(), mentions("orders of magnitude"));
        return false;
    }
    return !is_inexact;
}

/// How often random signs explain as much, from the dense quadratic form.
double brute_force_p(const Eigen::MatrixXd& m, int replicates) {
    const Eigen::MatrixXd both = m + m.transpose();
    const Eigen::MatrixXd inverse =
        dense_pseudo_inverse(Eigen::MatrixXd(both.rowwise().sum().asDiagonal()) - both);
    const Edges pairs = edges_of(Eigen::MatrixXd((m - m.transpose()).cwiseMax(0)).sparseView());
    Dice dice(7);
    const auto share = [&](bool flips) {
        Eigen::VectorXd inflow = Eigen::VectorXd::Zero(m.rows());
        for (const Edge& pair : pairs) {
            const double weight = flips && dice.below(2) == 0 ? -pair.weight : pair.weight;
            inflow[pair.to] += weight;
            inflow[pair.from] -= weight;
        }
        return inflow.dot(inverse.lazyProduct(inflow));
    };
    const double own = share(false);
    int higher = 0;
    for (int i = 0; i < replicates; ++i) {
        higher += share(true) >= own * (1 - 1e-12) ? 1 : 0;
    }
    return 1.0 * higher / replicates;
}

/// A connected graph whose edges point to the higher number with probability `eta`.
Adjacency leaning(int size, int extra, double eta, Dice& dice) {
    Edges edges = edges_of(random_connected(size, extra, dice));
    for (Edge& edge : edges) {
        const auto [low, high] = std::minmax({edge.from, edge.to});
        edge = dice.uniform() < eta ? Edge{low, high} : Edge{high, low};
    }
    return matrix_of(edges);
}

} // namespace

TEST_CASE("levels are within a percent of their spread, or say that they are not", "[sweeps]") {
    const int decades = GENERATE(0, 3, 9, 13, 15, 18, 30);
    const int kind = GENERATE(range(0, 5));
    CAPTURE(decades, kind);
    const Adjacency shape = kind == 0   ? grid(1500, 2)
                            : kind == 1 ? grid(40, 40)
                                        : barbell(1200, 8, kind == 2 ? 1 : 30, kind == 4);
    const bool was_found = check_levels(with_weights_over(shape, decades, kind));
    CHECK((was_found || decades > 9));
}

TEST_CASE("so they are across one very light bridge", "[figures]") {
    const double weight = GENERATE(1e-3, 1e-6, 1e-8, 1e-10, 1e-12, 1e-14, 1e-16, 1e-30);
    CAPTURE(weight);
    Adjacency matrix = with_weights_over(barbell(1200, 8, 1), GENERATE(0, 1), 1);
    matrix.coeffRef(1199, 1200) = weight;
    CHECK((check_levels(matrix) || weight < 1e-8));
}

TEST_CASE("and above two million edges", "[large]") {
    const int kind = GENERATE(range(0, 5));
    const int decades = GENERATE_COPY(0, kind == 0 ? 30 : 6);
    CAPTURE(kind, decades);
    const Adjacency shape =
        kind == 0 ? grid(110'000, 10) : barbell(100'000, 16, kind % 2 == 0 ? 1 : 30, kind > 2);
    REQUIRE(shape.nonZeros() > 2'000'000);
    CHECK((check_levels(with_weights_over(shape, decades, kind)) || decades > 9));
}

TEST_CASE("one edge from the end of a chain to the start of another is felt and named", "[large]") {
    const int size = GENERATE(2000, 120'000);
    const double p = 10.0 * size / (size / 4.0 * size / 4 * 5);
    const PlantedGraph first = planted_chain(size, 4, p, 0.9, 1);
    const Adjacency matrix =
        matrix_of(edges_of(first.adjacency) + edges_of(planted_chain(size, 4, p, 0.9, 2).adjacency, size) +
                  Edges{{size - 1, size}});
    const Result result = simple_herm(matrix, 8);
    CHECK_THAT(result.position[size] - result.position[size - 1], WithinAbs(1, 0.05));
    CHECK(warns(result.warnings, WarningCode::loosely_joined));
}

TEST_CASE("so are a few edges whose ends the multigrid's aggregates blur", "[large]") {
    const int seed = GENERATE(range(0, 12));
    CAPTURE(seed);
    const Edges sparse = edges_of(planted_chain(30'000, 4, 2.5e-4, 0.9, seed).adjacency);
    const Edges dense = edges_of(planted_chain(20'000, 4, 1.6e-3, 0.9, seed).adjacency, 30'000);
    Dice dice(seed);
    Edges bridges;
    while (bridges.size() < 6) {
        bridges.push_back({sparse.data()[dice.below(60'000)].from, dense.data()[dice.below(190'000)].to});
    }
    Options options = with(Embedding::levels);
    options.components = Components::largest;
    CHECK(simple_herm(matrix_of(sparse + dense + bridges), 4, options).loose_edges.size() == bridges.size());
}

TEST_CASE("a loose cut is named without errors, under any embedding, with its weights as given",
          "[figures]") {
    const int size = GENERATE(60, 2000);
    const int bridges = GENERATE(1, 3);
    Options options = with(GENERATE(Embedding::automatic, Embedding::levels));
    options.weighting = GENERATE(Weighting::as_given, Weighting::logarithmic);
    CAPTURE(size, bridges, options.embedding, options.weighting);
    const double p = size == 60 ? 0.9 : 0.02;
    Edges edges = edges_of(planted_chain(size, 4, p, 0.9, 1).adjacency) +
                  edges_of(planted_chain(size, 4, p, 0.9, 2).adjacency, size);
    for (int i = 0; i < bridges; ++i) {
        edges.push_back({size - 1 - i, size + i, 1.5 + i / 8.0});
    }
    const Result result = simple_herm(matrix_of(edges), 8, options);
    CHECK(warns(result.warnings, WarningCode::loosely_joined));
    REQUIRE(static_cast<int>(result.loose_edges.size()) == bridges);
    CHECK((result.loose_edges.back().weight == 1.5 && result.loose_edges.back().to == size));
}

TEST_CASE("solves for the test and the errors that fail are reported", "[figures]") {
    const int seed = GENERATE(range(0, 4));
    const Adjacency matrix =
        GENERATE_COPY(with_weights_over(with_random_directions(grid(30, 30), seed), 30, seed),
                      with_weights_over(matrix_of(edges_of(grid(1, 200)) + Edges{{199, 0}}), 50, seed));
    const Result result = simple_herm(matrix, 4, with_errors());
    CHECK(warns(result.warnings, WarningCode::levels_inexact));
    CHECK((result.evidence.chance >= 0 && result.evidence.chance <= 1));
    CHECK(result.standard_error.maxCoeff() < 100);
}

TEST_CASE("the p-value is never under half of brute force", "[large]") {
    int telling = 0;
    for (int seed = 0; seed < 200; ++seed) {
        Dice dice(seed);
        const int size = 8 + dice.below(40);
        const Adjacency shape = leaning(size, size * (1 + seed % 5), 0.5 + 0.3 * dice.uniform(), dice);
        const Adjacency matrix = log_normal(shape, seed % 2 * (1 + seed % 3), seed);
        const double truth = brute_force_p(matrix, 10'000);
        const Result result = simple_herm(matrix, 3);
        CAPTURE(seed, truth);
        CHECK((truth <= 0.002 || result.p_value >= truth / 2));
        CHECK((result.evidence.verdict == Verdict::chain) == (result.p_value <= result.test_level));
        CHECK((truth < 0.01 || result.p_value < 8 * truth));
        telling += truth > 0.002 && truth < 0.05 ? 1 : 0;
    }
    CHECK(telling > 30);
}

TEST_CASE("a heavy tournament among lopsided light edges gets its true p-value", "[figures]") {
    Dice dice(GENERATE(range(0, 6)));
    Edges edges;
    for (int pair = 0; pair < 60 * 60; ++pair) {
        const int u = pair / 60;
        const int v = pair % 60;
        if (dice.uniform() < 0.4) {
            edges.push_back({u, 60 + v});
        }
        if (u < v && v < 6) {
            edges.push_back(dice.below(2) == 0 ? Edge{u, v, 1e6} : Edge{v, u, 1e6});
        }
    }
    CHECK(simple_herm(matrix_of(edges), 2).p_value >= brute_force_p(matrix_of(edges), 1000) / 2);
}

TEST_CASE("a flow that nearly forms a tree is untestable, and gets its natural k", "[figures]") {
    const Adjacency process = matrix_of({{0, 1, 95},
                                         {1, 2, 90},
                                         {2, 3, 86},
                                         {3, 4, 81},
                                         {4, 5, 77},
                                         {0, 6, 5},
                                         {1, 6, 5},
                                         {2, 6, 4},
                                         {3, 6, 5},
                                         {4, 6, 4}});
    const Result result = simple_herm(process);
    CHECK((result.evidence.verdict == Verdict::untestable && result.k_source == KSource::hierarchy));
    CHECK(result.flow.rows() >= 5);
    CHECK_FALSE(warns(result.warnings, WarningCode::no_better_than_chance));
}

TEST_CASE("random directions with three edges for each vertex are still chance", "[sweeps]") {
    int others = 0;
    for (int seed = 0; seed < 200; ++seed) {
        Dice dice(seed);
        const int size = 30 + seed % 5 * 10;
        const Result result = simple_herm(leaning(size, size * (5 + seed % 3 * 2) / 2, 0.5, dice));
        CHECK(result.evidence.verdict != Verdict::untestable);
        others += result.evidence.verdict == Verdict::chance && result.flow.rows() == 1 ? 0 : 1;
    }
    CHECK(others <= 1);
}

TEST_CASE("another component changes no error", "[figures]") {
    Dice dice(1);
    const Edges league = edges_of(round_robin(even_strengths(4, 2), 30, dice));
    const Edges other = edges_of(round_robin(even_strengths(GENERATE(3, 12), GENERATE(0, 6)), 30, dice), 4);
    Options options = with_errors(with(Embedding::levels));
    options.observations = GENERATE(Observations::counts, Observations::edges);
    const Eigen::VectorXd alone = simple_herm(matrix_of(league), 2, options).standard_error;
    CHECK(simple_herm(matrix_of(league + other), 2, options).standard_error.head(4).isApprox(alone, 0.02));
}

TEST_CASE("twins get the same errors, under any seed", "[figures]") {
    Dice dice(3);
    const Edges half = edges_of(log_normal(leaning(30, 60, 0.85, dice), 1, 1));
    Edges edges = half + edges_of(matrix_of(half), 30);
    for (int v = 0; v < 30; v += 5) {
        edges.insert(edges.end(), {{v, 31 + v}, {30 + v, v + 1}});
    }
    Eigen::MatrixXd errors(30, 6);
    for (Options options = with_errors(); options.seed < 3; ++options.seed) {
        errors.middleCols(2 * static_cast<int>(options.seed), 2) =
            simple_herm(matrix_of(edges), 3, options).standard_error.reshaped(30, 2);
    }
    CHECK((errors.rowwise().maxCoeff().array() < 1.1 * errors.rowwise().minCoeff().array()).all());
}

TEST_CASE("rank intervals hold where many games between few pairs leave a bias", "[figures]") {
    const Eigen::VectorXd strength = even_strengths(60, 6);
    int held = 0;
    for (int seed = 0; seed < 5; ++seed) {
        Dice dice(seed);
        Edges edges;
        for (const Edge& pair : edges_of(random_connected(60, 181, dice))) {
            for (int game = 0; game < 1000; ++game) {
                edges.push_back(dice.uniform() < win_chance(strength, pair.from, pair.to)
                                    ? Edge{pair.from, pair.to}
                                    : Edge{pair.to, pair.from});
            }
        }
        const std::vector<RankInterval> ranks = rank_intervals(simple_herm(matrix_of(edges), 4, by_counts()));
        for (int v = 0; v < 60; ++v) {
            held += ranks.data()[v].low <= v + 1 && v + 1 <= ranks.data()[v].high ? 1 : 0;
        }
    }
    CHECK(held >= 0.9 * 300);
}

TEST_CASE("a vertex's range holds its place in the ranking", "[figures]") {
    Dice dice(GENERATE(1, 2, 3));
    Edges edges = edges_of(leaning(300, 200, 0.9, dice));
    for (int v = 100; v < 300; ++v) {
        edges.push_back({v, 300});
    }
    const Result result = simple_herm(matrix_of(edges), 3, with_errors());
    const std::vector<RankInterval> ranks = rank_intervals(result);
    int rank = 0;
    for (const int v : ranking(result)) {
        ++rank;
        CHECK((ranks.data()[v].low <= rank && rank <= ranks.data()[v].high));
    }
}

} // namespace test
