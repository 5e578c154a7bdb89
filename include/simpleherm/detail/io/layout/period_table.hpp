#pragma once

#include <simpleherm/detail/io/layout/column_profile.hpp>
#include <simpleherm/detail/io/text/calendar.hpp>

#include <map>
#include <numeric>
#include <unordered_map>

namespace simpleherm::detail {

/// Numbers the periods that a column's cells stand for, and puts them in the order of time.
class PeriodTable {
public:
    explicit PeriodTable(PeriodColumn choice) : choice_(std::move(choice)) {}

    [[nodiscard]] const Column& column() const { return choice_.column; }
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

    /// Looks for a date that tells 03/04/2020 from 04/03/2020.
    void learn_from(const Sample& sample, std::size_t column) {
        for (const Sample::Row& row : sample.rows) {
            if (is_date(row[column])) {
                learn_order(row[column]);
            }
        }
    }

    int number(std::string_view cell, const Lines& lines) {
        cell = trimmed(cell);
        if (cell.empty()) {
            lines.fail({"the row has no period"});
        }
        if (const int known = known_number(cell); known >= 0) {
            return known;
        }
        const auto [found, is_new] = numbers_.emplace(name_of(cell, lines), static_cast<int>(names_.size()));
        names_.insert(names_.end(), is_new ? 1 : 0, found->first);
        if (cells_.size() < most_cells) {
            cells_.emplace(cell, found->second);
        }
        return found->second;
    }

    /// The number of a cell that has been met before, or -1. It changes no state.
    [[nodiscard]] int known_number(std::string_view cell) const {
        const auto found = cells_.find(std::string(cell));
        return found != cells_.end() ? found->second : -1;
    }

    /// Numbers go by value, and so do names of one pattern, such as "week 9" and "Q4 2019". Others keep the
    /// file's order.
    [[nodiscard]] std::vector<std::size_t> in_order() const {
        std::vector<std::size_t> order(names_.size());
        std::iota(order.begin(), order.end(), 0);
        const bool are_numbers = std::all_of(names_.begin(), names_.end(), [](const std::string& name) {
            return plain_number<double>(name).has_value();
        });
        std::vector<std::vector<double>> keys;
        for (const std::string& name : names_) {
            auto [pattern, runs] = split(name);
            if (!are_numbers && pattern != split(names_[0]).first) {
                return order;
            }
            std::stable_partition(runs.begin(), runs.end(), is_year);
            keys.push_back(are_numbers ? std::vector{*plain_number<double>(name)} : runs);
        }
        std::stable_sort(order.begin(), order.end(),
                         [&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
        return order;
    }

private:
    static constexpr std::size_t most_cells = 100'000; ///< Every day of three centuries.

    static bool is_year(double number) { return number >= 1000 && number <= 9999; }

    /// The text with each run of digits as one 0, and the values of the runs.
    static std::pair<std::string, std::vector<double>> split(std::string_view cell) {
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

    void learn_order(std::string_view date) {
        const auto [pattern, runs] = split(date);
        if (!is_day_first_ && !is_year(runs[0]) && (runs[0] > 12 || runs[1] > 12 || pattern[1] == '.')) {
            is_day_first_ = runs[1] <= 12;
        }
    }

    /// A month or a day that the cell does not give is 0.
    Date date_of(std::string_view cell, const Lines& lines) {
        if (is_date(cell)) {
            std::vector<double> runs = split(cell.substr(0, cell.find_first_of(" T"))).second;
            runs.resize(3);
            const auto run = [&](std::size_t i) { return static_cast<int>(runs[i]); };
            if (is_year(runs[0])) {
                return {run(0), run(1), run(2)};
            }
            learn_order(cell);
            if (!is_day_first_ && run(0) != run(1) && choice_.unit != PeriodUnit::year) {
                lines.fail({"it is not clear whether ", shown(cell),
                            " starts with the day or the month; write dates as 2020-01-31"});
            }
            constexpr int first_short_year = 69; // As POSIX reads two digits.
            const int century = run(2) > 99 ? 0 : run(2) < first_short_year ? 2000 : 1900;
            return is_day_first_.value_or(true) ? Date{century + run(2), run(1), run(0)}
                                                : Date{century + run(2), run(0), run(1)};
        }
        constexpr double least_seconds = 1e8; // Unix time from 1973 on has more digits than 20080915.
        constexpr double least_milliseconds = 1e11;
        constexpr double seconds_in_day = 86'400;
        const double number = plain_number<double>(cell).value_or(0);
        if (number >= least_seconds && number < 100 * least_milliseconds) {
            return date_of_day(
                static_cast<int>(number / seconds_in_day / (number < least_milliseconds ? 1 : 1000)));
        }
        const int digits = number > 0 && number < least_seconds && number == std::floor(number)
                               ? static_cast<int>(number)
                               : 0;
        if (is_year(digits)) {
            return {digits, 0, 0};
        }
        if (const int year = digits / 100; is_year(year)) {
            return {year, digits % 100, 0};
        }
        return {digits / 10'000, digits / 100 % 100, digits % 100};
    }

    std::string name_of(std::string_view cell, const Lines& lines) {
        if (!choice_.unit && !is_date(cell)) {
            return std::string(cell);
        }
        const Date date = date_of(cell, lines);
        const PeriodUnit unit = choice_.unit.value_or(date.day > 0 ? PeriodUnit::day : PeriodUnit::month);
        if (!is_year(date.year) || date.month > 12 ||
            date.day > (date.month > 0 ? days_in_month(date.year, date.month) : 0)) {
            lines.fail({"the period ", shown(cell), " is no date; write dates as 2020-01-31"});
        }
        if ((unit != PeriodUnit::year && date.month == 0) || (unit == PeriodUnit::day && date.day == 0)) {
            lines.fail({"the period ", shown(cell), " is too coarse for the period unit option"});
        }
        switch (unit) {
        case PeriodUnit::year: return text({date.year});
        case PeriodUnit::quarter: return text({date.year, "-Q", (date.month + 2) / 3});
        case PeriodUnit::month: return text({date.year, date.month < 10 ? "-0" : "-", date.month});
        default: return to_text(date);
        }
    }

    PeriodColumn choice_;
    std::optional<bool> is_day_first_;
    std::map<std::string, int> numbers_;
    std::vector<std::string> names_;
    std::unordered_map<std::string, int> cells_;
};

} // namespace simpleherm::detail
