#pragma once

#include <simpleherm/io/detail/layout/table_layout.hpp>
#include <simpleherm/io/detail/layout/totals.hpp>
#include <simpleherm/io/detail/layout/trial.hpp>

#include <map>

namespace simpleherm::detail {

/// A corner such as "to/from" names the rows, and then perhaps the columns.
inline bool names_rows_as_targets(std::string_view corner) {
    const std::size_t slash = std::min(corner.find_first_of("/\\|"), corner.size());
    return ColumnName(corner.substr(slash)).lean() - ColumnName(corner.substr(0, slash)).lean() >= 2;
}

/// Published totals may hold more than the cells do, so a name that can mean nothing else is enough.
inline bool is_named_total(std::string_view name) { return is_total(name) && loose_name(name) != "all"; }

inline void describe_table(Parse& parse, bool is_transposed, Index missing) {
    parse.summary.weighted = true;
    parse.note({is_transposed ? "edges lead from column to row, as the corner says"
                              : "edges lead from row to column"});
    if (missing > 0) {
        parse.warn(
            WarningCode::rows_skipped,
            {missing,
             " {cell|cells} off the diagonal {is|are} marked as missing, and {was|were} read as no edge."});
    }
}

/// Reads a table, from row to column. An empty cell is 0. Rows are matched to columns by their names, and
/// a name that only one side has is a vertex all the same.
class TableParser {
public:
    TableParser(Parse& parse, const Sample& sample)
        : parse_(parse), lines_(parse.lines), layout_(sample, parse.options.header),
          records_(lines_, parse.summary.separator, parse.options.comment_marks),
          weight_of_(lines_, parse.options, parse.summary, parse.is_typed),
          is_transposed_(layout_.has_row_names && sample.rows[0].cells.size() > layout_.size &&
                         names_rows_as_targets(sample.rows[0][0])),
          corner_(sample.rows[0][0]), is_whole_file_(sample.is_whole_file) {
        for (std::size_t i = 0; i < layout_.rows(); ++i) {
            for (std::size_t j = 0;
                 j < std::min(layout_.size, sample.rows[layout_.first_row() + i].cells.size()); ++j) {
                weight_of_.learn_from(layout_.cell(i, j), layout_.first_column() + j);
            }
        }
    }

    /// A table of winners against losers counts contests.
    [[nodiscard]] Observations observations() const {
        const ColumnName corner(corner_);
        return layout_.has_row_names && corner.is_winner() && corner.is_loser() ? Observations::counts
                                                                                : Observations::edges;
    }

    void run() {
        if (layout_.has_header) {
            records_.next();
        }
        name_columns();
        // A row that sums those above waits, since it is a margin only if it is the last.
        std::optional<Sample::Row> margin;
        while (records_.next()) {
            check_width();
            if (margin) {
                read_row(*std::exchange(margin, std::nullopt));
            }
            if (may_be_margin()) {
                margin = Sample::Row{Cells(records_.fields().begin(), records_.fields().end())};
            } else {
                read_row(records_);
            }
        }
        has_totals_ = has_totals_ || margin;
        parse_.summary.observations = observations();
        if (layout_.is_by_position && rows_ < size_) {
            lines_.fail(
                {"the table is not square: it has ", rows_, " {row|rows} and ", size_, " {column|columns}"});
        }
        parse_.summary.header = layout_.has_header;
        describe_table(parse_, is_transposed_, missing_);
        if (has_totals_) {
            parse_.note({"the totals were left out"});
        }
        if (const std::size_t shared = rows_ + size_ - names_.size(); shared < names_.size()) {
            parse_.warn(
                WarningCode::input_guessed,
                {"Rows and columns name different vertices, and share only ", shared, " of ", names_.size(),
                 ". If the rows are cut short or misspelt, fix the file.",
                 shared > 1 ? " To keep only the names on both axes, less totals, use --square." : ""});
        }
        parse_.names = std::move(names_);
    }

private:
    [[nodiscard]] double rough_value(std::string_view cell, std::size_t j) const {
        return weight_of_.settled(cell, layout_.first_column() + j)
            .value_or(marked_number(cell, '.').value_or(truth_value(cell).value_or(0)));
    }

    /// Whether the last column is a margin: it sums the others, whatever its name. Where a row has that name
    /// too, it could be a vertex, so that row must be the last and sum the others as well.
    [[nodiscard]] bool has_margin_column() const {
        const std::size_t last = layout_.size - 1;
        const std::string& name = layout_.names.back();
        const auto value = [&](std::size_t i, std::size_t j) { return rough_value(layout_.cell(i, j), j); };
        std::vector<double> above(last);
        bool sums_several = false;
        for (std::size_t i = 0; i < layout_.rows(); ++i) {
            const bool is_own_row = layout_.row_name(i) == name;
            const bool is_last_row = i + 1 == layout_.rows() && is_whole_file_;
            bool sums_above = true;
            double sum = 0;
            for (std::size_t j = 0; j < last; ++j) {
                sums_several = sums_several || (sum > 0 && value(i, j) > 0);
                sums_above = sums_above && adds_up(value(i, j), above[j]);
                sum += value(i, j);
                above[j] += value(i, j);
            }
            const bool is_bare_corner = is_last_row && sums_above && is_placeholder(layout_.cell(i, last));
            if ((!adds_up(value(i, last), sum) && !is_bare_corner) ||
                (is_own_row && !(is_last_row && sums_above))) {
                return false;
            }
        }
        return (sums_several && layout_.has_row_names) || is_total(name) ||
               (!layout_.has_row_names && sums_several && layout_.rows() == last);
    }

    [[nodiscard]] bool may_be_margin() const {
        const std::string name(unguarded(records_[0]));
        if (!layout_.has_row_names || exact_.count(name) > 0 || (layout_.is_by_position && rows_ < size_) ||
            rows_ < 2) {
            return false;
        }
        const auto loose = loose_.find(loose_name(name));
        bool sums_above =
            (loose == loose_.end() || !loose->second) && (has_totals_ || rows_ >= size_ || is_total(name));
        for (std::size_t j = 0; j < size_ && sums_above; ++j) {
            sums_above = adds_up(rough_value(records_[1 + j], j), column_sums_[j]);
        }
        return sums_above;
    }

    void name_columns() {
        size_ = layout_.size;
        has_totals_ =
            layout_.has_header && size_ > 1 && (is_named_total(layout_.names.back()) || has_margin_column());
        size_ -= has_totals_ ? 1 : 0;
        column_sums_.resize(size_);
        for (std::size_t j = 0; j < size_; ++j) {
            const std::string& name = names_.emplace_back(
                layout_.has_header ? std::string(unguarded(layout_.names[j])) : number_text(j + 1));
            if (name.empty() || !exact_.emplace(name, j).second) {
                lines_.fail(
                    {"each column needs a name of its own, but ", shown(name), " is empty or repeated"});
            }
            const auto [entry, is_new] = loose_.emplace(loose_name(name), j);
            entry->second = is_new && !entry->first.empty() ? entry->second : std::nullopt;
        }
        has_row_.resize(size_);
    }

    /// The vertex of this row. Its spelling wins over the column's, which R or a spreadsheet may have
    /// changed.
    std::size_t vertex_of_row(const std::string& name) {
        std::size_t u = rows_;
        if (!layout_.is_by_position) {
            const auto exact = exact_.find(name);
            const auto loose = loose_.find(loose_name(name));
            u = exact != exact_.end()                                                 ? exact->second
                : loose != loose_.end() && loose->second && !has_row_[*loose->second] ? *loose->second
                                                                                      : names_.size();
            exact_.emplace(name, u);
            names_.resize(std::max(names_.size(), u + 1));
            has_row_.resize(names_.size());
        }
        if (u >= names_.size() || has_row_[u] || (layout_.has_row_names && name.empty())) {
            lines_.fail({"row ", shown(records_[0]),
                         u >= names_.size() ? " has no column, so the table is not square"
                                            : " has no name of its own"},
                        advice(parse_, "\nIf this is an edge list, use\n  ", "--format edge-list"));
        }
        has_row_[u] = true;
        if (layout_.has_row_names && (!layout_.is_by_position || TableLayout::is_counting(layout_.names))) {
            names_[u] = name;
        }
        return u;
    }

    void check_width() const {
        const std::size_t first = layout_.first_column();
        if (records_.fields().size() < first + size_ || !records_[first + layout_.size].empty()) {
            lines_.fail({"the row has ", records_.fields().size() - first,
                         " {cell|cells}, but the table has ", layout_.size, " {column|columns}"},
                        parse_.summary.separator == ' ' ? advice_on_lists(parse_) : "");
        }
    }

    template <class Row> void read_row(const Row& cells) {
        const std::size_t first = layout_.first_column();
        const std::string name(unguarded(cells[0]));
        if (layout_.has_row_names && exact_.count(name) == 0 &&
            (has_totals_ ? is_total(name) : is_named_total(name))) {
            has_totals_ = true;
            return;
        }
        const std::size_t u = vertex_of_row(name);
        ++rows_;
        for (std::size_t j = 0; j < size_; ++j) {
            const std::string_view cell = cells[first + j];
            const bool is_void =
                cell.empty() || (!is_digit(cell[0]) && (is_placeholder(cell) || (u == j && cell[0] == '-')));
            missing_ += is_void && u != j && !cell.empty() ? 1 : 0;
            const auto truth = is_void || is_digit(cell[0]) ? std::nullopt : truth_value(cell);
            const double weight = is_void || truth ? truth.value_or(0) : weight_of_(cell, first + j);
            column_sums_[j] += weight;
            parse_.add(
                {static_cast<int>(is_transposed_ ? j : u), static_cast<int>(is_transposed_ ? u : j), weight});
        }
    }

    Parse& parse_;
    Lines& lines_;
    TableLayout layout_;
    Records records_;
    WeightReader weight_of_;
    bool is_transposed_;
    std::string_view corner_;
    bool is_whole_file_; ///< Whether the sample is.
    std::vector<double> column_sums_;
    Index missing_ = 0;
    std::size_t size_ = 0; ///< Columns, less the totals.
    std::size_t rows_ = 0;
    bool has_totals_ = false;
    Cells names_;
    std::map<std::string, std::size_t> exact_;
    std::map<std::string, std::optional<std::size_t>> loose_; ///< Empty where two columns share a loose name.
    std::vector<bool> has_row_;
};

} // namespace simpleherm::detail
