#pragma once

#include <simpleherm/detail/base/function_ref.hpp>
#include <simpleherm/io/detail/text/time.hpp>

#include <numeric>

namespace simpleherm::detail {

/// The text with each run of digits as one 0, and the values of the runs.
inline std::pair<std::string, std::vector<double>> split_at_digits(std::string_view cell) {
    std::string pattern;
    std::vector<double> runs;
    for (const char c : cell) {
        if (!is_digit(c)) {
            pattern += c;
        } else if (pattern.empty() || pattern.back() != '0') {
            pattern += '0';
            runs.push_back(c - '0');
        } else {
            runs.back() = 10 * runs.back() + (c - '0');
        }
    }
    return {pattern, runs};
}

/// The order of time. Numbers go by value, times by their dates, and other names of one pattern, such as
/// "round 9", by their numbers. The rest keep their order, with a warning if they look like times.
inline std::vector<std::size_t> period_order(const std::vector<std::string>& names, ReadSummary& summary) {
    using Key = std::optional<std::vector<double>>;
    std::vector<std::size_t> order(names.size());
    std::iota(order.begin(), order.end(), 0);
    const auto sorts_by = [&](FunctionRef<Key(const std::string&)> key_of) {
        std::vector<Key> keys(names.size());
        std::transform(names.begin(), names.end(), keys.begin(), key_of);
        if (std::count(keys.begin(), keys.end(), std::nullopt) > 0) {
            return false;
        }
        std::stable_sort(order.begin(), order.end(),
                         [&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
        return true;
    };
    TimeReader times;
    for (const std::string& name : names) {
        times.learn_from(name);
    }
    const auto as_number = [](const std::string& name) {
        const auto number = plain_number<double>(name);
        return number ? Key(std::vector{*number}) : Key();
    };
    const auto as_time = [&](const std::string& name) {
        const auto time = times.any(name);
        return time && !time->is_unclear && is_in_calendar(time->date)
                   ? Key({1.0 * day_of_date(time->date), 1.0 * time->part})
                   : Key();
    };
    const auto by_pattern = [&](const std::string& name) {
        auto [pattern, runs] = split_at_digits(name);
        std::stable_partition(runs.begin(), runs.end(), is_year);
        const auto time = times.written(name);
        return pattern == split_at_digits(names[0]).first && !(time && time->is_unclear) ? Key(runs) : Key();
    };
    const auto looks_like_time = [](const std::string& name) {
        const TimeWords parts(name);
        return is_date(name) || std::any_of(parts.words.begin(), parts.words.end(), month_named) ||
               std::any_of(parts.numbers.begin(), parts.numbers.end(),
                           [](const auto& number) { return is_year(number.value); });
    };
    if (!sorts_by(as_number) && !sorts_by(as_time) && !sorts_by(by_pattern) &&
        std::any_of(names.begin(), names.end(), looks_like_time)) {
        summary.warnings.push_back(
            {WarningCode::input_guessed,
             text({"The periods look like times, but cannot be put in order, so they stand as they came: ",
                   listed(names, 4), ". If that is wrong, write them as 2020-01 or 2020-01-31."})});
    }
    return order;
}

} // namespace simpleherm::detail
