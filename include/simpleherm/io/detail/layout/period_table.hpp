#pragma once

#include <simpleherm/io/detail/layout/column_profile.hpp>
#include <simpleherm/io/detail/layout/period_order.hpp>

#include <map>

#include <unordered_map>

namespace simpleherm::detail {

/// Numbers the periods that a column's cells stand for.
class PeriodTable {
public:
    explicit PeriodTable(PeriodColumn choice) : choice_(std::move(choice)) {}

    [[nodiscard]] const Column& column() const { return choice_.column; }
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

    void learn_from(const Sample& sample, std::size_t column) {
        for (const Sample::Row& row : sample.rows) {
            times_.learn_from(row[column]);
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
        if (is_new) {
            names_.push_back(found->first);
        }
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

private:
    static constexpr std::size_t most_cells = 100'000; ///< Every day of three centuries.

    /// Without a unit, only days are brought to one form. All else is a period as it is written.
    std::string name_of(std::string_view cell, const Lines& lines) {
        times_.learn_from(cell);
        const std::optional<Time> time = choice_.unit ? times_.any(cell) : times_.written(cell);
        if (!choice_.unit && (!time || time->span != Span::day || time->is_worded)) {
            return std::string(cell);
        }
        if (!time || !is_in_calendar(time->date)) {
            lines.fail({"the period ", shown(cell), " is no date; write dates as 2020-01-31"});
        }
        if (time->is_partial) {
            lines.fail({"the time of day or the zone in ", shown(cell),
                        " cannot be read; write times as 2020-01-31T14:30+01:00"});
        }
        const auto within = [&](Span longest) {
            if (time->is_unclear) {
                lines.fail({"it is not clear whether ", shown(cell),
                            " starts with the day or the month; write dates as 2020-01-31"});
            }
            if (time->span < longest) {
                lines.fail({"the period ", shown(cell), " is too coarse for the period unit option"});
            }
            return time->date;
        };
        const int year = time->date.year;
        switch (choice_.unit.value_or(PeriodUnit::day)) {
        case PeriodUnit::decade: return text({year / 10 * 10, "s"});
        case PeriodUnit::year: return text({year});
        case PeriodUnit::quarter: return text({year, "-Q", (within(Span::quarter).month + 2) / 3});
        case PeriodUnit::month: return to_text(within(Span::month)).substr(0, std::size("2020-01") - 1);
        default: return to_text(within(Span::day));
        }
    }

    PeriodColumn choice_;
    TimeReader times_;
    std::map<std::string, int> numbers_;
    std::vector<std::string> names_;
    std::unordered_map<std::string, int> cells_;
};

} // namespace simpleherm::detail
