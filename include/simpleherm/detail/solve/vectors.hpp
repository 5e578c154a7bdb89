#pragma once

#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/product/pack.hpp>

#include <algorithm>

// The vector work of the linear solvers, on several right-hand sides at once. Each function takes one range
// of the vertices, so that a caller can run several of them while that range is in the cache.

namespace simpleherm::detail {

/// One number for each right-hand side.
template <int Width> using Columns = Pack<double, Width>;

using RangeWork = FunctionRef<void(Index begin, Index end)>;

template <class Scalar, int Width> Pack<Scalar, Width> filled(Scalar value) {
    Pack<Scalar, Width> all;
    std::fill_n(all.at, Width, value);
    return all;
}

template <class To, class From, int Width> Pack<To, Width> converted(const Pack<From, Width>& from) {
    Pack<To, Width> to;
    for (int j = 0; j < Width; ++j) {
        to.at[j] = static_cast<To>(from.at[j]);
    }
    return to;
}

/// A column whose divisor is not positive gets 0.
template <int Width> Columns<Width> quotients(Columns<Width> above, const Columns<Width>& below) {
    for (int j = 0; j < Width; ++j) {
        above.at[j] = below.at[j] > 0 ? above.at[j] / below.at[j] : 0;
    }
    return above;
}

/// x = a x + b y.
template <class Value>
SIMPLEHERM_NOINLINE void combine(const Value a, Value* x, const Value b, const Value* y, Index begin,
                                 Index end) {
    for (Index i = begin; i < end; ++i) {
        x[i] = a * x[i] + b * y[i];
    }
}

/// Eight sums run side by side, since a compiler may not reorder one. Floats go into a double often enough to
/// lose no digit that matters.
template <class Scalar, int Width>
SIMPLEHERM_NOINLINE Columns<Width> dot(const Pack<Scalar, Width>* a, const Pack<Scalar, Width>* b,
                                       Index begin, Index end) {
    constexpr int lanes = 8;
    constexpr Index stretch = 64 * lanes;
    static_assert(lanes % Width == 0);
    const auto* x = reinterpret_cast<const Scalar*>(a);
    const auto* y = reinterpret_cast<const Scalar*>(b);
    Columns<Width> total{};
    Index i = begin * Width;
    while (i + lanes <= end * Width) {
        Scalar sums[lanes] = {};
        for (const Index last = std::min(i + stretch, end * Width) - lanes; i <= last; i += lanes) {
            for (int j = 0; j < lanes; ++j) {
                sums[j] += x[i + j] * y[i + j];
            }
        }
        for (int j = 0; j < lanes; ++j) {
            total.at[j % Width] += widened(sums[j]);
        }
    }
    for (; i < end * Width; ++i) {
        total.at[i % Width] += widened(x[i] * y[i]);
    }
    return total;
}

} // namespace simpleherm::detail
