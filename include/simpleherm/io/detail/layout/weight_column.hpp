#pragma once

#include <simpleherm/io/detail/layout/dictionary.hpp>
#include <simpleherm/io/detail/layout/edge_layout.hpp>

namespace simpleherm::detail {

/// Chooses the weight of a layout whose ends are known, and warns where that is a guess.
class WeightColumn {
public:
    WeightColumn(Parse& parse, const Sample& sample, const std::vector<ColumnProfile>& columns,
                 EdgeLayout& layout)
        : parse_(parse), options_(parse.options), sample_(sample), columns_(columns), layout_(layout) {}

    void choose() {
        std::size_t next = sample_.next_in_use(std::max(layout_.source, layout_.target) + 1);
        const auto named = find_weight(layout_.names);
        const bool is_named = named && named != layout_.source && named != layout_.target &&
                              (starts_with(column_stem(layout_.names[*named]), "weight") ||
                               *named >= columns_.size() || columns_[*named].numbers > 0);
        const bool is_by_number = options_.weight && plain_number<int>(options_.weight->key);
        if (options_.unweighted || (!is_named && !is_by_number && choose_from_dictionaries(next))) {
            return;
        }
        if ((layout_.weight_is_named = options_.weight || is_named)) {
            layout_.weight = options_.weight ? layout_.chosen(parse_, *options_.weight) : *named;
            return;
        }
        Cells candidates;
        std::optional<std::size_t> amount;
        std::size_t last_candidate = 0;
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            if (could_weigh(column)) {
                candidates.push_back(layout_.flag_value(last_candidate = column));
                amount = !amount && columns_[column].name.is_amount() ? column : amount;
            }
        }
        // The custom is that the weight follows the ends, though a time or an id may come between.
        std::optional<std::size_t> times;
        for (; next < columns_.size() && (holds_times(columns_[next]) || columns_[next].name.is_id());
             next = sample_.next_in_use(next + 1)) {
            times = !times && holds_times(columns_[next]) && columns_[next].numbers > 0 ? next : times;
        }
        const bool follows = next < columns_.size() && could_weigh(next) &&
                             (candidates.size() == 1 || !options_.source || layout_.names.empty());
        layout_.weight = follows && !amount ? next : amount;
        const bool is_only_choice = !layout_.weight && candidates.size() == 1 && !layout_.names.empty() &&
                                    is_positive(last_candidate);
        layout_.weight = is_only_choice ? last_candidate : layout_.weight;
        if (layout_.weight && !layout_.names.empty() &&
            (is_only_choice || candidates.size() > 1 || layout_.width > *layout_.weight + 1)) {
            parse_.warn(WarningCode::input_guessed, {"Column ", layout_.label(*layout_.weight),
                                                     " was taken for the weight. If that is wrong, set the "
                                                     "weight option or the unweighted option."});
        } else if (!layout_.weight && !candidates.empty()) {
            parse_.warn(WarningCode::input_guessed,
                        {"Every edge weighs 1, although there are numbers in ", listed(candidates),
                         ". To use a column, set the weight option."});
        }
        if (named && !layout_.weight && named != layout_.source && named != layout_.target) {
            parse_.warn(WarningCode::input_guessed, {"Column ", layout_.label(*named),
                                                     " holds no plain numbers, so every edge weighs 1. If it "
                                                     "holds weights, take out their units or signs."});
        }
        if (times == layout_.period) {
            return;
        }
        if (times && columns_[*times].name.is_time()) {
            parse_.note({"column ", layout_.label(*times), " looks like times"});
        } else if (times) {
            parse_.warn(WarningCode::input_guessed,
                        {"Column ", layout_.label(*times),
                         " looks like times, so it is no weight. If it is one, set the weight option."});
        }
    }

private:
    static bool holds_times(const ColumnProfile& column) {
        return !column.name.is_amount() && (column.name.is_time() || column.are_dates || column.are_moments);
    }

    [[nodiscard]] bool is_positive(std::size_t column) const {
        return std::all_of(
            sample_.rows.begin() + static_cast<Index>(layout_.body()), sample_.rows.end(),
            [=](const Sample::Row& row) {
                return marked_number(row[column], '.').value_or(marked_number(row[column], ',').value_or(0)) >
                       0;
            });
    }

    /// Whether a column's numbers could weigh the edges: not times, ids, or facts about one end.
    [[nodiscard]] bool could_weigh(std::size_t column) const {
        constexpr std::size_t surely_row_numbers = 20;
        const ColumnProfile& own = columns_[column];
        const auto is_edge = [&](const Sample::Row& row) {
            return !row[layout_.source].empty() && !row[layout_.target].empty();
        };
        const auto edges = static_cast<std::size_t>(std::count_if(
            sample_.rows.begin() + static_cast<Index>(layout_.body()), sample_.rows.end(), is_edge));
        const bool is_gappy = !layout_.names.empty() && 3 * own.filled <= 2 * edges;
        const bool is_of_an_end = own.name.is_source() || own.name.is_target() || own.name.is_side();
        return !layout_.is_end(column) && own.numbers > 0 && !holds_times(own) && !is_gappy &&
               !is_of_an_end && !own.name.is_id() && !own.name.is_relation() &&
               !(own.counts_rows &&
                 (own.filled >= surely_row_numbers || column < std::min(layout_.source, layout_.target))) &&
               (column >= layout_.names.size() || !layout_.names[column].empty() || column > 0);
    }

    bool choose_from_dictionaries(std::size_t column) {
        WeightAttribute attributes;
        bool has_any = false;
        for (std::size_t i = layout_.body(); i < sample_.rows.size(); ++i) {
            if (const std::string_view cell = sample_.rows[i][column];
                starts_with(cell, "{") && cell.back() == '}') {
                has_any = true;
                for_dictionary(
                    cell, [&](std::string_view key, std::string_view value) { attributes.note(key, value); });
            }
        }
        if (has_any) {
            layout_.weight = column;
            layout_.dictionary_key = attributes.choose(parse_, true).value_or("weight");
        }
        return has_any;
    }

    Parse& parse_;
    const ReadOptions& options_;
    const Sample& sample_;
    const std::vector<ColumnProfile>& columns_;
    EdgeLayout& layout_;
};

} // namespace simpleherm::detail
