#pragma once

#include <simpleherm/io/detail/text/numbers.hpp>

#include <vector>

// Takes a written time apart: into its clock, its numbers and its words. So "3 Jan 2020 14:30" has a
// clock, two numbers and a month. time.hpp then decides which number is the day and which the year.

namespace simpleherm::detail {

/// The place of a word among these names, from 1, or else 0. Its first three letters are enough.
inline int place_among(std::string_view word, std::initializer_list<std::string_view> names) {
    const std::string_view* found = std::find_if(
        names.begin(), names.end(), [=](std::string_view name) { return starts_with(name, word); });
    return word.size() >= 3 && found != names.end() ? static_cast<int>(found - names.begin()) + 1 : 0;
}

inline int month_named(std::string_view word) {
    return place_among(word, {"january", "february", "march", "april", "may", "june", "july", "august",
                              "september", "october", "november", "december"});
}

class TimeWords {
public:
    struct Number {
        int value = 0;
        std::size_t digits = 0;
        char before = 0; ///< The character in front of it, if any.
    };

    explicit TimeWords(std::string_view cell) : text_(lowered(cell)) {
        take_clock();
        for (std::size_t at = 0; at < text_.size();) {
            if (is_digit(text_[at])) {
                const std::size_t first = at;
                const int value = digits_at(at, most_digits);
                numbers.push_back({value, at - first, first > 0 ? text_[first - 1] : '\0'});
            } else if (is_letter(text_[at])) {
                add_word(word_at(at));
            } else {
                ++at;
            }
        }
    }

    std::vector<Number> numbers;
    std::vector<std::string> words; ///< Without weekdays, and fillers such as the "rd" of "3rd".
    std::optional<int> minutes;     ///< Of the clock, in UTC. They may reach into the day before or after.
    bool has_bad_clock = false;     ///< Whether no clock or zone shows such a time.

private:
    static constexpr std::size_t most_digits = 9;

    static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c & 0x80) != 0; }

    int digits_at(std::size_t& at, std::size_t most) const {
        int value = 0;
        for (; most > 0 && at < text_.size() && is_digit(text_[at]); --most) {
            value = 10 * value + (text_[at++] - '0');
        }
        return value;
    }

    std::string word_at(std::size_t& at) const {
        const std::size_t first = at;
        while (at < text_.size() && is_letter(text_[at])) {
            ++at;
        }
        return text_.substr(first, at - first);
    }

    void skip(std::size_t& at, const char* characters) const {
        at = std::min(text_.find_first_not_of(characters, at), text_.size());
    }

    void add_word(const std::string& word) {
        // The last four are the en dash of a season, and the Chinese and Japanese year, month and day.
        if (!is_one_of(word, {"st", "nd", "rd", "th", "of", "at", "t", "fy", "\xe2\x80\x93", "\xe5\xb9\xb4",
                              "\xe6\x9c\x88", "\xe6\x97\xa5"}) &&
            place_among(
                word, {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}) == 0) {
            words.push_back(word);
        }
    }

    /// The hours east of UTC, for the zones whose short names have one meaning in e-mail.
    static std::optional<int> zone_named(std::string_view word) {
        constexpr std::pair<std::string_view, int> zones[] = {
            {"z", 0},    {"ut", 0},   {"utc", 0},  {"gmt", 0},   {"bst", 1},   {"cet", 1},  {"eet", 2},
            {"eest", 3}, {"msk", 3},  {"jst", 9},  {"aest", 10}, {"aedt", 11}, {"cest", 2}, {"edt", -4},
            {"est", -5}, {"cdt", -5}, {"cst", -6}, {"mdt", -6},  {"mst", -7},  {"pdt", -7}, {"pst", -8}};
        const auto* found = std::find_if(std::begin(zones), std::end(zones),
                                         [=](const auto& zone) { return zone.first == word; });
        return found != std::end(zones) ? std::optional(found->second) : std::nullopt;
    }

    /// Reads a clock such as 23:30:00.5-05:00, 11:30 pm or T233000Z, and cuts it out of the text.
    void take_clock() {
        constexpr std::size_t compact_date = 8;
        std::size_t first = text_.find(':');
        if (text_.find_first_not_of("0123456789") == compact_date && text_[compact_date] == 't') {
            first = compact_date + 1;
        } else if (first == std::string::npos || first == 0 || !is_digit(text_[first - 1])) {
            return;
        } else if (first > 2 && is_digit(text_[first - 2]) && is_digit(text_[first - 3]) &&
                   text_.find(':', first + 1) != std::string::npos) {
            text_[first++] = ' '; // A year stands before the clock, as in a web server's log.
        } else {
            first -= first > 1 && is_digit(text_[first - 2]) ? 2U : 1U;
        }
        std::size_t at = first;
        const auto clock = [&](int most_hours) {
            const std::size_t start = at;
            const int hours = digits_at(at, 2);
            skip(at, ":");
            const int rest = digits_at(at, 2);
            const bool has_three_digits =
                at == start + 3 && is_digit(text_[start + 1]) && is_digit(text_[start + 2]);
            has_bad_clock = has_bad_clock || hours > most_hours || rest > 59 || has_three_digits;
            return 60 * hours + rest;
        };
        minutes = clock(47); // Timetables count on past midnight.
        skip(at, "0123456789:.");
        if (at > first + std::size("23:30") && text_.compare(at, 1, ",") == 0 &&
            is_digit(text_[at + 1])) { // A decimal comma.
            skip(at, "0123456789,");
        }
        int east = 0;
        for (std::size_t next = at; skip(next, " ("), next < text_.size(); at = next) {
            const char sign = text_[next];
            const std::string word = word_at(next);
            if (sign == '+' || sign == '-') {
                at = next + 1;
                east = (sign == '+' ? 1 : -1) * clock(14);
                const bool has_name = text_[std::min(at + 1, text_.size())] == '(' || text_[at] == '[';
                at = has_name ? text_.size() : at;
                break;
            }
            if (sign == '[' && at > 0 && text_[at - 1] == 'z') { // The zone's name, after UTC.
                next = text_.size();
            } else if (word == "am" || word == "pm") {
                minutes = *minutes % (12 * 60) + (word == "pm" ? 12 * 60 : 0);
            } else if (const auto zone = zone_named(word)) {
                east = 60 * *zone;
            } else {
                break;
            }
        }
        *minutes -= east;
        text_.replace(first, at - first, " ");
    }

    std::string text_;
};

} // namespace simpleherm::detail
