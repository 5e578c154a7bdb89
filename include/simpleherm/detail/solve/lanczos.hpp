#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/solve/hermitian_operator.hpp>
#include <simpleherm/detail/solve/routes.hpp>
#include <simpleherm/detail/solve/settings.hpp>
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
    return total + last.at[0] + last.at[1];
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
        : graph_(graph), run_(run), size_(VertexOrder(graph).size()),
          kept_(std::clamp(spare_bytes / Index{sizeof(Value)} / size_, least_kept, most_kept)),
          operator_(graph, angle) {
        const double norm = std::sqrt(
            sum_of(start.size(), graph.threads, [x = start.data()](Index i) { return x[i] * x[i]; }));
        operator_.order().arrange(vector(0), [&, unit = 1 / norm](Index v) {
            return Value{
                {static_cast<float>(start[2 * v] * unit), static_cast<float>(start[2 * v + 1] * unit)}};
        });
        load(0);
    }

    /// Whether the degrees are in a range where single precision neither overflows nor vanishes.
    static bool suits(const Graph& graph) {
        return graph.lightest >= least_float_degree * graph.heaviest ||
               sum_of(graph.size, graph.threads, [&](Index v) {
                   return graph.degree(v) > 0 && graph.degree(v) < least_float_degree * graph.heaviest ? 1.0
                                                                                                       : 0.0;
               }) == 0;
    }

    enum class Status { converged, out_of_steps, too_far, gathering };

    /// Steps until the top Ritz pair has the residual `target`, or shows that the eigenvector is beyond
    /// the limits. The Ritz vector's cosine with the start bounds the eigenvector's from above, by the
    /// Chebyshev-Markov-Stieltjes inequalities.
    Status iterate(double target, Index most_steps, const Limits& limits = {}) {
        const Index free_steps = free_work / product_work(graph_);
        for (Index j = 0, next_test = 0; j < most_steps; ++j) {
            const auto [alpha, beta] = step(j);
            matrix_.alpha.push_back(alpha);
            matrix_.beta.push_back(beta);
            if (j < next_test && beta > near_breakdown) {
                continue;
            }
            const std::vector<double> ritz = matrix_.top_eigenvector();
            const double residual = beta * std::abs(ritz.back());
            if (residual <= target) {
                return Status::converged;
            }
            if (j >= far_patience * free_steps && std::abs(ritz.front()) < limits.least_cosine) {
                return Status::too_far;
            }
            if (j >= free_steps && is_gathering(ritz, residual, limits.most_radial_share)) {
                return Status::gathering;
            }
            const bool is_near = residual < near_target * target;
            next_test = j + (j < steps_all_tested ? 1
                             : is_near            ? 1 + j / steps_all_tested / near_tests
                                                  : steps_between_tests + j / steps_all_tested);
        }
        return Status::out_of_steps;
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

    /// Whether the top Ritz vector has all but left the start, which covers the whole graph.
    [[nodiscard]] bool has_gathered() const {
        constexpr double least_cosine = 0.1;
        return !matrix_.alpha.empty() && std::abs(matrix_.top_eigenvector().front()) < least_cosine;
    }

    [[nodiscard]] const Tridiagonal& matrix() const { return matrix_; }
    [[nodiscard]] Index products() const { return products_; }

private:
    using Value = Pack<float, 2>;
    static constexpr Index in_recurrence = 3;
    /// Being too far does not tell gathering from wrapping, so a cheap solve goes on a little to learn which.
    static constexpr Index far_patience = 3;
    /// Vectors are kept up to 360 bytes a vertex, which healthy solves stay within, or to a fixed size.
    static constexpr Index least_kept = 42;
    static constexpr Index most_kept = 200;
    static constexpr Index spare_bytes = Index{32} << 20U;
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

    /// Of the variance of the Ritz vector's points, the share that is in their radii.
    double radial_share(const std::vector<double>& ritz) {
        std::array<double, 5> sums{};
        sum_chunks(size_, graph_.threads, sums.size(), sums.data(),
                   [&](Index begin, Index end, double* part) {
                       Buffer<float> f(2 * (end - begin), 0.0F);
                       add_vectors(ritz, 0, static_cast<Index>(ritz.size()), begin, end, f.data());
                       decltype(sums) own{};
                       for (Index v = begin; v < end; ++v) {
                           const double scale = operator_.scale()[v];
                           const double root = scale > 0 ? 1 / scale : 0;
                           const double x = f[2 * (v - begin)];
                           const double y = f[2 * (v - begin) + 1];
                           own = {own[0] + root * root, own[1] + root * x, own[2] + root * y,
                                  own[3] + root * std::sqrt(x * x + y * y), own[4] + x * x + y * y};
                       }
                       std::copy(own.begin(), own.end(), part);
                   });
        const auto [volume, x, y, radius, square] = sums;
        return (square - radius * radius / volume) / std::max(square - (x * x + y * y) / volume, tiny);
    }

    /// Whether the Ritz vector is localised, and becoming more so.
    ///
    /// A healthy vector can look so for a few steps, while its phases still unfold along a deep chain.
    /// So the share counts only once the residual is small, or if it is beyond what that can cause.
    bool is_gathering(const std::vector<double>& ritz, double residual, double most_share) {
        constexpr double steps_to_double = 3; // The share has not been seen to grow faster, once it is small.
        constexpr double steady_growth = 1.1;
        constexpr double brisk_rate = 0.6; // A solve that gains this much in a step soon ends anyway.
        constexpr double settled_residual = 5e-3;
        constexpr double plain_share = 0.5;
        const auto steps = static_cast<Index>(ritz.size());
        if (most_share >= 1 || steps < next_look_ || steps > kept_) {
            return false;
        }
        const Index gap = steps - std::exchange(looked_at_, steps);
        const double before = std::exchange(residual_then_, residual);
        next_look_ = steps + static_cast<Index>(steps_to_double);
        if (before == 0 || residual < before * std::pow(brisk_rate, gap)) {
            return false;
        }
        // A look costs a step or two, so the next waits until the share could have reached the limit.
        const double share = std::max(radial_share(ritz), tiny);
        const double growth = share / std::exchange(share_then_, share);
        const double doublings = std::clamp(std::floor(std::log2(most_share / share)), 1.0, 4.0);
        next_look_ =
            steps + (growth < steady_growth ? 2 * gap : static_cast<Index>(steps_to_double * doublings));
        return growth > 1 &&
               share > (residual < settled_residual ? most_share : std::max(most_share, plain_share));
    }

    std::array<double, 2> step(Index j) {
        report_progress(run_, "eigenvector", products_++);
        Value* next = vector(j + 1);
        const Value* current = vector(j);
        const Value* before = vector(std::max<Index>(j - 1, 0));
        const auto unit = static_cast<float>(1 / length(j));
        const auto minus_beta = static_cast<float>(j > 0 ? -length(j) / length(j - 1) : 0);
        const double alpha = unit * operator_.multiply(next, [&](Index begin, Index end) {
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
    Index next_look_ = 3; ///< Earlier Ritz vectors are little but the start.
    Index looked_at_ = 0; ///< The step, the residual and the radial share at the last look.
    double residual_then_ = 0;
    double share_then_ = tiny;
};

} // namespace simpleherm::detail
