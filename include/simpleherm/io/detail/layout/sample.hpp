#pragma once

#include <simpleherm/io/detail/layout/column_names.hpp>
#include <simpleherm/io/detail/parse.hpp>
#include <simpleherm/io/detail/text/separator.hpp>
#include <simpleherm/io/detail/text/table_text.hpp>

namespace simpleherm::detail {

/// The first rows of a delimited file, from which its layout is told.
struct Sample {
    static constexpr std::size_t most_columns = 100; ///< That are weighed. Any may be chosen by hand.
    static constexpr std::size_t most_shown = 30;

    struct Row {
        Cells cells;
        Index line = 0; ///< Its last.
        bool after_gap = false;

        [[nodiscard]] std::string_view operator[](std::size_t column) const {
            return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
        }

        [[nodiscard]] std::size_t filled() const {
            return cells.size() - static_cast<std::size_t>(std::count(cells.begin(), cells.end(), ""));
        }
    };

    std::vector<std::string> comments; ///< Those above the first row, without their marks.
    std::vector<Row> rows;
    bool is_whole_file = false;

    /// Whether `test` holds for this column in all rows but the first, of which there is at least one.
    template <class Test> [[nodiscard]] bool below_first(std::size_t column, const Test& test) const {
        return rows.size() > 1 && std::all_of(rows.begin() + 1, rows.end(), [&](const Row& row) {
                   return static_cast<bool>(test(row[column]));
               });
    }

    [[nodiscard]] bool is_unused(std::size_t column) const {
        return std::all_of(rows.begin(), rows.end(), [=](const Row& row) { return row[column].empty(); });
    }

    /// The first column from this one on that is not empty throughout, or else this one.
    [[nodiscard]] std::size_t next_in_use(std::size_t from) const {
        for (std::size_t column = from; column < std::min(rows[0].cells.size(), from + most_shown);
             ++column) {
            if (!is_unused(column)) {
                return column;
            }
        }
        return from;
    }
};

/// The count of rows that are a title: those above a gap or a known header, unlike the rows below.
inline std::size_t title_rows(const std::vector<Sample::Row>& rows) {
    for (std::size_t first = 1;
         first < std::min<std::size_t>(rows.size(), 10) && !names_both_ends(rows[0].cells); ++first) {
        const Sample::Row& row = rows[first];
        const bool is_header = names_both_ends(row.cells);
        const bool are_unlike = std::all_of(&rows[0], &row, [&](const Sample::Row& above) {
            return (above.filled() < row.filled() || above.cells.size() > row.cells.size()) &&
                   (above.filled() < 2 || is_header || !is_numeric(above[0]));
        });
        const bool is_lone_phrase =
            first == 1 && rows[0].cells.size() == 1 && rows[0][0].find(' ') != std::string::npos;
        const bool heads_numbers = first + 1 < rows.size() && !row[2].empty() && !is_numeric(row[2]) &&
                                   is_numeric(rows[first + 1][2]);
        const bool is_uneven = row.filled() != rows[first - 1].filled() &&
                               (rows[first - 1].filled() < 2 || !is_numeric(rows[first - 1][2]));
        const bool lacks_only_corner = rows[0][0].empty() && rows[0].filled() + 1 == row.cells.size();
        if (row.filled() > 1 &&
            ((is_header && (are_unlike || row.after_gap)) || is_lone_phrase ||
             (are_unlike && is_uneven && row.after_gap && (first == 1 || heads_numbers)) ||
             (are_unlike && heads_numbers && first == 1 && !lacks_only_corner))) {
            return first;
        }
    }
    return 0;
}

/// Whether a field starts with a quote that has no partner, whatever the separator may be.
inline bool leaves_quote_open(std::string_view line) {
    const std::size_t first = line.find('"');
    return std::count(line.begin(), line.end(), '"') % 2 == 1 &&
           (first == 0 || std::string_view(" \t,;|").find(line[first - 1]) != std::string_view::npos);
}

inline char find_separator(Parse& parse, Sample& sample) {
    Lines& lines = parse.lines;
    const auto seen = lines.look_ahead([&] {
        std::vector<std::string> body;
        parse.start.assign(static_cast<std::size_t>(lines.number()), '\n');
        for (int joined = 0; lines.may_look_on() && lines.next();) {
            parse.start.append(lines.line()) += '\n';
            parse.sampled_lines = lines.number();
            const std::string_view line = trimmed(lines.line());
            const bool continues = !body.empty() && body.back().size() < 10'000 && joined < 100 &&
                                   leaves_quote_open(body.back());
            joined = continues ? joined + 1 : 0;
            if (continues) {
                body.back().append("\n").append(lines.line());
            } else if (!line.empty() && !is_comment(line, parse.options.comment_marks)) {
                body.emplace_back(lines.line());
            } else if (!line.empty() && body.empty()) {
                sample.comments.emplace_back(trimmed(line.substr(1)));
            }
        }
        return body;
    });
    if (!seen.empty() && seen[0].size() == 5 && starts_with(seen[0], "sep=")) { // Excel's hint.
        while (lines.next() && lines.line() != seen[0]) {
        }
        return parse.options.separator.value_or(seen[0][4]);
    }
    for (const char mark : {'\t', ';', ',', '|'}) { // A known header settles it.
        Splitter splitter(mark);
        if (!seen.empty() && splitter.split(seen[0]) &&
            names_both_ends({splitter.fields().begin(), splitter.fields().end()})) {
            return parse.options.separator.value_or(mark);
        }
    }
    return parse.options.separator ? *parse.options.separator : SeparatorGuess(seen).best();
}

/// A header may be typed with spaces above rows that a program wrote with tabs.
inline void fix_spaced_header(Sample& sample, char separator) {
    Cells& head = sample.rows[0].cells;
    Splitter splitter(' ');
    const Fields& words = splitter.fields();
    if (separator == '\t' && sample.rows.size() > 1 && head.size() == 1 && splitter.split(head[0]) &&
        words.size() == sample.rows[1].cells.size() &&
        2 * static_cast<std::size_t>(
                std::count_if(words.begin(), words.end(),
                              [](std::string_view word) { return ColumnName(word).is_known(); })) >=
            words.size()) {
        head = Cells(words.begin(), words.end());
    }
}

/// A table's header and first rows. No cell is parsed, so what an unused one holds cannot matter.
inline Sample sample_of_table(Parse& parse) {
    constexpr std::size_t longest_cell = 1000;
    const ColumnTable& table = *parse.table;
    parse.summary.separator = ',';
    parse.sampled_lines = std::min(row_count(table) + 1, Lines::most_sampled_lines);
    Sample sample{{}, {}, parse.sampled_lines > row_count(table)};
    TableRow cells(table);
    for (Index line = 1; line <= parse.sampled_lines; ++line) {
        Sample::Row row{{}, line};
        cells.move_to(line - 2);
        for (std::size_t j = 0; j < table.size(); ++j) {
            row.cells.emplace_back(line == 1 ? trimmed(table[j].name) : cells[j].substr(0, longest_cell));
        }
        if (row.filled() > 0) {
            sample.rows.push_back(std::move(row));
        }
    }
    if (sample.rows.empty()) {
        parse.lines.fail_file({"it is empty"});
    }
    return sample;
}

/// Finds the separator and the first rows, and moves past any title. Among ragged rows none can be told.
inline Sample take_sample(Parse& parse, bool is_ragged) {
    if (parse.table != nullptr) {
        return sample_of_table(parse);
    }
    Lines& lines = parse.lines;
    Sample sample;
    parse.summary.separator = find_separator(parse, sample);
    sample.is_whole_file = lines.look_ahead([&] {
        Records records(lines, parse.summary.separator, parse.options.comment_marks);
        while (sample.rows.empty() || lines.may_look_on()) {
            const Index before = lines.number();
            if (!records.next()) {
                return true;
            }
            sample.rows.push_back({Cells(records.fields().begin(), records.fields().end()), lines.number(),
                                   lines.number() > before + 1});
        }
        return false;
    });
    if (sample.rows.empty()) {
        lines.fail_file(
            {sample.comments.empty()
                 ? "it is empty"
                 : "it holds only comments; if names start with # or %, set the comment marks option"});
    }
    fix_spaced_header(sample, parse.summary.separator);
    if (const std::size_t title = parse.options.skip_lines || is_ragged ? 0 : title_rows(sample.rows);
        title > 0) {
        while (lines.number() < sample.rows[title - 1].line && lines.next()) {
        }
        const std::string words = text({"Everything down to line ", lines.number(), ", ", shown(lines.line()),
                                        ", was taken for a title."});
        if (names_both_ends(sample.rows[title].cells)) {
            parse.note({"title skipped, down to line ", lines.number()});
        } else {
            parse.warn(WarningCode::input_guessed, {words, " If that is wrong, set the skip lines option."});
        }
        sample.rows.erase(sample.rows.begin(), sample.rows.begin() + static_cast<Index>(title));
    }
    return sample;
}

} // namespace simpleherm::detail
