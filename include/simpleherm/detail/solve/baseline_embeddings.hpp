#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/graph/net_edges.hpp>
#include <simpleherm/detail/solve/hermitian_operator.hpp>
#include <simpleherm/detail/solve/spectra_driver.hpp>

#include <vector>

// The embeddings of Herm-RW and DD-SYM, each for one connected graph.

namespace simpleherm::detail {

/// The eigenpairs of the `count` largest eigenvalues of an operator with spectrum in [1, 3], or fewer if the
/// rest are no more than 2, which carries no signal.
inline std::vector<RealEigenpair> leading_vectors(const SymmetricOperator& op, Index count,
                                                  const SolverOptions& options, const RunOptions& run) {
    constexpr double deflation_slack = 10; // Each vector that is projected out adds its own residual.
    constexpr double no_signal = 1e-9;
    const double tolerance = options.tolerance.value_or(default_tolerance);
    Index products = 0;
    const auto apply = [&](const double* x, double* y) {
        report_progress(run, "eigenvectors", products++);
        op.apply(x, y);
    };
    SpectraDriver driver(op.size, op.is_complex, op.threads, run.seed);
    // A wide basis takes fewer restarts, but beyond the cache orthogonalising it outweighs the products.
    constexpr Index cached_rows = 200'000;
    constexpr Index narrow = 12;
    driver.lock(apply, count,
                {tolerance, deflation_slack * tolerance, product_limit(options),
                 op.size < cached_rows ? 2 * narrow : narrow, spectral_shift + no_signal});
    return std::move(driver.locked);
}

/// Points in several dimensions, one after another.
struct Coordinates {
    Buffer<double> values;
    int dimensions = 0;
};

/// The first `count` vectors side by side, each entry divided by the root of its vertex's `mass`.
inline Coordinates random_walk_points(const std::vector<RealEigenpair>& vectors, std::size_t count, int width,
                                      Index size, FunctionRef<double(Index)> mass) {
    count = std::min(count, vectors.size());
    const int dimensions = std::max(1, static_cast<int>(count) * width);
    Coordinates points{Buffer<double>(size * dimensions, 0.0), dimensions};
    for (Index v = 0; v < size; ++v) {
        const double scale = mass(v) > 0 ? 1 / std::sqrt(mass(v)) : 0;
        double* out = &points.values[v * dimensions];
        for (std::size_t j = 0; j < count; ++j) {
            for (int i = 0; i < width; ++i) {
                *out++ = scale * vectors[j].vector(v * width + i, 0);
            }
        }
    }
    return points;
}

/// The top eigenvectors of i (M - M^T), normalised on both sides by `degrees`.
inline std::vector<RealEigenpair> skew_eigenvectors(const Graph& graph, const Degrees& degrees, int count,
                                                    const SolverOptions& options, const RunOptions& run) {
    HermitianOperator<double> skew(graph, pi / 2, degrees);
    const auto apply = [&](const double* x, double* y) { skew.apply_shifted(spectral_shift, x, y); };
    return leading_vectors({2 * Index{graph.size}, apply, true, graph.threads}, count, options, run);
}

/// Herm-RW: ceil(k / 2) eigenvectors of the random walk on i (M - M^T).
inline Coordinates herm_rw_points(const Graph& graph, int k, const SolverOptions& options,
                                  const RunOptions& run) {
    Degrees net{Buffer<double>(graph.size, 0.0), Buffer<double>(graph.size, 0.0)};
    for_net_edges(graph, opposite_rows(graph), [&](const Edge& edge) {
        net.out[edge.from] += edge.weight;
        net.in[edge.to] += edge.weight;
    });
    const auto vectors = skew_eigenvectors(graph, net, (k + 1) / 2, options, run);
    return random_walk_points(vectors, vectors.size(), 2, graph.size, [&](Index v) { return net[v]; });
}

/// DD-SYM: k eigenvectors of the random walk on M^T M + M M^T, applied as two products.
inline Coordinates dd_sym_points(const Graph& graph, int k, const SolverOptions& options,
                                 const RunOptions& run) {
    using Pair = Pack<double, 2>;
    const Index size = graph.size;
    RealProduct first(graph);
    Product<double, 2> second(graph);
    Buffer<Pair> halfway(size);
    Buffer<double> scale(size, 1.0);
    const auto multiply = [&](double shift, const double* x, double* y) {
        first([&](Index v) { return Real{{scale[v] * x[v]}}; },
              [&](Index v, Real out, Real in) {
                  halfway[v] = {{out.at[0], in.at[0]}};
                  return 0.0;
              });
        second([&](Index v) { return halfway[v]; },
               [&](Index v, Pair out, Pair in) {
                   return y[v] = scale[v] * (in.at[0] + out.at[1]) + (scale[v] > 0 ? shift * x[v] : 0);
               });
    };
    Buffer<double> mass(size);
    multiply(0, scale.data(), mass.data());
    for (Index v = 0; v < size; ++v) {
        scale[v] = mass[v] > 0 ? 1 / std::sqrt(mass[v]) : 0;
    }
    const auto apply = [&](const double* x, double* y) { multiply(spectral_shift, x, y); };
    const auto vectors = leading_vectors({size, apply, false, graph.threads}, k, options, run);
    return random_walk_points(vectors, vectors.size(), 1, size, [&](Index v) { return mass[v]; });
}

} // namespace simpleherm::detail
