#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/solve/hermitian_operator.hpp>
#include <simpleherm/detail/solve/outcome.hpp>
#include <simpleherm/detail/solve/settings.hpp>
#include <simpleherm/detail/solve/tridiagonal.hpp>

#include <array>
#include <optional>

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

/// Reads and writes `Count` complex floats as one pack.
template <int Count> struct ComplexRun {
    using Floats = Pack<float, 2 * Count>;

    static Floats read(const Pack<float, 2>* from) {
        Floats values;
        std::memcpy(&values, from, sizeof values);
        return values;
    }

    static void write(const Floats& values, Pack<float, 2>* to) {
        std::memcpy(static_cast<void*>(to), &values, sizeof values);
    }

    /// Each real number for both parts of its complex one.
    static Floats spread(float factor, const float* reals) {
        Floats values;
        for (int i = 0; i < 2 * Count; ++i) {
            values.at[i] = reals[i / 2];
        }
        return factor * values;
    }
};

/// Sums the numbers of `terms(place, run)` over a range, two places at a time. The compiler may not reorder a
/// sum of floats by itself. They go into a double often enough to lose no digit that matters.
template <class Terms> SIMPLEHERM_FLATTEN double sum_by_twos(Index begin, Index end, const Terms terms) {
    constexpr Index stretch = 64;
    double total = 0;
    while (begin + 1 < end) {
        Pack<float, 4> sums{};
        for (const Index stop = std::min(begin + stretch, end - 1); begin < stop; begin += 2) {
            sums = sums + terms(begin, ComplexRun<2>{});
        }
        total += static_cast<double>(sums.at[0] + sums.at[1]) + static_cast<double>(sums.at[2] + sums.at[3]);
    }
    const Pack<float, 2> last = begin < end ? terms(begin, ComplexRun<1>{}) : Pack<float, 2>{};
    return total + widened(last.at[0]) + widened(last.at[1]);
}

/// The top Ritz pair after some steps.
struct RitzPair {
    std::vector<double> coefficients; ///< Of the basis vectors, one for each step.
    double residual = 0;
    bool is_last = false; ///< Whether no more steps are allowed.
    /// Whether, at its rate so far, it needs more steps than are allowed, and over twice as many as it took.
    bool is_late = false;

    [[nodiscard]] Index steps() const { return static_cast<Index>(coefficients.size()); }
    /// With the start. It bounds the eigenvector's from above, by the Chebyshev-Markov-Stieltjes
    /// inequalities.
    [[nodiscard]] double cosine() const { return std::abs(coefficients.front()); }
};

class Lanczos;

/// Sees the Ritz pair now and then, and may end the steps by returning an outcome.
using LanczosWatch = FunctionRef<std::optional<Outcome>(Lanczos&, const RitzPair&)>;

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
        : graph_(graph), run_(run), size_(VertexOrder(graph).size()), kept_(vectors_kept(size_, graph.edges)),
          operator_(graph, angle) {
        const double norm = std::sqrt(
            sum_of(start.size(), graph.threads, [x = start.data()](Index i) { return x[i] * x[i]; }));
        operator_.order().arrange(vector(0), [&, unit = 1 / norm](Index v) {
            return Value{
                {static_cast<float>(start[2 * v] * unit), static_cast<float>(start[2 * v + 1] * unit)}};
        });
        load(0);
    }

    /// Vectors are kept up to 360 bytes a vertex, which solves for a sound eigenvector stay within, or to the
    /// greater of two spare sizes. Those that are dropped must be computed again.
    static constexpr Index least_kept = 42;
    static Index vectors_kept(Index size, Index edges) {
        const Index spare = std::max(spare_bytes, spare_per_edge * edges);
        return std::clamp(spare / Index{sizeof(Value)} / size, least_kept, most_kept);
    }

    /// Whether the degrees are in a range where single precision neither overflows nor vanishes.
    static bool suits(const Graph& graph) {
        return graph.lightest >= least_float_degree * graph.heaviest ||
               sum_of(graph.size, graph.threads, [&](Index v) {
                   return graph.degree(v) > 0 && graph.degree(v) < least_float_degree * graph.heaviest ? 1.0
                                                                                                       : 0.0;
               }) == 0;
    }

    /// Steps until the top Ritz pair has the residual `target`, or the watch ends it.
    Outcome iterate(double target, Index most_steps, std::optional<LanczosWatch> watch = {}) {
        std::vector<double> least_residual;
        for (Index j = 0, next_test = 0; j < most_steps; ++j) {
            const auto [alpha, beta] = step(j);
            matrix_.alpha.push_back(alpha);
            matrix_.beta.push_back(beta);
            const bool is_last = j + 1 == most_steps;
            if (j < next_test && beta > near_breakdown && !is_last) {
                continue;
            }
            RitzPair ritz{matrix_.top_eigenvector(), 0, is_last};
            ritz.residual = beta * std::abs(ritz.coefficients.back());
            if (ritz.residual <= target) {
                return Outcome::good;
            }
            least_residual.resize(ritz.coefficients.size(),
                                  std::min(ritz.residual, j > 0 ? least_residual.back() : 1));
            ritz.is_late =
                steps_left(least_residual, target) > static_cast<double>(std::max(most_steps - j, 2 * j));
            if (const std::optional<Outcome> outcome = watch ? (*watch)(*this, ritz) : std::nullopt) {
                return *outcome;
            }
            const bool is_near = ritz.residual < near_target * target;
            next_test = j + (j < steps_all_tested ? 1
                             : is_near            ? 1 + j / steps_all_tested / near_tests
                                                  : steps_between_tests + j / steps_all_tested);
        }
        return Outcome::failed;
    }

    /// The top Ritz vector, written as 2n reals.
    void combine(Buffer<double>& result) {
        const std::vector<double> ritz = matrix_.top_eigenvector();
        const auto steps = static_cast<Index>(ritz.size());
        Buffer<Value> sum(size_);
        const auto add = [&](Index first, Index end) {
            for_chunks(size_, graph_.threads, [&](Index begin, Index stop) {
                std::fill(&sum[begin], sum.data() + (first == 0 ? stop : begin), Value{});
                add_vectors(ritz, first, end, begin, stop, sum[begin].at);
            });
        };
        const Index stored = steps < kept_ + in_recurrence ? steps : kept_;
        add(0, stored);
        if (stored < steps) {
            load(stored - 1);
        }
        for (Index j = stored; j < steps; ++j) {
            step(j - 1);
            add(j, j + 1);
        }
        for_each_index(graph_.size, graph_.threads, [&](Index v) {
            std::copy_n(sum[operator_.order().place_of(v)].at, 2, &result[2 * v]);
        });
    }

    /// Whether all the vectors of this pair are at hand, as `sum_over` needs.
    [[nodiscard]] bool holds(const RitzPair& ritz) const { return ritz.steps() <= kept_; }

    /// The sums over the vertices of `terms(sqrt(degree), real part, imaginary part)` of the Ritz vector.
    template <class Terms> auto sum_over(const RitzPair& ritz, const Terms& terms) {
        decltype(terms(0.0, 0.0, 0.0)) sums{};
        sum_chunks(size_, graph_.threads, sums.size(), sums.data(),
                   [&](Index begin, Index end, double* part) {
                       Buffer<float> f(2 * (end - begin), 0.0F);
                       add_vectors(ritz.coefficients, 0, ritz.steps(), begin, end, f.data());
                       decltype(sums) own{};
                       for (Index i = 0; i < end - begin; ++i) {
                           const double scale = widened(operator_.scale()[begin + i]);
                           const auto term =
                               terms(scale > 0 ? 1 / scale : 0, widened(f[2 * i]), widened(f[2 * i + 1]));
                           for (std::size_t j = 0; j < own.size(); ++j) {
                               own[j] += term[j];
                           }
                       }
                       std::copy(own.begin(), own.end(), part);
                   });
        return sums;
    }

    [[nodiscard]] const Tridiagonal& matrix() const { return matrix_; }
    [[nodiscard]] Index products() const { return products_; }

private:
    using Value = Pack<float, 2>;
    static constexpr Index in_recurrence = 3;

    static constexpr Index most_kept = 200;
    static constexpr Index spare_bytes = Index{32} << 20U;
    static constexpr Index spare_per_edge = 6;          ///< Half of what the caller's matrix takes.
    static constexpr double least_float_degree = 1e-20; ///< Over the heaviest weight; its root is squared.
    /// A test costs time in proportion to the steps so far, so later ones are thinned out, though less
    /// so near the target.
    static constexpr Index steps_all_tested = 16;
    static constexpr Index steps_between_tests = 2;
    static constexpr double near_target = 4;
    static constexpr Index near_tests = 4;
    static constexpr double near_breakdown = 1e-3; ///< A step beyond a beta this small may be mere noise.

    /// Basis vector j, times length(j).
    Value* vector(Index j) {
        const auto place = static_cast<std::size_t>(j < kept_ ? j : kept_ + (j - kept_) % in_recurrence);
        if (place == vectors_.size()) {
            vectors_.emplace_back(size_);
        }
        return vectors_[place].data();
    }

    [[nodiscard]] double length(Index j) const {
        return j > 0 ? matrix_.beta[static_cast<std::size_t>(j - 1)] : 1;
    }

    void load(Index j) {
        for_chunks(size_, graph_.threads,
                   [&, x = vector(j)](Index begin, Index end) { operator_.load(begin, end, x); });
    }

    /// Adds the Ritz vector's terms from `first` to `end`, for the places from `begin` to `stop`. The late,
    /// small terms come first, and four at a time, so that little is lost in rounding and `sum` is seldom
    /// stored.
    void add_vectors(const std::vector<double>& ritz, Index first, Index end, Index begin, Index stop,
                     float* sum) {
        for (Index last = end - 1; last >= first; last -= 4) {
            std::array<const float*, 4> basis{};
            std::array<float, 4> weight{};
            for (std::size_t i = 0; i < basis.size(); ++i) {
                const Index j = last - static_cast<Index>(i);
                basis[i] = vector(std::max(j, first))[begin].at;
                weight[i] = j >= first ? static_cast<float>(ritz.data()[j] / length(j)) : 0;
            }
            for (Index i = 0; i < 2 * (stop - begin); ++i) {
                sum[i] += weight[0] * basis[0][i] + weight[1] * basis[1][i] + weight[2] * basis[2][i] +
                          weight[3] * basis[3][i];
            }
        }
    }

    std::array<double, 2> step(Index j) {
        report_progress(run_, "eigenvector", products_++);
        Value* next = vector(j + 1);
        const Value* current = vector(j);
        const Value* before = vector(std::max<Index>(j - 1, 0));
        const auto unit = static_cast<float>(1 / length(j));
        const auto minus_beta = static_cast<float>(j > 0 ? -length(j) / length(j - 1) : 0);
        const double alpha = widened(unit) * operator_.multiply(next, [&](Index begin, Index end) {
            return sum_by_twos(begin, end, [=, scale = operator_.scale()](Index p, auto two) {
                const auto value =
                    two.spread(unit, scale + p) * two.read(next + p) + minus_beta * two.read(before + p);
                two.write(value, next + p);
                return value * two.read(current + p);
            });
        });
        const auto minus_alpha = static_cast<float>(-alpha / length(j));
        double square = 0;
        sum_chunks(size_, graph_.threads, 1, &square, [&](Index begin, Index end, double* part) {
            *part = sum_by_twos(begin, end, [=](Index p, auto two) {
                const auto value = two.read(next + p) + minus_alpha * two.read(current + p);
                two.write(value, next + p);
                return value * value;
            });
            operator_.load(begin, end, next);
        });
        return {alpha, std::sqrt(square)};
    }

    const Graph& graph_;
    const RunOptions& run_;
    Index size_;
    Index kept_;
    HermitianOperator<float> operator_;
    std::vector<Buffer<Value>> vectors_;
    Tridiagonal matrix_;
    Index products_ = 0;
};

} // namespace simpleherm::detail
