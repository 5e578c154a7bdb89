#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/solve/hermitian_operator.hpp>
#include <simpleherm/detail/solve/tridiagonal.hpp>

#include <array>

namespace simpleherm::detail {

/// sqrt(degree) with relative noise, as 2n reals. It is near the bottom eigenvector of a graph with
/// a flow. Without noise it can be exactly another eigenvector, as on a cycle.
inline Buffer<double> degree_start(const Graph& graph, double noise, std::uint64_t seed) {
    Buffer<double> start(2 * Index{graph.size});
    for_chunks(graph.size, graph.threads, [&](Index begin, Index end) {
        Random random(seed, begin);
        for (Index v = begin; v < end; ++v) {
            const double root = std::sqrt(graph.degree(v));
            start[2 * v] = root * (1 + noise * random.centred());
            start[2 * v + 1] = root * noise * random.centred();
        }
    });
    return start;
}

/// The Lanczos recurrence in single precision, which gives Spectra its start: beta[j] q[j + 1] =
/// N q[j] - alpha[j] q[j] - beta[j - 1] q[j - 1] (Golub and Van Loan, section 10.1). Only the top Ritz
/// pair is wanted, and orthogonality is lost only once that has converged, so none is enforced.
///
/// Spectra's own steps are serial, in double precision, and orthogonalised against the whole basis;
/// on a large sparse graph that costs several times the product. These steps are threaded and fused
/// with the product. Only the first vectors are kept, and later ones are made again when needed.
class Lanczos {
public:
    Lanczos(const Graph& graph, double angle, const Buffer<double>& start, const RunOptions& run)
        : graph_(graph), run_(run), size_(graph.size), operator_(graph, angle), vectors_((kept + 3) * size_) {
        const auto square = [&](Index i) { return start[i] * start[i]; };
        const double norm = std::sqrt(sum_of(2 * size_, graph.threads, square));
        for_each_index(size_, graph.threads, [&](Index v) {
            vector(0)[v] = {
                {static_cast<float>(start[2 * v] / norm), static_cast<float>(start[2 * v + 1] / norm)}};
        });
    }

    /// Whether the degrees are in a range where single precision neither overflows nor vanishes.
    static bool suits(const Graph& graph) {
        return sum_of(graph.size, graph.threads, [&](Index v) {
                   return graph.degree(v) > 0 && graph.degree(v) < least_float_degree * graph.heaviest ? 1.0
                                                                                                       : 0.0;
               }) == 0;
    }

    enum class Outcome { converged, out_of_steps, too_far };

    /// Steps until the top Ritz pair has the residual `target`, or until it is certain that the
    /// cosine between the start and the top eigenvector is below `least_cosine`. The Ritz vector's own
    /// cosine bounds it from above, by the Chebyshev-Markov-Stieltjes inequalities.
    Outcome iterate(double target, Index most_steps, double least_cosine = 0) {
        // A solve that costs next to nothing is finished, for the sake of its eigenvalue.
        const Index free_steps = free_work / product_work(graph_);
        for (Index j = 0; j < most_steps; ++j) {
            const auto [alpha, beta] = step(j);
            matrix_.alpha.push_back(alpha);
            matrix_.beta.push_back(beta);
            if (j < steps_all_tested || j % steps_between_tests == 0 || beta < near_breakdown) {
                const std::vector<double> ritz = matrix_.top_eigenvector();
                if (beta * std::abs(ritz.back()) <= target) {
                    return Outcome::converged;
                }
                if (j >= free_steps && std::abs(ritz.front()) < least_cosine) {
                    return Outcome::too_far;
                }
            }
        }
        return Outcome::out_of_steps;
    }

    /// The top Ritz vector, written as 2n reals.
    void combine(Buffer<double>& result) {
        const std::vector<double> weights = matrix_.top_eigenvector();
        const auto steps = static_cast<Index>(weights.size());
        const auto add = [&](Index first, Index end) {
            for_chunks(size_, graph_.threads, [&](Index begin, Index stop) {
                double* sum = result.data();
                if (first == 0) {
                    std::fill(sum + 2 * begin, sum + 2 * stop, 0.0);
                }
                for (Index j = first; j < end; ++j) {
                    const Value* basis = vector(j);
                    const double weight = weights[static_cast<std::size_t>(j)] / length(j);
                    for (Index v = begin; v < stop; ++v) {
                        sum[2 * v] += weight * basis[v].at[0];
                        sum[2 * v + 1] += weight * basis[v].at[1];
                    }
                }
            });
        };
        const Index stored = steps < kept + 3 ? steps : kept;
        add(0, stored);
        for (Index j = stored; j < steps; ++j) {
            step(j - 1);
            add(j, j + 1);
        }
    }

    [[nodiscard]] const Tridiagonal& matrix() const { return matrix_; }
    [[nodiscard]] Index products() const { return products_; }

private:
    using Value = Pack<float, 2>;
    /// Stored vectors, beside the three of the recurrence: 240 bytes a vertex, which most solves stay within.
    static constexpr Index kept = 27;
    static constexpr double least_float_degree = 1e-20; ///< Over the heaviest weight; its root is squared.
    static constexpr Index free_work = 5'000'000;       ///< A few milliseconds.
    /// A test costs time in proportion to the steps so far, so later ones are thinned out.
    static constexpr Index steps_all_tested = 32;
    static constexpr Index steps_between_tests = 4;
    static constexpr double near_breakdown = 1e-3; ///< A step beyond a beta this small may be mere noise.

    /// Basis vector j, times length(j).
    Value* vector(Index j) { return vectors_.data() + (j < kept ? j : kept + (j - kept) % 3) * size_; }

    [[nodiscard]] double length(Index j) const {
        return j > 0 ? matrix_.beta[static_cast<std::size_t>(j - 1)] : 1;
    }

    std::array<double, 2> step(Index j) {
        report(run_, "eigenvector", products_++);
        const Value* before = vector(std::max<Index>(j - 1, 0));
        const Value* current = vector(j);
        Value* next = vector(j + 1);
        const auto unit = static_cast<float>(1 / length(j));
        const auto minus_beta = static_cast<float>(j > 0 ? -length(j) / length(j - 1) : 0);
        const auto load = [=](Index v) { return unit * current[v]; };
        const double alpha = operator_(load, [=](Index v, Value image) {
            next[v] = image + minus_beta * before[v];
            return dot(next[v], load(v));
        });
        const auto minus_alpha = static_cast<float>(-alpha / length(j));
        const double square = sum_of(size_, graph_.threads, [=](Index v) {
            next[v] = next[v] + minus_alpha * current[v];
            return dot(next[v], next[v]);
        });
        return {alpha, std::sqrt(square)};
    }

    const Graph& graph_;
    const RunOptions& run_;
    Index size_;
    HermitianOperator<float> operator_;
    Buffer<Value> vectors_;
    Tridiagonal matrix_;
    Index products_ = 0;
};

} // namespace simpleherm::detail
