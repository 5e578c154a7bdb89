#pragma once

#include <simpleherm/io/detail/layout/sample.hpp>
#include <simpleherm/io/detail/text/time.hpp>

#include <unordered_set>

namespace simpleherm::detail {

/// A whole number that is more likely a moment than an amount: a year, a day as 20200131, or seconds or
/// milliseconds since 1970 that fall between 1998 and 2039.
inline bool is_moment(double number) {
    const auto is_between = [=](double low, double high) { return number >= low && number <= high; };
    const double month = std::fmod(std::floor(number / 100), 100);
    const bool is_day =
        is_between(19000101, 20991231) && month >= 1 && month <= 12 && std::fmod(number, 100) <= 31;
    return is_between(9e8, 2.2e9) ||
           (number == std::floor(number) && (is_between(1900, 2040) || is_day || is_between(9e11, 2.2e12)));
}

inline bool is_arrow(std::string_view cell) {
    return is_one_of(cell, {"->", "-->", "=>", "\xe2\x86\x92", "<-", "--", "<->"});
}

/// What one column of the sample holds.
struct ColumnProfile {
    ColumnProfile(const Sample& sample, std::size_t first_row, std::size_t column, std::string_view header)
        : name(header) {
        std::optional<double> last;
        for (std::size_t i = first_row; i < sample.rows.size(); ++i) {
            const std::string_view cell = sample.rows[i][column];
            if (cell.empty()) {
                continue;
            }
            const std::optional<double> number = plain_number<double>(cell);
            numbers += number || is_numeric(cell) ? 1U : 0U;
            are_dates = are_dates && is_date(cell);
            are_whole = are_whole && number && *number == std::floor(*number);
            are_moments = are_moments && number && is_moment(*number);
            counts_rows =
                counts_rows && number && (last ? *number == *last + 1 : *number == 0 || *number == 1);
            are_relations =
                are_relations &&
                (is_arrow(cell) || is_one_of(cell, {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}));
            last = number;
            values.insert(cell);
            ++filled;
        }
        for (bool* holds : {&are_dates, &are_moments, &are_relations}) {
            *holds = *holds && filled > 0;
        }
        counts_rows = counts_rows && filled > 1;
    }

    [[nodiscard]] bool is_text() const { return numbers < filled - filled / 2; }
    [[nodiscard]] bool is_constant() const { return filled > 1 && values.size() == 1; }

    /// Of the smaller set of values, the share that the other has too.
    [[nodiscard]] double overlap(const ColumnProfile& other) const {
        const auto shared = std::count_if(values.begin(), values.end(), [&](std::string_view value) {
            return other.values.count(value) > 0;
        });
        return static_cast<double>(shared) /
               static_cast<double>(std::max<std::size_t>(1, std::min(values.size(), other.values.size())));
    }

    ColumnName name;
    std::unordered_set<std::string_view> values;
    std::size_t filled = 0;
    std::size_t numbers = 0;
    bool are_whole = true;
    bool are_dates = true;
    bool are_moments = true;
    bool are_relations = true;
    bool counts_rows = true;
    bool is_set_aside = false; ///< As an outcome or an index, which is no end.
};

} // namespace simpleherm::detail
