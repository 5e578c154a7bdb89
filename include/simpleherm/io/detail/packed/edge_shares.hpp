#pragma once

#include <simpleherm/io/detail/dispatch.hpp>
#include <simpleherm/io/detail/formats/edge_list.hpp>
#include <simpleherm/io/read_any.hpp>

#include <sstream>

namespace simpleherm::detail {

/// The edges of one piece of a file, among names of its own.
struct EdgePiece {
    std::vector<std::string> names;
    std::vector<Edge> edges;
    std::vector<Warning> warnings;
};

/// Reads one rank's share of an edge list, a few megabytes at a time.
///
/// Every rank tells the layout from the start of the file. A plain file is then cut by its bytes. A packed
/// one can only be unpacked from its start, so each rank does that, and parses every n-th piece.
class EdgeShare {
public:
    EdgeShare(const std::string& path, ReadOptions options, int part, int parts)
        : path_(path), options_(std::move(options)), part_(part), parts_(parts) {
        options_.name = path;
        if (path == "-" || std::filesystem::is_other(path)) {
            refuse_file(options_, {"a pipe cannot be shared among ranks; save it to a file first"});
        }
        const std::int64_t skipped = find_layout();
        text_ = open_unpacked(path, options_);
        text_->exceptions(std::ios::badbit);
        std::int64_t start = 0;
        for (std::string line; line_ < skipped && std::getline(*text_, line); ++line_) {
            start += static_cast<std::int64_t>(line.size()) + 1;
            if (line.find('\r') < line.size() - 1 || line.find('\0') != std::string::npos) {
                refuse_file(options_,
                            {"only text in UTF-8 or Windows-1252, with line feeds, can be cut among ranks"});
            }
        }
        if (is_plain()) {
            seek_own_bytes(start);
        }
    }

    [[nodiscard]] const ReadSummary& summary() const { return summary_; }

    /// The first row, if only the whole graph can tell it from a header.
    [[nodiscard]] const std::vector<std::string>& doubtful_ends() const { return doubtful_ends_; }

    std::optional<EdgePiece> next() {
        for (std::string text; !(text = next_text()).empty();) {
            const std::int64_t first_line =
                std::exchange(line_, line_ + std::count(text.begin(), text.end(), '\n'));
            if (pieces_++ % parts_ == part_) {
                return parse_piece(text, first_line);
            }
        }
        return {};
    }

private:
    static constexpr std::int64_t piece_bytes = std::int64_t{4} << 20U; ///< Its names stay within some 30 MB.

    /// Returns the count of lines above the first edge.
    std::int64_t find_layout() {
        const std::unique_ptr<std::istream> start = open_unpacked(path_, options_);
        Lines lines(*start, options_);
        const auto ignore = [](const Edge&) {};
        Parse parse{lines, options_, ignore};
        parse.reread = run_trial;
        check(options_);
        while (lines.number() < options_.skip_lines.value_or(0) && lines.next()) {
        }
        std::optional<Format> format = options_.format ? options_.format : announced_format(lines);
        if (!format || format == Format::edge_list) {
            sample_ = take_sample(parse, false);
            format = format ? *format : delimited_format(parse, sample_);
        }
        if (format != Format::edge_list) {
            lines.fail_file(
                {"only edge lists can be cut among ranks, and its format is ", to_string(*format)});
        }
        check_choices(parse, *format);
        const EdgeLayout layout = EdgeListParser(parse, sample_).layout();
        if (layout.may_be_counts) {
            lines.fail_file({"its first row may only count the vertices and edges; set the header option"});
        }
        if (layout.header_in_doubt) {
            doubtful_ends_ = {std::string(sample_.rows[0][layout.source]),
                              std::string(sample_.rows[0][layout.target])};
        }
        summary_ = parse.summary;
        summary_.encoding = lines.encoding();
        options_.encoding = summary_.encoding == Encoding::utf8 ? options_.encoding : summary_.encoding;
        return layout.header || layout.header_in_doubt
                   ? sample_.rows[0].line
                   : std::max<std::int64_t>(lines.number(), summary_.encoding == Encoding::utf16le ||
                                                                    summary_.encoding == Encoding::utf16be
                                                                ? 2
                                                                : 0);
    }

    /// Whether unpacking changes nothing.
    [[nodiscard]] bool is_plain() const {
        std::array<std::array<char, 512>, 2> starts{};
        std::ifstream(path_, std::ios::binary).read(starts[0].data(), starts[0].size());
        open_unpacked(path_, options_)->read(starts[1].data(), starts[1].size());
        return starts[0] == starts[1];
    }

    /// A line belongs to the rank in whose bytes it starts.
    void seek_own_bytes(std::int64_t start) {
        const std::int64_t size =
            std::max(start, static_cast<std::int64_t>(std::filesystem::file_size(path_)));
        at_ = start + (size - start) / parts_ * part_;
        end_ = part_ + 1 == parts_ ? size : at_ + (size - start) / parts_;
        text_ = std::make_unique<std::ifstream>(path_, std::ios::binary);
        std::string rest;
        if (text_->seekg(at_ - (at_ > start ? 1 : 0)); at_ > start && std::getline(*text_, rest)) {
            at_ += static_cast<std::int64_t>(rest.size());
        }
        uncounted_bytes_ = at_;
        line_ = part_ = 0;
        parts_ = 1;
    }

    std::string next_text() {
        std::string text(static_cast<std::size_t>(std::clamp<std::int64_t>(end_ - at_, 0, piece_bytes)),
                         '\0');
        text.resize(static_cast<std::size_t>(
            text_->read(text.data(), static_cast<std::streamsize>(text.size())).gcount()));
        if (std::string rest; !text.empty() && text.back() != '\n' && std::getline(*text_, rest)) {
            text += rest + '\n';
        }
        at_ += static_cast<std::int64_t>(text.size());
        return text;
    }

    /// The lines before this rank's bytes are counted only to name a faulty one.
    [[nodiscard]] std::int64_t uncounted_lines() const {
        std::ifstream file(path_, std::ios::binary);
        std::int64_t lines = 0;
        for (std::int64_t at = 0; at < uncounted_bytes_; ++at) {
            lines += file.rdbuf()->sbumpc() == '\n' ? 1 : 0;
        }
        return lines;
    }

    [[nodiscard]] EdgePiece parse_piece(const std::string& bytes, std::int64_t first_line) const {
        EdgePiece piece;
        std::istringstream stream(bytes);
        Lines lines(stream, options_);
        const auto keep = [&](const Edge& edge) { piece.edges.push_back(edge); };
        Parse parse{lines, options_, keep};
        parse.summary.separator = summary_.separator;
        try {
            EdgeListParser parser(parse, sample_);
            parse.summary.warnings.clear();
            parser.run_on_rest();
        } catch (const ReadError& error) {
            const std::int64_t line = uncounted_lines() + first_line + error.line();
            const std::string_view message = error.what();
            const std::size_t cause = message.find(": ", name_of(options_).size());
            throw error.line() > 0
                ? ReadError(text({name_of(options_), ", line ", line, message.substr(cause)}), line)
                : error;
        }
        piece.names = std::move(parse.names);
        piece.warnings = std::move(parse.summary.warnings);
        return piece;
    }

    std::string path_;
    ReadOptions options_;
    int part_;
    int parts_;
    Sample sample_;
    ReadSummary summary_;
    std::vector<std::string> doubtful_ends_;
    std::unique_ptr<std::istream> text_;
    std::int64_t at_ = 0;
    std::int64_t end_ = std::numeric_limits<std::int64_t>::max();
    std::int64_t uncounted_bytes_ = 0;
    std::int64_t line_ = 0;
    std::int64_t pieces_ = 0;
};

} // namespace simpleherm::detail
