#pragma once

#include <simpleherm/detail/product/neighbour_sums.hpp>

#include <cstring>
#include <optional>

namespace simpleherm::detail {

/// (omega M + conj(omega) M^T) S x for a complex x and a real diagonal S, on vectors in the VertexOrder.
///
/// No complex matrix is formed: omega out + conj(omega) in = cos (out + in) + i sin (out - in), so one
/// real product that gives both M x and M^T x is enough.
template <class Scalar> class TurnedSums {
public:
    using Value = Pack<Scalar, 2>; ///< A complex number.

    TurnedSums(const Graph& graph, double angle)
        : graph_(graph), slices_(Layout::of<Slices>(graph)),
          table_((slices_ != nullptr ? 2 : 1) * VertexOrder(graph).size()),
          cos_(static_cast<Scalar>(std::cos(angle))), sin_(static_cast<Scalar>(std::sin(angle))) {
        if (slices_ == nullptr) {
            both_ways_.emplace(graph);
        }
    }

    /// Takes one range of the x to be multiplied next. Slices get omega S x and conj(omega) S x side by side.
    void load(Index begin, Index end, const Scalar* scale, const Value* x) {
        Value* table = table_.data();
        if (both_ways_) {
            for (Index p = begin; p < end; ++p) {
                table[p] = scale[p] * x[p];
            }
            return;
        }
        const Scalar sin = graph_.rows->incoming ? -sin_ : sin_;
        const Pack<Scalar, 4> turn{{-sin, sin, sin, -sin}};
        const Scalar cos = cos_;
        for (Index p = begin; p < end; ++p) {
            const Scalar re = scale[p] * x[p].at[0];
            const Scalar im = scale[p] * x[p].at[1];
            const Pack<Scalar, 4> both =
                cos * Pack<Scalar, 4>{{re, im, re, im}} + turn * Pack<Scalar, 4>{{im, re, im, re}};
            std::memcpy(static_cast<void*>(table + 2 * p), &both, sizeof both);
        }
    }

    /// Writes the product, and hands each range on as it is ready. Sums what `receive` returns.
    double multiply(Value* sums, RangeReceiver receive) {
        if (!both_ways_) {
            sums[slices_->places()] = {};
            return multiply_slices<0>(*slices_, graph_.threads, table_.data(), sums, receive);
        }
        return both_ways_->by_ranges(
            table_.data(),
            [&, cos = cos_, sin = sin_](Index begin, Index end, const Value* out, const Value* in) {
                for (Index v = begin; v < end; ++v) {
                    sums[v] = cos * (out[v] + in[v]) +
                              sin * Value{{in[v].at[1] - out[v].at[1], out[v].at[0] - in[v].at[0]}};
                }
                return receive(begin, end);
            });
    }

private:
    const Graph& graph_;
    const Slices* slices_;
    std::optional<Product<Scalar, 2>> both_ways_;
    Buffer<Value> table_;
    Scalar cos_;
    Scalar sin_;
};

} // namespace simpleherm::detail
