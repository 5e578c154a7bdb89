#pragma once

#include <CLI/CLI.hpp>

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <sstream>

namespace program {

/// The whole of a flag's value as a finite number in decimal.
template <class Number> std::optional<Number> number_in(const std::string& given) {
    std::istringstream in(given);
    Number value{};
    const bool would_wrap = std::is_unsigned_v<Number> && given.find('-') != std::string::npos;
    return !would_wrap && in >> std::noskipws >> value && in.eof() ? std::optional(value) : std::nullopt;
}

/// The kinds of flag, each of which checks its value and sets a field. They join the current group.
class FlagParser {
protected:
    explicit FlagParser(CLI::App& app) : app_(app) {}

    static constexpr double tiny = 1e-300;

    template <class Number>
    CLI::Option* bounded(const char* name, const std::function<void(const Number&)>& set, Number least,
                         const char* help, Number most = std::numeric_limits<Number>::max()) {
        // CLI11 would read 010 as 8, and let a number that is too large wrap round.
        const auto checked = [=](const std::string& given) {
            const std::optional<Number> number = number_in<Number>(given);
            if (!number) {
                const bool is_digits =
                    !given.empty() && given.find_first_not_of("0123456789") == std::string::npos;
                throw CLI::ValidationError(name, is_digits ? "is too large"
                                                 : std::is_signed_v<Number>
                                                     ? std::is_integral_v<Number> ? "must be a whole number"
                                                                                  : "must be a finite number"
                                                     : "must be a whole number, and not negative");
            }
            const Number value = *number;
            if (!(value >= least && value <= most)) {
                const bool is_tiny = static_cast<double>(least) == tiny;
                throw CLI::ValidationError(name, value > most ? "is too large"
                                                 : is_tiny    ? "must be positive"
                                                              : "must be at least " +
                                                                 std::to_string(static_cast<int>(least)));
            }
            set(value);
        };
        return app_.add_option_function<std::string>(name, checked, help)
            ->type_name(std::is_integral_v<Number> ? "N" : "X")
            ->group(group_);
    }

    template <class Field, class Number>
    CLI::Option* number(const char* name, Field& field, Number least, const char* help,
                        Number most = std::numeric_limits<Number>::max()) {
        return bounded<Number>(
            name, [&field](Number value) { field = value; }, least, help, most);
    }

    CLI::Option* word(const char* name, const std::string& type,
                      const std::function<void(const std::string&)>& set, const std::string& help) {
        return app_.add_option_function<std::string>(name, set, help)->type_name(type)->group(group_);
    }

    template <class Field>
    CLI::Option* text(const char* name, const char* type, Field& field, const char* help) {
        return word(
            name, type, [&field](const std::string& value) { field = value; }, help);
    }

    CLI::Option* flag(const char* name, bool& field, const char* help) {
        return app_.add_flag(name, field, help)->group(group_);
    }

    CLI::Option* character(const char* name, std::optional<char>& field, const char* help) {
        return word(
            name, "CHAR",
            [name, &field](const std::string& value) {
                field = value == "tab" || value == "\\t" ? '\t'
                        : value == "space"               ? ' '
                        : value.size() == 1              ? value[0]
                                                         : '"';
                if (field == '"') {
                    throw CLI::ValidationError(name, "must be one character other than a quote");
                }
            },
            help);
    }

    /// Case, hyphens and underscores do not matter in the value.
    template <class Value, class Field>
    CLI::Option* choice(const char* name, Field& field,
                        const std::vector<std::pair<std::string, Value>>& values, const std::string& help) {
        std::string all;
        for (const auto& entry : values) {
            all += (all.empty() ? "" : ", ") + entry.first;
        }
        return word(
            name, "NAME",
            [=, &field](const std::string& given) {
                const auto found = std::find_if(values.begin(), values.end(), [&](const auto& entry) {
                    return plain(entry.first) == plain(given);
                });
                if (found == values.end()) {
                    throw CLI::ValidationError(name, "must be one of " + all);
                }
                field = found->second;
            },
            help + ": " + all);
    }

    static std::string plain(std::string value) {
        value.erase(std::remove(value.begin(), value.end(), '-'), value.end());
        return CLI::ignore_case(CLI::ignore_underscore(value));
    }

    CLI::App& app_;
    std::string group_ = "Options";
};

} // namespace program
