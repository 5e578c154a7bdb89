#pragma once

#include <simpleherm/detail/product/pack.hpp>
#include <simpleherm/detail/product/slices.hpp>

#include <array>
#include <cstring>

namespace simpleherm::detail {

/// The eight sums of one slice: each entry's weight times `table[code >> Shift]`.
template <unsigned Shift, class Scalar, int Width, class Code, class Weights>
void sum_slice(const Pack<Scalar, Width>* table, const Code* codes, [[maybe_unused]] Weights weights,
               Index begin, Index end, Pack<Scalar, Width>* sums) {
    constexpr int together =
        Width > 2 ? 2 : Slices::height; // As many rows as the registers hold the sums of.
    for (int first = 0; first < Slices::height; first += together) {
        Pack<Scalar, Width> own[together] = {};
        for (Index at = begin + first; at < end; at += Slices::height) {
            for (int i = 0; i < together; ++i) {
                if constexpr (are_unit<Weights> || std::is_integral_v<Scalar>) {
                    own[i] = own[i] + table[codes[at + i] >> Shift];
                } else {
                    own[i] = own[i] + static_cast<Scalar>(weights[at + i]) * table[codes[at + i] >> Shift];
                }
            }
        }
        std::copy_n(own, together, sums + first);
    }
}

#if defined(__GNUC__) && (defined(__SSE2__) || defined(__ARM_NEON))
/// The same for complex floats, where most of a run is spent. Two share a register, which two plain 64-bit
/// loads fill.
template <unsigned Shift, class Code, class Weights>
void sum_slice(const Pack<float, 2>* table, const Code* codes, [[maybe_unused]] Weights weights, Index begin,
               Index end, Pack<float, 2>* sums) {
    using Floats [[gnu::vector_size(widest_register)]] = float;
    using Halves [[gnu::vector_size(widest_register)]] = std::uint64_t;
    const auto bits_at = [=](Index at) {
        std::uint64_t bits = 0;
        std::memcpy(&bits, table + (codes[at] >> Shift), sizeof bits);
        return bits;
    };
    const auto two_at = [=](Index at) {
        return reinterpret_cast<Floats>(Halves{bits_at(at), bits_at(at + 1)});
    };
    Floats own[Slices::height / 2] = {};
    for (Index at = begin; at < end; at += Slices::height) {
        for (int i = 0; i < Slices::height; i += 4) {
            if constexpr (are_unit<Weights>) {
                own[i / 2] += two_at(at + i);
                own[i / 2 + 1] += two_at(at + i + 2);
            } else {
                Floats four;
                if constexpr (std::is_same_v<Weights, const float*>) {
                    std::memcpy(&four, weights + at + i, sizeof four);
                } else {
                    const double* w = weights + at + i;
                    four = Floats{static_cast<float>(w[0]), static_cast<float>(w[1]),
                                  static_cast<float>(w[2]), static_cast<float>(w[3])};
                }
                own[i / 2] += Floats{four[0], four[0], four[1], four[1]} * two_at(at + i);
                own[i / 2 + 1] += Floats{four[2], four[2], four[3], four[3]} * two_at(at + i + 2);
            }
        }
    }
    std::memcpy(static_cast<void*>(sums), own, sizeof own);
}
#endif

/// Receives the sums of the places from `begin` to `end`, and returns a number to be summed.
using RangeReceiver = FunctionRef<double(Index begin, Index end)>;

/// Fills `sums` by place, and hands each task's range on while it is still in the cache. With a `Shift` of 0
/// the table has two values for each place, and with 1 both ends of an edge read the same.
template <unsigned Shift, class Value>
SIMPLEHERM_NOINLINE double multiply_slices(const Slices& slices, int threads, const Value* table, Value* sums,
                                           RangeReceiver receive) {
    const std::vector<Index>& tasks = slices.tasks();
    const auto count = static_cast<Index>(tasks.size()) - 1;
    std::array<double, most_tasks + 1> results;
    parallel_for(count, threads, [&](Index task) {
        const Index begin = tasks.data()[task];
        const Index end = tasks.data()[task + 1];
        Slices::with_arrays(slices, [&](const auto* codes, auto weights) {
            for (Index p = begin, slice = slices.slice_of(p); p < end; ++slice) {
                Value eight[Slices::height];
                const bool is_long = p < slices.long_rows();
                sum_slice<Shift>(table, codes, weights, slices.start_of(slice), slices.start_of(slice + 1),
                                 is_long ? eight : sums + p);
                if (is_long) {
                    sums[p] = ((eight[0] + eight[1]) + (eight[2] + eight[3])) +
                              ((eight[4] + eight[5]) + (eight[6] + eight[7]));
                }
                p += is_long ? 1 : Slices::height;
            }
        });
        results.data()[task] = receive(begin, end);
    });
    return std::accumulate(results.begin(), results.begin() + count, 0.0);
}

} // namespace simpleherm::detail
