#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/function_ref.hpp>

#include <algorithm>
#include <functional>
#include <type_traits>

namespace simpleherm::detail {

/// The bytes that every 64-bit processor can add at once.
inline constexpr std::size_t widest_register = 16;

/// The few numbers that a vertex carries through a product.
template <class Scalar, int Width> struct alignas(std::min(sizeof(Scalar) * Width, widest_register)) Pack {
    Scalar at[static_cast<unsigned>(Width)];

    // All of them go element by element.
    friend Pack operator+(const Pack& a, const Pack& b) { return a.joined(b, std::plus<>()); }
    friend Pack operator-(const Pack& a, const Pack& b) { return a.joined(b, std::minus<>()); }
    friend Pack operator*(const Pack& a, const Pack& b) { return a.joined(b, std::multiplies<>()); }
    friend Pack operator*(Scalar factor, const Pack& a) {
        return a.joined(a, [factor](const auto& own, const auto&) { return factor * own; });
    }

private:
    template <class Join> [[nodiscard]] SIMPLEHERM_FLATTEN Pack joined(const Pack& other, Join join) const {
#ifdef __GNUC__
        if constexpr (fits_register) {
            return from_register(join(in_register(), other.in_register()));
        }
#endif
        Pack result;
        for (int i = 0; i < Width; ++i) {
            result.at[i] = join(at[i], other.at[i]);
        }
        return result;
    }

#ifdef __GNUC__
    // Left to itself, GCC splits a pair into single numbers, and shuffles them together again.
    static constexpr bool fits_register =
        (Width == 2 || (Width == 4 && sizeof(Scalar) * Width == widest_register)) &&
        sizeof(void*) == sizeof(double);
    using Register [[gnu::vector_size(sizeof(Scalar) * Width)]] = Scalar;

    // By element: after a memcpy, GCC takes each sum of floats through an integer register.
    [[nodiscard]] auto in_register() const {
        if constexpr (Width == 2) {
            return Register{at[0], at[1]};
        } else {
            return Register{at[0], at[1], at[2], at[3]};
        }
    }
    template <class Numbers> static Pack from_register(const Numbers& numbers) {
        if constexpr (Width == 2) {
            return {{numbers[0], numbers[1]}};
        } else {
            return {{numbers[0], numbers[1], numbers[2], numbers[3]}};
        }
    }
#endif
};

/// An edge's weight as a factor in a product. With an integer Scalar, every edge counts as 1.
template <class Scalar> Scalar as_factor(double weight) {
    return std::is_integral_v<Scalar> ? Scalar(weight > 0) : Scalar(weight);
}

/// Receives the sums of the vertices from `begin` to `end`: over their own rows, and over the entries
/// that name them. Both arrays are indexed by vertex. It returns a number to be summed.
template <class Value>
using SumsReceiver =
    FunctionRef<double(Index begin, Index end, const Value* gathered, const Value* scattered)>;

} // namespace simpleherm::detail
