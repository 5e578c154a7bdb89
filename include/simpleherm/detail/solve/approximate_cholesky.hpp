#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/graph/graph.hpp>

#include <algorithm>
#include <vector>

namespace simpleherm::detail {

/// An approximate factor L D L^T of the Laplacian of a connected graph, for use as a preconditioner
/// (Kyng and Sachdeva, FOCS 2016, with the sampling of Gao, Kyng and Spielman, 2023).
///
/// Eliminating a vertex joins all its neighbours by a clique, which is what fills an exact factor.
/// Here a random tree with the same expectation takes the clique's place, so the edges never grow in
/// number. With one or two neighbours it is exact. No weight is ever subtracted from another, so light
/// edges survive beside heavy ones.
class ApproximateCholesky {
public:
    /// Factors the part of the graph whose vertices have a positive degree in `core`.
    ApproximateCholesky(const Graph& graph, const Degrees& core, const RunOptions& run)
        : size_(graph.size), random_(run.seed, factor_stream) {
        const Buffer<int> place = order_by_degree(graph, core);
        const auto count = static_cast<int>(order_.size());
        const Rows given = waiting_edges(graph, place, count);
        Buffer<int> slot(count, -1); // Each neighbour's place in the star.
        const auto add_to_star = [&](int neighbour, double weight) {
            if (slot[neighbour] < 0) {
                slot[neighbour] = static_cast<int>(star_.size());
                star_.push_back({weight, neighbour});
            } else {
                star_.data()[slot[neighbour]].weight += weight;
            }
        };
        newest_ = Buffer<int>(count, -1);
        inverse_pivot_ = Buffer<double>(count);
        work_ = Buffer<double>(count);
        entries_.reserve(static_cast<std::size_t>(2 * given.entries()));
        for (int u = 0; u < count; ++u) {
            if (u % vertices_between_reports == 0) {
                report_progress(run, "factoring", u, count);
            }
            star_.clear();
            for (Index at = given.start[u]; at < given.start[u + 1]; ++at) {
                add_to_star(given.other[at], given.weight[at]);
            }
            for (int at = newest_[u]; at >= 0;) {
                Fill& fill = fills_.data()[at];
                add_to_star(fill.other, fill.weight);
                at = std::exchange(fill.next, std::exchange(free_, at));
            }
            for (const Ray& ray : star_) {
                slot[ray.vertex] = -1;
            }
            eliminate(u);
        }
        fills_ = std::vector<Fill>();
    }

    /// Makes `solve` find vertex v at `place(v)` in its vectors.
    template <class Place> void renumber(const Place& place) {
        std::transform(order_.begin(), order_.end(), order_.begin(), place);
    }

    /// z = (L D L^T)^-1 r, with the last vertex held at 0. z is 0 outside the core.
    void solve(const double* r, double* z) {
        const Index count = work_.size();
        double* x = work_.data();
        for (Index u = 0; u < count; ++u) {
            x[u] = r[order_.data()[u]];
        }
        // One loop over all entries, since columns are too short for a loop each.
        for (const Entry& entry : entries_) {
            x[entry.row] += entry.share * x[entry.column];
        }
        for (Index u = 0; u < count; ++u) {
            x[u] *= inverse_pivot_[u];
        }
        for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
            x[entry->column] += entry->share * x[entry->row];
        }
        for (Index u = 0; u < count; ++u) {
            z[order_.data()[u]] = x[u];
        }
    }

private:
    static constexpr int vertices_between_reports = 4096;

    /// An edge of the vertex that is being eliminated.
    struct Ray {
        double weight;
        int vertex;
    };

    /// A sampled edge, in a list of those that wait at one vertex.
    struct Fill {
        double weight;
        int other;
        int next;
    };

    /// An entry of -L. Each column's shares sum to 1.
    struct Entry {
        double share;
        int row;
        int column;
    };

    /// Fewest edges first, and otherwise at random. Returns each vertex's place, or -1.
    Buffer<int> order_by_degree(const Graph& graph, const Degrees& core) {
        Buffer<int> degree(size_, 0);
        Buffer<std::uint8_t> is_inside(size_);
        for (int v = 0; v < size_; ++v) {
            is_inside[v] = core[v] > 0 ? 1 : 0;
        }
        for (int u = 0; u < size_; ++u) {
            int own = 0;
            if (is_inside[u] != 0) {
                graph.for_row(u, [&](int v, double) {
                    own += is_inside[v];
                    degree[v] += is_inside[v];
                });
            }
            degree[u] += own;
        }
        std::vector<int> shuffled;
        Buffer<int> next(Index{*std::max_element(degree.begin(), degree.end())} + 2, 0);
        for (int v = 0; v < size_; ++v) {
            if (degree[v] > 0) {
                shuffled.push_back(v);
                std::swap(shuffled.back(), shuffled[random_.below(shuffled.size())]);
                ++next[degree[v] + 1];
            }
        }
        for (Index d = 1; d < next.size(); ++d) {
            next[d] += next[d - 1];
        }
        Buffer<int> place(size_, -1);
        order_.resize(shuffled.size());
        for (const int v : shuffled) {
            order_.data()[place[v] = next[degree[v]]++] = v;
        }
        return place;
    }

    /// Each edge of the core, in the row of the end that is eliminated first.
    static Rows waiting_edges(const Graph& graph, const Buffer<int>& place, int count) {
        return gather_rows(count, [&](const auto& visit) {
            for (int u = 0; u < graph.size; ++u) {
                graph.for_row(u, [&, own = place[u]](int v, double w) {
                    if (std::min(own, place[v]) >= 0) {
                        visit({std::min(own, place[v]), std::max(own, place[v]), w});
                    }
                });
            }
        });
    }

    /// Stores u's column, and joins each neighbour to one heavier neighbour, drawn by weight.
    void eliminate(int u) {
        // Ties go by vertex, so that storage by rows and by columns give one factor.
        std::sort(star_.begin(), star_.end(), [](const Ray& a, const Ray& b) {
            return std::pair(a.weight, a.vertex) < std::pair(b.weight, b.vertex);
        });
        running_.clear();
        double pivot = 0;
        for (const Ray& ray : star_) {
            running_.push_back(pivot += ray.weight);
        }
        const double inverse = inverse_pivot_[u] = pivot > 0 ? 1 / pivot : 0;
        for (std::size_t i = 0; i < star_.size(); ++i) {
            entries_.push_back({star_[i].weight * inverse, star_[i].vertex, u});
            if (i + 1 < star_.size()) {
                const double heavier = pivot - running_[i];
                const double drawn = running_[i] + heavier * random_.uniform();
                const auto j = std::upper_bound(&running_[i + 1], &running_.back(), drawn) - running_.data();
                add_fill(star_[i].vertex, star_.data()[j].vertex, star_[i].weight * (heavier * inverse));
            }
        }
    }

    void add_fill(int a, int b, double weight) {
        if (free_ < 0) {
            free_ = static_cast<int>(fills_.size());
            fills_.push_back({0, 0, -1});
        }
        const int at = std::exchange(free_, fills_.data()[free_].next);
        fills_.data()[at] = {weight, std::max(a, b), std::exchange(newest_[std::min(a, b)], at)};
    }

    int size_;
    Random random_;
    std::vector<int> order_;
    std::vector<Ray> star_;
    std::vector<double> running_; ///< The running sum of the star's weights.
    std::vector<Fill> fills_;
    Buffer<int> newest_; ///< The head of each vertex's list of fills, or -1.
    int free_ = -1;      ///< The head of the list of spent ones.
    std::vector<Entry> entries_;
    Buffer<double> inverse_pivot_;
    Buffer<double> work_;
};

} // namespace simpleherm::detail
