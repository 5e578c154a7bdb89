#pragma once

#include <simpleherm/io/detail/text/fields.hpp>

#include <optional>

// What a header says of its columns.

namespace simpleherm::detail {

using Cells = std::vector<std::string>;

/// A column's name without case, punctuation and endings such as "id": "FromNodeId" gives "from".
inline std::string column_stem(std::string_view name) {
    std::string stem;
    for (const char c : lowered(name)) {
        if ((c >= 'a' && c <= 'z') || is_digit(c) || (c & 0x80) != 0) {
            stem += c;
        }
    }
    for (const std::string_view ending : {"id", "name", "node", "vertex"}) {
        if (stem.size() > ending.size() &&
            stem.compare(stem.size() - ending.size(), ending.size(), ending) == 0) {
            stem.resize(stem.size() - ending.size());
        }
    }
    return stem;
}

inline std::optional<std::size_t> find_column(const Cells& names,
                                              std::initializer_list<std::string_view> stems) {
    for (const std::string_view stem : stems) {
        for (std::size_t column = 0; column < names.size(); ++column) {
            if (column_stem(names[column]) == stem) {
                return column;
            }
        }
    }
    return {};
}

inline std::optional<std::size_t> find_source(const Cells& names) {
    return find_column(names, {"source", "from", "src", "origin", "sender", "exporter", "citing"});
}

inline std::optional<std::size_t> find_target(const Cells& names) {
    return find_column(names, {"target", "to", "dst", "dest", "destination", "tgt", "receiver", "recipient",
                               "importer", "cited"});
}

/// A flow is a weight, but a flow's id is none.
inline std::optional<std::size_t> find_weight(Cells names) {
    for (std::string& name : names) {
        name.resize(ends_with(lowered(name), "id") ? 0 : name.size());
    }
    return find_column(names, {"weight", "weights", "value", "count", "amount", "flow", "w"});
}

/// What the words of a column's name say of it: "fromAddress" is the source end of an "address".
class ColumnName {
public:
    explicit ColumnName(std::string_view name) {
        constexpr std::size_t longest_name = 100;
        const auto kind = [](char c) {
            return is_digit(c)                                                           ? 1
                   : (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c & 0x80) != 0 ? 2
                                                                                         : 0;
        };
        name = name.substr(0, longest_name);
        for (std::size_t begin = 0, end = 1; begin < name.size(); ++end) {
            const bool starts_word =
                end < name.size() && name[end] >= 'A' && name[end] <= 'Z' && name[end - 1] >= 'a';
            if (end == name.size() || kind(name[end]) != kind(name[begin]) || starts_word) {
                if (kind(name[begin]) != 0) {
                    add_word(lowered(name.substr(begin, end - begin)));
                }
                begin = end;
            }
        }
    }

    /// Whether one of its words is in this list, which has a space on each side of each.
    [[nodiscard]] bool has(std::string_view list) const {
        return count_if([=](const std::string& word) { return is_in(word, list); }) > 0;
    }

    [[nodiscard]] bool is_source() const { return has_source_word() && !has_target_word(); }
    [[nodiscard]] bool is_target() const { return has_target_word() && !has_source_word(); }

    /// Above 0 for a source, and below for a target. One sure word, or two loose ones, make a difference
    /// of 2.
    [[nodiscard]] int lean() const {
        return is_source() ? (has(sure_sources) ? 2 : 1) : is_target() ? (has(sure_targets) ? -2 : -1) : 0;
    }

    [[nodiscard]] bool is_time() const {
        return has(" time timestamp ts unixts date datetime year yr month quarter period epoch created "
                   "updated season ");
    }
    [[nodiscard]] bool is_amount() const { return has(" weight weights value count amount flow "); }
    [[nodiscard]] bool is_id() const { return has(" id key index idx row label code zip hash unnamed "); }
    [[nodiscard]] bool is_relation() const {
        return has(" type relation relationship rel interaction predicate kind ");
    }

    /// Whether it names one side of a contest, which says nothing of who won.
    [[nodiscard]] bool is_side() const { return has(" home away visitor visiting white black "); }

    [[nodiscard]] bool is_contestant() const {
        return is_side() || has(" team club player opponent opp fighter model contestant competitor ");
    }

    [[nodiscard]] bool is_winner() const { return has(" winner winners winning victor chosen preferred "); }
    [[nodiscard]] bool is_loser() const { return has(" loser losers losing defeated rejected "); }
    [[nodiscard]] bool is_draw() const { return has(" draw drawn tie tied ") && !is_winner(); }
    [[nodiscard]] bool is_wins() const {
        return words_.size() > 1 && (has(" win wins won victories ") || (has(" winner ") && has_mark())) &&
               !has(" tie draw ") && !is_odds();
    }
    [[nodiscard]] bool is_odds() const { return has(" probability prob odds chance "); }

    /// Whether it gives what an end lost or let in, which is what the other end gained.
    [[nodiscard]] bool is_negated() const {
        return has(" loser losing lost loss losses against conceded allowed ") &&
               !has(" winner win wins won ");
    }

    /// 2 for a name such as "winner" or "match result", 1 for one that has other words too, and else 0.
    [[nodiscard]] int outcome_rank() const {
        return !has(outcome_words) || has(" toss ") ? 0 : count_if(says_more) == 0 ? 2 : 1;
    }

    /// Whether it names an outcome and at most whose that is, as "black_won" does and "win_margin" does not.
    [[nodiscard]] bool is_plain_outcome() const {
        return outcome_rank() > 0 &&
               count_if([](const std::string& word) { return says_more(word) && !is_mark(word); }) == 0;
    }

    /// Whether it only tells two ends apart, as "a", "p2" and "left" do.
    [[nodiscard]] bool is_bare_mark() const {
        return !words_.empty() && count_if(is_mark) == static_cast<int>(words_.size());
    }

    [[nodiscard]] bool may_be_side() const { return is_contestant() || is_bare_mark(); }

    /// Whether one of its words names one of two sides.
    [[nodiscard]] bool has_mark() const { return count_if(is_mark) > 0; }

    /// Whether it has this side's word, or another word for that side.
    [[nodiscard]] bool has_side(std::string_view side) const {
        return count_if([=](const std::string& word) { return side_named(word) == side; }) > 0;
    }

    /// How closely it is tied to an end's header: by their common words, and by words for one side.
    [[nodiscard]] int ties_to(const ColumnName& end) const {
        return words_shared_with(end) + count_if([&](const std::string& word) {
                   return !side_named(word).empty() && end.has_side(side_named(word));
               });
    }

    /// Whether it names the part that one end plays, whichever way the edges lead.
    [[nodiscard]] bool is_role() const {
        return is_source() || is_target() || is_contestant() ||
               has(" predator prey consumer resource actor aggressor victim dominant subordinate "
                   "parent child follower followee buyer seller lender borrower donor left right ");
    }

    [[nodiscard]] std::size_t word_count() const { return words_.size(); }

    [[nodiscard]] bool has_all_of(const ColumnName& other) const {
        return !other.words_.empty() &&
               other.words_shared_with(*this) == static_cast<int>(other.words_.size());
    }

    [[nodiscard]] bool is_score() const {
        return has(" score scores goal goals points pts runs hgoal vgoal agoal fthg ftag hg ag ");
    }

    [[nodiscard]] int words_shared_with(const ColumnName& other) const {
        return count_if([&](const std::string& word) {
            return std::count(other.words_.begin(), other.words_.end(), word) > 0;
        });
    }

    [[nodiscard]] bool is_known() const {
        return is_source() || is_target() || is_time() || is_amount() || is_id() || is_relation() ||
               outcome_rank() > 1;
    }

    /// Whether two names differ in one word alone, as node1 and node2 or from_id and to_id do.
    [[nodiscard]] bool is_twin_of(const ColumnName& other) const {
        std::size_t differences = 0;
        for (std::size_t i = 0; i < words_.size() && words_.size() == other.words_.size(); ++i) {
            differences += words_[i] != other.words_[i] ? 1U : 0U;
        }
        return differences == 1 && (words_.size() > 1 || (is_source() && other.is_target()) ||
                                    (is_target() && other.is_source()));
    }

    /// The words in which two twins differ, if both are marks, as in y1_state and y2_state.
    [[nodiscard]] std::optional<std::pair<std::string, std::string>>
    marks_beside(const ColumnName& other) const {
        if (!is_twin_of(other)) {
            return {};
        }
        const auto [own, theirs] = std::mismatch(words_.begin(), words_.end(), other.words_.begin());
        return is_mark(*own) && is_mark(*theirs) ? std::optional(std::pair(*own, *theirs)) : std::nullopt;
    }

private:
    /// "hometeam" is two words, and "homework" one.
    void add_word(const std::string& word) {
        const bool is_joined = (starts_with(word, "home") || starts_with(word, "away")) &&
                               is_in(word.substr(4), " team score goals points pts win won ");
        if (is_joined) {
            words_.push_back(word.substr(0, 4));
        }
        words_.push_back(word.substr(is_joined ? 4 : 0));
    }

    template <class Test> [[nodiscard]] int count_if(const Test& test) const {
        return static_cast<int>(std::count_if(words_.begin(), words_.end(), test));
    }

    /// The usual word for the side of a contest that this word names, or nothing.
    static std::string_view side_named(const std::string& word) {
        constexpr std::string_view sides[] = {
            " home host hosts hg hgoal fthg ",
            " away visitor visitors visiting guest road ag agoal vgoal ftag ",
            " opponent opp opposition rival ",
            " 1 first one ",
            " 2 second two ",
            " white ",
            " black "};
        const auto* found = std::find_if(std::begin(sides), std::end(sides),
                                         [&](std::string_view words) { return is_in(word, words); });
        return found != std::end(sides) ? found->substr(1, found->find(' ', 1) - 1) : "";
    }

    static bool is_mark(const std::string& word) {
        return word.size() == 1 || !side_named(word).empty() || is_in(word, " left right red blue ");
    }

    static bool says_more(const std::string& word) {
        return !is_in(word, outcome_words) &&
               !is_in(word, " match game full time ft final team player name id ");
    }

    static bool is_in(const std::string& word, std::string_view list) {
        return list.find(' ' + word + ' ') != std::string_view::npos;
    }

    static constexpr std::string_view outcome_words =
        " winner victor result outcome res ftr won win preferred preference choice loser lost loss ";
    static constexpr std::string_view sure_sources =
        " source from src origin orig sender exporter citing winner chosen payer caller presynaptic ";
    static constexpr std::string_view sure_targets =
        " target to dst dest destination tgt receiver recipient "
        "importer cited loser rejected payee callee postsynaptic ";

    [[nodiscard]] bool has_source_word() const {
        return has(sure_sources) || has(" start regulator subject pre ");
    }
    [[nodiscard]] bool has_target_word() const { return has(sure_targets) || has(" end object post "); }

    Cells words_;
};

/// In either order.
inline bool are_winner_and_loser(const ColumnName& a, const ColumnName& b) {
    return (a.is_winner() && b.is_loser()) || (a.is_loser() && b.is_winner());
}

/// A word such as "host" names a contestant only beside another.
inline bool are_contestants(const ColumnName& a, const ColumnName& b) {
    return a.may_be_side() && b.may_be_side() && (a.is_contestant() || b.is_contestant());
}

/// The column of exactly this name, or else of this name in any case.
inline std::optional<std::size_t> named_column(const Cells& names, const std::string& key) {
    auto found = std::find(names.begin(), names.end(), key);
    if (found == names.end()) {
        found = std::find_if(names.begin(), names.end(),
                             [&](const auto& name) { return lowered(name) == lowered(key); });
    }
    return found != names.end() ? std::optional(static_cast<std::size_t>(found - names.begin()))
                                : std::nullopt;
}

inline bool names_both_ends(const Cells& cells) {
    return (find_source(cells) && find_target(cells)) ||
           (find_column(cells, {"reporteriso"}) && find_column(cells, {"partneriso"}));
}

/// The same by looser words, which could also be the names of two vertices.
inline bool hints_at_both_ends(const Cells& cells) {
    const auto any = [&](bool (ColumnName::*test)() const) {
        return std::any_of(cells.begin(), cells.end(),
                           [=](const std::string& cell) { return (ColumnName(cell).*test)(); });
    };
    return any(&ColumnName::is_source) && any(&ColumnName::is_target);
}

} // namespace simpleherm::detail
