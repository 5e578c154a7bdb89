#pragma once

#include <simpleherm/io/detail/layout/column_profile.hpp>

#include <set>

namespace simpleherm::detail {

/// The 1 or 0 that a cell spells in words, if it does.
inline std::optional<double> truth_value(std::string_view cell) {
    const std::string word = lowered(cell.substr(0, 6));
    return word == "true" ? std::optional(1.0) : word == "false" ? std::optional(0.0) : std::nullopt;
}

/// What people put on a diagonal.
inline bool is_placeholder(std::string_view cell) {
    return cell.empty() || is_one_of(lowered(cell.substr(0, 5)), {"na", "nan", "n/a", "#n/a", "-", "--", ".",
                                                                  "\xe2\x80\x93", "\xe2\x80\x94"});
}

inline bool is_table_cell(std::string_view cell) {
    return is_numeric(cell) || truth_value(cell) || is_placeholder(cell);
}

/// A name without case, punctuation, or the X that R puts before a digit.
inline std::string loose_name(std::string_view name) {
    std::string loose;
    for (const char c : folded(name)) {
        if ((c >= 'a' && c <= 'z') || is_digit(c) || (c & 0x80) != 0) {
            loose += c;
        }
    }
    return loose.size() > 1 && loose[0] == 'x' && is_digit(loose[1]) ? loose.substr(1) : loose;
}

/// Where a table's names and cells would be, and how much speaks for its being one.
class TableLayout {
public:
    enum class Likeness { edge_list, unclear, table };

    TableLayout(const Sample& sample, std::optional<bool> header) : sample_(sample) {
        Cells head = sample.rows[0].cells;
        const std::size_t given = head.size();
        const std::size_t second = sample.rows[std::min<std::size_t>(1, sample.rows.size() - 1)].cells.size();
        while (!head.empty() && head.back().empty()) {
            head.pop_back();
        }
        const bool is_all_cells =
            std::all_of(head.begin(), head.end(), is_table_cell) && !(head[0].empty() && side_matches(head));
        const bool lacks_corner =
            second == given + 1 && !head[0].empty(); // As R and blank-separated files do.
        const bool has_spare_row = sample.is_whole_file && sample.rows.size() == head.size() + 1 &&
                                   head.size() > 2 && is_counting(head);
        has_header = header.value_or(!is_all_cells || lacks_corner || has_spare_row ||
                                     (head.size() > 3 && side_matches(head)));
        const bool has_words_down_side = !sample.below_first(0, is_table_cell);
        const bool names_both_sides = head[0].find_first_of("/\\") != std::string::npos; // As "from/to" does.
        has_row_names = has_header && (lacks_corner || names_both_sides || head[0].empty() ||
                                       has_words_down_side || (side_matches(head) && !has_spare_row));
        size = head.size() - (has_row_names && !lacks_corner ? 1 : 0);
        names.assign(has_header ? head.end() - static_cast<Index>(size) : head.end(), head.end());
        for (const std::string& name : names) {
            loose_names_.insert(loose_name(name));
        }
        for (std::size_t i = first_row(); i < sample.rows.size() && has_row_names; ++i) {
            matched_ +=
                !sample.rows[i][0].empty() && loose_names_.count(loose_name(sample.rows[i][0])) > 0 ? 1U : 0U;
        }
        std::size_t row = 0;
        const auto counts = [&](std::string_view cell) {
            return plain_number<std::size_t>(cell) == row++ + (sample.rows[1][0] == "0" ? 0 : 1);
        };
        has_numbered_rows = has_row_names && sample.below_first(0, counts);
        is_by_position = !has_row_names || (is_square() && matched_ < rows() && !names_both_sides &&
                                            (has_numbered_rows || is_counting(names)));
    }

    [[nodiscard]] std::size_t first_row() const { return has_header ? 1 : 0; }
    [[nodiscard]] std::size_t first_column() const { return has_row_names ? 1 : 0; }
    [[nodiscard]] std::string_view cell(std::size_t i, std::size_t j) const {
        return sample_.rows[first_row() + i][first_column() + j];
    }
    [[nodiscard]] std::string_view row_name(std::size_t i) const { return sample_.rows[first_row() + i][0]; }
    [[nodiscard]] std::size_t rows() const { return sample_.rows.size() - first_row(); }

    /// Whether names only count, as V1, V2, V3 or 0, 1, 2 do.
    static bool is_counting(const Cells& cells) {
        const std::size_t letters =
            cells.empty() ? 0 : std::min(cells[0].find_first_of("01"), cells[0].size());
        const std::size_t start = !cells.empty() && ends_with(cells[0], "0") ? 0 : 1;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            if (letters > 1 || cells[i] != cells[0].substr(0, letters) + number_text(start + i)) {
                return false;
            }
        }
        return !cells.empty();
    }

    [[nodiscard]] Likeness likeness() const {
        constexpr std::size_t widest_edge_list = 4; // Two ends, a weight and a time.
        if (size < 2 || rows() == 0 ||
            (has_header &&
             (names_both_ends(sample_.rows[0].cells) || (hints_at_both_ends(names) && matched_ < rows())))) {
            return Likeness::edge_list;
        }
        std::size_t cells = 0;
        std::size_t zeros = 0;
        std::size_t even_rows = 0;
        bool has_empty_diagonal = true;
        bool fits_edges = true;
        for (std::size_t i = 0; i < rows(); ++i) {
            const Cells& row = sample_.rows[first_row() + i].cells;
            even_rows += row.size() >= first_column() + size ? 1U : 0U;
            for (std::size_t j = 0; first_column() + j < row.size() && j < size; ++j) {
                cells += is_table_cell(cell(i, j)) ? 1U : 0U;
                zeros += is_nothing(cell(i, j)) ? 1U : 0U;
            }
            has_empty_diagonal = has_empty_diagonal && is_nothing(cell(i, i));
            fits_edges = fits_edges && cell(i, 0) != cell(i, 1) &&
                         !is_nothing(cell(i, std::min<std::size_t>(2, size - 1)));
        }
        const bool has_corner_word =
            has_row_names && sample_.rows[0].cells.size() > size && !sample_.rows[0][0].empty();
        // A faulty table is still a table, so that it is refused and not misread.
        const bool is_mostly_cells = 2 * cells >= rows() * size;
        const bool could_be_edge = has_corner_word && size < widest_edge_list &&
                                   is_numeric(sample_.rows[0][2]) && (matched_ != size || rows() != size);
        const bool has_named_rows = has_row_names && !sample_.below_first(0, is_table_cell);
        if (is_mostly_cells && !could_be_edge &&
            ((2 * matched_ > rows() && (rows() <= 2 * size || has_named_rows) &&
              (!has_numbered_rows || is_square())) ||
             (has_named_rows && !has_corner_word))) {
            return rows() > size && !has_distinct_rows() ? Likeness::edge_list : Likeness::table;
        }
        if (cells < rows() * size || even_rows < rows()) {
            return Likeness::edge_list;
        }
        const bool has_known_name = std::any_of(
            names.begin(), names.end(), [](const std::string& name) { return ColumnName(name).is_known(); });
        if (has_named_rows && !is_by_position) {
            return size < 3 || has_known_name || !has_distinct_rows() ? Likeness::edge_list
                   : matched_ > 0                                     ? Likeness::table
                                                                      : Likeness::unclear;
        }
        if (!is_square() || (size == 2 && !(has_header && has_empty_diagonal)) ||
            (has_known_name && !has_empty_diagonal)) {
            return Likeness::edge_list;
        }
        return size > widest_edge_list || has_empty_diagonal || has_named_rows ? Likeness::table
               : (fits_edges || zeros < 2) && !is_counting(names)              ? Likeness::edge_list
                                                                               : Likeness::unclear;
    }

    bool has_header = false;
    bool has_row_names = false;
    bool has_numbered_rows = false;
    bool is_by_position = false; ///< Whether row i is column i, whatever they are called.
    std::size_t size = 0;        ///< Columns of cells.
    Cells names;                 ///< Theirs.

private:
    static bool is_nothing(std::string_view cell) {
        return is_placeholder(cell) ||
               marked_number(cell, cell.find(',') == std::string_view::npos ? '.' : ',') == 0.0 ||
               truth_value(cell) == 0.0;
    }

    [[nodiscard]] bool is_square() const { return sample_.is_whole_file ? rows() == size : rows() <= size; }

    [[nodiscard]] bool has_distinct_rows() const {
        return ColumnProfile(sample_, 1, 0, "").values.size() == rows();
    }

    /// Whether the first column repeats the first row, from its second cell on.
    [[nodiscard]] bool side_matches(const Cells& head) const {
        std::size_t i = 0;
        return sample_.rows.size() <= head.size() && sample_.rows.size() > 2 && head[1] != head[2] &&
               sample_.below_first(0,
                                   [&](std::string_view cell) {
                                       return !cell.empty() && loose_name(cell) == loose_name(head[++i]);
                                   }) &&
               std::set<std::string>(head.begin() + 1, head.end()).size() + 1 == head.size() &&
               !is_nothing(head[0].empty() ? "1" : head[0]);
    }

    const Sample& sample_;
    std::set<std::string> loose_names_;
    std::size_t matched_ = 0; ///< Rows whose name is a column's.
};

} // namespace simpleherm::detail
