#pragma once

#include <simpleherm/io/detail/layout/outcome_cells.hpp>
#include <simpleherm/io/detail/layout/outcome_sides.hpp>
#include <simpleherm/io/detail/layout/readings.hpp>
#include <simpleherm/io/detail/layout/trial.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Finds the outcome of an edge list's rows. One that the options name is obeyed. Without them, an outcome is
// taken where both a column's name and its cells speak for it, and the headers say for which end it speaks.
// Between contestants, whatever else looks like one is refused, since edges in the order of the columns would
// turn the ranking upside down. Between other ends it is warned of.

namespace simpleherm::detail {

class OutcomeFinder {
public:
    OutcomeFinder(Parse& parse, const Sample& sample, std::vector<ColumnProfile>& columns, EdgeLayout& layout)
        : parse_(parse), options_(parse.options), columns_(columns), layout_(layout), cells_(sample, layout) {
    }

    /// Takes the columns that the options name. They count as amounts, which are no ends.
    void take_given() {
        if (const auto& pair = options_.scores ? options_.scores : options_.wins) {
            layout_.outcome = {options_.scores ? Kind::scores : Kind::wins,
                               layout_.chosen(parse_, pair->first), layout_.chosen(parse_, pair->second)};
            if (layout_.outcome->first == layout_.outcome->second) {
                parse_.lines.fail_file({"both ", options_.scores ? "scores" : "counts of wins",
                                        " are column ", layout_.label(layout_.outcome->first)});
            }
        } else if (options_.outcome) {
            const std::size_t column = layout_.chosen(parse_, *options_.outcome);
            layout_.outcome = {Kind::winner, column, column};
        }
        const bool has_winner_and_loser =
            std::any_of(columns_.begin(), columns_.end(),
                        [&](const ColumnProfile& own) { return has_counterpart(own.name); });
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            const bool is_named_so =
                layout_.width > 2 && columns_[column].name.outcome_rank() > 1 && !has_winner_and_loser;
            if (layout_.outcome ? layout_.outcome->uses(column) : is_named_so && !has_given_ends()) {
                winners_.push_back(column);
            }
        }
        set_aside_beside_sides();
        for (const std::size_t column : layout_.outcome ? winners_ : std::vector<std::size_t>()) {
            columns_[column].is_set_aside = true;
        }
    }

    /// The likeliest reading whose two ends a column of winners points at, by their names or their headers.
    std::optional<Reading> ends_named_by_winner(const std::vector<Reading>& readings) {
        constexpr std::size_t most_tried = 300; // Of a wide file's thousands, the rest pair unlike columns.
        std::optional<Reading> best;
        double best_fit = least_fit;
        for (const std::size_t column : !layout_.outcome || layout_.outcome->kind == Kind::winner
                                            ? winners_
                                            : std::vector<std::size_t>()) {
            // H and A are also the last letters of the odds' headers, but cells that read as codes point at
            // nothing.
            for (const Vocabulary codes : {Vocabulary::home_away, Vocabulary::win_loss, Vocabulary::share}) {
                best_fit = std::max(best_fit, cells_.fit(cells_.reader(codes, column, column, column), column,
                                                         column, column, quick_rows));
            }
            for (std::size_t i = 0; i < std::min(readings.size(), most_tried); ++i) {
                const auto [a, b] = std::minmax(readings[i].source, readings[i].target);
                if (columns_[a].name.is_winner() || columns_[b].name.is_winner() || a == column ||
                    b == column) {
                    continue;
                }
                for (const Vocabulary vocabulary : {Vocabulary::names, Vocabulary::headers}) {
                    if (const double own =
                            cells_.fit(cells_.reader(vocabulary, a, b, column), a, b, column, quick_rows);
                        own > best_fit) {
                        best = readings[i];
                        best_fit = own;
                    }
                }
            }
        }
        return best;
    }

    /// A column that is named as an outcome is no end where others can be.
    void set_aside_results() {
        for (const std::size_t column : winners_) {
            if (columns_[column].name.lean() == 0 && column > 1) {
                columns_[column].is_set_aside = true;
            }
        }
    }

    /// Once the ends are known.
    void settle() {
        if (!layout_.outcome) {
            detect();
        }
        if (!layout_.outcome) {
            return;
        }
        OutcomeColumns& outcome = *layout_.outcome;
        if (layout_.is_end(outcome.first) || layout_.is_end(outcome.second)) {
            parse_.lines.fail_file(
                {"column ", layout_.label(layout_.is_end(outcome.first) ? outcome.first : outcome.second),
                 " cannot be both ", outcome.kind == Kind::scores ? "a score" : "the outcome",
                 " and an end; set the source and target options"});
        }
        if (outcome.kind == Kind::winner) {
            outcome.winner = cells_.starts_later(outcome.first)
                                 ? cells_.reader({}, layout_.source, layout_.target, outcome.first)
                                 : cells_.best_reader(outcome.first).first;
        } else {
            give_each_end_its_own(options_, layout_);
        }
        check_sides(parse_, layout_);
    }

private:
    using Kind = OutcomeColumns::Kind;
    static constexpr double least_fit = 0.5; ///< Of the decided rows. The rest are then errors, and named.
    static constexpr double nearly_all = 0.99;
    static constexpr std::size_t quick_rows = 200;

    [[nodiscard]] bool has_given_ends() const { return options_.source && options_.target; }

    /// Whether a winner has its loser, or a loser its winner. The winner of a toss has none.
    [[nodiscard]] bool has_counterpart(const ColumnName& own) const {
        const auto is_plain = [](const ColumnName& name) {
            return name.outcome_rank() != 1 && !name.has(" toss ");
        };
        return std::any_of(columns_.begin(), columns_.end(), [&](const ColumnProfile& other) {
            return are_winner_and_loser(own, other.name) &&
                   (own.is_twin_of(other.name) || (is_plain(own) && is_plain(other.name)));
        });
    }

    /// Beside two sides, a result is no end, and neither is a winner without its loser.
    void set_aside_beside_sides() {
        const auto is_result = [](const ColumnName& name) {
            return name.outcome_rank() > 0 || name.is_winner();
        };
        const auto sides = std::count_if(columns_.begin(), columns_.end(), [&](const ColumnProfile& own) {
            return own.name.may_be_side() && !is_result(own.name) && !own.name.is_score();
        });
        for (ColumnProfile& own : columns_) {
            own.is_set_aside =
                own.is_set_aside || (sides > 1 && is_result(own.name) && !has_counterpart(own.name));
        }
    }

    [[nodiscard]] bool is_free(std::size_t column) const {
        return !layout_.is_end(column) && column != layout_.period &&
               !(options_.weight && layout_.chosen(parse_, *options_.weight) == column);
    }

    /// The two numeric columns whose names pass a test, in the fewest words, and whether no third is as
    /// plain.
    [[nodiscard]] std::pair<std::vector<std::size_t>, bool> plainest_pair(bool (ColumnName::*test)()
                                                                              const) const {
        std::vector<std::size_t> found;
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            if (is_free(column) && (columns_[column].name.*test)() &&
                (columns_[column].numbers > 0 || cells_.starts_later(column))) {
                found.push_back(column);
            }
        }
        const auto words = [&](std::size_t column) { return columns_[column].name.word_count(); };
        std::stable_sort(found.begin(), found.end(),
                         [&](std::size_t a, std::size_t b) { return words(a) < words(b); });
        const bool is_clear = found.size() == 2 || (found.size() > 2 && words(found[2]) > words(found[1]));
        found.resize(found.size() < 2 ? 0 : 2);
        return {found, is_clear};
    }

    /// Refuses if it may and the ends were not chosen by hand, and else warns.
    void object(const std::string& flags, bool may_refuse) const {
        parse_.further_flags = flags;
        if (may_refuse && !has_given_ends()) {
            const char* words = " To lead each edge from the winner to the loser, use\n  ";
            std::string way = advice(parse_, words, flags);
            if (way.empty()) {
                way = advice(parse_, words, layout_.flags_for(layout_.source, layout_.target) + " " + flags);
            }
            parse_.lines.fail_file({"its rows look like matches.",
                                    way.empty() ? " Their outcome cannot be read." : way, advice_on_order()});
        }
        parse_.warn(WarningCode::input_guessed,
                    {"These rows look like matches, but edges follow the order of the columns",
                     advice(parse_, ". To lead them from the winner to the loser, use ", flags), "."});
    }

    [[nodiscard]] std::string advice_on_order() const {
        return advice(parse_, "\nTo follow the order of the columns, use\n  ",
                      layout_.flags_for(layout_.source, layout_.target));
    }

    void detect() {
        if (layout_.names.empty() || std::max(layout_.source, layout_.target) >= columns_.size()) {
            return;
        }
        const auto [source, target] = layout_.sides();
        if (source.is_winner() && target.is_loser()) {
            detect_draws();
            return;
        }
        const bool are_directed = source.is_source() || target.is_target();
        const bool are_sides = !are_directed && (source.is_contestant() || target.is_contestant());
        const bool may_be_sides = are_sides || (source.is_bare_mark() && target.is_bare_mark());
        const auto [scores, are_scores_clear] = plainest_pair(&ColumnName::is_score);
        const auto wins = plainest_pair(&ColumnName::is_wins).first;
        std::vector<std::size_t> winners = likeliest_winners(are_directed, may_be_sides);
        const int rank = winners.empty() ? 0 : columns_[winners[0]].name.outcome_rank();
        // A winner of something else, such as a shoot-out, has gaps where the scores have none.
        if (!scores.empty() && rank > 0 &&
            static_cast<std::size_t>(rank) * columns_[winners[0]].filled < columns_[scores[0]].filled) {
            winners.clear();
        }
        const Vocabulary vocabulary =
            winners.empty() ? Vocabulary::share : cells_.best_reader(winners[0]).first.vocabulary();
        const bool is_clear = winners.size() == 1 && rank > 0 && !has_given_ends() &&
                              !holds_odds(winners[0]) && (!are_directed || vocabulary <= Vocabulary::headers);
        if (!wins.empty() && !(is_clear && rank > 1) && !are_directed) {
            object(layout_.flags_for({Kind::wins, wins[0], wins[1]}), true);
        } else if (is_clear) {
            layout_.outcome = {Kind::winner, winners[0], winners[0]};
        } else if (!scores.empty() && are_sides && are_scores_clear && !has_given_ends()) {
            layout_.outcome = {Kind::scores, scores[0], scores[1]};
        } else if (!scores.empty() && !are_directed) {
            object(layout_.flags_for({Kind::scores, scores[0], scores[1]}), may_be_sides);
        } else if (!winners.empty()) {
            object(layout_.flags_for({Kind::winner, winners[0], winners[0]}),
                   !are_directed && (rank > 0 ? winners.size() > 1 || are_sides
                                              : may_be_sides && vocabulary != Vocabulary::share));
        } else if (!are_directed && !has_given_ends()) {
            object_to_unread(are_sides, may_be_sides);
        }
    }

    /// A column that is named as an outcome is never passed over because its cells fit no vocabulary. Only
    /// numbers under a name such as "result" may be weights.
    void object_to_unread(bool are_sides, bool may_be_sides) const {
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            const ColumnProfile& own = columns_[column];
            const bool names_who = own.name.has(" winner loser won ");
            if (!is_free(column) || !own.name.is_plain_outcome() ||
                !(own.is_text() || are_sides || names_who)) {
                continue;
            }
            const std::string cause =
                text({layout_.label(column), " is named as an outcome, but its cells do not say who won"});
            if (may_be_sides || names_who) {
                parse_.lines.fail_file({"column ", cause,
                                        ". Write the winner's name, W and L, H and A, 2-1, or 1 and 0.",
                                        advice_on_order()});
            }
            parse_.warn(WarningCode::input_guessed,
                        {"Column ", cause, ", so edges follow the order of the columns."});
        }
    }

    void detect_draws() {
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            if (is_free(column) && columns_[column].name.is_draw() &&
                cells_.best_reader(column).second > least_fit) {
                layout_.outcome = {Kind::winner, column, column};
            }
        }
    }

    /// Whether a column holds shares other than a win, a draw and a loss.
    [[nodiscard]] bool holds_odds(std::size_t column) const {
        return std::any_of(columns_[column].values.begin(), columns_[column].values.end(),
                           [](std::string_view cell) {
                               const double number = plain_number<double>(cell).value_or(0);
                               return 2 * number != std::floor(2 * number);
                           });
    }

    /// The columns whose cells read as outcomes, and whose names say so most plainly.
    [[nodiscard]] std::vector<std::size_t> likeliest_winners(bool are_directed, bool may_be_sides) const {
        std::vector<std::size_t> found;
        int best = are_directed ? 1 : 0; // Of rank and plainness together.
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            const ColumnProfile& own = columns_[column];
            const int rank = own.name.outcome_rank();
            const int grade = rank + (own.name.is_plain_outcome() ? 1 : 0);
            const bool is_amount_lost = own.name.has(" loss lost ") && (!may_be_sides || holds_odds(column));
            if (!is_free(column) || grade < best || is_amount_lost || own.are_dates || own.name.is_time() ||
                own.name.is_draw()) {
                continue;
            }
            const auto [winner, fits] = cells_.best_reader(column, rank > 0 ? SIZE_MAX : quick_rows);
            // Without a name that says so, only words can show an outcome, and they must all fit.
            const bool has_sign = winner.vocabulary() == Vocabulary::share
                                      ? own.name.is_odds() && !are_directed
                                      : own.is_text() && own.values.size() > 1;
            const bool is_awaited =
                may_be_sides && own.name.is_plain_outcome() && cells_.starts_later(column);
            if (rank > 0 ? fits > least_fit || is_awaited : has_sign && fits > nearly_all) {
                found.resize(grade > best ? 0 : found.size());
                found.push_back(column);
                best = grade;
            }
        }
        return found;
    }

    Parse& parse_;
    const ReadOptions& options_;
    std::vector<ColumnProfile>& columns_;
    EdgeLayout& layout_;
    OutcomeCells cells_;
    std::vector<std::size_t> winners_; ///< The columns that are given or named as the outcome.
};

} // namespace simpleherm::detail
