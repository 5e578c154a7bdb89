#pragma once

#include <simpleherm/io/detail/packed/workbook_parts.hpp>
#include <simpleherm/io/detail/text/calendar.hpp>
#include <simpleherm/io/detail/writing.hpp>

#include <set>

// A sheet becomes CSV, so that one rule reads both, and rows keep their numbers.

namespace simpleherm::detail {

/// What the cells of all sheets refer to.
struct CellTables {
    Cells strings;
    std::vector<bool>
        is_date_style; ///< A date is stored as a count of days. Only its style tells it from a weight.
    bool starts_in_1904 = false;
    bool is_uncalculated = false; ///< Whether the writer left the formulas to whoever opens the file.
};

struct Sheet {
    std::string csv;
    std::vector<Warning> warnings;
    /// The cells such as 1.234 that are stored as text. Only these may have a point that groups thousands.
    std::set<std::string, std::less<>> dotted_texts;
};

class SheetReader {
public:
    SheetReader(const Archive& archive, const CellTables& tables) : archive_(archive), tables_(tables) {}

    Sheet read(const std::string& part) && {
        PartWalker::walk(
            archive_, part, [&](std::string_view element, const PartWalker& tag) { open(element, tag); },
            [&](std::string_view element, const std::string& content, const PartWalker& tag) {
                if (element == "v" || (element == "t" && tag.parent() != "rPh")) {
                    value_ += content;
                } else if (element == "c" && !rows_.empty()) {
                    close_cell();
                }
            });
        Sheet sheet{{}, {}, std::move(dotted_texts_)};
        for (const Row& row : rows_) {
            std::size_t written = 1;
            for (const auto& [column, field] : row) {
                sheet.csv.append(column - std::exchange(written, column), ',') += field;
            }
            sheet.csv.append(row.empty() ? 0 : width_ - written, ',') += '\n';
            archive_.allowance().check(static_cast<std::int64_t>(sheet.csv.size()));
        }
        if (formulas_ > 0) {
            sheet.warnings.push_back(
                {WarningCode::rows_skipped,
                 text({formulas_, " {formula has|formulas have} never been calculated, so edges may be "
                                  "missing. Open the workbook in a spreadsheet program, and save it."})});
        }
        if (errors_ > 0) {
            sheet.warnings.push_back(
                {WarningCode::rows_skipped,
                 text({errors_,
                       " {cell holds|cells hold} an error such as #N/A, and {was|were} read as empty."})});
        }
        return sheet;
    }

private:
    using Row = std::vector<std::pair<std::size_t, std::string>>;   ///< Fields by their columns, from 1.
    static constexpr std::size_t most_rows = std::size_t{1} << 20U; // Excel's own limits.
    static constexpr std::size_t most_columns = std::size_t{1} << 14U;

    /// The column and the row of a cell such as B12, each from 1.
    static std::pair<std::size_t, std::size_t> place_of(std::string_view cell) {
        std::size_t column = 0;
        for (; !cell.empty() && cell[0] >= 'A' && cell[0] <= 'Z'; cell.remove_prefix(1)) {
            column = std::min(26 * column + static_cast<std::size_t>(cell[0] - 'A') + 1, most_columns);
        }
        return {column, plain_number<std::size_t>(cell).value_or(0)};
    }

    void open(std::string_view element, const PartWalker& tag) {
        if (element == "row") {
            rows_.resize(std::clamp(plain_number<std::size_t>(tag.attribute("r")).value_or(0),
                                    rows_.size() + 1, std::max(most_rows, rows_.size() + 1)));
            column_ = 0;
        } else if (element == "c") {
            column_ = std::max(column_ + 1, place_of(tag.attribute("r")).first);
            type_ = tag.attribute("t");
            style_ = plain_number<std::size_t>(tag.attribute("s")).value_or(0);
            value_.clear();
            is_formula_ = false;
        } else if (element == "f") {
            is_formula_ = true;
        } else if (element == "mergeCell") {
            const std::string_view range = tag.attribute("ref");
            const auto [column, top] = place_of(range.substr(0, range.find(':')));
            fill_down(column, top,
                      std::min(place_of(range.substr(range.find(':') + 1)).second, rows_.size()));
        }
    }

    static Row::iterator slot(Row& row, std::size_t column) {
        return std::partition_point(row.begin(), row.end(),
                                    [=](const auto& cell) { return cell.first < column; });
    }

    void put(Row& row, std::size_t column, const std::string& field) {
        archive_.allowance().check(bytes_ += static_cast<std::int64_t>(field.size() + sizeof(std::size_t)));
        if (const auto at = slot(row, column); at != row.end() && at->first == column) {
            at->second = field;
        } else {
            row.emplace(at, column, field);
        }
        width_ = std::max(width_, column);
    }

    /// A cell that is merged over several rows belongs to each of them.
    void fill_down(std::size_t column, std::size_t top, std::size_t bottom) {
        if (top == 0 || top >= bottom) {
            return;
        }
        if (const auto first = slot(rows_[top - 1], column);
            first != rows_[top - 1].end() && first->first == column) {
            archive_.allowance().check(bytes_ += static_cast<std::int64_t>(bottom - top));
            for (std::size_t row = top; row < bottom; ++row) {
                if (!rows_[row].empty()) {
                    put(rows_[row], column, first->second);
                }
            }
        }
    }

    void close_cell() {
        formulas_ +=
            is_formula_ && (value_.empty() ? type_ != "str" : tables_.is_uncalculated && value_ == "0") ? 1
                                                                                                        : 0;
        errors_ += type_ == "e" ? 1 : 0;
        if (!value_.empty() && type_ != "e") {
            const std::string whole = without_escapes(cell_text());
            const std::string_view words =
                trimmed(std::string_view(whole).substr(0, whole.find_last_not_of("\r\n") + 1));
            const bool is_number = type_.empty() || type_ == "n";
            if (!is_number && words.find('.') != std::string_view::npos && plain_number<double>(words)) {
                dotted_texts_.emplace(words);
            }
            put(rows_.back(), column_,
                column_ == 1 && starts_with(words, "# ") ? printable(words) : csv_name(words));
        }
    }

    [[nodiscard]] std::string cell_text() const {
        constexpr int days_to_1970[] = {25569, 24107}; // From 1900 and from 1904.
        constexpr double last_day = 2958465;           // Of the year 9999.
        const auto number = plain_number<double>(value_);
        if (type_ == "s") {
            const std::size_t place = plain_number<std::size_t>(value_).value_or(tables_.strings.size());
            if (place >= tables_.strings.size()) {
                refuse_file(archive_.options(), {"a cell refers to a text that the workbook lacks"});
            }
            return tables_.strings[place];
        }
        if ((type_.empty() || type_ == "n") && number) {
            const bool is_day = style_ < tables_.is_date_style.size() && tables_.is_date_style[style_] &&
                                std::abs(*number) <= last_day;
            if (is_day) {
                constexpr int false_leap_day = 60; // Excel counts a 29 February 1900.
                const int day = day_of_serial(*number);
                return to_text(date_of_day(day - days_to_1970[tables_.starts_in_1904 ? 1 : 0] +
                                           (!tables_.starts_in_1904 && day < false_leap_day ? 1 : 0)));
            }
            return value_.find_first_of(".eE") == std::string::npos ? value_ : number_text(*number);
        }
        return type_ != "b" ? value_ : value_ == "1" ? "TRUE" : "FALSE";
    }

    const Archive& archive_;
    const CellTables& tables_;
    std::vector<Row> rows_;
    std::size_t width_ = 0;
    std::int64_t bytes_ = 0;
    Index formulas_ = 0;
    Index errors_ = 0;
    std::set<std::string, std::less<>> dotted_texts_;

    // The cell that is open.
    std::size_t column_ = 0;
    std::size_t style_ = 0;
    std::string type_;
    std::string value_;
    bool is_formula_ = false;
};

} // namespace simpleherm::detail
