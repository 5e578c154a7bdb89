#pragma once

#include <simpleherm/detail/product/product.hpp>
#include <simpleherm/detail/product/slice_product.hpp>

namespace simpleherm::detail {

/// Where each vertex stands in a solver's vectors. Slices have their own order and a few spare places, which
/// must hold 0. A solver that keeps to it for all its steps moves each number only twice.
class VertexOrder {
public:
    explicit VertexOrder(const Graph& graph)
        : vertices_(graph.size), size_(vertices_), threads_(graph.threads) {
        if (const Slices* slices = Layout::of<Slices>(graph)) {
            size_ = slices->places() + 1;
            order_ = slices->order().data();
            place_ = slices->place().data();
        }
    }

    [[nodiscard]] Index size() const { return size_; }
    [[nodiscard]] Index place_of(Index v) const { return place_ != nullptr ? place_[v] : v; }

    /// Sets `values[place]` to `value(vertex)`.
    template <class Value, class Of> void arrange(Value* values, const Of& value) const {
        for_each_index(vertices_, threads_, [values, &value, order = order_](Index p) {
            values[p] = value(order != nullptr ? order[p] : p);
        });
        std::fill(values + vertices_, values + size_, Value{});
    }

    template <class Of> [[nodiscard]] auto arranged(const Of& value) const {
        Buffer<decltype(value(Index{}))> values(size_);
        arrange(values.data(), value);
        return values;
    }

private:
    Index vertices_;
    Index size_;
    int threads_;
    const int* order_ = nullptr;
    const int* place_ = nullptr;
};

/// (M + transpose(M)) x, on vectors in the VertexOrder: the product under the Laplacian.
template <class Scalar, int Width> class NeighbourSums {
public:
    using Value = Pack<Scalar, Width>;

    explicit NeighbourSums(const Graph& graph) : graph_(graph), slices_(Layout::of<Slices>(graph)) {
        if (slices_ == nullptr) {
            both_ways_.emplace(graph);
        }
    }

    /// Fills `sums`, and hands each range on as it is ready. Returns the sum of what `receive` returns.
    double operator()(const Value* x, Value* sums, RangeReceiver receive) {
        if (both_ways_) {
            return both_ways_->by_ranges(x, [&](Index begin, Index end, const Value* out, const Value* in) {
                for (Index v = begin; v < end; ++v) {
                    sums[v] = out[v] + in[v];
                }
                return receive(begin, end);
            });
        }
        sums[slices_->places()] = {};
        return multiply_slices<1>(*slices_, graph_.threads, x, sums, receive);
    }

    /// One product by vertex, of the x that `load(v)` gives.
    template <class Load> Buffer<Value> by_vertex(const Load& load) {
        const VertexOrder order(graph_);
        const Buffer<Value> x = order.arranged(
            [&](Index v) { return graph_.masked && graph_.degree(v) == 0 ? Value{} : load(v); });
        Buffer<Value> sums(order.size());
        (*this)(x.data(), sums.data(), [](Index, Index) { return 0.0; });
        Buffer<Value> restored(graph_.size);
        for_each_index(graph_.size, graph_.threads, [&](Index v) { restored[v] = sums[order.place_of(v)]; });
        return restored;
    }

private:
    const Graph& graph_;
    const Slices* slices_;
    std::optional<Product<Scalar, Width>> both_ways_;
};

} // namespace simpleherm::detail
