#pragma once

#include <simpleherm/io/detail/formats/edge_rows.hpp>
#include <simpleherm/io/detail/layout/layout_finder.hpp>

#include <string>

// Each file in this folder reads one format, and hands its edges to a Parse as it meets them. So a file can
// be streamed as well as held.

namespace simpleherm::detail {

/// Walks the rows of an edge list in order, and hands each to EdgeRows. Ordinary rows come ready from
/// ReadAhead, and any other is split here. Whether the first row was a header or counts shows only at the
/// end.
class EdgeListParser {
public:
    EdgeListParser(Parse& parse, const Sample& sample)
        : parse_(parse), lines_(parse.lines), head_(sample.rows[0].cells),
          layout_(LayoutFinder(parse, sample).find()),
          records_(lines_, parse.summary.separator, parse.options.comment_marks),
          edges_(parse, layout_, sample) {}

    [[nodiscard]] const EdgeLayout& layout() const { return layout_; }

    /// Reads rows from the middle of the file that the sample is from.
    void run_on_rest() {
        layout_.header_in_doubt = layout_.may_be_counts = false;
        read_rows();
    }

    void run() {
        if (parse_.table == nullptr && (layout_.header || layout_.may_be_counts)) {
            records_.next();
        } else if (layout_.header_in_doubt && parse_.on_doubt) {
            parse_.on_doubt();
        }
        read_rows();
    }

private:
    static constexpr Index pieces_per_thread = 8;

    [[nodiscard]] int thread_count() const {
        return std::min(threads_for(std::numeric_limits<int>::max(), parse_.options.threads), most_threads);
    }

    /// Reads the next row that holds anything, and returns whether there was one.
    bool read_next() {
        if (!records_.next()) {
            return false;
        }
        const Fields& fields = records_.fields();
        if (layout_.header && std::equal(fields.begin(), fields.end(), head_.begin(), head_.end())) {
            ++repeated_headers_;
            return true;
        }
        if (fields.size() != layout_.width) {
            check_odd_width(fields);
        }
        edges_.read(records_);
        ++rows_;
        return true;
    }

    /// Takes rows that were read ahead, and reads those that were left. One of those may use up further
    /// lines.
    void take(const std::vector<ReadyRow>& rows, Index& line) {
        for (const ReadyRow& row : rows) {
            if (++line <= lines_.number()) {
                continue;
            }
            if (row.from == -1) {
                read_next();
                continue;
            }
            lines_.skip(row.length);
            records_.passed_row(layout_.width);
            edges_.take(row);
            ++rows_;
        }
    }

    /// Few names are known at first, so the stretch that is read ahead starts short, and doubles.
    void read_in_pieces() {
        const int threads = thread_count();
        const std::size_t most = parse_.piece_bytes * static_cast<std::size_t>(pieces_per_thread * threads);
        ReadAhead reader(parse_, layout_, head_, edges_.names(), edges_.weights());
        for (std::size_t bytes = parse_.piece_bytes;; bytes = std::min(2 * bytes, most)) {
            edges_.flush();
            const std::string_view text = lines_.ahead(bytes);
            if (text.empty() && !read_next()) { // A line may be longer than the stretch.
                return;
            }
            Index line = lines_.number();
            for (const std::vector<ReadyRow>& rows : reader.read(
                     text.substr(0, text.find('\n', std::min(bytes, text.size()) - 1) + 1), threads)) {
                take(rows, line);
            }
        }
    }

    /// The same for a table's own columns.
    void read_columns(const ColumnTable& table) {
        const int threads = thread_count();
        const Index size = row_count(table);
        ReadAhead reader(parse_, layout_, head_, edges_.names(), edges_.weights());
        TableRow cells(table);
        for (Index row = 0; row < size;) {
            edges_.flush();
            const Index end = std::min(
                size, row + std::clamp<Index>(row, 1, ReadAhead::piece_rows * pieces_per_thread * threads));
            if (parse_.options.progress && !parse_.options.progress({"reading", row, size})) {
                throw Cancelled();
            }
            while (row < end && !ReadAhead::suits(layout_)) {
                read_cells(cells, row++);
            }
            for (const std::vector<ReadyRow>& rows : reader.read(table, row, end, threads)) {
                for (const ReadyRow& ready : rows) {
                    if (ready.from == -1) {
                        read_cells(cells, row);
                    } else {
                        edges_.take(ready);
                        ++rows_;
                    }
                    ++row;
                }
            }
        }
    }

    void read_cells(TableRow& cells, Index row) {
        cells.move_to(row);
        lines_.stand_at(row + 2);
        if (cells[layout_.source].empty() && cells.line().find_first_not_of(',') == std::string::npos) {
            return;
        }
        try {
            for (const std::size_t end : {layout_.source, layout_.target}) {
                if (cells.is_rounded(end)) {
                    lines_.fail({"column ", layout_.label(end),
                                 " holds its names as floats, which lose digits "
                                 "from 2^53 on; load it as integers or as text"});
                }
            }
            edges_.read(cells);
        } catch (const ReadError& error) { // Only now is its text worth making.
            throw ReadError(text({error.what(), ": ", shown(cells.line())}), error.line());
        }
        ++rows_;
    }

    void read_rows() {
        if (parse_.table != nullptr) {
            read_columns(*parse_.table);
        } else if (parse_.piece_bytes > 0 && ReadAhead::suits(layout_)) {
            read_in_pieces();
        }
        while (parse_.table == nullptr && read_next()) {
        }
        if (layout_.may_be_counts) {
            settle_counts();
        }
        edges_.finish(rows_);
        conclude();
    }

    /// Where blanks separate, a missing or extra field would shift the others.
    void check_odd_width(const Fields& fields) const {
        const bool by_blanks = parse_.summary.separator == ' ';
        const bool has_extra =
            std::any_of(fields.begin() + static_cast<Index>(std::min(layout_.width, fields.size())),
                        fields.end(), [](std::string_view f) { return !f.empty(); });
        const bool is_unsplit =
            fields.size() == 1 && fields[0].find_first_of(" \t,;|") != std::string_view::npos;
        const bool lacks_weight = layout_.weight && *layout_.weight >= fields.size();
        if (has_extra || is_unsplit || (by_blanks && fields.size() > 1 && !lacks_weight)) {
            lines_.fail({"the row has ", fields.size(), " {field|fields} where others have ", layout_.width,
                         "; put names that hold the separator in quotes, or set the separator option"},
                        layout_.header ? "" : advice_on_lists(parse_));
        }
    }

    /// A first row that looked like counts has waited, and is an edge after all unless they were right.
    void settle_counts() {
        if (head_.back() == number_text(rows_)) {
            parse_.warn(WarningCode::input_guessed, {"The first row was taken for the counts of vertices and "
                                                     "edges. If it is an edge, set the no header option."});
        } else if (head_.size() == layout_.width) {
            edges_.read(Sample::Row{head_});
        } else {
            lines_.fail_file({"its first row seems to count ", shown(head_.back()), " edges, but it has ",
                              rows_, "; if that is no count, set the skip lines option"});
        }
    }

    void conclude() {
        if (layout_.header_in_doubt) {
            // A pair that stands alone is no surprise in a short file, or in one of many such pairs.
            constexpr int short_file = 30;
            const auto vertices = static_cast<std::int64_t>(parse_.names.size());
            const bool is_header = parse_.entries > short_file
                                       ? 2 * vertices < 3 * parse_.entries
                                       : parse_.entries > short_file / 2 && vertices <= parse_.entries;
            parse_.summary.header = parse_.first_edge_is_header = is_header;
            parse_.warn(WarningCode::input_guessed,
                        {"The first row was taken for ", is_header ? "a header, since" : "an edge, although",
                         " no other row has ", shown(parse_.names[0]), " or ", shown(parse_.names[1]),
                         ". If that is wrong, set the header option."});
        }
        if (records_.commented_rows() > 0) {
            parse_.warn(
                WarningCode::rows_skipped,
                {records_.commented_rows(),
                 " {comment|comments} {looks like an edge|look like edges}. If names start with # or %, "
                 "set the comment marks option."});
        }
        if (repeated_headers_ > 0) {
            parse_.note({repeated_headers_, " {repeat|repeats} of the header skipped"});
        }
    }

    Parse& parse_;
    Lines& lines_;
    const Cells& head_;
    EdgeLayout layout_;
    Records records_;
    EdgeRows edges_;
    std::int64_t rows_ = 0;
    Index repeated_headers_ = 0;
};

} // namespace simpleherm::detail
