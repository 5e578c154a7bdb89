#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/product/row_product.hpp>
#include <simpleherm/detail/product/tile_product.hpp>

#include <optional>

// Every solver spends its time multiplying a vector by the adjacency matrix M and by its transpose. Both come
// from one pass over the edges. How the edges are laid out decides the speed, and never what a solver sees.

namespace simpleherm::detail {

/// M x and transpose(M) x together: the one kernel under every solver.
template <class Scalar, int Width> class Product {
public:
    using Value = Pack<Scalar, Width>;

    explicit Product(const Graph& graph) : graph_(graph), gathered_(graph.size), scattered_(graph.size) {
        if (Layout::of<Tiles>(graph) == nullptr) {
            rows_.emplace(graph);
        }
    }

    /// `load(v)` gives x[v]. Then `store(v, out, in)` receives the weighted sums of x over the heads
    /// of v's outgoing edges and over the tails of its incoming ones. Returns the sum of the
    /// numbers that `store` returns, so a dot product needs no pass of its own.
    template <class Load, class Store> double operator()(const Load& load, const Store& store) {
        if (x_.size() == 0) {
            x_ = Buffer<Value>(graph_.size);
        }
        for_chunks(graph_.size, graph_.threads, [&](Index begin, Index end) {
            Value* x = x_.data();
            const Load own = load; // A copy cannot alias x, so its numbers stay in registers.
            for (Index v = begin; v < end; ++v) {
                x[v] = own(v);
            }
            for (Index v = begin; v < end && graph_.masked; ++v) {
                x[v] = graph_.degree(v) > 0 ? x[v] : Value{};
            }
        });
        return of(x_.data(), store);
    }

    /// The same for an x that is stored, and is 0 at every vertex of degree 0.
    template <class Store> double of(const Value* x, const Store& store) {
        return by_ranges(x, [&](Index begin, Index end, const Value* out, const Value* in) {
            const Store own = store;
            double sum = 0;
            for (Index v = begin; v < end; ++v) {
                sum += own(v, out[v], in[v]);
            }
            return sum;
        });
    }

    /// The same, range by range: `receive(begin, end, out, in)` gets arrays by vertex.
    SIMPLEHERM_NOINLINE double by_ranges(const Value* x, SumsReceiver<Value> receive) {
        const auto oriented = [&](Index begin, Index end, const Value* gathered, const Value* scattered) {
            return graph_.rows->incoming ? receive(begin, end, scattered, gathered)
                                         : receive(begin, end, gathered, scattered);
        };
        const Tiles* tiles = Layout::of<Tiles>(graph_);
        return tiles != nullptr
                   ? multiply_tiles<Value>(graph_, *tiles, x, gathered_.data(), scattered_.data(), oriented)
                   : rows_->run(x, gathered_.data(), scattered_.data(), oriented);
    }

private:
    const Graph& graph_;
    Buffer<Value> x_;
    Buffer<Value> gathered_;
    Buffer<Value> scattered_;
    std::optional<RowProduct<Scalar, Width>> rows_;
};

using RealProduct = Product<double, 1>;
using Real = RealProduct::Value;

/// A graph is symmetric if M x equals transpose(M) x for one random x (Freivalds' test). This is that x.
inline Real symmetry_probe(std::int64_t id) { return {{Random(0, id).centred()}}; }

/// 1 if a vertex's two sums differ by more than rounding, and else 0.
inline double asymmetry(double gap, double degree) {
    return degree > 0 && std::abs(gap) > rounding * degree ? 1 : 0;
}

/// Whether every edge has an opposite of the same weight.
inline bool is_symmetric(const Graph& graph) {
    return graph.degrees->are_balanced() &&
           RealProduct(graph)([](Index v) { return symmetry_probe(v); },
                              [&](Index v, Real out, Real in) {
                                  return asymmetry(out.at[0] - in.at[0], graph.degree(v));
                              }) == 0;
}

/// What one step of a solver costs, in entries.
inline Index product_work(const Graph& graph) { return graph.edges + work_per_vertex * graph.size; }

} // namespace simpleherm::detail
