#pragma once

#include <simpleherm/detail/graph/edge_store.hpp>
#include <simpleherm/detail/graph/net_edges.hpp>
#include <simpleherm/detail/method/engine.hpp>

namespace simpleherm::detail {

/// Turning a pair round leaves the Laplacian as it is, so each draw is one more right-hand side.
class MemoryNullModel final : public NullModel {
public:
    MemoryNullModel(const Subgraph& subgraph, BatchSolver& solver, const RunOptions& run)
        : graph_(subgraph.graph), solver_(solver), run_(run) {
        const Rows opposite = opposite_rows(graph_);
        Degrees counts{Buffer<double>(graph_.size, 0.0), Buffer<double>(graph_.size, 0.0)};
        for_net_edges(graph_, opposite, [&](const Edge& edge) {
            net_edges_.add(edge);
            statistics_.heaviest_share = std::max(statistics_.heaviest_share, edge.weight);
            ++counts.out[edge.from];
            ++counts.in[edge.to];
        });
        statistics_.sign_score = sign_score({graph_.threads}, counts);
        statistics_.heaviest_share /= volume_of(graph_) / 2;
        statistics_.cycles = count_pairs(graph_, opposite) - graph_.active + subgraph.map.count;
        statistics_.work = static_cast<double>(product_work(graph_));
    }

    [[nodiscard]] PairStatistics statistics() const override { return statistics_; }

    double explained(int draw) override {
        report_progress(run_, "tossing coins", draw);
        if (draw == 0) {
            LevelSolver solver(graph_, *graph_.degrees,
                               {default_tolerance, product_limit({}), LevelGoal::Use::energy}, run_);
            if (solver.solve(graph_.degrees->net_inflow(graph_.threads))) {
                own_ = solver.explained();
            }
            return own_.value_or(not_a_number);
        }
        if (const int batch = (draw - 1) / batch_width; std::exchange(batch_, batch) != batch) {
            explained_ = with_precision_for(graph_, [&](auto scalar) {
                Buffer<Batch<decltype(scalar)>> inflow(graph_.size, {});
                net_edges_.for_each(
                    [&, coins = Coins(run_.seed, batch)](const Edge& edge) { coins.add(edge, inflow); });
                return solver_.solve(inflow, own_);
            });
        }
        return explained_[static_cast<std::size_t>((draw - 1) % batch_width)];
    }

private:
    const Graph& graph_;
    BatchSolver& solver_;
    const RunOptions& run_;
    std::optional<double> own_; ///< What draw 0 explains.
    int batch_ = -1;            ///< The one whose draws are at hand.
    BatchSums explained_{};
    EdgeStore net_edges_;
    PairStatistics statistics_;
};

} // namespace simpleherm::detail
