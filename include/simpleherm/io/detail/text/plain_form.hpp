#pragma once

#include <simpleherm/io/detail/text/fields.hpp>
#include <simpleherm/io/detail/text/numbers.hpp>

namespace simpleherm::detail {

inline bool is_plain_integer(std::string_view name) {
    return (name.size() <= 1 || name[0] != '0') && std::all_of(name.begin(), name.end(), is_digit);
}

/// A name without what people do not mean by it: the form of its letters, its full stops, and the
/// spelling of a number. So 7.0 is 7, and "real madrid" is "Real Madrid".
inline std::string plain_form(std::string_view name) {
    constexpr std::size_t exact_digits = 15;

    const bool may_be_number = !name.empty() && is_digit(name[0]) && name.size() <= exact_digits &&
                               (name.find_first_of("eE") == std::string_view::npos ||
                                name.find_first_of("+-") != std::string_view::npos);
    if (const auto number =
            may_be_number && !is_plain_integer(name) ? plain_number<double>(name) : std::nullopt) {
        return number_text(*number);
    }
    std::string form = folded(name);
    form.resize(form.size() - (form.size() > 1 && form.back() == '.' ? 1 : 0));
    std::replace(form.begin(), form.end(), '.', ' '); // As R writes a space.
    return form;
}

} // namespace simpleherm::detail
