#pragma once

#include <simpleherm/detail/graph/edge_store.hpp>
#include <simpleherm/detail/graph/net_edges.hpp>
#include <simpleherm/detail/method/engine.hpp>

namespace simpleherm::detail {

/// Turning a pair round leaves the Laplacian as it is, so each draw is one more right-hand side.
class MemoryNullModel final : public NullModel {
public:
    MemoryNullModel(const Scope& scope, const RunOptions& run)
        : graph_(scope.graph), run_(run),
          solver_(graph_, *graph_.degrees, {default_tolerance, product_limit({}), LevelGoal::Use::energy},
                  run) {
        const Rows opposite = opposite_rows(graph_);
        Buffer<double> count(graph_.size, 0.0);
        Buffer<double> net_count(graph_.size, 0.0);
        for_net_edges(graph_, opposite, [&](const Edge& edge) {
            net_edges_.add(edge);
            shape_.heaviest_share = std::max(shape_.heaviest_share, edge.weight);
            ++count[edge.from];
            ++count[edge.to];
            --net_count[edge.from];
            ++net_count[edge.to];
        });
        const auto [sum, vertices] = sum_each(graph_.size, graph_.threads, [&](Index v) {
            return count[v] > 0 ? std::array<double, 2>{net_count[v] * net_count[v] / count[v], 1}
                                : std::array<double, 2>{};
        });
        shape_.sign_score = sign_score(sum, vertices);
        shape_.heaviest_share /= volume_of(graph_) / 2;
        shape_.cycles = count_pairs(graph_, opposite) - graph_.active + scope.map.count;
        shape_.work = static_cast<double>(product_work(graph_));
    }

    [[nodiscard]] Shape shape() const override { return shape_; }

    double explained(int draw) override {
        report(run_, "tossing coins", draw);
        Buffer<double> imbalance(graph_.size, 0.0);
        net_edges_.for_each([&](const Edge& edge) {
            const bool is_turned = turns(run_.seed, draw, static_cast<std::uint64_t>(edge.from),
                                         static_cast<std::uint64_t>(edge.to));
            const double weight = is_turned ? -edge.weight : edge.weight;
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
    Shape shape_;
};

} // namespace simpleherm::detail
