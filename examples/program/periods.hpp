#pragma once

#include "summary.hpp"

#include <simpleherm/io/write.hpp>

// The periods in words and as labels.
namespace program {

/// One step of one vertex along the chain.
struct Mover {
    simpleherm::Move move;
    std::size_t period;
};

/// The vertices with the longest single steps. Among equals, the heavier come first.
inline std::vector<Mover> furthest_movers(const Analysis& analysis, std::size_t count) {
    const auto length = [](const simpleherm::Move& move) { return std::abs(move.to - move.from); };
    std::vector<Mover> movers(analysis.names.size());
    for (std::size_t t = 0; t < analysis.periods.size(); ++t) {
        for (const simpleherm::Move& move : analysis.periods[t].moves) {
            Mover& longest = movers[static_cast<std::size_t>(move.vertex)];
            longest = length(move) > length(longest.move) ? Mover{move, t} : longest;
        }
    }
    movers.erase(std::remove_if(movers.begin(), movers.end(),
                                [&](const Mover& mover) { return length(mover.move) == 0; }),
                 movers.end());
    const auto rank = [&](const Mover& mover) {
        return std::tuple(-length(mover.move), -analysis.degrees[mover.move.vertex], mover.move.vertex);
    };
    std::sort(movers.begin(), movers.end(),
              [&](const Mover& a, const Mover& b) { return rank(a) < rank(b); });
    movers.resize(std::min(count, movers.size()));
    return movers;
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
        << "      period  vertices  flow ratio    shared    change  evidence\n";
    for (std::size_t t = 0; t < analysis.periods.size(); ++t) {
        const simpleherm::PeriodResult& period = analysis.periods[t];
        out << std::setw(12) << drawing::shortened(analysis.snapshots[t].period, longest_name)
            << std::setw(10) << count_text(analysis.snapshots[t].adjacency.rows()) << std::setw(12)
            << (period.result ? drawing::fixed(period.result->flow_ratio, 4) : "") << std::setw(10)
            << (period.previous ? count_text(static_cast<std::int64_t>(period.moves.size())) : "")
            << std::setw(10) << change_text(period) << "  " << verdict_text(analysis, period) << '\n';
    }
    out << "\nThe change is the symmetric difference from the period before: twice the shared vertices that "
           "changed company.\n";
}

/// The columns of write_labels, and then the period. In a period that was not clustered, all labels are -1.
inline void write_period_labels(std::ostream& out, const Analysis& analysis) {
    using simpleherm::csv_field;
    const bool has_confidence =
        std::any_of(analysis.periods.begin(), analysis.periods.end(),
                    [](const auto& period) { return period.result && period.result->confidence.size() > 0; });
    out << "vertex,cluster" << (analysis.has_embedding() ? ",position" : "")
        << (has_confidence ? ",confidence" : "") << ",period\n";
    for (std::size_t t = 0; t < analysis.periods.size(); ++t) {
        const simpleherm::Snapshot& snapshot = analysis.snapshots[t];
        const std::optional<simpleherm::Result>& result = analysis.periods[t].result;
        const std::string period = csv_field(snapshot.period);
        for (int row = 0; row < snapshot.adjacency.rows(); ++row) {
            const int label = result ? result->labels[row] : -1;
            const auto cell = [&](Eigen::VectorXd simpleherm::Result::*column) {
                return label >= 0 && row < ((*result).*column).size()
                           ? "," + csv_field(((*result).*column)[row])
                           : ",";
            };
            out << csv_field(analysis.names.data()[snapshot.vertex(row)]) << ',' << label
                << (analysis.has_embedding() ? cell(&simpleherm::Result::position) : "")
                << (has_confidence ? cell(&simpleherm::Result::confidence) : "") << ',' << period << '\n';
        }
    }
}

} // namespace program
