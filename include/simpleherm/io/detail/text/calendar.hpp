#pragma once

#include <simpleherm/detail/base/text.hpp>

#include <cmath>

namespace simpleherm::detail {

/// A day of the Gregorian calendar.
struct Date {
    int year = 0;
    int month = 1;
    int day = 1;
};

inline int days_in_month(int year, int month) {
    constexpr int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (month == 2 && is_leap ? 1 : 0);
}

/// The date this many days after 1 January 1970.
inline Date date_of_day(int days) {
    constexpr int days_in_400_years = 146'097;
    const int cycles = days / days_in_400_years - (days < 0 ? 1 : 0);
    Date date{1970 + 400 * cycles};
    days -= cycles * days_in_400_years;
    for (int length = 0; days >= (length = 337 + days_in_month(date.year, 2)); ++date.year) {
        days -= length;
    }
    for (; days >= days_in_month(date.year, date.month); ++date.month) {
        days -= days_in_month(date.year, date.month);
    }
    date.day += days;
    return date;
}

/// As in 2020-01-31.
inline std::string to_text(const Date& date) {
    return text({date.year, date.month < 10 ? "-0" : "-", date.month, date.day < 10 ? "-0" : "-", date.day});
}

/// The days from 1 January 1970 to this date, whose year is positive.
inline int day_of_date(const Date& date) {
    constexpr int days_before_1970 = 719'162;
    const int years = date.year - 1;
    int days = 365 * years + years / 4 - years / 100 + years / 400 + date.day - 1;
    for (int month = 1; month < date.month; ++month) {
        days += days_in_month(date.year, month);
    }
    return days - days_before_1970;
}

/// The day of a spreadsheet's serial time. Rounding may leave midnight a hair short.
inline int day_of_serial(double serial) {
    constexpr double half_a_millisecond = 0.5 / 86'400'000;
    return static_cast<int>(std::floor(serial + half_a_millisecond));
}

inline bool is_year(double number) { return number >= 1000 && number <= 9999; }

inline bool is_in_calendar(const Date& date) {
    return is_year(date.year) && date.month >= 1 && date.month <= 12 && date.day >= 1 &&
           date.day <= days_in_month(date.year, date.month);
}

/// A day of an ISO week, with Monday as 1. Week 1 is the one that holds 4 January.
inline Date date_in_week(int year, int week, int weekday) {
    const int fourth = day_of_date({year, 1, 4});
    const int monday = fourth - ((fourth + 3) % 7 + 7) % 7; // 1 January 1970 was a Thursday.
    return date_of_day(monday + 7 * (week - 1) + weekday - 1);
}

} // namespace simpleherm::detail
