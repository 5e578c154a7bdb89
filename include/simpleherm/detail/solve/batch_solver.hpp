#pragma once

#include <simpleherm/detail/solve/level_solver.hpp>

#include <array>
#include <optional>
#include <type_traits>

// Solves for the levels of eight right-hand sides at once. The edges are read once for all eight, so a step
// costs about as much as two or three for one. The null model and the standard errors both draw their solves
// from here.

namespace simpleherm::detail {

inline constexpr int batch_width = 8;

/// One number for each right-hand side.
template <class Scalar> using Batch = Pack<Scalar, batch_width>;
using BatchSums = std::array<double, batch_width>;

/// The lowest eight bits as 1 or -1.
template <class Scalar> Batch<Scalar> signs_of(std::uint64_t bits) {
    Batch<Scalar> signs{};
    for (int j = 0; j < batch_width; ++j) {
        signs.at[j] = (static_cast<unsigned>(bits) & (1U << j)) != 0 ? Scalar{-1} : Scalar{1};
    }
    return signs;
}

/// Calls `work` with a float, or with a double where rounding a heavy edge to a float would outweigh a light
/// one.
template <class Work> auto with_precision_for(const Graph& graph, const Work& work) {
    constexpr double widest_float_ratio = 1e4;
    return graph.heaviest <= widest_float_ratio * graph.lightest ? work(float{}) : work(double{});
}

/// Conjugate gradients with Jacobi's preconditioner, in step on all columns. On a graph where those crawl, it
/// goes on column by column with a factor, which it keeps.
class BatchSolver {
public:
    BatchSolver(const Graph& graph, const RunOptions& run) : graph_(graph), run_(run) {}

    /// Overwrites each column b with its levels s. Returns b . s over the total weight, which is the share
    /// that they explain, or NaN where a solve failed. Shares that are only to be compared with a `mark` get
    /// fewer digits where they are far from it.
    template <class Scalar> BatchSums solve(Buffer<Batch<Scalar>>& columns, std::optional<double> mark = {}) {
        if (const std::optional<BatchSums> explained =
                single_ ? std::nullopt : solve_together(columns, mark)) {
            return *explained;
        }
        if (!single_) {
            single_.emplace(graph_, *graph_.degrees,
                            LevelGoal{default_tolerance, product_limit({}), LevelGoal::Use::energy}, run_);
            single_->use_factor();
        }
        BatchSums explained{};
        for (std::size_t j = 0; j < explained.size(); ++j) {
            Buffer<double> b(graph_.size);
            std::transform(columns.begin(), columns.end(), b.begin(),
                           [=](const Batch<Scalar>& row) { return row.at[j]; });
            explained[j] = single_->solve(b) ? single_->explained() : not_a_number;
            const Buffer<double> level = single_->take_levels();
            for (Index v = 0; v < graph_.size; ++v) {
                columns[v].at[j] = static_cast<Scalar>(level[v]);
            }
        }
        return explained;
    }

private:
    static constexpr std::size_t most_steps = 150; ///< About what a factor and eight solves with it cost.

    template <class Scalar> static BatchSums widened(const Batch<Scalar>& row) {
        BatchSums sums{};
        std::copy_n(row.at, batch_width, sums.begin());
        return sums;
    }

    /// A column that has converged, or is 0, gets 0 and so stays as it is.
    template <class Scalar>
    static Batch<Scalar> quotients(const BatchSums& above, const BatchSums& below, const BatchSums& rho,
                                   const BatchSums& energy) {
        constexpr double noise =
            1e3 * std::numeric_limits<Scalar>::epsilon() * std::numeric_limits<Scalar>::epsilon();
        Batch<Scalar> row{};
        for (std::size_t j = 0; j < above.size(); ++j) {
            row.at[j] =
                below[j] > 0 && rho[j] > noise * energy[j] ? static_cast<Scalar>(above[j] / below[j]) : 0;
        }
        return row;
    }

    /// The energy rises to its limit, so what the last quarter of the steps gained stands for what is left
    /// (Hestenes and Stiefel, 1952). A small graph gets more digits, since they cost nothing.
    [[nodiscard]] bool has_settled(const std::vector<BatchSums>& energy, std::optional<double> mark) const {
        constexpr double work_per_share = 1e10;
        constexpr double rough_share = 0.01; // Less than a mean of a few draws varies by.
        constexpr double safety = 30;        // Steps that stall may have more left than they last gained.
        const double share =
            std::clamp(static_cast<double>(product_work(graph_)) / work_per_share, 1e-5, 3e-3);
        const std::size_t back = 1 + energy.size() / 4;
        return std::equal(energy.back().begin(), energy.back().end(),
                          energy[energy.size() - 1 - back].begin(), [=](double now, double then) {
                              const double room =
                                  mark ? std::min(rough_share * now, std::abs(now - *mark) / safety) : 0;
                              return now - then <= std::max(share * now, room);
                          });
    }

    template <class Scalar>
    std::optional<BatchSums> solve_together(Buffer<Batch<Scalar>>& columns, std::optional<double> mark) {
        using Row = Batch<Scalar>;
        const VertexOrder order(graph_);
        const Index size = order.size();
        const int threads = graph_.threads;
        const double weight = volume_of(graph_) / 2;
        NeighbourSums<Scalar, batch_width> product(graph_);
        Buffer<Row> x(size);
        Buffer<Row> r = order.arranged([&](Index v) { return columns[v]; });
        Buffer<Row> p(size);
        Buffer<Row> q(size);
        const Buffer<Scalar> degrees =
            order.arranged([&](Index v) { return static_cast<Scalar>(graph_.degree(v)); });
        const auto degree = [&](Index v) { return degrees[v]; };
        const auto inverse = [&](Index v) { return degree(v) > 0 ? 1 / degree(v) : 0; };
        BatchSums rho = sum_each(size, threads, [&](Index v) {
            x[v] = {};
            p[v] = inverse(v) * r[v];
            return widened(p[v] * r[v]);
        });
        for (std::vector<BatchSums> energy(1); energy.size() <= most_steps;) {
            report_progress(run_, "levels", static_cast<Index>(energy.size()));
            product(p.data(), q.data(), [&](Index v) {
                q[v] = degree(v) * p[v] + Scalar{-1} * q[v];
                return 0.0;
            });
            const BatchSums curvature =
                sum_each(size, threads, [&](Index v) { return widened(p[v] * q[v]); });
            const Row alpha = quotients<Scalar>(rho, curvature, rho, energy.back());
            const BatchSums next = sum_each(size, threads, [&, minus_alpha = Scalar{-1} * alpha](Index v) {
                x[v] = x[v] + alpha * p[v];
                r[v] = r[v] + minus_alpha * q[v];
                return widened(inverse(v) * r[v] * r[v]);
            });
            energy.push_back(energy.back());
            for (std::size_t j = 0; j < rho.size(); ++j) {
                energy.back()[j] += alpha.at[j] * rho[j];
            }
            if (has_settled(energy, mark ? std::optional(*mark * weight) : mark)) {
                columns = order.restored(std::move(x));
                std::for_each(energy.back().begin(), energy.back().end(),
                              [=](double& sum) { sum /= weight; });
                return energy.back();
            }
            const Row beta = quotients<Scalar>(next, rho, next, energy.back());
            for_each_index(size, threads, [&](Index v) { p[v] = inverse(v) * r[v] + beta * p[v]; });
            rho = next;
        }
        return {};
    }

    const Graph& graph_;
    const RunOptions& run_;
    std::optional<LevelSolver> single_;
};

} // namespace simpleherm::detail
