#pragma once

#include <simpleherm/io/detail/layout/edge_layout.hpp>
#include <simpleherm/io/detail/layout/trial.hpp>

// An outcome is tied to an end by the headers. The order of the columns may decide only where those are
// neutral, as in team1,team2,result. Otherwise order is a guess, which is stated or refused.

namespace simpleherm::detail {

/// Positive if the headers give the first column of scores or wins to the source, and negative if the second.
inline int lean_of_pair(const EdgeLayout& layout) {
    const auto owner = [&](std::size_t column) {
        const ColumnName own = layout.words_of(column);
        return own.is_negated() ? layout.sides().gainer(own) : layout.sides().named(own);
    };
    return owner(layout.outcome->first) - owner(layout.outcome->second);
}

/// By their names, or else by the order of the options or of the columns.
inline void give_each_end_its_own(const ReadOptions& options, EdgeLayout& layout) {
    OutcomeColumns& pair = *layout.outcome;
    const bool are_crossed =
        !options.source && !options.target && (pair.first < pair.second) != (layout.source < layout.target);
    if (const int lean = lean_of_pair(layout); lean != 0 ? lean < 0 : are_crossed) {
        std::swap(pair.first, pair.second);
    }
}

/// Whether order tied the outcome to its end, although the headers are not neutral.
inline bool is_side_guessed(const EdgeLayout& layout) {
    const Sides ends = layout.sides();
    const ColumnName own = layout.words_of(layout.outcome->first);
    const bool are_ends_turned = ends.named(ColumnName("home")) < 0 || ends.implied() < 0;
    if (!layout.outcome->winner) {
        return lean_of_pair(layout) == 0 && (are_ends_turned || (own.has_mark() && !own.has(" 1 a ")));
    }
    const Vocabulary vocabulary = layout.outcome->winner->vocabulary();
    if (vocabulary < Vocabulary::win_loss || vocabulary > Vocabulary::share || ends.named(own) != 0) {
        return false;
    }
    // Under "winner", 0 and 1 may as well be the winner's place as the first end's share.
    const bool may_be_places = vocabulary == Vocabulary::share && !layout.outcome->winner->is_open() &&
                               own.has(" winner loser choice preference ");
    const bool names_stranger = own.has_mark() || (own.outcome_rank() > 0 && !own.is_plain_outcome());
    return names_stranger || (ends.implied() == 0 && (are_ends_turned || may_be_places));
}

inline void check_sides(Parse& parse, const EdgeLayout& layout) {
    if ((parse.options.source && parse.options.target) || !is_side_guessed(layout)) {
        return;
    }
    const OutcomeColumns& outcome = *layout.outcome;
    const ColumnName own = layout.words_of(outcome.first);
    const auto reading = [&](const char* words, std::size_t from, std::size_t to) {
        return advice(parse, words, layout.flags_for(from, to) + " " + layout.flags_for(outcome));
    };
    const bool names_second_side = own.has_side("away") || own.has_side("black") ||
                                   own.has_side("opponent") || own.has_side("2") || own.has(" b right ");
    if (outcome.winner && names_second_side) {
        parse.lines.fail_file(
            {"no header says for which end column ", layout.label(outcome.first),
             " speaks. Name that end as the source:", reading("\n  ", layout.target, layout.source),
             reading("\n  ", layout.source, layout.target)});
    }
    parse.warn(WarningCode::input_guessed,
               {"Column ", layout.label(outcome.first), " was taken to speak for column ",
                layout.label(outcome.winner && layout.sides().implied() < 0 ? layout.target : layout.source),
                ", although no header says so",
                reading(". For the other end, use ", layout.target, layout.source), "."});
}

} // namespace simpleherm::detail
