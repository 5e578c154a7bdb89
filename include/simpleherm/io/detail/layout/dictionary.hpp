#pragma once

#include <simpleherm/io/detail/layout/column_profile.hpp>

#include <map>

namespace simpleherm::detail {

/// Calls `visit(key, value)` for each entry of a Python dictionary such as {'weight': 2.5}.
template <class Visit> void for_dictionary(std::string_view cell, const Visit& visit) {
    std::size_t begin = 1;
    std::size_t colon = 0;
    int depth = 0;
    char quote = 0;
    for (std::size_t at = 1; at < cell.size(); ++at) {
        const char c = cell[at];
        if (quote != 0) {
            at += c == '\\' ? 1 : 0;
            quote = c == quote ? '\0' : quote;
        } else if (depth == 0 && (c == ',' || c == '}') && colon > begin) {
            const std::string_view key = trimmed(cell.substr(begin, colon - begin));
            std::string_view value = trimmed(cell.substr(colon + 1, at - colon - 1));
            if (starts_with(value, "np.")) { // As in np.float64(2.5).
                value = value.substr(value.find('(') + 1, value.size() - value.find('(') - 2);
            }
            visit(key.size() > 2 ? key.substr(1, key.size() - 2) : key, value);
            begin = at + 1;
        } else {
            quote = c == '\'' || c == '"' ? c : '\0';
            colon = c == ':' && depth == 0 ? at : colon;
            depth += c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
        }
    }
}

/// The text of the weight in a dictionary, or "1" if it has none.
inline std::string_view dictionary_weight(std::string_view cell, std::string_view wanted) {
    std::string_view weight = starts_with(cell, "{") || cell.empty() ? "1" : cell;
    for_dictionary(starts_with(cell, "{") ? cell : "", [&](std::string_view key, std::string_view value) {
        weight = key == wanted ? value : weight;
    });
    return weight;
}

/// Chooses the weight among the attributes of edges, which have names but no order.
class WeightAttribute {
public:
    void note(std::string_view name, std::string_view value) {
        auto found = numeric_.find(name);
        if (found == numeric_.end() && numeric_.size() < most_attributes) {
            found = numeric_.emplace(name, false).first;
        }
        if (found != numeric_.end() && !found->second) {
            found->second = plain_number<double>(value).has_value();
        }
    }

    /// The one that the options name, or one named as a weight. With `takes_any`, else the only one that
    /// holds numbers and is no time or id. Whatever could have been meant instead is warned of.
    std::optional<std::string> choose(Parse& parse, bool takes_any) const {
        Cells all;
        Cells amounts;
        for (const auto& [name, is_numeric] : numeric_) {
            all.push_back(name);
            const ColumnName words(name);
            const bool is_drawing =
                is_one_of(lowered(name), {"size", "width", "r", "g", "b", "x", "y", "suid"});
            if (is_numeric && !words.is_time() && !words.is_id() && !is_drawing) {
                amounts.push_back(name);
            }
        }
        if (const auto& chosen = parse.options.weight) {
            if (numeric_.count(chosen->key) == 0) {
                parse.lines.fail_file({"its edges have no attribute ", shown(chosen->key),
                                       all.empty() ? "" : "; they have ", listed(all)});
            }
            return chosen->key;
        }
        const auto weight = find_column(all, {"weight", "edgeweight"});
        const auto amount = find_weight(amounts);
        if (parse.options.unweighted || amounts.empty() || weight) {
            return weight && !parse.options.unweighted ? std::optional(all[*weight]) : std::nullopt;
        }
        if (amount || (takes_any && amounts.size() == 1)) {
            return amounts[amount.value_or(0)];
        }
        parse.warn(WarningCode::input_guessed, {"Every edge weighs 1, although they have numbers under ",
                                                listed(amounts), ". To use one, set the weight option."});
        return {};
    }

private:
    static constexpr std::size_t most_attributes = 100;

    std::map<std::string, bool, std::less<>> numeric_;
};

} // namespace simpleherm::detail
