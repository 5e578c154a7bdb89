#pragma once

#include <cstdint>
#include <cstring>
#include <limits>

// Under -ffast-math a compiler assumes that no number is infinite or NaN, and drops the usual tests
// for them. So these tests read the bits, and no logic of the library rests on an infinity.

namespace simpleherm::detail {

inline constexpr double pi = 3.141592653589793;
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// Stands for "no limit", and for "nothing found yet" in a search for the least.
inline constexpr double unbounded = std::numeric_limits<double>::max();

/// Keeps a divisor, or the argument of a logarithm, from 0.
inline constexpr double tiny = 1e-300;

/// Says that a float is meant to become a double, which -Wdouble-promotion would otherwise question.
template <class Number> constexpr double widened(Number value) { return static_cast<double>(value); }

/// The bits of numbers that are not negative rise with them. Those of negative ones and of NaN lie
/// above them all.
inline std::uint64_t bits_of(const double& value) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return bits;
}

inline bool is_finite(const double& value) { return bits_of(value) << 1U <= bits_of(unbounded) << 1U; }

inline bool is_weight(const double& weight) { return is_finite(weight) && weight >= 0; }

/// Whether an entry is there at all. A NaN is, so that it can be refused.
inline bool is_nonzero(const double& value) { return bits_of(value) << 1U != 0; }

} // namespace simpleherm::detail
