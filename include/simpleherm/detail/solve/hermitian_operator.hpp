#pragma once

#include <simpleherm/detail/product/turned_sums.hpp>

#include <cmath>

namespace simpleherm::detail {

/// The normalised Hermitian adjacency N = S (omega M + conj(omega) M^T) S, where S = D^(-1/2).
template <class Scalar> class HermitianOperator {
public:
    using Value = Pack<Scalar, 2>; ///< A complex number.

    HermitianOperator(const Graph& graph, double angle) : HermitianOperator(graph, angle, *graph.degrees) {}

    HermitianOperator(const Graph& graph, double angle, const Degrees& degrees)
        : graph_(graph), order_(graph), scale_(order_.arranged([&](Index v) {
              return static_cast<Scalar>(degrees[v] > 0 ? 1 / std::sqrt(degrees[v]) : 0);
          })),
          product_(graph, angle) {}

    /// That of the vectors which the next three functions take.
    [[nodiscard]] const VertexOrder& order() const { return order_; }

    /// The diagonal of S. It is 0 for a vertex with no edge.
    [[nodiscard]] const Scalar* scale() const { return scale_.data(); }

    /// Takes one range of the x to be multiplied next.
    void load(Index begin, Index end, const Value* x) { product_.load(begin, end, scale_.data(), x); }

    /// Writes N x but for its last factor S, and hands each range on as it is ready. Sums what `receive`
    /// returns.
    double multiply(Value* sums, RangeReceiver receive) { return product_.multiply(sums, receive); }

    /// y = (shift I + N) x on vectors of 2n reals, by vertex. Vertices without edges get 0, which keeps their
    /// eigenvalues below all others.
    void apply_shifted(double shift, const double* x, double* y) {
        if (work_.size() == 0) {
            work_ = Buffer<Value>(order_.size());
        }
        const auto x_of = [=](Index v) { return Value{{x[2 * v], x[2 * v + 1]}}; };
        order_.arrange(work_.data(), x_of);
        for_chunks(order_.size(), graph_.threads,
                   [&](Index begin, Index end) { load(begin, end, work_.data()); });
        multiply(work_.data(), [](Index, Index) { return 0.0; });
        for_each_index(graph_.size, graph_.threads, [&](Index v) {
            const Index p = order_.place_of(v);
            const Value sum = scale_[p] * work_[p] + (scale_[p] > 0 ? shift : 0) * x_of(v);
            y[2 * v] = sum.at[0];
            y[2 * v + 1] = sum.at[1];
        });
    }

private:
    const Graph& graph_;
    VertexOrder order_;
    Buffer<Scalar> scale_;
    TurnedSums<Scalar> product_;
    Buffer<Value> work_;
};

} // namespace simpleherm::detail
