#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/text.hpp>
#include <simpleherm/io/detail/text/encoding.hpp>
#include <simpleherm/io/named_graph.hpp>

#include <istream>
#include <tuple>

// The lowest layer of reading: bytes in any encoding become lines of UTF-8, which fields.hpp splits and
// numbers.hpp reads. Every error of a reader is thrown from here, so that it names the file and the line.

namespace simpleherm::detail {

inline constexpr std::size_t longest_line = std::size_t{64} << 20U;

/// Text that cannot steer a terminal: control characters become spaces, and stray bytes question marks.
inline std::string printable(std::string_view words) {
    std::string out;
    for (std::size_t at = 0; at < words.size();) {
        const auto code = static_cast<unsigned char>(words[at]);
        const std::string_view character = words.substr(at, code < 0xc0   ? 1
                                                            : code < 0xe0 ? 2
                                                            : code < 0xf0 ? 3
                                                                          : 4);
        const bool is_sound = is_utf8(character);
        const bool is_control = code < 0x20 || code == 0x7f ||
                                (is_sound && code == 0xc2 && static_cast<unsigned char>(character[1]) < 0xa0);
        out += !is_sound ? "?" : is_control ? " " : character;
        at += is_sound ? character.size() : 1;
    }
    return out;
}

/// Text in quotes for a message: short, and printable.
inline std::string shown(std::string_view words, std::size_t longest = 80) {
    std::size_t length = std::min(words.size(), longest);
    while (length < words.size() && length > 0 && (words[length] & 0xc0) == 0x80) {
        --length;
    }
    return '"' + printable(words.substr(0, length)) + (length < words.size() ? "...\"" : "\"");
}

/// The first few of some words, as in "a", "b" and 3 more.
template <class Words> std::string listed(const Words& all, std::size_t most = 20) {
    std::string list;
    std::size_t count = 0;
    for (const auto& words : all) {
        list += ++count > most ? "" : (count > 1 ? ", " : "") + shown(words);
    }
    return count > most ? text({list, " and ", count - most, " more"}) : list;
}

/// What messages call the input.
inline std::string name_of(const ReadOptions& options) {
    return options.name.empty() ? "input" : printable(options.name);
}

[[noreturn]] inline void refuse_file(const ReadOptions& options, MessageParts cause) {
    throw ReadError(text({name_of(options), ": ", text(cause)}), 0);
}

/// The lines of a stream as UTF-8, whatever their encoding and their ends.
class Lines {
public:
    Lines(std::istream& stream, const ReadOptions& options)
        : stream_(stream), options_(options), encoding_(options.encoding) {
        if (!stream) {
            fail_file({"it cannot be read"});
        }
    }

    /// Moves to the next line, if there is one.
    bool next() {
        std::size_t end = text_.find('\n', at_);
        while (end == std::string::npos) {
            const std::size_t searched = text_.size() - at_;
            if (!refill()) {
                line_ = {};
                return false;
            }
            end = text_.find('\n', at_ + searched);
        }
        line_ = std::string_view(text_).substr(at_, end - at_);
        at_ = end + 1;
        ++number_;
        if (!is_plain_) {
            decode_line();
        }
        return true;
    }

    [[nodiscard]] std::string_view line() const { return line_; }
    [[nodiscard]] Index number() const { return number_; }
    [[nodiscard]] Encoding encoding() const { return encoding_.value_or(Encoding::utf8); }

    /// The whole lines that come next, at least `bytes` of them unless the file ends first. They are not yet
    /// decoded, and stay valid until the next move.
    std::string_view ahead(std::size_t bytes) {
        while (text_.size() - at_ < bytes && refill()) {
        }
        const std::string_view rest = std::string_view(text_).substr(at_);
        return rest.substr(0, rest.rfind('\n') + 1);
    }

    /// Whether a line of those would come from `next` just as it is.
    [[nodiscard]] bool is_decoded(std::string_view line) const {
        return is_ascii(line) || (encoding_ && encoding_ != Encoding::windows1252 && is_utf8(line) &&
                                  line.find(byte_order_mark) == std::string_view::npos);
    }

    /// Moves past one of those lines, whose length counts its end.
    void skip(std::size_t length) {
        at_ += length;
        ++number_;
    }

    /// Stands at a line that is read elsewhere, so that errors name it.
    void stand_at(Index number, std::string_view line = {}) {
        number_ = number;
        line_ = line;
    }

    /// Runs `look`, which may read on while `may_look_on()`, and then returns to the present line.
    template <class Look> auto look_ahead(const Look& look) {
        held_ = {at_, number_};
        auto found = look();
        std::tie(at_, number_) = *held_;
        held_.reset();
        return found;
    }

    [[nodiscard]] bool may_look_on() const {
        const Index lines = number_ - held_->second;
        return lines < most_sampled_lines &&
               (lines < least_sampled_lines || at_ - held_->first < most_sampled_bytes);
    }

    [[noreturn]] void fail(MessageParts cause, std::string_view advice = {}) const {
        fail_at(number_, line_, cause, advice);
    }

    [[noreturn]] void fail_at(Index number, std::string_view line, MessageParts cause,
                              std::string_view advice = {}) const {
        throw ReadError(text({name_of(options_), ", line ", number, ": ", text(cause),
                              line.empty() ? "" : ": " + shown(line), advice}),
                        number);
    }

    [[noreturn]] void fail_file(MessageParts cause) const { refuse_file(options_, cause); }

    /// Enough of a file to tell its layout by, in a few milliseconds.
    static constexpr Index most_sampled_lines = 5000;

private:
    static constexpr Index least_sampled_lines = 4;
    static constexpr std::size_t most_sampled_bytes = std::size_t{2} << 20U;

    /// Appends more text. The last line is given an end if it has none.
    bool refill() {
        if (text_.size() - at_ > longest_line) {
            fail_at(number_ + 1, text_.substr(at_, 100), {"the line is longer than the limit of 64 MiB"});
        }
        if (!held_) {
            text_.erase(0, std::exchange(at_, 0));
        }
        const std::size_t before = text_.size();
        if (!read_bytes()) {
            if (!raw_.empty()) {
                fail_at(number_ + 1, {}, {"the UTF-16 text ends inside a character"});
            }
            const bool is_open = at_ < before && text_.back() != '\n';
            if (is_open) {
                text_ += '\n';
            }
            return is_open;
        }
        if (encoding_ == Encoding::utf16le || encoding_ == Encoding::utf16be) {
            raw_.erase(0, append_utf16(text_, raw_, encoding_ == Encoding::utf16be));
        } else {
            text_ += raw_;
            raw_.clear();
        }
        unify_line_ends(before);
        const std::size_t fault = raw_.size() > 3 ? text_.size() : text_.find('\0', before);
        if (fault != std::string::npos) {
            fail_at(number_ + 1 + std::count(&text_[at_], &text_[fault], '\n'), {},
                    {"this is not text; if it is, set the encoding option"});
        }
        is_plain_ = is_plain_ && is_ascii(std::string_view(text_).substr(before));
        return true;
    }

    bool read_bytes() {
        const std::size_t left = raw_.size();
        const auto wanted = static_cast<Index>(std::clamp<std::int64_t>(bytes_, 4096, 1 << 18));
        raw_.resize(left + static_cast<std::size_t>(wanted));
        const Index count = stream_.rdbuf()->sgetn(&raw_[left], wanted);
        raw_.resize(left + static_cast<std::size_t>(count));
        if (bytes_ == 0) {
            if (const char* advice = foreign_binary(raw_)) {
                fail_file({"it is ", advice});
            }
            encoding_ = encoding_ ? encoding_ : evident_encoding(raw_);
        }
        bytes_ += count;
        if (options_.progress && !options_.progress({"reading", bytes_})) {
            throw Cancelled();
        }
        return count > 0;
    }

    void unify_line_ends(std::size_t from) {
        if (!after_return_ && text_.find('\r', from) == std::string::npos) {
            return;
        }
        std::size_t size = from;
        for (const char c : std::string_view(text_).substr(from)) {
            if (!std::exchange(after_return_, c == '\r') || c != '\n') {
                text_[size++] = c == '\r' ? '\n' : c;
            }
        }
        text_.resize(size);
    }

    void decode_line() {
        if (is_ascii(line_)) {
            return;
        }

        if (!encoding_) {
            encoding_ = has_some_utf8(line_) ? Encoding::utf8 : Encoding::windows1252;
        }
        if (encoding_ == Encoding::windows1252) {
            if (!options_.encoding && is_utf8(line_)) {
                fail({"this is UTF-8, but an earlier line is not; save the whole file in one encoding, or "
                      "set the encoding option"});
            }
            decoded_.clear();
            append_windows1252(decoded_, line_);
            line_ = decoded_;
        } else if (!is_utf8(line_)) {
            fail({"this is not UTF-8; save the whole file in one encoding, or set the encoding option"});
        } else if (line_.find(byte_order_mark) != std::string_view::npos) {
            drop_byte_order_marks();
        }
    }

    /// Files that were joined, by rows or by columns, have them in their middle too.
    void drop_byte_order_marks() {
        decoded_.clear();
        for (std::size_t at = 0; at < line_.size();) {
            const std::size_t mark = std::min(line_.find(byte_order_mark, at), line_.size());
            decoded_ += line_.substr(at, mark - at);
            at = mark + byte_order_mark.size();
        }
        line_ = decoded_;
    }

    std::istream& stream_;
    const ReadOptions& options_;
    std::optional<Encoding> encoding_;
    std::string raw_;
    std::string text_;
    std::string decoded_;
    std::string_view line_;
    std::size_t at_ = 0;
    Index number_ = 0;
    std::int64_t bytes_ = 0;
    std::optional<std::pair<std::size_t, Index>> held_;
    bool is_plain_ = true;
    bool after_return_ = false;
};

} // namespace simpleherm::detail
