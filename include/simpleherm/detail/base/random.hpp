#pragma once

#include <simpleherm/detail/base/buffer.hpp>

#include <cmath>
#include <cstdint>

namespace simpleherm::detail {

/// The finaliser of SplitMix64: a bijection that scatters neighbouring integers.
inline std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
}

/// Streams for single uses. Those from 0 up belong to rows, chunks and restarts.
enum Stream : std::int64_t {
    shuffle_stream = -1,
    second_start_stream = -2,
    subset_stream = -3,
    norm_stream = -4,
    sign_flip_stream = -5,
    noise_stream = -6,
    symmetry_stream = -7
};

/// SplitMix64. Unlike the standard distributions it draws the same numbers on every platform, and
/// a stream is so cheap to open that each row or chunk of a parallel loop can have its own.
class Random {
public:
    explicit Random(std::uint64_t seed, std::int64_t stream = 0)
        : state_(mix(mix(seed + step) + static_cast<std::uint64_t>(stream))) {}

    std::uint64_t bits() { return mix(state_ += step); }

    /// Uniform on [0, 1).
    double uniform() { return static_cast<double>(static_cast<std::int64_t>(bits() >> 11U)) * 0x1p-53; }

    /// Uniform on [-1, 1).
    double centred() { return 2 * uniform() - 1; }

    /// Uniform on 0, ..., count - 1.
    template <class Integer> Integer below(Integer count) {
        return static_cast<Integer>(uniform() * static_cast<double>(count));
    }

private:
    static constexpr std::uint64_t step = 0x9e3779b97f4a7c15U;
    std::uint64_t state_;
};

/// Calls `hit(i)` for each i in [begin, end) with probability p, jumping over the misses.
template <class Hit> void for_hits(Index begin, Index end, double p, Random& random, const Hit& hit) {
    if (p <= 0) {
        return;
    }
    const double stride = p < 1 ? 1 / std::log1p(-p) : 0;
    for (Index i = begin; i < end; ++i) {
        const double misses = p < 1 ? std::log(1 - random.uniform()) * stride : 0;
        if (!(misses < static_cast<double>(end - i))) {
            return;
        }
        i += static_cast<Index>(misses);
        hit(i);
    }
}

} // namespace simpleherm::detail
