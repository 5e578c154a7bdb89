#pragma once

#include <simpleherm/detail/base/attributes.hpp>
#include <simpleherm/detail/base/numeric.hpp>
#include <simpleherm/error.hpp>

#include <charconv>
#include <cmath>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

namespace simpleherm::detail {

/// The shortest text that reads back as `value`, whatever the locale.
template <class Number> std::string number_text(Number value) {
    char digits[32];
    if constexpr (std::is_floating_point_v<Number>) {
        if (is_finite(value) && std::abs(value) < 1e15 && value == std::floor(value)) {
            return number_text(static_cast<long long>(value)); // 100000, not 1e+05
        }
    }
    return {digits, std::to_chars(digits, digits + sizeof digits, value).ptr};
}

/// One part of a message. Erasing its type keeps `text` a single function, which compiles quickly.
class Piece {
public:
    Piece(const char* words) : words_(words) {}
    Piece(std::string_view words) : words_(words) {}
    Piece(const std::string& words) : words_(words) {}
    template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
    Piece(Number value) : number_(static_cast<double>(value)), is_number_(true) {}

    void append_to(std::string& message) const {
        is_number_ ? message.append(number_text(number_)) : message.append(words_);
    }

private:
    std::string_view words_;
    double number_ = 0;
    bool is_number_ = false;
};

using Pieces = std::initializer_list<Piece>;

/// Joins words and numbers.
SIMPLEHERM_COLD inline std::string text(Pieces pieces) {
    std::string message;
    for (const Piece& piece : pieces) {
        piece.append_to(message);
    }
    return message;
}

[[noreturn]] inline void reject(Pieces pieces) { throw InvalidInput(text(pieces)); }

inline void require(bool holds, Pieces otherwise) {
    if (!holds) {
        reject(otherwise);
    }
}

inline void require_positive(double value, const char* name) {
    require(is_finite(value) && value > 0, {name, " must be positive and finite, not ", value});
}

} // namespace simpleherm::detail
