#pragma once

#include <simpleherm/detail/parse/sample.hpp>

namespace simpleherm::detail {

/// Which columns of an edge list hold what.
struct EdgeLayout {
    Cells names; ///< From the header, or from a comment above the first row.
    bool header = false;
    bool header_in_doubt = false; ///< The first row is an edge unless the whole file says otherwise.
    std::size_t width = 0;
    std::size_t source = 0;
    std::size_t target = 1;
    std::optional<std::size_t> weight;
    std::optional<std::size_t> kind; ///< Gephi's Type, which may say Undirected.
    bool dictionary = false;         ///< Whether the weight is in one of NetworkX's dictionaries.
    bool undirected = false;
    bool bipartite = false; ///< KONECT numbers the two sides apart.
};

/// Works an edge list's layout out from its sample, and says in the summary what it found.
class LayoutFinder {
public:
    LayoutFinder(Parse& parse, const Sample& sample)
        : parse_(parse), options_(parse.options), sample_(sample), head_(sample.rows[0]) {}

    EdgeLayout find() {
        layout_.header = options_.header ? *options_.header : has_header();
        body_ = layout_.header ? 1 : 0;
        find_width();
        find_names();
        find_ends();
        find_weight();
        read_comments();
        layout_.kind = find_column(layout_.names, {"type"});
        layout_.header_in_doubt = !options_.header && layout_.names.empty() && !layout_.weight &&
                                  !layout_.bipartite && is_stranger(head_[layout_.source]) &&
                                  is_stranger(head_[layout_.target]) &&
                                  head_[layout_.source] != head_[layout_.target];
        describe();
        return layout_;
    }

private:
    /// Whether this cell of the first row is a word that no later row has in its first columns.
    [[nodiscard]] bool is_stranger(std::string_view cell) const {
        const auto differs = [&](std::string_view other) { return other != cell; };
        const std::size_t first = next_in_use(0);
        return !cell.empty() && !is_numeric(cell) && sample_.below_first(first, differs) &&
               sample_.below_first(next_in_use(first + 1), differs);
    }

    [[nodiscard]] bool is_unused(std::size_t column) const {
        return std::all_of(sample_.rows.begin(), sample_.rows.end(),
                           [=](const Sample::Row& row) { return row[column].empty(); });
    }

    /// The first column from this one on that is not empty throughout, or else this one.
    [[nodiscard]] std::size_t next_in_use(std::size_t from) const {
        for (std::size_t column = from; column < std::min(head_.cells.size(), from + 30); ++column) {
            if (!is_unused(column)) {
                return column;
            }
        }
        return from;
    }

    /// A numeric end and a text one, before a column of text, more likely are a weight and two ends.
    void require_plausible_ends() const {
        const auto is_text = [](std::string_view cell) { return !cell.empty() && !is_numeric(cell); };
        const auto unlike = [&](std::size_t a, std::size_t b) {
            return sample_.below_first(a, is_numeric) && sample_.below_first(b, is_text);
        };
        if ((unlike(layout_.source, layout_.target) || unlike(layout_.target, layout_.source)) &&
            sample_.below_first(next_in_use(layout_.target + 1), is_text)) {
            parse_.lines.fail_file({"it is not clear which columns hold the ends of the edges; set the "
                                    "source and target options"});
        }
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

    [[nodiscard]] bool has_header() const {
        const auto is_named = [&](const std::optional<Column>& column) {
            return column && !plain_number<int>(column->key) && named_column(head_.cells, column->key);
        };
        if (names_both_ends(head_.cells) || is_named(options_.source) || is_named(options_.target) ||
            is_named(options_.weight) || has_index()) {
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
        for (std::size_t column = 2; column < std::min<std::size_t>(head_.cells.size(), 100); ++column) {
            over_numbers = over_numbers || heads_numbers(column);
        }
        const std::size_t first = next_in_use(0);
        return over_numbers && is_stranger(head_[first]) && is_stranger(head_[next_in_use(first + 1)]);
    }

    void find_width() {
        std::map<std::size_t, std::size_t> counts;
        for (std::size_t i = std::min(body_, sample_.rows.size() - 1); i < sample_.rows.size(); ++i) {
            counts[sample_.rows[i].cells.size()] += sample_.rows[i].cells.size() > 1 ? 1U : 0U;
        }
        std::size_t most = 0;
        for (const auto& [width, count] : counts) {
            layout_.width = count >= most ? width : layout_.width;
            most = std::max(most, count);
        }
        if (layout_.width < 2) {
            parse_.lines.fail_at(head_.line, head_[0],
                                 {"an edge needs two columns; if there are two, set the separator option"});
        }
    }

    void find_names() {
        Cells& names = layout_.names;
        if (layout_.header) {
            names = head_.cells;
            std::size_t row = 0;
            const auto counts_rows = [&](std::string_view cell) { return cell == number_text(++row); };
            if (names.size() + 1 == layout_.width && sample_.below_first(0, counts_rows) &&
                !sample_.below_first(names.size(), [](auto cell) { return cell.empty(); })) {
                names.insert(names.begin(), ""); // R's write.table has no name over its row numbers.
            }
            layout_.width = names.size();
        } else if (!sample_.comments.empty()) {
            for (const char separator : {parse_.summary.separator, ' '}) {
                Splitter splitter(separator);
                splitter.split(sample_.comments.back());
                const Cells cells(splitter.fields().begin(), splitter.fields().end());
                const bool is_prose =
                    separator == ' ' && !names_both_ends(cells) && !options_.source && !options_.weight;
                names = names.empty() && cells.size() == layout_.width && !is_prose ? cells : names;
            }
        }
    }

    static std::optional<std::size_t> named_column(const Cells& names, const std::string& key) {
        auto found = std::find(names.begin(), names.end(), key);
        if (found == names.end()) {
            found = std::find_if(names.begin(), names.end(),
                                 [&](const auto& name) { return lowered(name) == lowered(key); });
        }
        return found != names.end() ? std::optional(static_cast<std::size_t>(found - names.begin()))
                                    : std::nullopt;
    }

    [[nodiscard]] std::size_t chosen(const Column& column) const {
        const auto number = plain_number<std::size_t>(column.key);
        if (number && *number >= 1 && *number <= layout_.width) {
            return *number - 1;
        }
        if (const auto found = named_column(layout_.names, column.key)) {
            return *found;
        }
        std::string all;
        for (std::size_t i = 0; i < std::min<std::size_t>(layout_.width, 30); ++i) {
            all += (i > 0 ? ", " : "") + label(i);
        }
        parse_.lines.fail_file({"it has no column ", shown(column.key), "; its columns are ", all});
    }

    void find_ends() {
        auto source = options_.source ? chosen(*options_.source) : find_source(layout_.names);
        auto target = options_.target ? chosen(*options_.target) : find_target(layout_.names);
        if (source && source == target) {
            if (options_.source && options_.target) {
                parse_.lines.fail_file({"the source and the target are both column ", label(*source)});
            }
            (options_.source ? target : source).reset();
        }
        std::size_t free = layout_.width > 2 && !layout_.names.empty() && layout_.names[0].empty() ? 1 : 0;
        const bool is_guess = !source && !target;
        for (auto* end : {&source, &target}) {
            while (!*end) {
                free = next_in_use(free);
                *end = free != source && free != target ? std::optional(free) : std::nullopt;
                ++free;
            }
        }
        layout_.source = *source;
        layout_.target = *target;
        if (is_guess) {
            require_plausible_ends();
        }
    }

    void find_weight() {
        const std::size_t next = next_in_use(std::max(layout_.source, layout_.target) + 1);
        const auto any_cell = [&](std::size_t column, const auto& test) {
            return std::any_of(sample_.rows.begin() + static_cast<Index>(body_), sample_.rows.end(),
                               [&](const Sample::Row& row) { return test(row[column]); });
        };
        const auto named =
            find_column(layout_.names, {"weight", "weights", "value", "count", "amount", "flow", "w"});
        if (options_.unweighted) {
            return;
        }
        if (options_.weight) {
            layout_.weight = chosen(*options_.weight);
        } else if (named && named != layout_.source && named != layout_.target &&
                   (starts_with(column_stem(layout_.names[*named]), "weight") ||
                    any_cell(*named, is_numeric))) {
            layout_.weight = named;
        } else if (any_cell(next, [](auto cell) { return starts_with(cell, "{") && cell.back() == '}'; })) {
            layout_.weight = next;
            layout_.dictionary = true;
        } else if (next < layout_.width && any_cell(next, is_numeric) && !is_no_weight(next)) {
            layout_.weight = next;
            if (layout_.width > next + 1 && !layout_.names.empty()) {
                parse_.warn(WarningCode::input_guessed, {"Column ", label(next),
                                                         " was taken for the weight. If that is wrong, "
                                                         "set the weight option or the unweighted option."});
            }
        }
    }

    [[nodiscard]] bool is_no_weight(std::size_t column) const {
        return column < layout_.names.size() &&
               find_column({layout_.names[column]},
                           {"id", "key", "label", "type", "time", "timestamp", "unixts", "date", "year"});
    }

    /// KONECT and SNAP say in their first comment what kind of graph follows.
    void read_comments() {
        const std::string first = sample_.comments.empty() ? "" : lowered(sample_.comments[0]);
        layout_.bipartite = starts_with(first, "bip ");
        layout_.undirected = starts_with(first, "sym ") || starts_with(first, "undirected graph");
    }

    [[nodiscard]] std::string label(std::size_t column) const {
        return column < layout_.names.size() ? text({column + 1, " (", shown(layout_.names[column]), ")"})
                                             : text({column + 1});
    }

    void describe() {
        parse_.summary.header = layout_.header;
        parse_.summary.weighted = layout_.weight.has_value();
        parse_.note({"edges lead from column ", label(layout_.source), " to column ", label(layout_.target)});
        parse_.note({layout_.weight ? "weights from column " + label(*layout_.weight) : "unweighted"});
        for (std::size_t column = 0; column < std::min<std::size_t>(layout_.width, 30); ++column) {
            if (column != layout_.source && column != layout_.target && column != layout_.weight &&
                !is_unused(column)) {
                parse_.note({"column ", label(column), " ignored"});
            }
        }
        if (layout_.undirected || layout_.bipartite) {
            parse_.note({layout_.undirected ? "undirected, so each edge counts both ways"
                                            : "bipartite, so names start with L or R"});
        }
    }

    Parse& parse_;
    const ReadOptions& options_;
    const Sample& sample_;
    const Sample::Row& head_;
    std::size_t body_ = 0; ///< The first row of the sample that holds data.
    EdgeLayout layout_;
};

} // namespace simpleherm::detail
