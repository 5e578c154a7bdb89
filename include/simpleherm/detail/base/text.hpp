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
class MessagePart {
public:
    MessagePart(const char* words) : words_(words), is_literal_(true) {}
    MessagePart(std::string_view words) : words_(words) {}
    MessagePart(const std::string& words) : words_(words) {}
    template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
    MessagePart(Number value) : number_(static_cast<double>(value)), is_number_(true) {}

    void append_to(std::string& message, bool& is_one) const {
        if (is_number_) {
            is_one = bits_of(number_) == bits_of(1);
            message += number_text(number_);
            return;
        }
        std::string_view rest = words_;
        for (std::size_t open = 0; is_literal_ && (open = rest.find('{')) != std::string_view::npos;) {
            const std::size_t bar = rest.find('|', open);
            const std::size_t close = rest.find('}', bar);
            if (close == std::string_view::npos) {
                break;
            }
            message.append(rest.substr(0, open))
                .append(is_one ? rest.substr(open + 1, bar - open - 1)
                               : rest.substr(bar + 1, close - bar - 1));
            rest.remove_prefix(close + 1);
        }
        message += rest;
    }

private:
    std::string_view words_;
    double number_ = 0;
    bool is_number_ = false;
    bool is_literal_ = false;
};

using MessageParts = std::initializer_list<MessagePart>;

/// Joins words and numbers. In a literal, "{row|rows}" agrees with the last number before it.
SIMPLEHERM_COLD inline std::string text(MessageParts parts) {
    std::string message;
    bool is_one = false;
    for (const MessagePart& part : parts) {
        part.append_to(message, is_one);
    }
    return message;
}

[[noreturn]] inline void reject(MessageParts parts) { throw InvalidInput(text(parts)); }

inline void require(bool holds, MessageParts otherwise) {
    if (!holds) {
        reject(otherwise);
    }
}

inline void require_k(double k) { require(k >= 1, {"k must be at least 1, not ", k}); }

inline void require_positive(double value, const char* name) {
    require(is_finite(value) && value > 0, {name, " must be positive and finite, not ", value});
}

} // namespace simpleherm::detail
