#include "support/sampling.hpp"

namespace test {

TEST_CASE("a small stream gives the result of its matrix", "[streaming]") {
    const Adjacency matrix =
        matrix_of(edges_of(planted_chain(400, 4, 0.2, 0.8).adjacency) + Edges{{401, 402}, {5, 5}});
    const Options options = GENERATE(Options{}, Options::published());
    const Result streamed = simple_herm(source_of(matrix), 4, options);
    const Result expected = simple_herm(matrix, 4, without_blocks(options));
    CHECK(streamed.labels == expected.labels);
    CHECK(streamed.flow == expected.flow);
    CHECK(streamed.edges == expected.edges);
    CHECK(streamed.self_loops == 1);
    CHECK(streamed.components == 2);
}

TEST_CASE("a sampled stream reports the true flows", "[streaming]") {
    const PlantedGraph planted = planted_chain(1200, 4, 0.5, 0.85);
    const Adjacency matrix = matrix_of(edges_of(planted.adjacency) + Edges{{1200, 1201}});
    Options options = with(budget_of(20'000));
    options.components = GENERATE(Components::all, Components::largest);
    options.refinement = GENERATE(Refinement::none, Refinement::block_model, Refinement::flow_ratio);
    const Result result = simple_herm(source_of(matrix), 4, options);
    CHECK(result.edges_kept < 22'000);
    CHECK((result.labels[1200] < 0) == (options.components == Components::largest));
    CHECK(result.flow == dense_flow(matrix, result.labels, 4));
    CHECK(result.components == 2);
    CHECK((options.refinement == Refinement::flow_ratio || recovery(result, planted) > 0.97));
}

TEST_CASE("a source that changes, runs dry or has a bad edge is refused", "[streaming]") {
    int pass = 0;
    const EdgeSource changing = [&](const EdgeSink& sink) {
        sink({0, 1});
        sink({1, 2, 1.0 + pass++});
    };
    CHECK_THAT(refusal([&] { simple_herm(changing, 2); }), mentions("changed between passes"));
    Edges pipe{{0, 1}, {1, 2}};
    const EdgeSource once = [&](const EdgeSink& sink) {
        for (const Edge& edge : std::exchange(pipe, {})) {
            sink(edge);
        }
    };
    CHECK_THAT(refusal([&] { simple_herm(once, 2); }), mentions("pipe"));
    CHECK_THAT(refusal([] {
                   simple_herm([](const EdgeSink& sink) { sink({4, -1}); }, 2);
               }),
               mentions("4 -> -1"));
    CHECK_THAT(refusal([] { simple_herm([](const EdgeSink&) {}, 2); }), mentions("no edges"));
}

TEST_CASE("climbing on a thin sample never lowers the true flow ratio", "[streaming]") {
    const EdgeSource source = source_of(planted_chain(400, 4, 0.4, 0.85, GENERATE(1, 2, 3)).adjacency);
    Options options = with(budget_of(1200));
    const double plain = simple_herm(source, 4, options).flow_ratio;
    options.refinement = Refinement::flow_ratio;
    CHECK(simple_herm(source, 4, options).flow_ratio >= plain);
}

} // namespace test
