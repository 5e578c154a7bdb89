#pragma once

#include <simpleherm/detail/io/formats/read_ahead.hpp>
#include <simpleherm/detail/io/layout/layout_finder.hpp>
#include <simpleherm/detail/io/layout/totals.hpp>
#include <simpleherm/detail/io/text/name_table.hpp>

#include <string>

// Each file in this folder reads one format, and hands its edges to a Parse as it meets them. So a file can
// be streamed as well as held.

namespace simpleherm::detail {

/// Reads one edge from each row, in the columns that LayoutFinder chose.
///
/// Ordinary rows come ready from ReadAhead, and any other is read here, in the file's order. Such a row waits
/// in a short queue while its names are fetched into the cache. What only the whole file can show is settled
/// at its end: whether the first row was a header or counts, and whether a name stands for totals.
class EdgeListParser {
public:
    EdgeListParser(Parse& parse, const Sample& sample)
        : parse_(parse), lines_(parse.lines), head_(sample.rows[0].cells),
          layout_(LayoutFinder(parse, sample).find()),
          records_(lines_, parse.summary.separator, parse.options.comment_marks),
          weight_of_(lines_, parse.options, parse.summary) {
        for (const Sample::Row& row : sample.rows) {
            if (layout_.weight) {
                weight_of_.learn_from(layout_.weight_text(row[*layout_.weight]));
            }
        }
    }

    [[nodiscard]] const EdgeLayout& layout() const { return layout_; }

    /// Reads rows from the middle of the file that the sample is from.
    void run_on_rest() {
        layout_.header_in_doubt = layout_.may_be_counts = false;
        read_rows();
    }

    void run() {
        if (layout_.header || layout_.may_be_counts) {
            records_.next();
        } else if (layout_.header_in_doubt && parse_.on_doubt) {
            parse_.on_doubt();
        }
        read_rows();
    }

private:
    static constexpr Index pieces_per_thread = 8;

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
        read_row(records_);
        ++rows_;
        return true;
    }

    int number_of(int end) { return end >= 0 ? end : table_.number_of_value(ReadyRow::new_value - end); }

    void take(const ReadyRow& row) {
        flush();
        add({number_of(row.from), number_of(row.to), row.weight}, row.period, layout_.undirected);
        ++rows_;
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
            take(row);
        }
    }

    /// Few names are known at first, so the stretch that is read ahead starts short, and doubles.
    void read_in_pieces() {

        const int threads =
            std::min(threads_for(std::numeric_limits<int>::max(), parse_.options.threads), most_threads);
        const std::size_t most = parse_.piece_bytes * static_cast<std::size_t>(pieces_per_thread * threads);
        ReadAhead reader(parse_, layout_, head_, table_, weight_of_);
        for (std::size_t bytes = parse_.piece_bytes;; bytes = std::min(2 * bytes, most)) {
            flush();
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
        const int threads =
            std::min(threads_for(std::numeric_limits<int>::max(), parse_.options.threads), most_threads);
        const Index size = row_count(table);
        ReadAhead reader(parse_, layout_, head_, table_, weight_of_);
        TableRow cells(table);
        for (Index row = 0; row < size;) {
            flush();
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
                        take(ready);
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
            read_row(cells);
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
        flush();
        for (const EdgeTotals::Held& row :
             std::move(totals_).settle(parse_, table_, !layout_.has_our_header())) {
            parse_.period = row.period;
            parse_.add(row.edge, row.both_ways);
        }
        parse_.names = std::move(table_).names();
        conclude();
    }

    /// A row whose names have not been looked up yet.
    struct Pending {
        NameTable::Key from;
        NameTable::Key to;
        double weight = 0;
        bool both_ways = false;
        Shares shares;
        int period = 0;
    };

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
            lines_.fail(
                {"the row has ", fields.size(), " {field|fields} where others have ", layout_.width,
                 "; put names that hold the separator in quotes, or set the separator option",
                 layout_.header
                     ? ""
                     : ". If each row lists all the targets of one vertex, use --format adjacency-list"});
        }
    }

    /// A first row that looked like counts has waited, and is an edge after all unless they were right.
    void settle_counts() {
        if (head_.back() == number_text(rows_)) {
            parse_.warn(WarningCode::input_guessed, {"The first row was taken for the counts of vertices and "
                                                     "edges. If it is an edge, set the no header option."});
        } else if (head_.size() == layout_.width) {
            read_row(Sample::Row{head_});
        } else {
            lines_.fail_file({"its first row seems to count ", shown(head_.back()), " edges, but it has ",
                              rows_, "; if that is no count, set the skip lines option"});
        }
    }

    /// Nothing for a match that is not yet played.
    template <class Row> [[nodiscard]] std::optional<Shares> outcome_of(const Row& cells) const {
        const OutcomeColumns& outcome = *layout_.outcome;
        const std::string_view first = cells[outcome.first];
        const std::string_view second = cells[outcome.second];
        if (outcome.winner) {
            const auto shares = outcome.winner->read(unguarded(first), unguarded(cells[layout_.source]),
                                                     unguarded(cells[layout_.target]));
            if (!shares && !says_unplayed(first)) {
                lines_.fail({"the outcome ", shown(first), " in column ", layout_.label(outcome.first),
                             " does not say who won as the others do"});
            }
            return shares;
        }
        if (is_placeholder(first) && is_placeholder(second)) {
            return {};
        }
        const bool are_wins = outcome.kind == OutcomeColumns::Kind::wins;
        const auto number = [&](std::string_view cell, std::size_t column) {
            const auto value = marked_number(
                cell, parse_.options.decimal_mark.value_or(marked_number(cell, '.') ? '.' : ','));
            if (!value || (are_wins && *value < 0)) {
                lines_.fail({are_wins ? "the count of wins " : "the score ", shown(cell), " in column ",
                             layout_.label(column), value ? " is negative" : " is no number"});
            }
            return *value;
        };
        const Shares both{number(first, outcome.first), number(second, outcome.second)};
        return are_wins ? both : shares_by_lead(both.forward - both.back);
    }

    template <class Row> void read_row(const Row& cells) {
        std::string_view from = unguarded(cells[layout_.source]);
        std::string_view to = unguarded(cells[layout_.target]);
        const std::string_view relation = layout_.relation ? cells[*layout_.relation] : std::string_view();
        if (layout_.relation && !from.empty() && !to.empty() && !is_arrow(relation) &&
            !parse_.admits(relation)) {
            return;
        }
        if (relation == "<-") {
            std::swap(from, to);
        }
        std::optional<Shares> shares = layout_.outcome ? outcome_of(cells) : Shares();
        if (!shares) {
            ++unplayed_;
            return;
        }
        if (shares->back > shares->forward) { // The winner is named first.
            std::swap(from, to);
            std::swap(shares->forward, shares->back);
        }
        Pending& row = pending_[waiting_];
        row.weight = 1;
        if (from.empty() || to.empty()) {
            first_half_row_ = half_rows_++ == 0 ? lines_.number() : first_half_row_;
            from = to = from.empty() ? to : from;
            row.weight = 0;
            if (from.empty()) {
                return;
            }
        } else if (layout_.weight) {
            const std::string_view cell = cells[*layout_.weight];
            row.weight =
                weight_of_(layout_.weight_text(cell), *layout_.weight,
                           "; if the column holds no weights, set the weight, unweighted or header option");
            zero_rows_ += row.weight == 0 ? 1 : 0;
        }
        if (layout_.period && row.weight != 0) {
            row.period = parse_.periods->number(cells[*layout_.period], lines_);
        }
        row.both_ways = layout_.undirected || relation == "--" || relation == "<->" ||
                        (layout_.kind && lowered(cells[*layout_.kind]) == "undirected");
        row.shares = *shares;
        if (layout_.bipartite) {
            table_.prepare(text({"L", from}), row.from);
            table_.prepare(text({"R", to}), row.to);
        } else {
            table_.prepare(from, row.from);
            table_.prepare(to, row.to);
        }
        if (++waiting_ == pending_.size()) {
            flush();
        }
    }

    void add(const Edge& edge, int period, bool both_ways, const Shares& shares = {}) {
        layout_.header_in_doubt = layout_.header_in_doubt && !both_ways &&
                                  (parse_.entries == 0 || std::min(edge.from, edge.to) > 1);
        if (!layout_.may_have_totals || !totals_.holds({edge, period, both_ways}, table_)) {
            parse_.period = period;
            parse_.add(edge, both_ways, shares);
        }
    }

    void flush() {
        for (std::size_t i = 0; i < waiting_; ++i) {
            Pending& row = pending_[i];
            const Edge edge{table_.number(row.from), table_.number(row.to), row.weight};
            add(edge, row.period, row.both_ways, row.shares);
        }
        waiting_ = 0;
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
        if (half_rows_ > 0) {
            parse_.warn(WarningCode::rows_skipped,
                        {half_rows_, " {row|rows}, from line ", first_half_row_, " on, ",
                         half_rows_ == 1 ? "has" : "have",
                         " an empty end, which adds a vertex but no edge. Fill in any that should."});
        }
        if (records_.commented_rows() > 0) {
            parse_.warn(
                WarningCode::rows_skipped,
                {records_.commented_rows(),
                 " {comment|comments} {looks like an edge|look like edges}. If names start with # or %, "
                 "set the comment marks option."});
        }
        if (unplayed_ > 0) {
            parse_.note({unplayed_, " {match|matches} without ",
                         layout_.outcome->winner ? "a result" : "scores", " left out, as not yet played"});
        }
        if (zero_rows_ > 0 && (!layout_.weight_is_named || zero_rows_ == rows_)) {
            parse_.warn(WarningCode::rows_skipped,
                        {zero_rows_, " {row has|rows have} weight 0, which is no edge. If column ",
                         *layout_.weight + 1, " holds codes and not weights, set the unweighted option."});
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
    WeightReader weight_of_;
    NameTable table_;
    EdgeTotals totals_;
    std::array<Pending, 32> pending_;
    std::size_t waiting_ = 0;
    std::int64_t rows_ = 0;
    Index zero_rows_ = 0;
    Index unplayed_ = 0;
    Index half_rows_ = 0;
    Index first_half_row_ = 0;
    Index repeated_headers_ = 0;
};

} // namespace simpleherm::detail
