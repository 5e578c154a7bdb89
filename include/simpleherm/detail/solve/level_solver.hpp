#pragma once

#include <simpleherm/detail/graph/product.hpp>
#include <simpleherm/detail/solve/sparse_factor.hpp>
#include <simpleherm/run_options.hpp>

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
    void solve(const Buffer<double>& residual, Buffer<double>& step) const {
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

/// Conjugate gradients for (D - M - M^T) s = in - out on a connected core. Eigen's version keeps its
/// vector work serial and apart from the product, and cannot report progress.
class LevelSolver {
public:
    LevelSolver(const Graph& graph, const Degrees& core, const RunOptions& run)
        : graph_(graph), core_(core), run_(run), product_(graph), residual_(graph.size), step_(graph.size),
          direction_(graph.size, 0.0), image_(graph.size), inverse_(graph.size) {
        for_each_index(graph.size, graph.threads, [&](Index v) {
            residual_[v] = core.in[v] - core.out[v];
            inverse_[v] = core[v] > 0 ? 1 / core[v] : 0;
        });
    }

    /// Adds the solution to `level`. Returns whether every vertex came within `tolerance` levels of
    /// where its own edges would put it.
    bool solve(Buffer<double>& level, double tolerance, Index most_products) {
        // Heavy edges can hide a light one's pull from the test, so it tightens with their ratio.
        tolerance = std::max(std::min(tolerance, 1e-15),
                             tolerance * std::min(1.0, 1e3 * graph_.lightest / graph_.heaviest));
        const Index patience = std::min<Index>(most_products / 2, 300);
        if (iterate(level, tolerance, patience, nullptr)) {
            return true;
        }
        ThinPart thin;
        const bool found = thin.find(graph_, core_, run_);
        return iterate(level, tolerance, most_products, found ? &thin : nullptr);
    }

    [[nodiscard]] Index products() const { return products_; }

private:
    bool iterate(Buffer<double>& level, double tolerance, Index most_products, const ThinPart* thin) {
        const Index size = graph_.size;
        double stride = 0;
        double energy = unbounded;
        for (bool moved = false;; moved = true) {
            auto sums = sum_each(size, graph_.threads, [&](Index v) {
                if (moved) {
                    level[v] += stride * direction_[v];
                    residual_[v] -= stride * image_[v];
                }
                step_[v] = residual_[v] * inverse_[v];
                return std::array<double, 2>{residual_[v] * step_[v],
                                             std::abs(step_[v]) <= tolerance ? 0.0 : 1.0};
            });
            if (sums[1] == 0 || products_ >= most_products) {
                return sums[1] == 0;
            }
            if (thin != nullptr) {
                thin->solve(residual_, step_);
                sums[0] = sum_of(size, graph_.threads, [&](Index v) { return residual_[v] * step_[v]; });
            }
            const double keep = sums[0] / std::exchange(energy, sums[0]);
            report(run_, "levels", products_++);
            const double curvature =
                product_([&](Index v) { return Real{{direction_[v] = step_[v] + keep * direction_[v]}}; },
                         [&](Index v, Real out, Real in) {
                             image_[v] = core_[v] * direction_[v] - (out + in).at[0];
                             return image_[v] * direction_[v];
                         });
            if (!(curvature > 0)) {
                return false;
            }
            stride = energy / curvature;
        }
    }

    const Graph& graph_;
    const Degrees& core_;
    const RunOptions& run_;
    RealProduct product_;
    Buffer<double> residual_;
    Buffer<double> step_;
    Buffer<double> direction_;
    Buffer<double> image_;
    Buffer<double> inverse_; ///< Of the degree. It is 0 outside the core, so those vertices never move.
    Index products_ = 0;
};

} // namespace simpleherm::detail
