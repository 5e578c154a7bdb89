#pragma once

#include <simpleherm/detail/graph/edge_store.hpp>
#include <simpleherm/detail/graph/net_edges.hpp>
#include <simpleherm/detail/method/engine.hpp>

namespace simpleherm::detail {

/// Turning a pair round leaves the Laplacian as it is, so each draw is one more right-hand side.
class MemoryNullModel final : public NullModel {
public:
    MemoryNullModel(const Subgraph& subgraph, const RunOptions& run)
        : graph_(subgraph.graph), run_(run),
          solver_(graph_, *graph_.degrees, {default_tolerance, product_limit({}), LevelGoal::Use::energy},
                  run) {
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
        Buffer<double> imbalance(graph_.size, 0.0);
        net_edges_.for_each([&](const Edge& edge) {
            const double weight = tossed(edge.weight, run_.seed, draw, edge.from, edge.to);
            imbalance[edge.from] -= weight;
            imbalance[edge.to] += weight;
        });
        solver_.solve(std::move(imbalance));
        return solver_.explained();
    }

private:
    const Graph& graph_;
    const RunOptions& run_;
    LevelSolver solver_;
    EdgeStore net_edges_;
    PairStatistics statistics_;
};

} // namespace simpleherm::detail
