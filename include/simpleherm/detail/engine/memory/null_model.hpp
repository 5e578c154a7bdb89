#pragma once

#include <simpleherm/detail/graph/net_edges.hpp>
#include <simpleherm/detail/method/engine.hpp>

namespace simpleherm::detail {

/// Turning a pair round leaves the Laplacian as it is, so each replicate is one more right-hand side.
class MemoryNullModel final : public NullModel {
public:
    MemoryNullModel(const Subgraph& subgraph, LevelSolver& solver, const RunOptions& run)
        : graph_(subgraph.graph), solver_(solver), run_(run) {
        const Rows opposite = opposite_rows(graph_);
        Degrees counts{Buffer<double>(graph_.size), Buffer<double>(graph_.size)}; // Either way round.
        const double ceiling = sum_of(graph_.size, graph_.threads, [&](Index u) {
            double found = counts.out[u] = 0;
            counts.in[u] = static_cast<double>(opposite.start[u + 1] - opposite.start[u]);
            for_returns(graph_, opposite, static_cast<int>(u), [&](int, double w, double back) {
                found += w > back ? (w - back) * ((w - back) / (w + back)) : 0;
                counts.out[u] += w > back ? 1 : 0;
                counts.in[u] -= back > 0 && back <= w ? 1 : 0;
            });
            return found;
        });
        statistics_.sign_score = sign_score({graph_.threads}, counts);
        statistics_.ceiling = 2 * ceiling / volume_of(graph_);
        statistics_.work = static_cast<double>(product_work(graph_));
    }

    [[nodiscard]] PairStatistics statistics() const override { return statistics_; }

    double explained(int replicate, std::optional<double> mark) override {
        report_progress(run_, "sign-flip test", replicate);
        LevelGoal goal{LevelGoal::Use::energy};
        goal.mark = mark;
        const int batch = (replicate - 1) / batch_width;
        const int column = (replicate - 1) % batch_width;
        const SignFlips flips(run_.seed, batch);
        if (replicate > 0 && batch != batch_ && !solver_.is_multilevel()) {
            Buffer<Batch> inflow(graph_.size, {});
            graph_.for_edges([&](const Edge& edge) { flips.add(edge, inflow); });
            if (const LevelSolution<batch_width> found = solver_.try_jacobi(inflow, goal); found.converged) {
                batch_ = batch;
                explained_ = found.explained;
            }
        }
        if (replicate > 0 && batch == batch_) {
            return explained_.at[column];
        }
        Buffer<Real> inflow(graph_.size, {});
        graph_.for_edges([&](const Edge& edge) {
            const double weight =
                replicate > 0 ? flips.flipped(edge.weight, edge.from, edge.to, column) : edge.weight;
            inflow[edge.to].at[0] += weight;
            inflow[edge.from].at[0] -= weight;
        });
        const LevelSolution<1> found = solver_.solve(inflow, goal);
        return found.converged ? found.explained.at[0] : not_a_number;
    }

private:
    const Graph& graph_;
    LevelSolver& solver_;
    const RunOptions& run_;

    int batch_ = -1; ///< The one whose replicates are at hand.
    Batch explained_{};
    PairStatistics statistics_;
};

} // namespace simpleherm::detail
