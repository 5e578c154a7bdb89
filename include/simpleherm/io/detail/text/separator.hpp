#pragma once

#include <simpleherm/io/detail/text/numbers.hpp>

#include <map>

namespace simpleherm::detail {

/// Tells the separator from a sample of lines that are not comments.
class SeparatorGuess {
public:
    explicit SeparatorGuess(const std::vector<std::string>& lines) : lines_(lines) {}

    [[nodiscard]] char best() const {
        if (splits_most('\t')) {
            return mixes_tabs_and_spaces() ? ' ' : '\t';
        }
        const bool commas = splits_most(',');
        for (const char mark : {';', '|'}) {
            if (splits_most(mark) && !(commas && most_lines(has_bare_comma))) {
                return mark;
            }
        }
        return commas && !commas_are_in_weights() ? ',' : ' ';
    }

private:
    /// Half are enough, since a title may stand over a single row.
    template <class Test> [[nodiscard]] bool most_lines(const Test& test) const {
        const auto count = static_cast<std::size_t>(std::count_if(lines_.begin(), lines_.end(), test));
        return count > 0 && 2 * count >= lines_.size();
    }

    [[nodiscard]] bool splits_most(char mark) const {
        Splitter splitter(mark);
        return most_lines([&](const std::string& line) {
            splitter.split(mark == '\t' && trimmed(line).find(' ') != std::string::npos ? trimmed(line)
                                                                                        : line);
            return splitter.fields().size() > 1;
        });
    }

    /// A comma that is neither followed by a space, as in a name, nor inside a number.
    static bool has_bare_comma(const std::string& line) {
        for (std::size_t at = line.find(',', 1); at != std::string::npos; at = line.find(',', at + 1)) {
            if (line[at + 1] != ' ' && !(is_digit(line[at - 1]) && is_digit(line[at + 1]))) {
                return true;
            }
        }
        return false;
    }

    /// As in "a b 0,5" or "a b {'weight': 1, 'kind': 2}".
    [[nodiscard]] bool commas_are_in_weights() const {
        Splitter splitter(' ');
        const Fields& fields = splitter.fields();
        return most_lines([&](const std::string& line) {
            return splitter.split(line) && fields.size() > 2 && line.find(',') != std::string::npos &&
                   fields[0].find(',') == std::string_view::npos &&
                   fields[1].find(',') == std::string_view::npos &&
                   (is_numeric(fields[2]) || starts_with(fields[2], "{"));
        });
    }

    /// Whether blanks of both kinds make even rows, where tabs alone make ragged ones, empty cells
    /// between the ends, or cells of several numbers.
    [[nodiscard]] bool mixes_tabs_and_spaces() const {
        Splitter by_tabs('\t');
        Splitter by_blanks(' ');
        std::map<std::size_t, std::size_t> widths;
        bool tabs_fail = false;
        std::size_t numeric = 0;
        for (const std::string& line : lines_) {
            by_tabs.split(line);
            by_blanks.split(line);
            const Fields& cells = by_tabs.fields();
            const Fields& words = by_blanks.fields();
            ++widths[words.size()];
            tabs_fail = tabs_fail || (cells.size() == 1 && words.size() > 1 && &line != lines_.data());
            numeric +=
                cells.size() != words.size() && std::all_of(words.begin(), words.end(), is_numeric) ? 1U : 0U;
        }
        return (widths.size() == 1 && widths.begin()->first > 1 && (tabs_fail || numeric == lines_.size()));
    }

    const std::vector<std::string>& lines_;
};

} // namespace simpleherm::detail
