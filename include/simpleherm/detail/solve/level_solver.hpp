#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/graph/product.hpp>
#include <simpleherm/detail/solve/conjugate_gradients.hpp>
#include <simpleherm/detail/solve/sparse_factor.hpp>

#include <limits>
#include <memory>
#include <vector>

namespace simpleherm::detail {

/// An exact solve on the vertices that have few edges, for use as a preconditioner. Ladders and
/// lattices, alone or hung on something dense, then cost no iteration for each step of their length.
class ThinPart {
public:
    /// Factors the largest such part that is affordable. Returns whether there is one.
    bool find(const Graph& graph, const Degrees& core, const RunOptions& run) {
        factor_ = std::make_unique<SparseFactor>(run);
        Buffer<Index> entries(graph.size, 0);
        graph.for_edges([&](const Edge& edge) {
            ++entries[edge.from];
            ++entries[edge.to];
        });
        // Leaving one vertex out makes the matrix of any part positive definite.
        int ground = 0;
        for (int v = 0; v < graph.size; ++v) {
            ground = core[v] > core[ground] ? v : ground;
        }
        for (const Index most : {graph.edges, Index{16}, Index{8}, Index{4}, Index{3}, Index{2}}) {
            Buffer<int> place(graph.size, -1);
            Index total = 0;
            members_.clear();
            for (int v = 0; v < graph.size; ++v) {
                if (core[v] > 0 && entries[v] <= most && v != ground) {
                    place[v] = static_cast<int>(members_.size());
                    members_.push_back(v);
                    total += entries[v];
                }
            }
            if (total > 0 && total <= SparseFactor::most_entries && factor(graph, core, place)) {
                return true;
            }
        }
        members_.clear();
        return false;
    }

    /// Overwrites the part's entries of `step` with the solution for `residual`.
    void solve(const double* residual, double* step) const {
        std::vector<double> x(2 * members_.size());
        for (std::size_t i = 0; i < members_.size(); ++i) {
            x[2 * i] = residual[members_[i]];
        }
        factor_->solve(x.data());
        for (std::size_t i = 0; i < members_.size(); ++i) {
            step[members_[i]] = x[2 * i];
        }
    }

private:
    bool factor(const Graph& graph, const Degrees& core, const Buffer<int>& place) {
        const auto lower_entries = [&](SparseFactor::EntryVisitor visit) {
            for (const int u : members_) {
                visit(place[u], place[u], core[u] * (1 + 1e-14));
                graph.for_row(u, [&](int v, double w) {
                    if (place[v] >= 0) {
                        visit(place[u], place[v], -w);
                    }
                });
            }
        };
        return factor_->analyse(static_cast<int>(members_.size()), lower_entries, 2e10) && factor_->factor(0);
    }

    std::vector<int> members_;
    std::unique_ptr<SparseFactor> factor_;
};

/// Solves (D - M - M^T) s = in - out on a connected core. Returns whether every vertex came within
/// `tolerance` levels of where its own edges would put it.
inline bool solve_levels(const Graph& graph, const Degrees& core, double tolerance, Index most_products,
                         const RunOptions& run, Buffer<double>& level, Index& products) {
    constexpr Index jacobi_steps = 300;
    // Heavy edges can hide a light one's pull from the test, so it tightens with their ratio.
    tolerance = std::max(std::min(tolerance, 1e-15),
                         tolerance * std::min(1.0, 1e3 * graph.lightest / graph.heaviest));
    Buffer<double> b(graph.size);
    Buffer<double> inverse(graph.size);
    for_each_index(graph.size, graph.threads, [&](Index v) {
        b[v] = core.in[v] - core.out[v];
        inverse[v] = core[v] > 0 ? 1 / core[v] : 0;
    });
    ConjugateGradients cg(std::move(b), std::move(inverse), graph.threads);
    RealProduct product(graph);
    const auto multiply = [&](const double* p, double* q) {
        report(run, "levels", products++);
        return product(
            [&](Index v) { return Real{{p[v]}}; },
            [&](Index v, Real out, Real in) { return p[v] * (q[v] = core[v] * p[v] - (out + in).at[0]); });
    };
    const auto is_close = [&] {
        return std::all_of(cg.z().begin(), cg.z().end(), [=](double z) { return std::abs(z) <= tolerance; });
    };
    ThinPart thin;
    bool converged = false;
    for (bool has_thin = false; !(converged = is_close()) && products < most_products;) {
        const bool switches = products == std::min(most_products / 2, jacobi_steps);
        if ((has_thin = has_thin || (switches && thin.find(graph, core, run)))) {
            cg.precondition([&](const double* r, double* z) { thin.solve(r, z); }, switches);
        }
        if (!cg.step(multiply)) {
            break;
        }
    }
    level = std::move(cg).solution();
    return converged;
}

} // namespace simpleherm::detail
