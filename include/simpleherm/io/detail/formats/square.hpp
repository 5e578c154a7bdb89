#pragma once

#include <simpleherm/io/detail/formats/table.hpp>

// A published input-output table holds its square block of flows amid final demand, value added, totals and
// subtotals. The block is told by the names that are on both axes. Totals are on both too, and are told by
// their sums.

namespace simpleherm::detail {

class SquareParser {
public:
    SquareParser(Parse& parse, const Sample& sample)
        : parse_(parse), head_(sample.rows[0].cells),
          weight_of_(parse.lines, parse.options, parse.summary, parse.is_typed) {
        if (sample.rows.size() > 1 && sample.rows[1].cells.size() == head_.size() + 1) {
            head_.insert(head_.begin(), ""); // R writes no corner.
        }
    }

    void run() {
        const Cells other_rows = read_rows();
        const std::vector<bool> is_sum = find_totals();
        std::vector<std::size_t> kept;
        Cells totals;
        Cells other_columns;
        for (std::size_t j = 1; j < head_.size(); ++j) {
            if (rows_.count(j) > 0 && !is_sum[j]) {
                kept.push_back(j);
                parse_.names.emplace_back(unguarded(head_[j]));
            } else if (!head_[j].empty()) {
                (rows_.count(j) > 0 ? totals : other_columns).push_back(head_[j]);
            }
        }
        if (kept.size() < 2) {
            parse_.lines.fail_file(
                {"its first row and its first column share fewer than two names, less totals"});
        }
        add_edges(kept);
        parse_.summary.header = true;
        for (const auto& [what, names] :
             {std::pair("rows", other_rows), {"columns", other_columns}, {"totals", totals}}) {
            if (!names.empty()) {
                parse_.note({what, " left out: ", listed(names, 8)});
            }
        }
    }

private:
    /// Keeps the rows that have a column, and returns the names of the others.
    Cells read_rows() {
        std::multimap<std::string, std::size_t> columns;
        for (std::size_t j = 1; j < head_.size(); ++j) {
            columns.emplace(folded(head_[j]), j);
        }
        Records records(parse_.lines, parse_.summary.separator, parse_.options.comment_marks);
        Cells others;
        for (records.next(); records.next();) {
            const auto found = columns.find(folded(records[0]));
            if (found == columns.end() || records[0].empty()) {
                others.emplace_back(records[0]);
                continue;
            }
            const Sample::Row row{Cells(records.fields().begin(), records.fields().end()),
                                  parse_.lines.number()};
            if (columns.count(found->first) > 1 || !rows_.emplace(found->second, row).second) {
                parse_.lines.fail({"several rows or columns are named ", shown(records[0])});
            }
        }
        for (const auto& [i, row] : rows_) {
            for (auto j = rows_.begin(); j != rows_.end() && j->first < row.cells.size(); ++j) {
                weight_of_.learn_from(row[j->first], j->first);
            }
        }
        return others;
    }

    /// A column is a total if it is named so, or if it sums several columns just before it, less their
    /// totals.
    [[nodiscard]] std::vector<bool> find_totals() const {
        constexpr double slack = 1e-3; // Of a column's largest cell. Published cells are rounded.
        std::vector<bool> is_sum(head_.size());
        std::vector<std::vector<double>> sums(1,
                                              std::vector<double>(rows_.size())); // Of the first few columns.
        for (std::size_t j = 1; j < head_.size(); ++j) {
            std::vector<double> cells;
            std::vector<std::size_t> checked; // A total need not be filled in where it meets another.
            double largest = 0;
            for (const auto& [i, row] : rows_) {
                if (!is_placeholder(row[j]) || (i < j && !is_sum[i])) {
                    checked.push_back(cells.size());
                }
                cells.push_back(
                    weight_of_.settled(row[j], j).value_or(marked_number(row[j], '.').value_or(0)));
                largest = std::max(largest, std::abs(cells.back()));
            }
            is_sum[j] = is_named_total(head_[j]) || starts_with(lowered(head_[j]), "total ");
            for (std::size_t first = 0; first + 2 < sums.size() && largest > 0 && !is_sum[j]; ++first) {
                is_sum[j] = std::all_of(checked.begin(), checked.end(), [&](std::size_t i) {
                    const double sum = sums.back()[i] - sums[first][i];
                    return adds_up(cells[i], sum) || std::abs(cells[i] - sum) <= slack * largest;
                });
            }
            if (!is_sum[j]) {
                std::transform(cells.begin(), cells.end(), sums.back().begin(), cells.begin(), std::plus<>());
                sums.push_back(std::move(cells));
            }
        }
        return is_sum;
    }

    void add_edges(const std::vector<std::size_t>& kept) {
        const bool is_transposed = names_rows_as_targets(head_[0]);
        const auto size = static_cast<int>(kept.size());
        Index missing = 0;
        for (int u = 0; u < size; ++u) {
            const Sample::Row& row = rows_.at(kept.data()[u]);
            parse_.lines.stand_at(row.line, row[0]);
            if (row.cells.size() <= kept.back()) {
                parse_.lines.fail({"the row ends before the column ", shown(head_[kept.back()])});
            }
            for (int v = 0; v < size; ++v) {
                const std::size_t j = kept.data()[v];
                const bool is_void = is_placeholder(row[j]) || (u == v && starts_with(row[j], "-"));
                missing += is_void && u != v && !row[j].empty() ? 1 : 0;
                parse_.add(
                    {is_transposed ? v : u, is_transposed ? u : v, is_void ? 0 : weight_of_(row[j], j)});
            }
        }
        describe_table(parse_, is_transposed, missing);
    }

    Parse& parse_;
    Cells head_;
    WeightReader weight_of_;
    std::map<std::size_t, Sample::Row> rows_; ///< By the places of their own columns.
};

} // namespace simpleherm::detail
