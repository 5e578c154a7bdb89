#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/graph/graph.hpp>

#include <numeric>
#include <type_traits>

namespace simpleherm::detail {

/// The few numbers that a vertex carries through a product.
template <class Scalar, int Width> struct alignas(std::min<std::size_t>(sizeof(Scalar) * Width, 16)) Pack {
    Scalar at[static_cast<unsigned>(Width)];

    friend Pack operator+(Pack a, const Pack& b) {
        for (int i = 0; i < Width; ++i) {
            a.at[i] += b.at[i];
        }
        return a;
    }
    friend Pack operator*(Scalar factor, Pack a) {
        for (int i = 0; i < Width; ++i) {
            a.at[i] *= factor;
        }
        return a;
    }
};

/// An order in which to visit each lane's rows. Short rows of random lengths cost a mispredicted
/// branch each, which is more than their entries do, so nearby rows are sorted by length.
inline Buffer<int> rows_by_length(const Graph& graph) {
    constexpr int window = 1024;
    Buffer<int> order(graph.size);
    const Index* start = graph.rows->start.data();
    for_lanes(graph, [&](int first, int end) {
        for (int stop = first; first < end; first = stop) {
            stop += std::min(window, end - first);
            int next[33] = {first};
            const auto length = [=](int u) { return std::min<Index>(start[u + 1] - start[u], 31); };
            for (int u = first; u < stop; ++u) {
                ++next[length(u) + 1];
            }
            std::partial_sum(next, std::end(next), next);
            for (int u = first; u < stop; ++u) {
                order[next[length(u)]++] = u;
            }
        }
    });
    return order;
}

/// Computes M x and transpose(M) x in one pass over the caller's rows, with no transposed copy.
///
/// An entry (u, v) gathers x[v] into u and scatters x[u] into v. Keeping x[v] beside the sum for v
/// makes that one random memory access rather than two. Each running lane has its own such cells.
/// With an integer Scalar, every edge counts as weight 1.
template <class Scalar, int Width> class Product {
public:
    using Value = Pack<Scalar, Width>;

    explicit Product(const Graph& graph)
        : graph_(graph), size_(graph.size), slots_(slots_for(graph, size_ * cell_bytes)),
          cells_(slots_ * size_), gathered_(size_), carried_(graph.lanes > slots_ ? size_ : 0) {
        if (look_ahead(size_ * cell_bytes) == 0 && graph.rows->entries() < 24 * size_ && size_ > 2000) {
            order_ = rows_by_length(graph);
        }
    }

    /// `load(v)` gives x[v]. Then `store(v, out, in)` receives the weighted sums of x over the heads
    /// of v's outgoing edges and over the tails of its incoming ones. Returns the sum of the
    /// numbers that `store` returns, so a dot product needs no pass of its own.
    template <class Load, class Store> double operator()(const Load& load, const Store& store) {
        for_chunks(size_, graph_.threads, [&](Index begin, Index end) {
            Cell* cells = cells_.data();
            for (Index v = begin; v < end; ++v) {
                cells[v] = {load(v), {}};
            }
            for (int slot = 1; slot < slots_; ++slot) {
                std::copy(cells + begin, cells + end, cells + slot * size_ + begin);
            }
        });
        const int used = sweep();
        const bool incoming = graph_.rows->incoming;
        const bool carry = graph_.lanes > slots_;
        return sum_of(size_, graph_.threads, [&](Index v) {
            const Value scattered = fold(v, used, carry);
            return incoming ? store(v, scattered, gathered_[v]) : store(v, gathered_[v], scattered);
        });
    }

private:
    struct Cell {
        Value x;
        Value sum;
    };
    static constexpr Index cell_bytes = sizeof(Cell);
    /// Wide products gain nothing from it, and integer ones are rare.
    static constexpr bool unrolled = Width <= 2 && !std::is_integral_v<Scalar>;

    [[nodiscard]] Value fold(Index v, int used, bool carry) const {
        Value total = carry ? carried_[v] + cells_[v].sum : cells_[v].sum;
        for (int slot = 1; slot < used; ++slot) {
            total = total + cells_[slot * size_ + v].sum;
        }
        return total;
    }

    /// Runs all lanes, and returns how many workers the last round left to fold.
    int sweep() {
        int left = 0;
        for_lanes(
            graph_, slots_,
            [&](int slot, int first, int end) {
                Cell* cells = cells_.data() + slot * size_;
                graph_.uniform ? sweep_rows<false>(cells, first, end) : sweep_rows<true>(cells, first, end);
            },
            [&](int used, bool is_first, bool is_last) {
                left = used;
                for_each_index(is_last ? 0 : size_, graph_.threads, [&](Index v) {
                    carried_[v] = fold(v, used, !is_first);
                    for (int slot = 0; slot < used; ++slot) {
                        cells_[slot * size_ + v].sum = {};
                    }
                });
            });
        return left;
    }

    /// Flattened, since in a large file the compiler's budget for inlining runs out before it gets here.
    template <bool Weighted> SIMPLEHERM_FLATTEN void sweep_rows(Cell* cells, int first, int end) {
        const Index* start = graph_.rows->start.data();
        const int* other = graph_.rows->other;
        const double* weight = graph_.rows->weight;
        const Index ahead = look_ahead(size_ * cell_bytes);
        const Index last_ahead = ahead > 0 ? start[end] - ahead - 4 : 0;
        const bool all_active = graph_.active == graph_.size;
        const bool diagonal = graph_.diagonal;
        Value* gathered = gathered_.data();
        const int* order = order_.size() > 0 ? order_.data() : nullptr;
        for (int row = first; row < end; ++row) {
            const int u = order != nullptr ? order[row] : row;
            const Value x = cells[u].x;
            const auto visit = [&](Index at, Value& sum) {
                Cell& cell = cells[other[at]];
                if constexpr (Weighted) {
                    const Scalar w = std::is_integral_v<Scalar> ? Scalar(weight[at] > 0) : Scalar(weight[at]);
                    sum = sum + w * cell.x;
                    cell.sum = cell.sum + w * x;
                } else {
                    sum = sum + cell.x;
                    cell.sum = cell.sum + x;
                }
            };
            Value even{};
            Value odd{};
            Index at = start[u];
            const Index stop = all_active || graph_.degree(u) > 0 ? start[u + 1] : at;
            for (; unrolled && at + 4 <= stop && !diagonal; at += 4) {
                if (at < last_ahead) {
                    for (Index i = 0; i < 4; ++i) {
                        prefetch(cells + other[at + ahead + i]);
                    }
                }
                visit(at, even);
                visit(at + 1, odd);
                visit(at + 2, even);
                visit(at + 3, odd);
            }
            for (; at < stop; ++at) {
                if (at < last_ahead) {
                    prefetch(cells + other[at + ahead]);
                }
                if (other[at] != u) {
                    visit(at, even);
                }
            }
            gathered[u] = even + odd;
        }
    }

    const Graph& graph_;
    Index size_;
    int slots_;
    Buffer<Cell> cells_;
    Buffer<Value> gathered_;
    Buffer<Value> carried_; ///< The sums of earlier rounds, where lanes outnumber workers.
    Buffer<int> order_;     ///< The order in which to visit the rows, or empty.
};

using RealProduct = Product<double, 1>;
using Real = RealProduct::Value;

/// Whether every edge has an opposite of the same weight, judged by one random product.
inline bool is_symmetric(const Graph& graph) {
    return graph.degrees->are_balanced() &&
           RealProduct(graph)([](Index v) { return Real{{Random(0, v).centred()}}; },
                              [&](Index v, Real out, Real in) {
                                  const double gap = std::abs(out.at[0] - in.at[0]);
                                  return gap > rounding * graph.degree(v) ? 1.0 : 0.0;
                              }) == 0;
}

/// What one step of a solver costs, in entries: the work on a vertex's vectors is that of about eight.
inline Index product_work(const Graph& graph) { return graph.edges + 8 * Index{graph.size}; }

} // namespace simpleherm::detail
