// The passes that a run is made of, each on a dense and on a sparse graph of 10 million edges.

#include <simpleherm/detail/engine/memory/engine.hpp>
#include <simpleherm/simple_herm.hpp>

#include <benchmark/benchmark.h>

namespace {

using namespace simpleherm;
using namespace simpleherm::detail;

const PlantedGraph& planted(const benchmark::State& state) {
    static const PlantedGraph dense = directed_block_model({20'000, 4, 0.08, {}, 0.8, true, true});
    static const PlantedGraph sparse = directed_block_model({500'000, 4, 1.28e-4, {}, 0.8, true, true});
    return state.range(0) == 0 ? dense : sparse;
}

Graph graph_of(const benchmark::State& state) {
    return checked_graph(StoredMatrix(planted(state).adjacency), {});
}

template <class Work> void repeat(benchmark::State& state, const Work& work) {
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(work());
    }
    state.SetLabel(state.range(0) == 0 ? "dense" : "sparse");
}

void checks_and_degrees(benchmark::State& state) {
    planted(state);
    repeat(state, [&] { return graph_of(state).edges; });
}

void components(benchmark::State& state) {
    const Graph graph = graph_of(state);
    repeat(state, [&] { return find_components(graph).count; });
}

template <class Scalar> void product(benchmark::State& state) {
    using Value = Pack<Scalar, 2>;
    const Graph graph = graph_of(state);
    HermitianOperator<Scalar> multiply(graph, 0.2);
    const Buffer<Value> x(multiply.order().size(), Value{});
    Buffer<Value> sums(x.size());
    multiply.load(0, x.size(), x.data());
    repeat(state, [&] { return multiply.multiply(sums.data(), [](Index, Index) { return 0.0; }); });
}

void kmeans(benchmark::State& state) {
    const Eigen::VectorXcd points = simple_herm(planted(state).adjacency, 4).embedding;
    const Eigen::VectorXd weights = Eigen::VectorXd::Ones(points.size());
    repeat(state, [&] { return weighted_kmeans(points, weights, 4).cost; });
}

void flows(benchmark::State& state) {
    const Graph graph = graph_of(state);
    repeat(state, [&] { return sum_flows(graph, planted(state).labels.data(), 4)(0, 1); });
}

void on_both(benchmark::internal::Benchmark* kernel) {
    kernel->Arg(0)->Arg(1)->UseRealTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK(checks_and_degrees)->Apply(on_both);
BENCHMARK(components)->Apply(on_both);
BENCHMARK_TEMPLATE(product, float)->Apply(on_both);
BENCHMARK_TEMPLATE(product, double)->Apply(on_both);
BENCHMARK(kmeans)->Apply(on_both);
BENCHMARK(flows)->Apply(on_both);

} // namespace
