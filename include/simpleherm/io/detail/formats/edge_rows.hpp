#pragma once

#include <simpleherm/io/detail/formats/read_ahead.hpp>
#include <simpleherm/io/detail/layout/sample.hpp>
#include <simpleherm/io/detail/layout/totals.hpp>

#include <array>

namespace simpleherm::detail {

/// Makes an edge of each row, from the columns that the layout names, whether the row is a file's or a
/// table's.
///
/// A row waits in a short queue while its names are fetched into the cache. Whether a name stands for totals
/// shows only once all rows are in.
class EdgeRows {
public:
    EdgeRows(Parse& parse, EdgeLayout& layout, const Sample& sample)
        : parse_(parse), lines_(parse.lines), layout_(layout),
          weight_of_(lines_, parse.options, parse.summary, parse.is_typed) {
        for (const Sample::Row& row : sample.rows) {
            if (layout_.weight) {
                weight_of_.learn_from(layout_.weight_text(row[*layout_.weight]), *layout_.weight);
            }
        }
    }

    [[nodiscard]] const NameTable& names() const { return table_; }
    [[nodiscard]] const WeightReader& weights() const { return weight_of_; }

    void take(const ReadyRow& row) {
        flush();
        add({number_of(row.from), number_of(row.to), row.weight}, row.period, layout_.undirected);
    }

    template <class Row> void read(const Row& cells) {
        std::string_view from = name_in(cells[layout_.source], spaced_[0]);
        std::string_view to = name_in(cells[layout_.target], spaced_[1]);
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
        if (layout_.outcome && shares->forward > shares->back && !std::exchange(has_shown_row_, true)) {
            parse_.note({"row ", lines_.number(), ": ", printable(from), " beat ", printable(to)});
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
        const bool is_undirected =
            relation == "--" || relation == "<->" || (layout_.kind && says_undirected(cells[*layout_.kind]));
        undirected_rows_ += is_undirected ? 1 : 0;
        row.both_ways = layout_.undirected || is_undirected;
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

    /// Empties the queue, so that every name so far has its number.
    void flush() {
        for (std::size_t i = 0; i < waiting_; ++i) {
            Pending& row = pending_[i];
            const Edge edge{table_.number(row.from), table_.number(row.to), row.weight};
            add(edge, row.period, row.both_ways, row.shares);
        }
        waiting_ = 0;
    }

    /// Hands over the names, and says which of all the `rows` gave no edge.
    void finish(std::int64_t rows) {
        flush();
        for (const EdgeTotals::Held& row :
             std::move(totals_).settle(parse_, table_, !layout_.has_our_header())) {
            parse_.period = row.period;
            parse_.add(row.edge, row.both_ways);
        }
        parse_.names = std::move(table_).names();
        if (half_rows_ > 0) {
            parse_.warn(WarningCode::rows_skipped,
                        {half_rows_, " {row|rows}, from line ", first_half_row_, " on, ",
                         half_rows_ == 1 ? "has" : "have",
                         " an empty end, which adds a vertex but no edge. Fill in any that should."});
        }
        if (undirected_rows_ > 0) {
            parse_.note({undirected_rows_, " undirected {edge counts|edges count} both ways"});
        }
        if (unplayed_ > 0) {
            parse_.note({unplayed_, " {match|matches} without ",
                         layout_.outcome->winner ? "a result" : "scores", " left out, as not yet played"});
        }
        if (unplayed_ > 2 * (rows - unplayed_)) {
            parse_.warn(WarningCode::rows_skipped,
                        {"Most rows have no result in column ", layout_.label(layout_.outcome->first),
                         ", and gave no edge."});
        }
        if (zero_rows_ > 0 && (!layout_.weight_is_named || zero_rows_ == rows)) {
            parse_.warn(WarningCode::rows_skipped,
                        {zero_rows_, " {row has|rows have} weight 0, which is no edge. If column ",
                         *layout_.weight + 1, " holds codes and not weights, set the unweighted option."});
        }
    }

private:
    /// A row whose names have not been looked up yet.
    struct Pending {
        NameTable::Key from;
        NameTable::Key to;
        double weight = 0;
        bool both_ways = false;
        Shares shares;
        int period = 0;
    };

    /// A no-break space is a space, but in the files that we write, which must come back whole.
    std::string_view name_in(std::string_view cell, std::string& spaced) const {
        constexpr std::string_view no_break_space = "\xc2\xa0";
        if (cell.find(no_break_space) == std::string_view::npos || layout_.has_our_header()) {
            return unguarded(cell);
        }
        spaced = cell;
        for (std::size_t at = 0; (at = spaced.find(no_break_space, at)) != std::string::npos;) {
            spaced.replace(at, no_break_space.size(), " ");
        }
        return unguarded(spaced);
    }

    int number_of(int end) { return end >= 0 ? end : table_.number_of_value(ReadyRow::new_value - end); }

    /// Nothing for a match that is not yet played.
    template <class Row> [[nodiscard]] std::optional<Shares> outcome_of(const Row& cells) {
        OutcomeColumns& outcome = *layout_.outcome;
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
            const char mark = parse_.options.decimal_mark.value_or(marked_number(cell, '.') ? '.' : ',');
            const auto value = marked_number(cell, weight_of_.typed(cell, column) ? '.' : mark);
            if (!value || (are_wins && *value < 0)) {
                lines_.fail({are_wins ? "the count of wins " : "the score ", shown(cell), " in column ",
                             layout_.label(column), value ? " is negative" : " is no number"});
            }
            return *value;
        };
        const Shares both{number(first, outcome.first), number(second, outcome.second)};
        return are_wins ? both : shares_by_lead(both.forward - both.back);
    }

    void add(const Edge& edge, int period, bool both_ways, const Shares& shares = {}) {
        layout_.header_in_doubt = layout_.header_in_doubt && !both_ways &&
                                  (parse_.entries == 0 || std::min(edge.from, edge.to) > 1);
        if (!layout_.may_have_totals || !totals_.holds({edge, period, both_ways}, table_)) {
            parse_.period = period;
            parse_.add(edge, both_ways, shares);
        }
    }

    Parse& parse_;
    Lines& lines_;
    EdgeLayout& layout_;
    WeightReader weight_of_;
    NameTable table_;
    EdgeTotals totals_;
    std::array<Pending, 32> pending_;
    std::size_t waiting_ = 0;
    std::array<std::string, 2> spaced_;
    bool has_shown_row_ = false;
    Index zero_rows_ = 0;
    Index undirected_rows_ = 0;
    Index unplayed_ = 0;
    Index half_rows_ = 0;
    Index first_half_row_ = 0;
};

} // namespace simpleherm::detail
