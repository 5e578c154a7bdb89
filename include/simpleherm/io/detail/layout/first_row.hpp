#pragma once

#include <simpleherm/io/detail/layout/outcome.hpp>
#include <simpleherm/io/detail/layout/period_table.hpp>

namespace simpleherm::detail {

/// Tells whether the first row of an edge list is a header, a row of counts, or an edge like the rest.
class FirstRow {
public:
    FirstRow(const Parse& parse, const Sample& sample)
        : parse_(parse), options_(parse.options), sample_(sample), head_(sample.rows[0]) {}

    [[nodiscard]] bool is_header() const {
        const auto is_named = [&](const std::optional<Column>& column) {
            return column && !plain_number<int>(column->key) && named_column(head_.cells, column->key);
        };
        if (names_both_ends(head_.cells) || is_named(options_.source) || is_named(options_.target) ||
            is_named(options_.weight) || (options_.scores && is_named(options_.scores->first)) ||
            (options_.wins && is_named(options_.wins->first)) || is_named(options_.outcome) ||
            names_outcome() || (parse_.periods != nullptr && is_named(parse_.periods->column())) ||
            has_index()) {
            return true;
        }
        const auto is_new = [&](const std::string& cell) {
            return cell.empty() || (!is_numeric(cell) && !is_date(cell) && !recurs(cell));
        };
        if (head_.cells.size() <= Sample::most_columns &&
            std::all_of(head_.cells.begin(), head_.cells.end(), is_new) && sample_.rows.size() > 1 &&
            reads_as_names()) {
            return true;
        }
        const auto heads_numbers = [&](std::size_t column) {
            const auto numbers = std::count_if(sample_.rows.begin(), sample_.rows.end(),
                                               [&](const auto& row) { return is_numeric(row[column]); });
            return !head_[column].empty() && !is_numeric(head_[column]) && numbers > 0 &&
                   (column > 1 ||
                    sample_.below_first(column, [](auto cell) { return cell.empty() || is_numeric(cell); }));
        };
        bool over_numbers = head_.cells.size() > 2 ? heads_numbers(0) || heads_numbers(1)
                                                   : heads_numbers(0) && heads_numbers(1);
        for (std::size_t column = 2; column < std::min<std::size_t>(head_.cells.size(), Sample::most_columns);
             ++column) {
            over_numbers = over_numbers || heads_numbers(column);
        }
        const std::size_t first = sample_.next_in_use(0);
        return over_numbers && is_stranger(head_[first]) &&
               is_stranger(head_[sample_.next_in_use(first + 1)]);
    }

    /// Whether the first row is "vertices edges" or "rows columns edges", as far as the sample can tell.
    [[nodiscard]] bool holds_counts() const {
        const std::size_t size = head_.cells.size();
        const auto vertices = plain_number<std::int64_t>(head_[0]);
        const auto edges = plain_number<std::int64_t>(head_.cells.back());
        const auto rows = static_cast<std::int64_t>(sample_.rows.size()) - 1;
        if (size < 2 || size > 3 || !vertices || !edges || rows < 2 || (size == 3 && head_[0] != head_[1]) ||
            (sample_.is_whole_file ? *edges != rows : *edges < rows)) {
            return false;
        }
        const auto is_vertex = [&](std::string_view cell) {
            return plain_number<std::int64_t>(cell).value_or(0) <= *vertices;
        };
        const bool could_be_edge = !sample_.is_whole_file && *edges <= *vertices &&
                                   size == sample_.rows[1].cells.size() && recurs(head_[0]);
        return sample_.below_first(0, is_vertex) && sample_.below_first(1, is_vertex) && !could_be_edge;
    }

    /// Whether this cell of the first row is a word that no later row has in its first columns.
    [[nodiscard]] bool is_stranger(std::string_view cell) const {
        const auto differs = [&](std::string_view other) { return other != cell; };
        const std::size_t first = sample_.next_in_use(0);
        return !cell.empty() && !is_numeric(cell) && sample_.below_first(first, differs) &&
               sample_.below_first(sample_.next_in_use(first + 1), differs);
    }

private:
    [[nodiscard]] bool recurs(std::string_view cell) const {
        return std::any_of(sample_.rows.begin() + 1, sample_.rows.end(), [=](const Sample::Row& row) {
            return std::count(row.cells.begin(), row.cells.end(), cell) > 0;
        });
    }

    [[nodiscard]] bool names_outcome() const {
        return head_.cells.size() > 2 && std::none_of(head_.cells.begin(), head_.cells.end(), is_numeric) &&
               std::any_of(head_.cells.begin(), head_.cells.end(), [&](const std::string& cell) {
                   const ColumnName name(cell);
                   return (name.word_count() > 1
                               ? name.is_plain_outcome() || (name.is_score() && name.has_mark())
                               : name.has(" winner loser result outcome ")) &&
                          !recurs(cell);
               });
    }

    /// Whether the words of the first row are those of a header, or stand over a column of dates.
    [[nodiscard]] bool reads_as_names() const {
        const auto has_roles = [](const Sample::Row& row) {
            return ColumnName(row[0]).is_role() && ColumnName(row[1]).is_role();
        };
        bool has_sign = hints_at_both_ends(head_.cells) || (has_roles(head_) && !has_roles(sample_.rows[1]));
        for (std::size_t column = 0; column < head_.cells.size(); ++column) {
            const ColumnName name(head_[column]);
            has_sign = has_sign || (!head_[column].empty() && sample_.below_first(column, is_date)) ||
                       (head_.cells.size() > 2 && (name.is_relation() || name.is_time())) ||
                       (column > 1 && sample_.below_first(column, lead_in));
        }
        return has_sign;
    }

    /// Whether the first column numbers the rows, under the empty name that pandas and R give it.
    [[nodiscard]] bool has_index() const {
        std::int64_t last = -1;
        const auto rises = [&](std::string_view cell) {
            const std::int64_t number = plain_number<std::int64_t>(cell).value_or(-1);
            return std::exchange(last, number) < number;
        };
        return head_.cells.size() > 2 && head_[0].empty() && sample_.below_first(0, rises);
    }

    const Parse& parse_;
    const ReadOptions& options_;
    const Sample& sample_;
    const Sample::Row& head_;
};

} // namespace simpleherm::detail
