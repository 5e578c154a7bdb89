#pragma once

#include <simpleherm/detail/product/pack.hpp>
#include <simpleherm/detail/product/scatter.hpp>

namespace simpleherm::detail {

/// The product on the caller's own rows, in one pass and with no copy.
///
/// An entry (u, v) gathers x[v] into u and scatters x[u] into v. Keeping x[v] beside the sum for v
/// makes that one random memory access rather than two. Each running range has its own such cells.
template <class Scalar, int Width> class RowProduct {
public:
    using Value = Pack<Scalar, Width>;

    explicit RowProduct(const Graph& graph)
        : graph_(graph), size_(graph.size), workers_(workers_for(graph, size_ * cell_bytes)),
          cells_(workers_ * size_) {}

    double run(const Value* x, Value* gathered, Value* scattered, SumsReceiver<Value> receive) {
        for_scatter_ranges(
            graph_, workers_,
            [&](int worker, int first, int end) {
                Cell* cells = cells_.data() + worker * size_;
                for (Index v = 0, size = size_; v < size; ++v) {
                    cells[v] = {x[v], {}};
                }
                if (graph_.uniform) {
                    sweep<false>(cells, first, end, gathered);
                } else {
                    sweep<true>(cells, first, end, gathered);
                }
            },
            [&](int used, bool is_first) {
                for_each_index(size_, graph_.threads, [&, cells = cells_.data(), size = size_](Index v) {
                    Value sum = is_first ? Value{} : scattered[v];
                    for (int worker = 0; worker < used; ++worker) {
                        sum = sum + cells[worker * size + v].sum;
                    }
                    scattered[v] = sum;
                });
            });
        double total = 0;
        sum_chunks(size_, graph_.threads, 1, &total, [&](Index begin, Index end, double* part) {
            *part = receive(begin, end, gathered, scattered);
        });
        return total;
    }

private:
    struct Cell {
        Value x;
        Value sum;
    };
    static constexpr Index cell_bytes = sizeof(Cell);
    /// Wide products gain nothing from it, and integer ones are rare.
    static constexpr bool unrolled = Width <= 2 && !std::is_integral_v<Scalar>;

    /// Flattened, since in a large file the compiler's budget for inlining runs out before it gets here.
    template <bool Weighted>
    SIMPLEHERM_FLATTEN void sweep(Cell* cells, int first, int end, Value* gathered) const {
        const Index* start = graph_.rows->start.data();
        const int* other = graph_.rows->other;
        const double* weight = graph_.rows->weight;
        const Index ahead = look_ahead(size_ * cell_bytes);
        const Index last_ahead = ahead > 0 ? start[end] - ahead - 4 : 0;
        const bool diagonal = graph_.diagonal;
        for (int u = first; u < end; ++u) {
            const Value x = cells[u].x;
            const auto visit = [&](Index at, Value& sum) {
                Cell& cell = cells[other[at]];
                if constexpr (Weighted) {
                    const auto w = as_factor<Scalar>(weight[at]);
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
            const Index stop = start[u + 1];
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
    int workers_;
    Buffer<Cell> cells_;
};

} // namespace simpleherm::detail
