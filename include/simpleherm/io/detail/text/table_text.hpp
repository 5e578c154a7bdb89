#pragma once

#include <simpleherm/io/detail/text/fields.hpp>
#include <simpleherm/io/table.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// A table in memory is read by the one reader of files. An edge list's sample and rows come from the columns
// themselves, and any other format reads the table as CSV.

namespace simpleherm::detail {

inline Index row_count(const ColumnTable& table) {
    std::int64_t rows = 0;
    for (const TableColumn& column : table) {
        rows = std::max(rows, column.size);
    }
    return static_cast<Index>(rows);
}

/// One row of a table, with its cells as text.
class TableRow {
public:
    explicit TableRow(const ColumnTable& table) : table_(table), spelt_(table.size()) {}

    void move_to(Index row) { row_ = row; }

    std::string_view operator[](std::size_t place) const {
        if (place >= table_.size() || row_ >= table_[place].size) {
            return {};
        }
        const TableColumn& column = table_[place];
        if (column.integers != nullptr) {
            return spell(place, column.integers[row_]);
        }
        if (column.numbers != nullptr) {
            const double number = column.numbers[row_];
            const bool is_empty = (bits_of(number) << 1U) > (bits_of(unbounded_number) << 1U);
            return is_empty ? std::string_view() : spell(place, number);
        }
        const std::int64_t code = column.codes != nullptr ? column.codes[row_] : row_;
        return code < 0
                   ? std::string_view()
                   : trimmed({column.bytes + column.offsets[code],
                              static_cast<std::size_t>(column.offsets[code + 1] - column.offsets[code])});
    }

    /// The cell as an integer, where it is kept as one.
    [[nodiscard]] const std::int64_t* integer(std::size_t place) const {
        const TableColumn& column = table_[place];
        return column.integers != nullptr && row_ < column.size ? column.integers + row_ : nullptr;
    }

    /// The cell as a finite number, where it is kept as one.
    [[nodiscard]] std::optional<double> number(std::size_t place) const {
        const TableColumn& column = table_[place];
        if (const std::int64_t* whole = integer(place)) {
            return static_cast<double>(*whole);
        }
        const bool has_one =
            column.numbers != nullptr && row_ < column.size && is_finite(column.numbers[row_]);
        return has_one ? std::optional(column.numbers[row_]) : std::nullopt;
    }

    /// Whether the cell is a float too large to hold every whole number.
    [[nodiscard]] bool is_rounded(std::size_t place) const {
        return integer(place) == nullptr && std::abs(number(place).value_or(0)) >= 0x1p53;
    }

    /// As a line of CSV, without its end.
    [[nodiscard]] std::string line() const {
        std::string all;
        for (std::size_t place = 0; place < table_.size(); ++place) {
            all += (place > 0 ? "," : "") + field((*this)[place]);
        }
        return all;
    }

    static std::string field(std::string_view cell) {
        if (cell.find_first_of(",\"\r\n({") == std::string_view::npos) {
            return std::string(cell);
        }
        std::string quoted = "\"";
        for (const char c : cell) {
            quoted.append(c == '"' ? 2 : 1, c);
        }
        return quoted + '"';
    }

private:
    /// NaN is told from it by its bits, which no compiler flag reasons away.
    static constexpr double unbounded_number = std::numeric_limits<double>::infinity();

    /// A cell is spelt once, so that every view of it lasts until the next row is read.
    template <class Number> std::string_view spell(std::size_t place, Number number) const {
        auto& [row, text] = spelt_[place];
        if (text.empty() || row != row_) {
            text = number_text(number);
            row = row_;
        }
        return text;
    }

    const ColumnTable& table_;
    Index row_ = 0;
    mutable std::vector<std::pair<Index, std::string>> spelt_; ///< Each column's last number, and its row.
};

/// The table as CSV, made as far as it is read.
class TableText final : public std::streambuf {
public:
    explicit TableText(const ColumnTable& table) : row_(table), rows_(row_count(table)) {
        for (const TableColumn& column : table) {
            require(column.size <= 0 || column.numbers != nullptr || column.integers != nullptr ||
                        column.offsets != nullptr,
                    {"the column ", shown(column.name), " has no cells to read"});
            line_ += (&column == table.data() ? "" : ",") + TableRow::field(column.name);
        }
        offer_line();
    }

    /// The options that say how that text is written.
    static ReadOptions suited(ReadOptions options) {
        options.name = options.name.empty() ? "the table" : options.name;
        options.encoding = Encoding::utf8;
        options.separator = ',';
        options.header = true;
        options.skip_lines = 0;
        options.comment_marks.clear();
        return options;
    }

private:
    int_type underflow() override {
        if (next_ == rows_) {
            return traits_type::eof();
        }
        row_.move_to(next_++);
        line_ = row_.line();
        offer_line();
        return traits_type::to_int_type(line_[0]);
    }

    void offer_line() {
        line_ += '\n';
        setg(line_.data(), line_.data(), line_.data() + line_.size());
    }

    TableRow row_;
    Index rows_;
    Index next_ = 0;
    std::string line_;
};

} // namespace simpleherm::detail
