#pragma once

#include <simpleherm/io/detail/layout/table_layout.hpp>
#include <simpleherm/io/detail/text/name_table.hpp>

#include <map>

// Published figures often come with their totals, as if "Total" were one more vertex.

namespace simpleherm::detail {

inline bool is_total(std::string_view name) {
    return is_one_of(loose_name(name), {"total", "totals", "sum", "all", "grandtotal", "rowtotal",
                                        "columntotal", "rowsum", "colsum"});
}

/// Published totals are rounded, or hold a little that the cells do not.
inline bool adds_up(double total, double sum) {
    constexpr double slack = 0.02;
    return std::abs(total - sum) <= slack * total;
}

/// Finds the rows of an edge list that only sum others. A name alone proves nothing, since Total is a firm
/// and "all" a word. So such a vertex's edges wait until the end of the file shows whether they add up.
class EdgeTotals {
public:
    struct Held {
        Edge edge;
        int period;
        bool both_ways;
    };

    /// Returns whether the edge is held back.
    bool holds(const Held& row, const NameTable& names) {
        for (auto v = static_cast<int>(sums_.size()); v < names.size(); ++v) {
            sums_.push_back({0, 0});
            is_suspect_.push_back(may_be_total(names.name(v)));
        }
        const auto from = static_cast<std::size_t>(row.edge.from);
        const auto to = static_cast<std::size_t>(row.edge.to);
        if (row.edge.weight > 0 && (is_suspect_[from] || is_suspect_[to])) {
            held_.push_back(row);
            return true;
        }
        sums_[from][0] += row.edge.weight;
        sums_[to][1] += row.edge.weight;
        return false;
    }

    /// Returns the edges that prove to be no totals. It lists the totals in the parse, or else only warns of
    /// them.
    std::vector<Held> settle(Parse& parse, const NameTable& names, bool may_drop) && {
        std::map<int, Claims> claims;
        for (const Held& row : held_) {
            const Edge& edge = row.edge;
            if (!is_suspect(edge.from) || !is_suspect(edge.to)) {
                (is_suspect(edge.to) ? claims[edge.to][{edge.from, 0}] : claims[edge.from][{edge.to, 1}]) +=
                    edge.weight;
            }
        }
        for (const auto& [v, own] : claims) {
            judge(parse, v, names.name(v), own, may_drop);
        }
        const auto is_dropped = [&](int v) {
            return std::binary_search(parse.totals.begin(), parse.totals.end(), v);
        };
        held_.erase(std::remove_if(held_.begin(), held_.end(),
                                   [&](const Held& row) {
                                       return is_dropped(row.edge.from) || is_dropped(row.edge.to);
                                   }),
                    held_.end());
        return std::move(held_);
    }

private:
    /// What one suspect says of each vertex's weight out (0) or in (1).
    using Claims = std::map<std::pair<int, std::size_t>, double>;

    static bool may_be_total(std::string_view name) {
        constexpr std::size_t longest = 30;
        if (name.size() > longest || is_digit(name.back())) {
            return false;
        }
        const std::string start = lowered(name.substr(0, 6));
        return is_total(name) || is_one_of(start, {"world", "total ", "gesamt"}) ||
               starts_with(start, "all ");
    }

    [[nodiscard]] bool is_suspect(int v) const { return is_suspect_[static_cast<std::size_t>(v)]; }

    void judge(Parse& parse, int v, const std::string& name, const Claims& claims, bool may_drop) const {
        std::size_t exact = 0;
        std::size_t larger = 0;
        for (const auto& [end, total] : claims) {
            const double sum = sums_[static_cast<std::size_t>(end.first)][end.second];
            exact += adds_up(total, sum) ? 1U : 0U;
            larger += sum > 0 && total > sum && !adds_up(total, sum) ? 1U : 0U;
        }
        const auto is_nearly_all = [&](std::size_t count) { return 10 * count >= 9 * claims.size(); };
        const bool are_totals = is_nearly_all(exact) && (exact > 1 || loose_name(name) == "total");
        if (are_totals && !may_drop) {
            parse.warn(WarningCode::input_guessed,
                       {shown(name), " was read as a vertex, although its rows sum the others. If they are "
                                     "totals, take them out, or rename a column."});
        } else if (are_totals) {
            parse.totals.push_back(v);
            parse.warn(WarningCode::rows_skipped,
                       {"The rows with ", shown(name),
                        " sum the others, so they were left out as totals. If it is a vertex, rename it."});
        } else if (is_nearly_all(exact + larger) && claims.size() > 1) {
            parse.warn(WarningCode::input_guessed,
                       {shown(name), " was read as a vertex, since its rows exceed the sums of the others. "
                                     "If they are totals, take them out."});
        }
    }

    std::vector<std::array<double, 2>> sums_; ///< Each vertex's weight out and in, without what is held.
    std::vector<bool> is_suspect_;
    std::vector<Held> held_;
};

} // namespace simpleherm::detail
