#pragma once

#include <simpleherm/detail/base/text.hpp>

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

} // namespace simpleherm::detail
