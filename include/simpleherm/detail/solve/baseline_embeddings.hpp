#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/graph/net_edges.hpp>
#include <simpleherm/detail/solve/hermitian_operator.hpp>
#include <simpleherm/detail/solve/settings.hpp>
#include <simpleherm/detail/solve/spectra.hpp>

#include <vector>

// The embeddings of Herm-RW and DD-SYM, each for one connected graph.

namespace simpleherm::detail {

/// A wide basis takes fewer restarts, but on a large graph orthogonalising it outweighs the products.
inline Index krylov_basis(Index rows) {
    constexpr Index cached_rows = 200'000;
    constexpr Index narrow = 12;
    return rows < cached_rows ? 2 * narrow : narrow;
}

/// Unit eigenvectors of the `count` largest eigenvalues of an operator with spectrum in [1, 3], or
/// fewer if the rest are no more than 2, which carries no signal. In the real view of a complex
/// problem Spectra may return both f and i f; copies are dropped, and it is asked again for the rest.
inline std::vector<Buffer<double>> leading_vectors(const SymmetricOperator& op, bool is_complex, Index count,
                                                   int threads, const SolverOptions& options,
                                                   const RunOptions& run) {
    constexpr Index spare_vectors = 4;     // Spectra wants a basis of over twice the count.
    constexpr double least_new_part = 0.3; // With less outside those found, it is a copy of one.
    constexpr double deflation_slack = 10; // Each vector that is projected out adds its own residual.
    constexpr double no_signal = 1e-9;
    constexpr int most_idle_rounds = 2;
    const Index rows = op.size;
    const double tolerance = options.tolerance.value_or(default_tolerance);
    std::vector<Buffer<double>> found;
    const auto project = [&](double* x) {
        for (const Buffer<double>& known : found) {
            deflate(x, known.data(), rows, is_complex, threads);
        }
    };
    Index products = 0;
    const auto apply = [&](const double* x, double* y) {
        report_progress(run, "eigenvectors", products++);
        op.apply(x, y);
        project(y);
    };
    Buffer<double> image(rows);
    for (int round = 0, failures = 0; static_cast<Index>(found.size()) < count; ++round) {
        const Index missing = count - static_cast<Index>(found.size());
        const Index basis = std::max(2 * missing + spare_vectors, krylov_basis(rows));
        const Eigen::MatrixXd vectors = top_eigenvectors(
            {rows, apply}, random_start(rows, run.seed, round).data(),
            {missing, basis, tolerance / top_of_spectrum, product_limit(options) - products});
        const std::size_t before = found.size();
        for (Index j = 0; j < vectors.cols() && static_cast<Index>(found.size()) < count; ++j) {
            Buffer<double> x(rows);
            std::copy_n(&vectors(0, j), rows, x.data());
            project(x.data());
            if (!(normalise(x.data(), rows, threads) > least_new_part)) {
                continue;
            }
            apply(x.data(), image.data());
            const double value = sum_of(rows, threads, [&](Index i) { return x[i] * image[i]; });
            deflate(image.data(), x.data(), rows, false, threads);
            if (normalise(image.data(), rows, threads) > deflation_slack * tolerance) {
                break;
            }
            if (value < spectral_shift + no_signal) {
                return found;
            }
            found.push_back(std::move(x));
        }
        if (found.size() == before && is_small(rows, missing)) {
            break;
        }
        if (found.size() == before && (vectors.size() == 0 || ++failures > most_idle_rounds)) {
            throw NotConverged(text({"the eigenvectors did not converge within ", options.max_products,
                                     " {product|products}; raise max_products or the tolerance"}));
        }
    }
    return found;
}

/// Points in several dimensions, one after another.
struct Coordinates {
    Buffer<double> values;
    int dimensions = 0;
};

/// The first `count` vectors side by side, each entry divided by the root of its vertex's `mass`.
inline Coordinates random_walk_points(const std::vector<Buffer<double>>& vectors, std::size_t count,
                                      int width, Index size, FunctionRef<double(Index)> mass) {
    count = std::min(count, vectors.size());
    const int dimensions = std::max(1, static_cast<int>(count) * width);
    Coordinates points{Buffer<double>(size * dimensions, 0.0), dimensions};
    for (Index v = 0; v < size; ++v) {
        const double scale = mass(v) > 0 ? 1 / std::sqrt(mass(v)) : 0;
        double* out = &points.values[v * dimensions];
        for (std::size_t j = 0; j < count; ++j) {
            for (int i = 0; i < width; ++i) {
                *out++ = scale * vectors[j][v * width + i];
            }
        }
    }
    return points;
}

/// The top eigenvectors of i (M - M^T), normalised on both sides by `degrees`.
inline std::vector<Buffer<double>> skew_eigenvectors(const Graph& graph, const Degrees& degrees, int count,
                                                     const SolverOptions& options, const RunOptions& run) {
    HermitianOperator<double> skew(graph, pi / 2, degrees);
    const auto apply = [&](const double* x, double* y) { skew.apply_shifted(spectral_shift, x, y); };
    return leading_vectors({2 * Index{graph.size}, apply}, true, count, graph.threads, options, run);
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
    const auto vectors = leading_vectors({size, apply}, false, k, graph.threads, options, run);
    return random_walk_points(vectors, vectors.size(), 1, size, [&](Index v) { return mass[v]; });
}

} // namespace simpleherm::detail
