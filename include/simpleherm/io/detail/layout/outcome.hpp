#pragma once

#include <simpleherm/io/detail/layout/table_layout.hpp>
#include <simpleherm/io/detail/text/plain_form.hpp>

#include <optional>
#include <string>
#include <string_view>

// A row's outcome says how much of its weight leads each way. It is spelt as two scores, as two counts of
// wins, or as one cell. A column of such cells keeps to one vocabulary, which the sample shows, so that the
// team "A" is never taken for an away win.

namespace simpleherm::detail {

/// How one cell says who won.
enum class Vocabulary {
    names,      ///< The winner's name.
    headers,    ///< The header of the winner's column, or the word that tells it from the other's.
    home_away,  ///< H, D or A.
    win_loss,   ///< W, D or L, for the first end.
    score_line, ///< 2-3, 1-0 or ½-½.
    share,      ///< The first end's: 1, 0.5 or 0, or TRUE or FALSE.
    draw_flag,  ///< Whether the first end only drew, and did not win.
};

/// In the order of preference. Among small numbers, a result of 1 or 0 is now and then an end's name too.
inline constexpr Vocabulary vocabularies[] = {Vocabulary::names,      Vocabulary::headers,
                                              Vocabulary::home_away,  Vocabulary::win_loss,
                                              Vocabulary::score_line, Vocabulary::share};

inline constexpr Shares drawn{0.5, 0.5};

inline Shares shares_by_lead(double lead) {
    return lead == 0 ? drawn : Shares{lead > 0 ? 1.0 : 0.0, lead < 0 ? 1.0 : 0.0};
}

inline bool says_unplayed(std::string_view cell) {
    return is_placeholder(cell) ||
           is_one_of(loose_name(cell), {"", "noresult", "nr", "none", "null", "tbd", "postponed", "abandoned",
                                        "cancelled", "canceled", "void", "nc", "nocontest"});
}

/// A score or a remark may follow the word, as in "D 1-1" or "tie (both bad)", but no name, as in "D Smith".
inline bool says_draw(std::string_view cell) {
    cell = cell.substr(0, cell.find('('));
    const std::string word = lowered(cell.substr(0, cell.find_first_of(" _")));
    const auto is_of_name = [&](char c) { return (c >= 'A' && c <= 'Z') || (word.size() == 1 && c >= 'a'); };
    return is_one_of(word,
                     {"tie", "tied", "draw", "drawn", "both", "neither", "equal", "d", "t", "x", "="}) &&
           std::none_of(cell.begin() + static_cast<Index>(word.size()), cell.end(), is_of_name);
}

/// The 1 or 0 of a cell that says yes or no.
inline std::optional<double> yes_or_no(std::string_view cell) {
    const std::string word = lowered(cell.substr(0, 6));
    return is_one_of(word, {"yes", "y"}) ? 1 : is_one_of(word, {"no", "n"}) ? 0 : truth_value(cell);
}

/// The first score less the second, as in 2-3, 2:3 or 1/2-1/2.
inline std::optional<double> lead_in(std::string_view cell) {
    const auto points = [](std::string_view part) {
        part = trimmed(part);
        return is_one_of(part, {"1/2", "\xc2\xbd"}) ? 0.5 : marked_number(part, '.');
    };
    for (const std::string_view dash : {"-", ":", "\xe2\x80\x93"}) {
        if (const std::size_t at = cell.find(dash); at != std::string_view::npos) {
            const std::optional<double> first = points(cell.substr(0, at));
            const std::optional<double> second = points(cell.substr(at + dash.size()));
            return first && second && *second >= 0 ? std::optional(*first - *second) : std::nullopt;
        }
    }
    return {};
}

/// Ties headers to the two ends of a contest. A side is 1 for the first end, -1 for the second, or 0.
struct Sides {
    ColumnName first;
    ColumnName second;

    /// The end that a header names, as "away_win" names "visitor".
    [[nodiscard]] int named(const ColumnName& own) const {
        return std::clamp(own.ties_to(first) - own.ties_to(second), -1, 1);
    }

    /// The end that a bare result is about: White, or the one that is not the opponent.
    [[nodiscard]] int implied() const {
        const int white = named(ColumnName("white")) - named(ColumnName("black"));
        return std::clamp(white - named(ColumnName("opponent")), -1, 1);
    }

    /// The end whose wins or points a column gives. Where no header says so, it is the first.
    [[nodiscard]] int gainer(const ColumnName& own) const {
        const int side = named(own) != 0 ? named(own) : implied() != 0 ? implied() : 1;
        return own.is_negated() ? -side : side;
    }
};

/// Reads the cells that say who won between two columns of ends.
class WinnerReader {
public:
    /// `own` is the header of the cells. Without a vocabulary, the first decided cell settles it.
    WinnerReader(std::optional<Vocabulary> vocabulary, Sides sides, ColumnName own)
        : sides_(std::move(sides)), own_(std::move(own)), is_open_(!vocabulary) {
        use(vocabulary.value_or(Vocabulary::share));
    }

    [[nodiscard]] Vocabulary vocabulary() const { return vocabulary_; }
    [[nodiscard]] bool is_open() const { return is_open_; }

    /// Nothing for a cell that is not in the vocabulary. A draw in words is in every one.
    std::optional<Shares> read(std::string_view cell, std::string_view first, std::string_view second) {
        for (const Vocabulary vocabulary : vocabularies) {
            if (is_open_) {
                use(vocabulary);
                is_open_ = !first_share(cell, first, second);
            }
        }
        if (const std::optional<double> share = first_share(cell, first, second)) {
            return is_turned_ ? Shares{1 - *share, *share} : Shares{*share, 1 - *share};
        }
        return says_draw(cell) ? std::optional(drawn) : std::nullopt;
    }

    [[nodiscard]] std::optional<double> first_share(std::string_view cell, std::string_view first,
                                                    std::string_view second) const {
        const auto either = [](bool is_first, bool is_second) {
            return is_first != is_second ? std::optional(is_first ? 1.0 : 0.0) : std::nullopt;
        };
        switch (vocabulary_) {
        case Vocabulary::names:
            if (cell == first || cell == second) {
                return cell == first ? 1 : 0;
            }
            return either(is_same_name(cell, first), is_same_name(cell, second));
        case Vocabulary::headers: {
            const ColumnName words(cell);
            return either(sides_.first.has_all_of(words), sides_.second.has_all_of(words));
        }
        case Vocabulary::home_away:
            return either(is_one_of(loose_name(cell), {"h", "home", "homewin"}),
                          is_one_of(loose_name(cell), {"a", "away", "awaywin", "v"}));
        case Vocabulary::win_loss:
            return either(is_one_of(lowered(cell), {"w", "win", "won"}),
                          is_one_of(lowered(cell), {"l", "loss", "lost", "lose"}));
        case Vocabulary::score_line: {
            const std::optional<double> lead = lead_in(cell);
            return lead ? std::optional(shares_by_lead(*lead).forward) : std::nullopt;
        }
        case Vocabulary::share: return share_in(cell);
        default: {
            const double flag = cell.empty() ? 0 : share_in(cell).value_or(-1);
            return flag == 0 || flag == 1 ? std::optional(1 - flag / 2) : std::nullopt;
        }
        }
    }

private:
    void use(Vocabulary vocabulary) {
        vocabulary_ = vocabulary;
        const bool names_loser = own_.is_loser() || own_.is_negated();
        if (vocabulary <= Vocabulary::headers) {
            is_turned_ = names_loser;
        } else if (vocabulary == Vocabulary::home_away) {
            const int home = sides_.named(ColumnName("home")) - sides_.named(ColumnName("away"));
            is_turned_ = ((home != 0 ? home : sides_.implied()) < 0) != names_loser;
        } else {
            is_turned_ = vocabulary != Vocabulary::draw_flag && sides_.gainer(own_) < 0;
        }
    }

    /// A column of winners with gaps is often saved as floats, so numbers go by value, whatever their sign or
    /// length.
    static bool is_same_name(std::string_view winner, std::string_view end) {
        const std::optional<double> number = plain_number<double>(winner);
        return number ? number == plain_number<double>(end) : plain_form(winner) == plain_form(end);
    }

    static std::optional<double> share_in(std::string_view cell) {
        if (is_one_of(cell, {"1/2", "\xc2\xbd"})) {
            return 0.5;
        }
        const std::optional<double> number =
            marked_number(cell, cell.find(',') == std::string_view::npos ? '.' : ',');
        return number && *number >= 0 && *number <= 1 ? number : yes_or_no(cell);
    }

    Sides sides_;
    ColumnName own_;
    bool is_open_;
    Vocabulary vocabulary_ = Vocabulary::share;
    bool is_turned_ = false; ///< Whether the cells speak for the second end.
};

/// The columns that hold a row's outcome.
struct OutcomeColumns {
    enum class Kind { scores, wins, winner };

    Kind kind = Kind::winner;
    std::size_t first = 0;  ///< The source's score or wins, or the one cell.
    std::size_t second = 0; ///< The target's, or that cell again.
    std::optional<WinnerReader> winner = {};

    [[nodiscard]] bool uses(std::size_t column) const { return column == first || column == second; }
};

} // namespace simpleherm::detail
