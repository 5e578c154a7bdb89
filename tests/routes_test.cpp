#include "support/null_graphs.hpp"
#include "support/sampling.hpp"

#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>
#include <simpleherm/choose_k.hpp>
#include <simpleherm/io/read.hpp>

// Every combination of options takes one pipeline, so none may be dropped or break another.

namespace test {
namespace {

/// Two planted chains of one size, of which one is heavier and one has more edges, then a tree and a pair.
Adjacency several_components(int seed) {
    Dice dice(seed);
    const Adjacency heavy = 50 * log_normal(planted_chain(60, 3, 0.4, 0.9, seed).adjacency, seed % 3, seed);
    const Adjacency busy = planted_chain(60, 3, 0.8, seed % 2 == 0 ? 0.9 : 0.5, seed + 1).adjacency;
    return matrix_of(edges_of(heavy) + edges_of(busy, 60) + edges_of(random_connected(8, 0, dice), 120) +
                     Edges{{129, 130}, {3, 3}});
}

/// Weights that are all equal, whole, near the ends of a double's range, or among stored zeros.
Adjacency with_weights_of_kind(Adjacency matrix, int kind) {
    if (kind == 1 || kind == 2) { // The first component stays the heavier, so it is still the largest.
        matrix.coeffs() = matrix.coeffs().ceil();
        matrix.coeffRef(3, 3) = 1;
    }
    for (int u = 60; u < 120 && kind == 2; ++u) {
        matrix.coeffRef(u - 60, u) = 0;
    }
    matrix.makeCompressed();
    return (kind == 3 ? 1e-200 : kind == 4 ? 1e200 : 1) * matrix;
}

/// The same graph, by way of a table whose ends are integers of 16 digits.
Adjacency through_table(const Adjacency& matrix) {
    constexpr std::int64_t first = 4'000'000'000'000'000;
    std::vector<std::int64_t> from;
    std::vector<std::int64_t> to;
    std::vector<double> weight;
    for (const Edge& edge : edges_of(matrix)) {
        from.push_back(first + edge.from);
        to.push_back(first + edge.to);
        weight.push_back(edge.weight);
    }
    const auto rows = static_cast<std::int64_t>(from.size());
    const NamedGraph graph = read_table({{"weight", rows, weight.data()},
                                         {"target", rows, nullptr, to.data()},
                                         {"source", rows, nullptr, from.data()}})
                                 .whole;
    const auto vertex = [&](int v) { return static_cast<int>(std::stoll(graph.names.data()[v]) - first); };
    Edges edges = edges_of(graph.adjacency);
    for (Edge& edge : edges) {
        edge = {vertex(edge.from), vertex(edge.to), edge.weight};
    }
    return matrix_of(edges, static_cast<int>(matrix.rows()));
}

void check_shares_and_errors(const Result& result) {
    for (const double share :
         {result.evidence.explained, result.evidence.chance, result.explained_by_clusters}) {
        CHECK((share >= 0 && share <= 1));
    }
    CHECK((result.evidence.verdict != Verdict::chain || result.evidence.explained > result.evidence.chance));
    CHECK((result.standard_error.allFinite() && result.position.allFinite()));
}

} // namespace

TEST_CASE("no sign flips give a symmetric graph a direction", "[routes]") {
    Dice dice(GENERATE(range(0, 10)));
    const Adjacency half = random_connected(30, 40, dice);
    CHECK(simple_herm(Adjacency(half + Adjacency(half.transpose())), 3).evidence.chance < 1e-9);
}

TEST_CASE("each combination of options is honoured, or refused by name", "[routes]") {
    const int seed = GENERATE(range(0, 400));
    Dice dice(seed);
    const auto coin = [&] { return dice.below(2) == 0; };
    const Adjacency matrix = with_weights_of_kind(several_components(seed), dice.below(5));
    Options options;
    options.embedding = static_cast<Embedding>(coin() ? 0 : dice.below(3));
    options.ordering = coin() ? Ordering::forward : Ordering::flow_ratio;
    options.observations = coin() ? Observations::edges : Observations::counts;
    options.components = coin() ? Components::all : Components::largest;
    options.weighting = static_cast<Weighting>(dice.below(3));
    options.refinement = static_cast<Refinement>(coin() ? 0 : dice.below(3));
    options.standard_errors = coin();
    options.copy_edges = coin();
    const bool is_sampled = coin();
    const bool knows_degrees = is_sampled && dice.below(3) == 0;
    if (is_sampled) {
        options.sparsify = budget_of(300);
        options.sparsify->mend = coin();
    }
    if (knows_degrees) {
        Edges edges = edges_of(matrix);
        edges.erase(std::remove_if(edges.begin(), edges.end(), [](const Edge& e) { return e.from == e.to; }),
                    edges.end());
        options.sparsify->known_degrees = degrees_of(matrix_of(edges));
    }
    const bool streams = coin();
    const bool has_k = coin();
    CAPTURE(seed, streams, has_k, is_sampled, knows_degrees);
    const auto run = [&](const auto& graph) {
        return has_k ? simple_herm(graph, 3, options) : simple_herm(graph, options);
    };
    if (knows_degrees && options.weighting != Weighting::as_given) {
        CHECK_THAT(refusal([&] { run(matrix); }), mentions("known_degrees") && mentions("weighting"));
        return;
    }
    const int storage = dice.below(3);
    const Result result = streams        ? run(source_of(matrix))
                          : storage == 0 ? run(matrix)
                          : storage == 1 ? run(Eigen::SparseMatrix<double>(matrix))
                                         : run(through_table(matrix));

    check_shares_and_errors(result);
    const bool keeps_all = options.components == Components::all;
    CHECK((result.labels.head(60).array() >= 0).all()); // The heavier of the two largest.
    CHECK((result.labels.array() >= 0).count() == (keeps_all ? 130 : 60));
    CHECK((result.embedding_reason == EmbeddingReason::requested) ==
          (options.embedding != Embedding::automatic));
    CHECK((options.embedding == Embedding::automatic || result.embedding_used == options.embedding));
    CHECK(result.observations ==
          (options.weighting == Weighting::as_given ? options.observations : Observations::edges));
    if (options.weighting == Weighting::as_given &&
        (options.refinement != Refinement::flow_ratio || options.ordering == Ordering::flow_ratio)) {
        const Eigen::VectorXi order = order_clusters(result.flow, options.ordering);
        const auto score = [&](const Eigen::MatrixXd& flow) {
            return options.ordering == Ordering::flow_ratio
                       ? flow_ratio(flow)
                       : Eigen::MatrixXd(flow.triangularView<Eigen::Upper>()).sum();
        };
        CHECK_THAT(score(result.flow), WithinRel(score(result.flow(order, order)), 1e-9));
    }
    for (const Eigen::VectorXd* values : {&result.position, &result.confidence, &result.standard_error}) {
        CHECK((values->size() == 0 || (result.labels.array() >= 0 || values->array() == 0).all()));
    }
    CHECK((result.evidence.verdict == Verdict::chain) == (result.p_value <= result.test_level));
    CHECK((result.k_source == KSource::given) == has_k);
    CHECK(result.standard_error.size() == (options.standard_errors ? matrix.rows() : 0));
    CHECK((options.refinement != Refinement::block_model || result.confidence.size() == matrix.rows()));
    CHECK((is_sampled ? result.edges_kept < 400 : result.edges_kept == result.edges));
    if (!warns(result.warnings, WarningCode::estimated_flows)) {
        CHECK((result.flow / matrix.sum()).isApprox(flow_matrix(matrix, result.labels) / matrix.sum()));
        CHECK_THAT(
            result.flow.sum(),
            WithinRel((keeps_all ? matrix.sum() : matrix.topRows(60).sum()) - matrix.coeff(3, 3), 1e-9));
    }
}

TEST_CASE("stored zeros alone are no edges, in any layout and from any entry point", "[routes]") {
    Dice dice(1);
    Adjacency zeros = random_connected(GENERATE(10, 1000), 2000, dice);
    zeros *= 0.0;
    const std::function<void()> calls[] = {[&] { simple_herm(zeros, 2); },
                                           [&] { simple_herm(zeros); },
                                           [&] { simple_herm(source_of(zeros), 2); },
                                           [&] { embed(zeros, 2); },
                                           [&] { levels(zeros); },
                                           [&] { bottom_eigenpair(zeros, 2); },
                                           [&] { hermitian_laplacian(zeros, 2); },
                                           [&] { sparsify(zeros, 2); },
                                           [&] { choose_k(zeros); },
                                           [&] { herm_rw(zeros, 2); },
                                           [&] { dd_sym(zeros, 2); }};
    for (const std::function<void()>& call : calls) {
        CHECK_THAT(refusal(call), mentions("the graph has no edges"));
    }
}

TEST_CASE("contests between integers of 16 digits are read from a table as from its CSV", "[routes]") {
    constexpr std::int64_t first = 1'000'000'000'000'000;
    const std::int64_t home[] = {first, first + 1, first + 2, first};
    const std::int64_t away[] = {first + 1, first + 2, first, first + 2};
    const std::int64_t winner[] = {first, first + 2, first, first + 2};
    std::stringstream csv;
    csv << "home,away,winner\n";
    for (int row = 0; row < 4; ++row) {
        csv << home[row] << ',' << away[row] << ',' << winner[row] << '\n';
    }
    const NamedGraph file = read_graph(csv);
    const NamedGraph table =
        read_table({{"home", 4, nullptr, home}, {"away", 4, nullptr, away}, {"winner", 4, nullptr, winner}})
            .whole;
    REQUIRE(table.names == file.names);
    CHECK((file.observations == Observations::counts && (table.adjacency - file.adjacency).norm() == 0));
}

TEST_CASE("without k, known degrees are checked and a budget is obeyed", "[routes]") {
    const PlantedGraph cycle = planted_cycle(3, 100, 30, 0.9, 1);
    Options options = with(budget_of(4000));
    const Result result = simple_herm(cycle.adjacency, options);
    CHECK((result.k_source == KSource::blocks && result.edges_kept < 4400 && recovery(result, cycle) > 0.95));
    options.sparsify->known_degrees = degrees_of(grid(2, 2));
    CHECK_THAT(refusal([&] { simple_herm(cycle.adjacency, options); }), mentions("known out-degrees"));
}

TEST_CASE("the copy of the edges changes no evidence", "[routes]") {
    const Adjacency matrix = log_normal(planted_chain(400, 4, 0.5, 0.9).adjacency, 3, GENERATE(1, 2, 3));
    Options in_place;
    in_place.copy_edges = false;
    CHECK_THAT(simple_herm(matrix, 4, in_place).evidence.chance,
               WithinRel(simple_herm(matrix, 4).evidence.chance, 1e-3));
}

TEST_CASE("a thin sample of a river, or of heavy tails, has sound shares", "[routes]") {
    const int seed = GENERATE(range(0, 6));
    Dice dice(seed);
    const Adjacency matrix = log_normal(random_connected(3000, GENERATE(5, 3000), dice), seed % 2 * 3, seed);
    check_shares_and_errors(simple_herm(source_of(matrix), 4, with_errors(with(budget_of(1000)))));
}

TEST_CASE("one overwhelming weight is named as the cause", "[routes]") {
    Adjacency matrix = planted_chain(400, 4, 0.1, 0.9).adjacency;
    matrix.coeffs()[0] = 1e8;
    CHECK(warns(simple_herm(matrix, 4).warnings, WarningCode::heavy_weights));
}

TEST_CASE("ordering many clusters can be stopped", "[routes]") {
    RunOptions run;
    run.progress = [](const Progress&) { return false; };
    CHECK_THROWS_AS(order_clusters(Eigen::MatrixXd::Ones(300, 300), Ordering::forward, run), Cancelled);
}

} // namespace test
