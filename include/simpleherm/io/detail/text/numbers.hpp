#pragma once

#include <simpleherm/io/detail/text/fields.hpp>

#include <charconv>
#include <cstdlib>
#include <functional>
#include <numeric>

// Numbers as people write them. No locale is ever consulted.
namespace simpleherm::detail {

/// A number in C's notation, for standard libraries whose from_chars reads no double. Of the locale,
/// strtod consults only the decimal point, so the point is folded into the exponent first.
inline std::optional<double> number_by_strtod(std::string_view cell) {
    const std::size_t end = std::min(cell.find_first_of("eE"), cell.size());
    std::string digits(cell.substr(0, end));
    const std::size_t point = digits.find('.');
    const auto decimals = static_cast<double>(point < end ? digits.erase(point, 1).size() - point : 0);
    const auto is_integer = [](std::string_view word) {
        word.remove_prefix(starts_with(word, "-") || starts_with(word, "+") ? 1 : 0);
        return !word.empty() && std::all_of(word.begin(), word.end(), is_digit);
    };
    const std::string exponent(end < cell.size() ? cell.substr(end + 1) : "0");
    if (!is_integer(digits) || digits[0] == '+' || !is_integer(exponent) || starts_with(cell, ".-")) {
        return {};
    }
    constexpr double beyond_any_double = 1e12;
    const double power =
        std::clamp(std::strtod(exponent.c_str(), nullptr), -beyond_any_double, beyond_any_double);
    const double value = std::strtod(text({digits, "e", power - decimals}).c_str(), nullptr);
    const bool has_vanished = !is_nonzero(value) && digits.find_first_not_of("-0") != std::string::npos;
    return is_finite(value) && !has_vanished ? std::optional(value) : std::nullopt;
}

/// The whole of `cell` as a finite number in C's notation.
template <class Number> std::optional<Number> plain_number(std::string_view cell) {
    if (cell.size() > 1 && cell[0] == '+' && cell[1] != '-') {
        cell.remove_prefix(1);
    }
#ifndef __cpp_lib_to_chars
    if constexpr (std::is_floating_point_v<Number>) {
        return number_by_strtod(cell);
    } else
#endif
    {
        Number value{};
        const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
        const bool is_whole = error == std::errc() && end == cell.data() + cell.size();
        return is_whole && is_finite(static_cast<double>(value)) ? std::optional(value) : std::nullopt;
    }
}

/// A number with this decimal mark. Thousands may be grouped by the other mark, spaces or apostrophes.
inline std::optional<double> marked_number(std::string_view cell, char mark) {
    if (const auto value = mark == '.' ? plain_number<double>(cell) : std::nullopt) {
        return value;
    }
    const std::string_view groupers[] = {mark == '.' ? "," : ".", " ",           "'", "\xc2\xa0",
                                         "\xe2\x80\xaf",          "\xe2\x80\x99"};
    std::string digits(cell.substr(0, starts_with(cell, "-") || starts_with(cell, "+") ? 1 : 0));
    cell.remove_prefix(digits.size());
    const bool leads_with_zero = starts_with(cell, "0");
    for (bool is_first = true;; is_first = false) {
        const std::size_t run = std::min(cell.size(), cell.find_first_not_of("0123456789"));
        digits += cell.substr(0, run);
        cell.remove_prefix(run);
        const auto* grouper = std::find_if(std::begin(groupers), std::end(groupers),
                                           [&](auto g) { return starts_with(cell, g); });
        const bool goes_on = grouper != std::end(groupers);
        if (is_first ? goes_on && (run == 0 || run > 3 || leads_with_zero) : run != 3) {
            return {};
        }
        if (!goes_on) {
            break;
        }
        cell.remove_prefix(grouper->size());
    }
    if (!cell.empty() && cell[0] == mark) {
        digits += '.';
        cell.remove_prefix(1);
    }
    return plain_number<double>(digits.append(cell));
}

inline bool is_numeric(std::string_view cell) { return marked_number(cell, '.') || marked_number(cell, ','); }

/// Whether a workbook or a table in memory keeps this cell of this column as a number, and not as text.
using TypedTest = std::function<bool(std::string_view, std::size_t)>;

/// Reads the weights of one file. Those that are text share one decimal mark.
class WeightReader {
public:
    WeightReader(const Lines& lines, const ReadOptions& options, ReadSummary& summary,
                 const TypedTest& is_typed)
        : lines_(lines), summary_(summary), is_typed_(is_typed), mark_(options.decimal_mark) {
        summary.decimal_mark = mark_.value_or('.');
    }

    /// The number in a typed cell, which no decimal mark concerns.
    [[nodiscard]] std::optional<double> typed(std::string_view cell, std::size_t column) const {
        return is_typed_ && is_typed_(cell, column) ? plain_number<double>(cell) : std::nullopt;
    }

    /// Settles the mark if this cell can be read in only one way.
    void learn_from(std::string_view cell, std::size_t column) {
        if (!mark_ && cell.find_first_of(".,") != std::string_view::npos && !typed(cell, column)) {
            const bool by_point = marked_number(cell, '.').has_value();
            if (by_point != marked_number(cell, ',').has_value()) {
                mark_ = summary_.decimal_mark = by_point ? '.' : ',';
            }
        }
    }

    /// The weight in a cell that can teach nothing about the mark, or else nothing. It changes no state.
    [[nodiscard]] std::optional<double> settled(std::string_view cell, std::size_t column) const {
        constexpr std::size_t exact_digits = 15;
        if (!cell.empty() && cell.size() <= exact_digits && std::all_of(cell.begin(), cell.end(), is_digit)) {
            return std::accumulate(cell.begin(), cell.end(), 0.0,
                                   [](double sum, char c) { return 10 * sum + (c - '0'); });
        }
        if (const std::optional<double> number = typed(cell, column)) {
            return number;
        }
        return mark_ || cell.find_first_of(".,") == std::string_view::npos
                   ? marked_number(cell, mark_.value_or('.'))
                   : std::nullopt;
    }

    /// `column` counts from 0. `advice` follows the complaint about a cell that is no number.
    double operator()(std::string_view cell, std::size_t column, const char* advice = "") {
        if (cell.size() == 1 && is_digit(cell[0])) {
            return cell[0] - '0';
        }
        learn_from(cell, column);
        if (!mark_ && !settled(cell, column) && is_numeric(cell)) {
            guess_from(cell);
        }
        const std::optional<double> value = settled(cell, column);
        if (!value && is_numeric(cell)) {
            lines_.fail({"the weight ", shown(cell), " in column ", column + 1,
                         " has another decimal mark than the rest; fix it, or set the decimal mark option"});
        }
        if (!value || *value < 0) {
            lines_.fail({"the weight ", shown(cell), " in column ", column + 1,
                         value          ? " is negative"
                         : cell.empty() ? " is empty"
                                        : " is not a finite number",
                         advice});
        }
        return *value;
    }

private:
    /// For a cell such as 1,234 only the custom that goes with the separator can decide.
    void guess_from(std::string_view cell) {
        const bool has_comma = cell.find(',') != std::string_view::npos;
        if (has_comma && summary_.separator != ';' && summary_.separator != ',') {
            lines_.fail({"the comma in ", shown(cell),
                         " may mark decimals or thousands; set the decimal mark option"});
        }
        mark_ = summary_.decimal_mark = has_comma && summary_.separator == ';' ? ',' : '.';
        if (has_comma || summary_.separator == ';') {
            summary_.warnings.push_back(
                {WarningCode::input_guessed,
                 text({"The weight ", shown(cell), " was read as ", marked_number(cell, *mark_).value_or(0),
                       ". If that is wrong, set the decimal mark option."})});
        }
    }

    const Lines& lines_;
    ReadSummary& summary_;
    const TypedTest& is_typed_;
    std::optional<char> mark_;
};

} // namespace simpleherm::detail
