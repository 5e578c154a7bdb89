#include "kernels/checked.hpp"

#include <simpleherm/detail/method/block_contest.hpp>
#include <simpleherm/detail/solve/lanczos.hpp>
#include <simpleherm/detail/solve/levels.hpp>

#include <map>

// Each rule that exists only for speed is held by the work that it saves, which is counted and never timed.

namespace test {
namespace {

using StageCounts = std::map<std::string, int>;

/// How often each stage reported a step. For the solvers, a step is one matrix-vector product.
StageCounts steps_of(const std::function<void(const Options&)>& call, Options options = {}) {
    StageCounts counts;
    options.progress = [&](const Progress& at) { return ++counts[std::string(at.stage)] > 0; };
    call(options);
    return counts;
}

StageCounts steps_for(const Adjacency& graph, const Options& options = {}) {
    return steps_of([&](const Options& own) { simple_herm(graph, 4, own); }, options);
}

/// Its eigenvector localises, and Jacobi's preconditioner crawls on it.
Adjacency weighted_ladder() { return log_normal(grid(3, 10'000), 1, 1); }

} // namespace

TEST_CASE("a localising eigenvector is given up early, and starts the levels", "[work]") {
    StageCounts automatic = steps_for(weighted_ladder());
    CHECK(automatic["eigenvector"] < 30); // It takes 10, and would run for 600.
    CHECK(automatic["levels"] < 0.9 * steps_for(weighted_ladder(), with(Embedding::levels))["levels"]);
}

TEST_CASE("an eigenvector that has left its start is abandoned", "[work]") {
    const Adjacency graph =
        matrix_of(edges_of(planted_chain(30'000, 4, 0.001, 0.95).adjacency) + edges_of(grid(1, 30), 29'999));
    CHECK(steps_for(graph)["eigenvector"] < 30); // It takes 20.
}

TEST_CASE("an eigenvector that would not converge in time is given up at once", "[work]") {
    const Adjacency strip = grid(3, 20'000); // Its phases unfold slowly, and neither wrap nor localise.
    const int steps = steps_for(strip + 0.9999 * Adjacency(strip.transpose()))["eigenvector"];
    CHECK(steps < 20); // 9, where the allowance is over a hundred.
}

TEST_CASE("a probe spares a hierarchy the search for blocks", "[work]") {
    const Adjacency graph = weighted_ladder();
    CHECK(steps_of([&](const Options& own) { simple_herm(graph, own); })["block model"] <= 2); // Else 363.
}

TEST_CASE("the K-cycle, and aggregates that follow the weight, keep the multigrid's steps few", "[work]") {
    const auto steps = [](const Adjacency& graph) {
        return steps_of([&](const Options& own) { levels(graph, {}, own); })["levels"];
    };
    CHECK(steps(weighted_ladder()) < 80);                // 61, and 116 by V-cycles.
    CHECK(steps(log_normal(grid(150, 150), 2, 1)) < 47); // 43, and 49 without follow_weight.
}

TEST_CASE("levels that only serve labels are solved in single precision", "[work]") {
    const Adjacency matrix = planted_chain(2000, 4, 0.02, 0.9).adjacency;
    const detail::Graph graph = checked(matrix);
    const RunOptions run;
    for (const bool is_for_labels : {true, false}) {
        detail::Buffer<detail::Real> column(graph.size);
        for (int v = 0; v < graph.size; ++v) {
            column[v] = {{graph.degrees->in[v] - graph.degrees->out[v]}};
        }
        REQUIRE(detail::LevelSolver(graph, *graph.degrees, run)
                    .solve(column, detail::goal_of({}, is_for_labels))
                    .converged);
        const auto is_float = [](detail::Real x) { return x.at[0] == static_cast<float>(x.at[0]); };
        CHECK(std::all_of(column.begin(), column.end(), is_float) == is_for_labels);
    }
}

TEST_CASE("a sparse graph is copied into slices, a large one into tiles, and a dense one not at all",
          "[work]") {
    const auto layout_of = [](int vertices, int each, int sources = 1 << 30) {
        detail::Rows shape;
        shape.start = detail::Buffer<detail::Index>(vertices + 1);
        std::generate(shape.start.begin(), shape.start.end(),
                      [&, v = 0]() mutable { return each * std::min(v++, sources); });
        return detail::best_layout(shape);
    };
    CHECK(layout_of(20'000, 10) == detail::LayoutKind::slices);
    CHECK(layout_of(500'000, 20) == detail::LayoutKind::tiles);
    CHECK(layout_of(2000, 500) == detail::LayoutKind::in_place);
    CHECK(layout_of(70'000, 500, 20'000) == detail::LayoutKind::in_place); // Most vertices are sinks.
    CHECK(detail::Layout::of<detail::Slices>(checked(grid(40, 40))) != nullptr);
}

TEST_CASE("Lanczos steps leave Spectra only the finish", "[work]") {
    CHECK(steps_for(planted_chain(4000, 4, 0.01, 0.9).adjacency)["eigenvector"] < 17); // 13, and else 22.
}

TEST_CASE("a graph with many edges for each vertex keeps the Lanczos vectors of a long solve", "[work]") {
    CHECK(detail::Lanczos::vectors_kept(70'000, 10'000'000) > 100);
    CHECK(detail::Lanczos::vectors_kept(1'000'000, 20'000'000) == detail::Lanczos::least_kept);
}

TEST_CASE("Spectra sees no second copy of a complex eigenvector", "[work]") {
    const auto laplacian = hermitian_laplacian(planted_chain(2000, 8, 0.02, 0.9).adjacency, Charge(0.1));
    StageCounts steps = steps_of([&](const Options& own) { bottom_eigenpairs(laplacian, 8, {}, own); });
    CHECK(steps["eigenvectors"] < 470); // 396, and else 549.
}

TEST_CASE("the arena uses freed memory again, and what it gave outlives it", "[work]") {
    detail::Memory kept;
    {
        detail::Arena arena;
        std::vector<std::pair<detail::Memory, std::size_t>> live(40);
        Dice dice(1);
        for (int turn = 0; turn < 2000; ++turn) {
            auto& [memory, bytes] = live.data()[dice.below(40)];
            bytes = static_cast<std::size_t>(1 + dice.below(3'000'000));
            memory = arena.cut(bytes);
            const auto start = reinterpret_cast<std::uintptr_t>(memory.get());
            REQUIRE(start % detail::cache_line == 0);
            REQUIRE(std::count_if(live.begin(), live.end(), [&, end = start + bytes](const auto& other) {
                        const auto own = reinterpret_cast<std::uintptr_t>(other.first.get());
                        return own < end && start < own + other.second;
                    }) == 1);
        }
        live.clear();
        const void* first = arena.cut(100'000).get();
        kept = arena.cut(100'000);
        CHECK(kept.get() == first);
    }
    char* bytes = static_cast<char*>(kept.get());
    CHECK(std::count(bytes, std::fill_n(bytes, 100'000, 'x'), 'x') == 100'000);
}

TEST_CASE("the solves for the errors stop once the variances have settled", "[work]") {
    const Adjacency graph = planted_chain(20'000, 8, 0.002, 0.9).adjacency;
    Options options = with_errors(without_blocks());
    options.error_draws = 8;
    int steps = 0;
    options.progress = [&](const Progress& progress) {
        return (steps += progress.stage == "levels" ? 1 : 0) >= 0;
    };
    const Result quick = simple_herm(graph, 8, options);
    const int quick_steps = std::exchange(steps, 0);
    Result careful = quick;
    careful.loose_edges = {{0, 1}};
    detail::add_errors_of(detail::StoredMatrix(graph), 8, options, careful);
    CHECK(3 * quick_steps < 2 * steps);
    const auto off = ((quick.standard_error - careful.standard_error).array().abs() >
                      0.04 * careful.standard_error.array())
                         .count();
    CHECK(off < 1000);
}

TEST_CASE("a continuous hierarchy is given no fit of the block model", "[work]") {
    Dice dice(1);
    Edges edges;
    for (int i = 0; i < 60'000; ++i) {
        const int u = dice.below(1000);
        const int v = dice.below(1000);
        edges.push_back(dice.uniform() < 0.5 + (v - u) / 2000.0 ? Edge{u, v} : Edge{v, u});
    }
    const Adjacency graph = matrix_of(edges);
    const Result cut = simple_herm(graph, 3, without_blocks());
    CHECK(detail::is_continuous(checked(graph), cut.position.data(), {cut.labels, 3}, cut.evidence));
}

TEST_CASE("blocks that the chain's cut nearly holds get no second start", "[work]") {
    const Adjacency graph = planted_chain(2000, 8, 0.1, 0.8).adjacency;
    StageCounts steps = steps_of([&](const Options& own) { simple_herm(graph, 8, own); });
    CHECK(steps["block model"] > 0);
    CHECK(steps["eigenvectors"] == 0);
}

TEST_CASE("each round of damping takes the logarithm in units of the median", "[work]") {
    const Adjacency matrix = log_normal(grid(30, 30), 8, 1);
    const detail::Graph graph = checked(matrix);
    detail::Graph slow = graph;
    int rounds = 0;
    for (; detail::weight_moments(slow).design_effect() > 2; ++rounds) {
        slow = detail::with_weighting(slow, Weighting::logarithmic);
    }
    REQUIRE(rounds > 1);
    CHECK_THAT(detail::weight_moments(detail::with_damped_weights(graph)).squares,
               WithinRel(detail::weight_moments(slow).squares, 1e-12));
}

TEST_CASE("blocks that clearly win are judged on few pairs", "[work]") {
    const PlantedGraph planted = planted_blocks(2000, 4, 0.05, 0.9);
    const detail::Subgraph whole = detail::select_subgraph(checked(planted.adjacency), Components::all, 4);
    const Eigen::VectorXd level = levels(planted.adjacency);
    detail::BlockFitter fitter(whole.graph, whole.map);
    const detail::Lead lead = detail::BlockContest(whole.graph, level.data())
                                  .lead_over_levels(fitter, fitter.assess(planted.labels, 4));
    CHECK(lead.penalised > detail::clear_lead);
    CHECK(lead.free < 15); // 9, and it grows with the root of the sample.
}

} // namespace test
