#pragma once

#include <simpleherm/detail/solve/conjugate_gradients.hpp>
#include <simpleherm/detail/solve/multigrid.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

// Jacobi's preconditioner moves each vertex by its own edges, so it takes hundreds of steps to move a whole
// aggregate against the rest. Here each aggregate also moves as one, and each aggregate of aggregates, by a
// K-cycle of aggregation-based multigrid on the coarse graphs (Notay, Electron. Trans. Numer. Anal. 37,
// 2010).

namespace simpleherm::detail {

/// The Laplacian of a multigrid's first grid, preconditioned by all the others. It works in double precision,
/// since an aggregate's residual is a small sum of many large terms.
class MultilevelSystem final : public LinearSystem<double, 1> {
public:
    using Value = Columns<1>;

    explicit MultilevelSystem(const Multigrid& multigrid) : grids_(multigrid.grids()), work_(grids_.size()) {
        for (std::size_t depth = 0; depth < grids_.size(); ++depth) {
            const UndirectedGraph& graph = grids_[depth].graph;
            Work& work = work_[depth];
            work.inverse = Buffer<double>(graph.size());
            for_each_index(graph.size(), grids_[depth].threads,
                           [&](Index v) { work.inverse[v] = graph.degree[v] > 0 ? 1 / graph.degree[v] : 0; });
            if (depth == 1) {
                volume_ = std::accumulate(graph.degree.begin(), graph.degree.end(), 0.0);
            }
            if (depth > 0) {
                work.r = Buffer<Value>(graph.size(), Value{});
                for (Buffer<Value>* vector : {&work.z, &work.rough, &work.image, &work.second}) {
                    *vector = Buffer<Value>(graph.size());
                }
                // Two steps must not cost more than the grid above. On the first coarse grid they never paid.
                work.takes_two_steps = depth > 1 && graph.size() >= least_for_two_steps &&
                                       2 * graph.work() < grids_[depth - 1].graph.work();
            }
        }
    }

    [[nodiscard]] Index size() const override { return grids_[0].graph.size(); }
    [[nodiscard]] bool varies() const override { return true; }

    Value multiply(const Value* p, Value* q) override {
        return multiply(grids_[0], p, q, [](Index, Index) {});
    }

    /// The first grid's own part is added to the coarse ones', so a step takes one product with the whole
    /// graph.
    Preconditioned<1> precondition(const Value* r, const Value* q, Value* z, RangeWork update) override {
        const Grid& grid = grids_[0];
        const bool has_coarse = grids_.size() > 1;
        grid.for_tasks([&](Index begin, Index end) {
            update(begin, end);
            if (has_coarse) {
                add_to_aggregates(0, r, begin, end);
            }
        });
        if (has_coarse) {
            balance(1);
            solve(1);
        }
        const Columns<2> dots = sum_tasks<2>(grid, [&](Index begin, Index end) {
            scale_by_inverse(0, 1, r, z, begin, end);
            if (has_coarse) {
                add_from_aggregates(0, 1, z, begin, end);
            }
            return Columns<2>{{dot(r, z, begin, end).at[0], dot(q, z, begin, end).at[0]}};
        });
        return {{{dots.at[0]}}, {{dots.at[1]}}};
    }

private:
    static constexpr Value one{{1}};
    static constexpr Value minus_one{{-1}};
    static constexpr double damping = 0.8; ///< Of the smoother. Beyond 1 it would diverge.
    /// A correction that is constant on each aggregate falls short of a smooth error by about this factor.
    static constexpr double boost = 1.3;
    static constexpr Index least_for_two_steps =
        32; ///< On fewer vertices, one step leaves little but rounding.

    struct Work {
        Buffer<double> inverse; ///< Of the degrees.
        Buffer<Value> r;        ///< The right-hand side. It is 0 between solves, ready to be summed into.
        Buffer<Value> z;        ///< The solution.
        Buffer<Value> rough;    ///< That before its last smoothing.
        Buffer<Value> image;    ///< A z. This and the next serve the second step.
        Buffer<Value> second;
        bool takes_two_steps = false;
    };

    template <int Width = 1, class Work> static Columns<Width> sum_tasks(const Grid& grid, const Work& work) {
        std::array<Columns<Width>, most_tasks> parts;
        parallel_for(grid.task_count(), grid.threads, [&](Index task) {
            parts.data()[task] = work(grid.tasks.data()[task], grid.tasks.data()[task + 1]);
        });
        return std::accumulate(parts.begin(), parts.begin() + grid.task_count(), Columns<Width>{});
    }

    static Value dot_on(const Grid& grid, const Value* a, const Value* b) {
        return sum_tasks(grid, [=](Index begin, Index end) { return dot(a, b, begin, end); });
    }

    /// Sets y = A x on some rows. It adds up differences, so light edges survive beside heavy ones.
    template <class Weights>
    SIMPLEHERM_FLATTEN static void multiply_rows(const UndirectedGraph& graph, Weights weight, const Value* x,
                                                 Value* y, Index begin, Index end) {
        const int* other = graph.other.data();
        const int* length = graph.length.data();
        for (Index v = begin, at = graph.start[begin]; v < end; ++v) {
            const auto term = [&, own = x[v]](Index i) { return widened(weight[i]) * (own - x[other[i]]); };
            Value even{};
            Value odd{};
            const Index stop = at + length[v];
            for (; at + 4 <= stop; at += 4) {
                even = even + (term(at) + term(at + 1));
                odd = odd + (term(at + 2) + term(at + 3));
            }
            for (; at < stop; ++at) {
                even = even + term(at);
            }
            y[v] = even + odd;
        }
    }

    /// Sets y = A x and returns x . y. Then each range is handed to `finish`.
    SIMPLEHERM_NOINLINE static Value multiply(const Grid& grid, const Value* x, Value* y, RangeWork finish) {
        return sum_tasks(grid, [&](Index begin, Index end) {
            grid.graph.weight.visit(
                [&](auto weight) { multiply_rows(grid.graph, weight, x, y, begin, end); });
            const Value energy = dot(x, y, begin, end);
            finish(begin, end);
            return energy;
        });
    }

    SIMPLEHERM_NOINLINE void scale_by_inverse(std::size_t depth, double factor, const Value* r, Value* z,
                                              Index begin, Index end) const {
        const double* inverse = work_[depth].inverse.data();
        for (Index v = begin; v < end; ++v) {
            z[v] = factor * inverse[v] * r[v];
        }
    }

    SIMPLEHERM_NOINLINE void add_to_aggregates(std::size_t depth, const Value* r, Index begin, Index end) {
        const int* aggregate = grids_[depth].aggregate.data();
        Value* sums = work_[depth + 1].r.data();
        for (Index v = begin; v < end; ++v) {
            sums[aggregate[v]] = sums[aggregate[v]] + r[v];
        }
    }

    SIMPLEHERM_NOINLINE void add_from_aggregates(std::size_t depth, double factor, Value* z, Index begin,
                                                 Index end) const {
        const int* aggregate = grids_[depth].aggregate.data();
        const Value* coarse = work_[depth + 1].z.data();
        for (Index v = begin; v < end; ++v) {
            z[v] = z[v] + factor * coarse[aggregate[v]];
        }
    }

    /// A right-hand side must sum to 0, and rounding leaves a little over. The cycle would magnify that
    /// without end.
    void balance(std::size_t depth) {
        const Grid& grid = grids_[depth];
        Value* r = work_[depth].r.data();
        const Value excess = 1 / volume_ * sum_tasks(grid, [=](Index begin, Index end) {
                                 return std::accumulate(r + begin, r + end, Value{});
                             });
        grid.for_tasks([=, degree = grid.graph.degree.data()](Index begin, Index end) {
            for (Index v = begin; v < end; ++v) {
                r[v] = r[v] - degree[v] * excess;
            }
        });
    }

    /// z = B r: a damped Jacobi step, the coarser grids' correction, and the same step again.
    void cycle(std::size_t depth, Value* z) {
        const Grid& grid = grids_[depth];
        const Value* r = work_[depth].r.data();
        Value* rough = work_[depth].rough.data();

        grid.for_tasks(
            [&](Index begin, Index end) { scale_by_inverse(depth, damping, r, rough, begin, end); });
        if (depth + 1 < grids_.size()) {
            multiply(grid, rough, z, [&](Index begin, Index end) {
                combine(minus_one, z, one, r, begin, end);
                add_to_aggregates(depth, z, begin, end);
            });
            solve(depth + 1);
            grid.for_tasks(
                [&](Index begin, Index end) { add_from_aggregates(depth, boost, rough, begin, end); });
        }
        multiply(grid, rough, z, [&](Index begin, Index end) {
            combine(minus_one, z, one, r, begin, end);
            scale_by_inverse(depth, damping, z, z, begin, end);
            combine(one, z, one, rough, begin, end);
        });
    }

    /// Adds a second cycle on what the first left, and takes the best combination of the two.
    void take_second_step(std::size_t depth) {
        constexpr double overlap_kept = 0.999; // Where the two are parallel, the rest would be rounding.
        const Grid& grid = grids_[depth];
        Value* r = work_[depth].r.data();
        Value* z = work_[depth].z.data();
        Value* image = work_[depth].image.data();
        Value* second = work_[depth].second.data();
        const Value first_curvature = multiply(grid, z, image, [](Index, Index) {});
        const Value first = quotients(dot_on(grid, z, r), first_curvature);
        grid.for_tasks([&](Index begin, Index end) { combine(one, r, -1.0 * first, image, begin, end); });
        cycle(depth, second);
        const Value along = dot_on(grid, second, image);
        const Value overlap = quotients(along, first_curvature);
        const Value curvature = multiply(grid, second, image, [](Index, Index) {});
        const Value next = quotients(dot_on(grid, second, r), curvature - overlap_kept * (overlap * along));
        grid.for_tasks(
            [&](Index begin, Index end) { combine(first - next * overlap, z, next, second, begin, end); });
    }

    /// Solves one coarse grid roughly, from its r to its z.
    void solve(std::size_t depth) {
        cycle(depth, work_[depth].z.data());
        if (work_[depth].takes_two_steps) {
            take_second_step(depth);
        }
        grids_[depth].for_tasks(
            [r = work_[depth].r.data()](Index begin, Index end) { std::fill(r + begin, r + end, Value{}); });
    }

    const std::vector<Grid>& grids_;
    std::vector<Work> work_;
    double volume_ = 0; ///< Of the first coarse grid.
};

} // namespace simpleherm::detail
