#pragma once

#include "summary.hpp"

// The periods in words.
namespace program {

/// The surest risers of a period, or with a `side` of -1 its fallers: only those beyond chance.
inline std::vector<simpleherm::Shift> movers(const simpleherm::PeriodResult& period, int side, int count) {
    constexpr double beyond_chance = 1.96;
    std::vector<simpleherm::Shift> found;
    for (std::size_t i = 0; i < std::min(period.shifts.size(), static_cast<std::size_t>(count)); ++i) {
        const simpleherm::Shift& shift = period.shifts[side > 0 ? i : period.shifts.size() - 1 - i];
        if (side * shift.score > beyond_chance) {
            found.push_back(shift);
        }
    }
    return found;
}

inline constexpr const char* movement_explained =
    "Moved is the share of the shared vertices that shifted by more than 1.96 standard errors since the "
    "period before; chance alone gives up to 5%. Agreement is the correlation of their positions. Change "
    "counts each shared vertex that changed its cluster twice, once where it left and once where it joined, "
    "after matching the clusters of the two periods. Where edges are few it is mostly chance.";

inline constexpr const char* changes_explained =
    "A change gives a vertex's outflow less its inflow, in the period before and then in this one.";

inline std::string signed_amount(double value) {
    return (value > 0 ? "+" : value < 0 ? "−" : "") + drawing::amount(std::abs(value));
}

inline std::string moved_text(const simpleherm::PeriodResult& period) {
    return period.moved ? drawing::percent(*period.moved) : "";
}

inline std::string agreement_text(const simpleherm::PeriodResult& period) {
    return period.agreement ? drawing::fixed(*period.agreement, 2) : "";
}

inline std::string leaders_text(const Analysis& analysis, std::size_t t, int count) {
    drawing::Roster roster;
    if (analysis.periods[t].result && has_ranking(*analysis.periods[t].result)) {
        for (const Ranked& source : analysis.ends_in_period(t, count).sources) {
            roster.leaders.push_back(source.name);
        }
    }
    return leaders_text(roster);
}

inline std::string movers_text(const Analysis& analysis, const simpleherm::PeriodResult& period, int side) {
    constexpr int most_named = 3;
    std::string words;
    for (const simpleherm::Shift& shift : movers(period, side, std::min(most_named, analysis.leaders))) {
        words += (words.empty() ? "" : ", ") + drawing::shortened(analysis.name(shift.vertex), 40) + " (" +
                 drawing::fixed(std::abs(shift.score), 1) + " errors; " + count_text(shift.edges_before) +
                 " then " + count_text(shift.edges_after) + " edges)";
    }
    return words;
}

inline std::string changes_text(const Analysis& analysis, std::size_t t) {
    std::string words;
    for (const Change& change : largest_changes(analysis.snapshots, analysis.periods, t, analysis.leaders)) {
        words += (words.empty() ? "" : ", ") + drawing::shortened(analysis.name(change.vertex), 40) + " (" +
                 signed_amount(change.before) + " → " + signed_amount(change.after) + ")";
    }
    return words;
}

/// Whom to name in a period: each line's title and its names.
inline std::array<std::pair<const char*, std::string>, 3> period_lines(const Analysis& analysis,
                                                                       std::size_t t) {
    if (analysis.has_contests()) {
        return {{{"leaders", leaders_text(analysis, t, analysis.leaders)},
                 {"risers ", movers_text(analysis, analysis.periods[t], 1)},
                 {"fallers", movers_text(analysis, analysis.periods[t], -1)}}};
    }
    const NetFlow largest = analysis.net_flow_in_period(t, analysis.leaders);
    return {{{"net sources    ", carriers_text(largest, Role::source)},
             {"net sinks      ", carriers_text(largest, Role::sink)},
             {"largest changes", changes_text(analysis, t)}}};
}

inline std::string change_text(const simpleherm::PeriodResult& period) {
    return period.change ? count_text(*period.change) : "";
}

inline std::string verdict_text(const Analysis& analysis, const simpleherm::PeriodResult& period) {
    if (!period.result) {
        return "not clustered: " + terminal_text(with_flags(period.failure));
    }
    const auto [explained, chance, verdict] = period.result->evidence;
    return !analysis.has_embedding() ? ""
                                     : std::string(to_string(verdict)) + ": " + drawing::percent(explained) +
                                           " explained, " + drawing::percent(chance) + " by chance";
}

inline void print_periods(std::ostream& out, const Analysis& analysis) {
    constexpr std::size_t longest_name = 24;
    out << "\nThat is all periods together. Each by itself, with k = " << analysis.period_k << ":\n\n"
        << "      period   moved  agreement  vertices  flow ratio    shared    change  evidence\n";
    for (std::size_t t = 0; t < analysis.periods.size(); ++t) {
        const simpleherm::PeriodResult& period = analysis.periods[t];
        out << std::setw(12) << drawing::shortened(analysis.snapshots[t].period, longest_name) << std::setw(8)
            << moved_text(period) << std::setw(11) << agreement_text(period) << std::setw(10)
            << count_text(analysis.snapshots[t].adjacency.rows()) << std::setw(12)
            << (period.result ? drawing::fixed(period.result->flow_ratio, 4) : "") << std::setw(10)
            << (period.previous ? count_text(static_cast<std::int64_t>(period.moves.size())) : "")
            << std::setw(10) << change_text(period) << "  " << verdict_text(analysis, period) << '\n';
    }
    out << '\n' << movement_explained << '\n';
    if (!analysis.has_contests()) {
        out << changes_explained << '\n';
    }
    for (std::size_t t = 0; t < analysis.periods.size(); ++t) {
        std::string label = drawing::shortened(analysis.snapshots[t].period, longest_name);
        for (const auto& [what, names] : period_lines(analysis, t)) {
            if (!names.empty()) {
                out << (label.empty() ? "" : "\n") << std::setw(12) << label << "  " << what << "  " << names
                    << '\n';
                label.clear();
            }
        }
    }
}

} // namespace program
