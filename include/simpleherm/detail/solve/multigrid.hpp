#pragma once

#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/product/pack.hpp>
#include <simpleherm/detail/product/undirected_part.hpp>
#include <simpleherm/detail/solve/aggregation.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

// A graph, the graph of its aggregates, the graph of their aggregates, and so on until no edge is left.
//
// A solve passes over these dozens of times, so each is renumbered for that. The members of an aggregate
// stand near each other, and so do the aggregates of an aggregate, which keeps a vertex's neighbours in the
// cache however the caller numbered them. Each graph is cut into tasks of whole aggregates, so that no two
// threads add into one aggregate's sum. Within a task the rows are sorted by length, which lets the processor
// foresee where each ends.

namespace simpleherm::detail {

/// One graph of the multigrid.
struct Grid {
    UndirectedGraph graph;
    Buffer<int> aggregate;    ///< Each vertex's, in the next grid. Empty in the last.
    std::vector<Index> tasks; ///< The vertex that each starts at, and then the end.
    int threads = 1;

    [[nodiscard]] Index task_count() const { return static_cast<Index>(tasks.size()) - 1; }

    void for_tasks(FunctionRef<void(Index begin, Index end)> work) const {
        parallel_for(task_count(), threads,
                     [&](Index task) { work(tasks.data()[task], tasks.data()[task + 1]); });
    }
};

class Multigrid {
public:
    /// Of the part of the graph whose `degrees` are positive.
    Multigrid(const Graph& graph, const Degrees& degrees, const RunOptions& run) {
        Buffer<int> vertex;
        std::vector<Aggregates> aggregates;
        for (UndirectedGraph next = undirected_part(graph, degrees, vertex); next.entries() > 0;) {
            report_progress(run, "coarsening", static_cast<Index>(grids_.size()));
            Grid& grid = grids_.emplace_back();
            grid.graph = std::move(next);
            grid.threads = threads_for(grid.graph.work(), graph.threads);
            next = contract(grid.graph, aggregates.emplace_back(find_aggregates(grid.graph, grid.threads)),
                            grid.threads);
        }
        weigh(aggregates);
        // From the top down, since each order follows that of the aggregates.
        Order above{Buffer<int>(aggregates.back().count()), {}, {}, {}};
        std::iota(above.sequence.begin(), above.sequence.end(), 0);
        for (std::size_t depth = grids_.size(); depth-- > 0; aggregates.pop_back()) {
            Order own = order_members(aggregates.back(), above.sequence, grids_[depth]);
            renumber(own, aggregates.back(), above.place, grids_[depth]);
            above = std::move(own);
        }
        vertex_ = Buffer<int>(vertex.size());
        for_each_index(vertex.size(), graph.threads, [&](Index p) { vertex_[p] = vertex[above.vertex[p]]; });
    }

    [[nodiscard]] const std::vector<Grid>& grids() const { return grids_; }
    /// The graph's vertex at each place of the first grid.
    [[nodiscard]] const Buffer<int>& vertex() const { return vertex_; }

    /// Among the aggregates, the greatest ratio of the 2-norm of the members' degrees to the weight that
    /// leaves them.
    [[nodiscard]] double greatest_stiffness() const { return greatest_stiffness_; }
    /// Among those with nearly a tenth of all the weight inside and outside, the least weight that leaves
    /// one, over that tenth.
    [[nodiscard]] double least_conductance() const { return least_conductance_; }

private:
    void weigh(const std::vector<Aggregates>& aggregates) {
        constexpr double large_share = 0.09;
        using Sums = Pack<double, 2>; // Of the members' degrees, and of their squares.
        const Buffer<double>& finest = grids_[0].graph.degree;
        const double whole = std::accumulate(finest.begin(), finest.end(), 0.0);
        Buffer<Sums> sums;
        for (std::size_t depth = 1; depth < grids_.size(); ++depth) {
            const Buffer<double>& degree = grids_[depth].graph.degree;
            const Buffer<int>& of = aggregates[depth - 1].of;
            const Buffer<Sums> finer = std::exchange(sums, Buffer<Sums>(degree.size(), {}));
            for (Index v = 0; v < of.size(); ++v) {
                sums[of[v]] = sums[of[v]] + (depth > 1 ? finer[v] : Sums{{finest[v], finest[v] * finest[v]}});
            }
            for (Index a = 0; a < sums.size(); ++a) {
                const auto [volume, squares] = sums[a].at;
                if (degree[a] > 0) {
                    greatest_stiffness_ = std::max(greatest_stiffness_, std::sqrt(squares) / degree[a]);
                    least_conductance_ =
                        std::min(least_conductance_, std::min(volume, whole - volume) > large_share * whole
                                                         ? degree[a] / (large_share * whole)
                                                         : 1);
                }
            }
        }
    }

    struct Order {
        Buffer<int> sequence; ///< The vertices, aggregate by aggregate.
        Buffer<int> vertex;   ///< The one at each place: the same, sorted within each task.
        Buffer<int> place;
        Buffer<int> length; ///< Of the row at each place.
    };

    static Order order_members(const Aggregates& aggregates, const Buffer<int>& aggregate_sequence,
                               Grid& grid) {
        constexpr Index least_task = 12'000; // Some ten microseconds.
        constexpr Index longest_sorted = 63; // One branch in so many entries costs little.
        const UndirectedGraph& graph = grid.graph;
        const Index size = graph.size();
        Order order{Buffer<int>(size), Buffer<int>(size), Buffer<int>(size), Buffer<int>(size)};
        Buffer<int> length(size); // In that sequence.
        const auto members_of = [&](Index i) {
            return aggregates.start[aggregate_sequence[i] + 1] - aggregates.start[aggregate_sequence[i]];
        };
        const Buffer<Index> first = prefix_sums(aggregates.count(), grid.threads, members_of);
        const Buffer<Index> work = prefix_sums(aggregates.count(), grid.threads, [&](Index i) {
            Index sum = 0;
            const int* members = aggregates.members.data() + aggregates.start[aggregate_sequence[i]];
            for (Index at = first[i]; at < first[i + 1]; ++at) {
                sum += work_per_vertex + (length[at] = graph.length[order.sequence[at] = *members++]);
            }
            return sum;
        });
        const Index tasks = std::clamp<Index>(graph.work() / least_task, 1, most_tasks);
        for (Index task = 0; task < tasks; ++task) {
            grid.tasks.push_back(first[std::lower_bound(work.begin(), work.end(),
                                                        scaled(work[aggregates.count()], task, tasks)) -
                                       work.begin()]);
        }
        grid.tasks.push_back(size);
        grid.for_tasks([&](Index begin, Index end) {
            const auto key = [&](Index at) { return std::min<Index>(length[at], longest_sorted); };
            std::array<Index, longest_sorted + 2> next{begin};
            for (Index at = begin; at < end; ++at) {
                ++next.data()[key(at) + 1];
            }
            std::partial_sum(next.begin(), next.end(), next.begin());
            for (Index at = begin; at < end; ++at) {
                const Index p = next.data()[key(at)]++;
                order.place[order.vertex[p] = order.sequence[at]] = static_cast<int>(p);
                order.length[p] = length[at];
            }
        });
        return order;
    }

    static void renumber(Order& order, const Aggregates& aggregates, const Buffer<int>& aggregate_place,
                         Grid& grid) {
        constexpr Index ahead = 8; // Rows, which lie all over the old arrays.
        const UndirectedGraph old = std::move(grid.graph);
        const Index size = old.size();
        UndirectedGraph& graph = grid.graph;
        graph.length = std::move(order.length);
        graph.start = prefix_sums(size, grid.threads, [&](Index p) { return graph.length[p]; });
        graph.other = Buffer<int>(graph.start[size]);
        graph.weight = {old.weight.kind(), graph.entries()};
        graph.degree = Buffer<double>(size);
        grid.aggregate = Buffer<int>(aggregate_place.size() > 0 ? size : 0);
        grid.for_tasks([&](Index begin, Index end) {
            Buffer<Index> source(end - begin);
            for (Index p = begin; p < end; ++p) {
                const int v = order.vertex[p];
                source[p - begin] = old.start[v];
                graph.degree[p] = old.degree[v];
                if (grid.aggregate.size() > 0) {
                    grid.aggregate[p] = aggregate_place[aggregates.of[v]];
                }
            }
            old.weight.visit([&](auto weight) {
                for (Index p = begin; p < end; ++p) {
                    const Index coming = source[std::min(p + ahead, end - 1) - begin];
                    prefetch(old.other.data() + coming);
                    if constexpr (std::is_pointer_v<decltype(weight)>) {
                        prefetch(weight + coming);
                    }
                    for (Index from = source[p - begin], at = graph.start[p], stop = graph.end(p); at < stop;
                         ++at, ++from) {
                        graph.other[at] = order.place[old.other[from]];
                        graph.weight.set(at, widened(weight[from]));
                    }
                }
            });
        });
    }

    std::vector<Grid> grids_;
    Buffer<int> vertex_;
    double greatest_stiffness_ = 1;
    double least_conductance_ = 1;
};

} // namespace simpleherm::detail
