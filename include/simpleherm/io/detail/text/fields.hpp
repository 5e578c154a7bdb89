#pragma once

#include <simpleherm/io/detail/text/lines.hpp>

#include <vector>

namespace simpleherm::detail {

using Fields = std::vector<std::string_view>;

inline bool is_blank(char c) { return c == ' ' || c == '\t'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Without blanks, no-break spaces and DOS's end-of-file mark at either end.
inline std::string_view trimmed(std::string_view words) {
    const auto is_padding = [](char c) { return is_blank(c) || c == '\x1a'; };
    while (!words.empty() &&
           (is_padding(words.front()) || (words[0] == '\xc2' && starts_with(words, "\xc2\xa0")))) {
        words.remove_prefix(is_padding(words.front()) ? 1 : 2);
    }
    while (!words.empty() && (is_padding(words.back()) || (words.back() == '\xa0' && words.size() > 1 &&
                                                           words[words.size() - 2] == '\xc2'))) {
        words.remove_suffix(is_padding(words.back()) ? 1 : 2);
    }
    return words;
}

inline std::string lowered(std::string_view words) {
    std::string out(words);
    for (char& c : out) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return out;
}

/// In lower case, for the letters of Latin-1 too, and with full-width letters and no-break spaces as plain
/// ones.
inline std::string folded(std::string_view words) {
    std::string out;
    for (std::size_t at = 0; at < words.size(); ++at) {
        const auto code = static_cast<unsigned char>(words[at]);
        const std::string_view three = words.substr(at, 3);
        if (three.size() == 3 && three >= "\xef\xbc\x81" && three <= "\xef\xbd\x9e") {
            out += static_cast<char>((three[2] & 0x3f) + (three[1] == '\xbc' ? 0x20 : 0x60));
            at += 2;
        } else if (starts_with(three, "\xc2\xa0")) {
            out += ' ';
            ++at;
        } else {
            const bool is_capital =
                at > 0 && words[at - 1] == '\xc3' && code >= 0x80 && code < 0x9f && code != 0x97;
            out += static_cast<char>(is_capital ? code + 0x20 : code);
        }
    }
    return lowered(out);
}

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

/// Whether a spreadsheet would run this cell, once it has dropped the apostrophes that mark text.
inline bool looks_like_formula(std::string_view cell) {
    const std::size_t first = cell.find_first_not_of("' \t\r\n");
    return first != std::string_view::npos &&
           std::string_view("=+-@").find(cell[first]) != std::string_view::npos &&
           (cell[first] != '-' || cell.find_first_not_of("0123456789.", first + 1) != std::string_view::npos);
}

/// A name without the apostrophe that our writers put before a formula.
inline std::string_view unguarded(std::string_view name) {
    return !name.empty() && name[0] == '\'' && looks_like_formula(name) ? name.substr(1) : name;
}

/// Splits lines into fields. Quotes work as in RFC 4180 or as R writes them, and one of NetworkX's
/// tuples, or of its dictionaries at the end of a line, is one field.
class Splitter {
public:
    explicit Splitter(char separator) : separator_(separator) {}

    /// Returns false if a quote is left open.
    bool split(std::string_view line) {
        fields_.clear();
        unquoted_.clear();
        const bool by_blanks = separator_ == ' ';
        for (std::size_t at = 0;; ++at) {
            at = skip_padding(line, at);
            if (by_blanks && at == line.size()) {
                return true;
            }
            const char first = at < line.size() ? line[at] : separator_;
            if (first == '{' && fields_.size() == 2 && trimmed(line).back() == '}') {
                fields_.push_back(trimmed(line.substr(at)));
                return true;
            }
            const std::size_t end = first == '"' ? take_quoted(line, at) : take_plain(line, at);
            if (end >= line.size()) {
                return end == line.size();
            }
            at = end;
        }
    }

    [[nodiscard]] const Fields& fields() const { return fields_; }

private:
    [[nodiscard]] bool separates(char c) const { return c == separator_ || (c == '\t' && separator_ == ' '); }

    [[nodiscard]] std::size_t skip_padding(std::string_view line, std::size_t at) const {
        while (at < line.size() && is_blank(line[at]) && (separator_ == ' ' || line[at] != separator_)) {
            ++at;
        }
        return at;
    }

    [[nodiscard]] bool ends_field(std::string_view line, std::size_t at) const {
        at = separator_ == ' ' ? at : skip_padding(line, at);
        return at == line.size() || separates(line[at]);
    }

    /// Where a Python tuple such as (0, 1) ends, or `first` if none starts there.
    static std::size_t tuple_end(std::string_view line, std::size_t first) {
        constexpr std::size_t longest_tuple = 200;
        const std::string_view rest = line.substr(first, longest_tuple);
        int depth = 0;
        for (std::size_t at = 0; at < rest.size() && rest[at] != '"' && rest[at] != '\t'; ++at) {
            if (rest[at] == ',' && rest.substr(at, 2) != ", " && rest.substr(at, 2) != ",)") {
                break;
            }
            depth += rest[at] == '(' ? 1 : rest[at] == ')' ? -1 : 0;
            if (depth == 0) {
                return rest.substr(0, at).find(", ") != std::string_view::npos ? first + at + 1 : first;
            }
        }
        return first;
    }

    std::size_t take_plain(std::string_view line, std::size_t first) {
        const char separator = separator_;
        const char other = separator == ' ' ? '\t' : separator;
        std::size_t end = first;
        while (end < line.size() && line[end] == '(' && tuple_end(line, end) > end) {
            end = tuple_end(line, end);
            end += separator != ' ' && line.substr(end, 2) == " (" ? 1U : 0U;
        }
        while (end < line.size() && line[end] != separator && line[end] != other) {
            ++end;
        }
        const std::string_view field = trimmed({line.data() + first, end - first});
        fields_.emplace_back(field.data(), field.size());
        return end;
    }

    std::size_t take_quoted(std::string_view line, std::size_t first) {
        if (unquoted_.empty() && unquoted_.capacity() < line.size()) {
            unquoted_.reserve(line.size()); // So that earlier fields never move.
        }
        const std::size_t begin = unquoted_.size();
        for (std::size_t at = first + 1; at < line.size(); ++at) {
            const bool before_quote = at + 1 < line.size() && line[at + 1] == '"';
            const bool is_escape =
                before_quote &&
                (line[at] == '"' || (line[at] == '\\' && separator_ == ' ' && !ends_field(line, at + 2)));
            if (is_escape || line[at] != '"') {
                unquoted_ += line[is_escape ? ++at : at];
            } else if (ends_field(line, at + 1)) {
                fields_.emplace_back(unquoted_.data() + begin, unquoted_.size() - begin);
                return separator_ == ' ' ? at + 1 : skip_padding(line, at + 1);
            } else { // The quotes are part of a name, unless they have swallowed other fields.
                const bool swallowed = unquoted_.find_first_of({separator_ == ' ' ? '\n' : separator_, '\n'},
                                                               begin) != std::string::npos;
                unquoted_.resize(begin);
                return swallowed ? std::string_view::npos : take_plain(line, first);
            }
        }
        return std::string_view::npos;
    }

    char separator_;
    Fields fields_;
    std::string unquoted_;
};

inline bool is_comment(std::string_view line, std::string_view marks) {
    std::size_t first = 0;
    while (first < line.size() && is_blank(line[first])) {
        ++first;
    }
    return first < line.size() && std::find(marks.begin(), marks.end(), line[first]) != marks.end();
}

/// The rows of a file, less comments and empty ones. A quoted field may span lines.
class Records {
public:
    Records(Lines& lines, char separator, std::string_view comment_marks)
        : lines_(lines), splitter_(separator), comment_marks_(comment_marks) {}

    bool next() {
        while (lines_.next()) {
            if (is_comment(lines_.line(), comment_marks_)) {
                const std::string_view line = trimmed(lines_.line());
                const bool is_like_row = line.size() > 1 && !is_blank(line[1]) && line[1] != line[0] &&
                                         splitter_.split(line) && fields().size() == width_;
                commented_rows_ += is_like_row ? 1 : 0;
                continue;
            }
            if (!splitter_.split(lines_.line())) {
                join_lines();
            }
            if (std::any_of(fields().begin(), fields().end(),
                            [](std::string_view f) { return !f.empty(); })) {
                width_ = fields().size();
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] const Fields& fields() const { return splitter_.fields(); }

    /// Empty where the row is too short.
    std::string_view operator[](std::size_t column) const {
        return column < fields().size() ? fields()[column] : std::string_view();
    }

    /// Takes note of a row that was read elsewhere.
    void passed_row(std::size_t width) { width_ = width; }

    /// Comments among the rows that have the shape of a row, as a name such as #tag would make.
    [[nodiscard]] Index commented_rows() const { return commented_rows_; }

private:
    void join_lines() {
        const Index first = lines_.number();
        joined_ = lines_.line();
        while (lines_.number() < first + 100 && joined_.size() < longest_line && lines_.next()) {
            joined_.append("\n").append(lines_.line());
            if (lines_.line().find('"') != std::string_view::npos && splitter_.split(joined_)) {
                return;
            }
        }
        lines_.fail_at(first, joined_.substr(0, joined_.find('\n')),
                       {"a quote is not closed at the end of its field"});
    }

    Lines& lines_;
    Splitter splitter_;
    std::string_view comment_marks_;
    std::string joined_;
    std::size_t width_ = 0;
    Index commented_rows_ = 0;
};

} // namespace simpleherm::detail
