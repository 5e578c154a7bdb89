#pragma once

#include <simpleherm/io/detail/layout/edge_layout.hpp>
#include <simpleherm/io/detail/layout/readings.hpp>
#include <simpleherm/io/detail/layout/trial.hpp>

// What to tell someone whose edge list could be read in several ways.

namespace simpleherm::detail {

/// The readings that are worth offering. Of those that the header names alike, such as winner_hand and
/// winner_name, the likeliest has words, and the most different ones.
inline std::vector<Reading> offered_readings(const std::vector<ColumnProfile>& columns,
                                             std::vector<Reading> readings) {
    constexpr std::size_t most_offered = 4;
    const double least = readings[0].score - 2 * Readings::clear_lead;
    readings.erase(std::find_if(readings.begin() + (readings.size() > 1 ? 2 : 1), readings.end(),
                                [=](const Reading& reading) { return reading.score <= least; }),
                   readings.end());
    const auto is_no_end = [&](const Reading& reading) {
        return columns[reading.source].is_set_aside || columns[reading.target].is_set_aside;
    };
    readings.erase(std::remove_if(readings.begin() + 1, readings.end(), is_no_end), readings.end());
    const auto promise = [&](const Reading& reading) {
        const ColumnProfile& source = columns[reading.source];
        const ColumnProfile& target = columns[reading.target];
        return source.name.is_source() && target.name.is_target() && source.name.is_twin_of(target.name)
                   ? std::pair(source.is_text() || source.name.is_id(),
                               source.values.size() + target.values.size() + (source.is_text() ? 1 : 0))
                   : std::pair(false, std::size_t{0});
    };
    std::stable_sort(readings.begin(), readings.end(),
                     [&](const Reading& a, const Reading& b) { return promise(a) > promise(b); });
    readings.resize(std::min(readings.size(), most_offered));
    return readings;
}

/// A few values of each column, or in a wide file of those that matter, and the flags for each reading.
inline std::string advice_on_ends(const Parse& parse, const Sample& sample,
                                  const std::vector<ColumnProfile>& columns, const EdgeLayout& layout,
                                  const std::vector<Reading>& ranked) {
    constexpr std::size_t values_shown = 3;
    constexpr std::size_t longest_value = 24;
    constexpr std::size_t most_columns = 12; // With the flags, that fills a screen.
    const std::vector<Reading> readings = offered_readings(columns, ranked);
    const bool is_wide = layout.width > most_columns;
    std::string message = "it is not clear which columns hold the ends of the edges. ";
    message += is_wide ? text({"Of its ", layout.width, " columns, the likeliest are"}) : "The columns are";
    for (std::size_t column = 0; column < columns.size(); ++column) {
        const auto has_it = [=](const Reading& reading) {
            return reading.source == column || reading.target == column;
        };
        if (is_wide && std::none_of(readings.begin(), readings.end(), has_it)) {
            continue;
        }
        message += "\n  " + layout.label(column) + ":";
        for (std::size_t i = layout.body(); i < std::min(sample.rows.size(), layout.body() + values_shown);
             ++i) {
            message += " " + shown(sample.rows[i][column], longest_value);
        }
    }
    std::string choices;
    for (const Reading& reading : readings) {
        const std::string flags = layout.flags_for(reading.source, reading.target);
        if (const std::optional<std::string> further = try_flags(parse, flags)) {
            choices += further->empty() ? "" : advice(parse, "\n  ", text({flags, " ", *further}));
            choices.append("\n  ").append(flags);
        }
    }
    return text({message, "\nChoose with the source and target options",
                 choices.empty() ? "" : ", for example", choices,
                 layout.names.empty() ? advice_on_lists(parse) : ""});
}

} // namespace simpleherm::detail
