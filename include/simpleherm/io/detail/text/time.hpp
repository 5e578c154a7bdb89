#pragma once

#include <simpleherm/io/detail/text/calendar.hpp>
#include <simpleherm/io/detail/text/time_words.hpp>

// The one reader of time. Whatever tells a column of dates, groups them or sorts them goes through it.

namespace simpleherm::detail {

/// How long a time lasts, from the longest.
enum class Span { year, part_of_year, quarter, month, week, day };

struct Time {
    Date date; ///< Its first day, or a week's Thursday, which ISO 8601 lets decide its year.
    Span span = Span::day;
    int part = 0;            ///< The 53 of 2020-53, or the 19 of 2018-19, which no calendar places.
    bool is_worded = false;  ///< Whether it is more than numbers, and has no clock.
    bool is_unclear = false; ///< Whether day and month may be the other way round.
    bool is_partial = false; ///< Whether a clock or a zone follows that could not be read.
};

/// Reads the times of one column, which share one way of writing them.
class TimeReader {
public:
    /// Looks for what tells 03/04/2020 from 04/03/2020, and the month 2010-11 from the season.
    void learn_from(std::string_view cell) {
        const TimeWords parts(cell.substr(0, longest_time));
        const auto& numbers = parts.numbers;
        if (parts.words.empty() && numbers.size() == 3 && numbers[0].digits <= 2 && !is_day_first_ &&
            (numbers[0].value > 12 || numbers[1].value > 12 || numbers[1].before == '.')) {
            is_day_first_ = numbers[1].value <= 12;
        }
        const auto time = numbers.size() == 2 ? from_words(parts) : std::nullopt;
        has_months_ = has_months_ && !(time && time->part > 0);
    }

    /// A time in words or with punctuation. Its date may be one that no calendar has, such as 30 February.
    [[nodiscard]] std::optional<Time> written(std::string_view cell) const {
        if (cell.find_first_of("0123456789") == std::string_view::npos || cell.size() > longest_time ||
            plain_number<double>(cell)) {
            return {};
        }
        const TimeWords parts(cell);
        std::optional<Time> time = from_words(parts);
        if (time && time->span == Span::day && parts.minutes && is_in_calendar(time->date)) {
            time->date = date_of_day(day_of_date(time->date) +
                                     static_cast<int>(std::floor(*parts.minutes / minutes_in_day)));
            time->is_worded = false;
            time->is_partial = parts.has_bad_clock;
        }
        if (!time) {
            const std::string_view rest = cell.substr(std::min(cell.find_first_of(" T"), cell.size()));
            time = from_words(TimeWords(cell.substr(0, cell.size() - rest.size())));
            if (!time || time->span != Span::day) {
                return {};
            }
            // A bare hour such as 14h30 moves no day, and neither do words alone.
            time->is_partial = rest.find_first_of("0123456789") != std::string_view::npos &&
                               rest.find_first_not_of("0123456789 T.:hZ") != std::string_view::npos;
        }
        return time;
    }

    /// That, or a number: 2008, 200809, 20080915, 20080915123000, Excel's serial day, or Unix time.
    [[nodiscard]] std::optional<Time> any(std::string_view cell) const {
        const std::optional<double> number = plain_number<double>(cell);
        if (!number) {
            return written(cell);
        }
        constexpr int serial_day_of_1970 = 25'569;
        constexpr double least_seconds = 1e8; // Unix time from 1973 on has more digits than 20080915.
        constexpr double most_nanoseconds = 1e19;
        const auto digits = [&](double below) { return static_cast<int>(std::fmod(*number / below, 1e8)); };
        const auto day = [](int all) { return Date{all / 10'000, all / 100 % 100, all % 100}; };
        for (const double clock : {1e4, 1e6}) {
            if (*number >= 19e6 * clock && *number < 21e6 * clock && is_in_calendar(day(digits(clock)))) {
                return Time{day(digits(clock))};
            }
        }
        if (*number >= least_seconds && *number < most_nanoseconds) {
            double seconds = *number;
            while (seconds >= 1000 * least_seconds) {
                seconds /= 1000;
            }
            return Time{date_of_day(static_cast<int>(seconds / 60 / minutes_in_day))};
        }
        if (*number >= 1e4 && *number < 1e5) {
            return Time{date_of_day(day_of_serial(*number) - serial_day_of_1970)};
        }
        if (*number <= 0 || *number >= least_seconds || *number != std::floor(*number)) {
            return {};
        }
        return *number < 1e4   ? Time{{digits(1)}, Span::year}
               : *number < 1e6 ? Time{day(100 * digits(1) + 1), Span::month}
                               : Time{day(digits(1))};
    }

private:
    using Number = TimeWords::Number;
    static constexpr std::size_t longest_time = 80;
    static constexpr double minutes_in_day = 1440;
    static constexpr int most_weeks = 53;

    /// 0 unless it has four digits, or two, which are read as POSIX does.
    static int year_of(const Number& number) {
        constexpr int first_short_year = 69;
        return number.digits == 4   ? number.value
               : number.digits != 2 ? 0
                                    : number.value + (number.value < first_short_year ? 2000 : 1900);
    }

    [[nodiscard]] std::optional<Time> from_words(const TimeWords& parts) const {
        std::optional<Time> time = parts.numbers.empty() || parts.words.size() > 1 ? std::nullopt
                                   : parts.words.empty()                           ? from_numbers(parts)
                                                         : with_word(parts.words[0], parts.numbers);
        if (time) {
            time->is_worded = !parts.words.empty();
        }
        return time && time->date.year != 0 ? time : std::nullopt;
    }

    [[nodiscard]] std::optional<Time> from_numbers(const TimeWords& parts) const {
        const std::vector<Number>& numbers = parts.numbers;
        const Number& first = numbers[0];
        const Number& last = numbers.back();
        if (numbers.size() == 1) {
            return first.digits == 8 && parts.minutes
                       ? Time{{first.value / 10'000, first.value / 100 % 100, first.value % 100}}
                   : first.digits == 4 && first.before == 'y' ? std::optional(Time{{first.value}, Span::year})
                                                              : std::nullopt;
        }
        const Number& second = numbers[1];
        if (first.before != 0 && first.before != ' ' && first.before != 'y') {
            return {};
        }
        if (numbers.size() == 2) {
            return second.before == ' ' || second.before == '_' ? std::nullopt : from_pair(first, second);
        }
        const bool is_marked = (second.before & 0x80) != 0 ||
                               (second.before == last.before &&
                                std::string_view("-/.").find(last.before) != std::string_view::npos);
        if (numbers.size() > 3 || second.digits > 2 || !is_marked) {
            return {};
        }
        if (first.digits == 4) {
            return last.digits <= 2 ? std::optional(Time{{first.value, second.value, last.value}})
                                    : std::nullopt;
        }
        if (first.digits > 2 ||
            (last.digits == 2 && last.before != '/' && first.digits + second.digits < 4)) {
            return {}; // 1.2.10 is a version.
        }
        Time time{{year_of(last), second.value, first.value}};
        if (!is_day_first_.value_or(second.value <= 12)) {
            std::swap(time.date.month, time.date.day);
        }
        time.is_unclear =
            !is_day_first_ && first.value != second.value && std::max(first.value, second.value) <= 12;
        return time;
    }

    /// A month, a week or a season: 2020-01, 01/2020, 2020-53, 2018-19, 2018/2019 or 18/19.
    [[nodiscard]] std::optional<Time> from_pair(const Number& first, const Number& second) const {
        const bool is_short = first.digits == 4 && second.digits <= 2;
        if (is_short && has_months_ && second.value >= 1 && second.value <= 12) {
            return Time{{first.value, second.value}, Span::month};
        }
        if (first.digits <= 2 && second.digits == 4 && first.value >= 1 && first.value <= 12) {
            return Time{{second.value, first.value}, Span::month};
        }
        const bool is_season = second.digits == 4
                                   ? second.value == first.value + 1
                                   : second.digits == 2 && second.value == (first.value + 1) % 100;
        return is_season || (is_short && second.value <= most_weeks)
                   ? std::optional(Time{{year_of(first)}, Span::part_of_year, second.value + 1})
                   : std::nullopt;
    }

    /// A month or a season by name, or a numbered half, quarter, month or week.
    static std::optional<Time> with_word(const std::string& word, const std::vector<Number>& numbers) {
        const Number& first = numbers[0];
        const Number& last = numbers.back();
        const int month = month_named(word);
        if (numbers.size() == 1) {
            const int season =
                word == "fall" ? 4 : place_among(word, {"winter", "spring", "summer", "autumn"});
            // "Mar-20" is how a spreadsheet shows a month, but "Mar 20" and "20-Mar" may be days.
            const int year =
                first.digits == 4 || first.before == '-' || first.before == '\'' ? year_of(first) : 0;
            return month > 0    ? Time{{year, month}, Span::month}
                   : season > 0 ? std::optional(Time{{year, 3 * season - 2}, Span::part_of_year})
                                : std::nullopt;
        }
        const bool is_year_first = first.digits == 4 || (last.digits == 1 && month == 0);
        const int year = year_of(is_year_first ? first : last);
        const Number& count = is_year_first ? numbers[1] : first;
        const auto is_up_to = [&](int most) {
            return year > 0 && count.digits <= 2 && count.value >= 1 && count.value <= most;
        };
        if (is_one_of(word, {"w", "wk", "week"}) && is_up_to(most_weeks) &&
            (numbers.size() == 2 ||
             (numbers.size() == 3 && is_year_first && last.value >= 1 && last.value <= 7))) {
            if (date_in_week(year, count.value, 4).year != year) { // It has only 52 weeks.
                return Time{{year, 0}, Span::week};
            }
            return numbers.size() == 2 ? Time{date_in_week(year, count.value, 4), Span::week}
                                       : Time{date_in_week(year, count.value, last.value)};
        }
        if (numbers.size() > 2) {
            return {};
        }
        return month > 0 && count.digits <= 2 ? Time{{year, month, count.value}}
               : is_one_of(word, {"q", "qtr", "quarter"}) && is_up_to(4)
                   ? Time{{year, 3 * count.value - 2}, Span::quarter}
               : word == "m" && is_up_to(12) ? Time{{year, count.value}, Span::month}
               : is_one_of(word, {"h", "s"}) && is_up_to(2) && std::max(first.digits, last.digits) == 4
                   ? std::optional(Time{{year, 6 * count.value - 5}, Span::part_of_year})
                   : std::nullopt;
    }

    std::optional<bool> is_day_first_;
    bool has_months_ = true; ///< Whether 2010-11 is one.
};

/// Whether a cell reads as a time, and as nothing else that a column of edges could hold.
inline bool is_date(std::string_view cell) {
    const std::optional<Time> time = TimeReader().written(cell);
    return time && (time->span == Span::day || TimeWords(cell).numbers[0].digits == 4 ||
                    month_named(lowered(cell.substr(0, 3))) > 0);
}

} // namespace simpleherm::detail
