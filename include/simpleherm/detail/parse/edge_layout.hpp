#pragma once

#include <simpleherm/detail/parse/dictionary.hpp>
#include <simpleherm/detail/parse/period_table.hpp>
#include <simpleherm/detail/parse/readings.hpp>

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
    std::optional<std::size_t> period;
    std::optional<std::size_t> kind;           ///< Gephi's Type, which may say Undirected.
    std::optional<std::size_t> relation;       ///< What kind of edge each is.
    std::optional<std::string> dictionary_key; ///< If the weight is in one of NetworkX's dictionaries.
    bool weight_is_named = false;
    bool may_be_counts = false; ///< The first row may only count the vertices and the edges.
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
        layout_.may_be_counts = !options_.header && !layout_.header && starts_with_counts();
        body_ = layout_.header || layout_.may_be_counts ? 1 : 0;
        find_width();
        find_names();
        for (std::size_t column = 0; column < std::min(layout_.width, most_columns); ++column) {
            columns_.emplace_back(sample_, body_, column,
                                  column < layout_.names.size() ? layout_.names[column] : "");
        }
        find_period();
        find_ends();
        if (layout_.period == layout_.source || layout_.period == layout_.target) {
            parse_.lines.fail_file(
                {"column ", label(*layout_.period),
                 " cannot be both the period and an end; set the source and target options"});
        }
        find_relation();
        choose_weight();
        read_comments();
        layout_.kind = find_column(layout_.names, {"type"});
        layout_.header_in_doubt = !options_.header && !layout_.period && layout_.names.empty() &&
                                  !layout_.weight && !layout_.may_be_counts && !layout_.bipartite &&
                                  is_stranger(head_[layout_.source]) && is_stranger(head_[layout_.target]) &&
                                  head_[layout_.source] != head_[layout_.target];
        describe();
        return layout_;
    }

private:
    static constexpr std::size_t most_columns = 100; ///< That are weighed. Any may be chosen by hand.
    static constexpr std::size_t most_shown = 30;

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
        for (std::size_t column = from; column < std::min(head_.cells.size(), from + most_shown); ++column) {
            if (!is_unused(column)) {
                return column;
            }
        }
        return from;
    }

    [[nodiscard]] bool recurs(std::string_view cell) const {
        return std::any_of(sample_.rows.begin() + 1, sample_.rows.end(), [=](const Sample::Row& row) {
            return std::count(row.cells.begin(), row.cells.end(), cell) > 0;
        });
    }

    /// Whether the words of the first row are those of a header, or stand over a column of dates.
    [[nodiscard]] bool reads_as_names() const {
        bool has_sign = hints_at_both_ends(head_.cells);
        for (std::size_t column = 0; column < head_.cells.size(); ++column) {
            const ColumnName name(head_[column]);
            has_sign = has_sign || (!head_[column].empty() && sample_.below_first(column, is_date)) ||
                       (head_.cells.size() > 2 && (name.is_relation() || name.is_time()));
        }
        return has_sign;
    }

    /// Whether the first row is "vertices edges" or "rows columns edges", as far as the sample can tell.
    [[nodiscard]] bool starts_with_counts() const {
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
            is_named(options_.weight) || (parse_.periods != nullptr && is_named(parse_.periods->column())) ||
            has_index()) {
            return true;
        }
        const auto is_new = [&](const std::string& cell) {
            return cell.empty() || (!is_numeric(cell) && !is_date(cell) && !recurs(cell));
        };
        if (head_.cells.size() <= most_columns &&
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
        for (std::size_t column = 2; column < std::min<std::size_t>(head_.cells.size(), most_columns);
             ++column) {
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
        for (std::size_t i = 0; i < std::min<std::size_t>(layout_.width, most_shown); ++i) {
            all += (i > 0 ? ", " : "") + label(i);
        }
        parse_.lines.fail_file({"it has no column ", shown(column.key), "; its columns are ", all});
    }

    /// The ends that plain names give, and for any that is left the first free column.
    [[nodiscard]] std::pair<std::size_t, std::size_t>
    customary_ends(std::optional<std::size_t> source, std::optional<std::size_t> target) const {
        std::size_t free = layout_.width > 2 && !layout_.names.empty() && layout_.names[0].empty() ? 1 : 0;
        for (auto* end : {&source, &target}) {
            while (!*end) {
                free = next_in_use(free);
                *end = free != source && free != target && (free != layout_.period || layout_.width < 3)
                           ? std::optional(free)
                           : std::nullopt;
                ++free;
            }
        }
        return {*source, *target};
    }

    /// The periods count as dates, which are neither ends, nor weights, nor relations.
    void find_period() {
        if (parse_.periods == nullptr) {
            return;
        }
        layout_.period = chosen(parse_.periods->column());
        parse_.periods->learn_from(sample_, *layout_.period);
        if (*layout_.period < columns_.size()) {
            ColumnProfile& own = columns_[*layout_.period];
            own.are_dates = true;
            own.name = ColumnName("date");
        }
    }

    void find_ends() {
        const auto given_source = options_.source ? std::optional(chosen(*options_.source)) : std::nullopt;
        const auto given_target = options_.target ? std::optional(chosen(*options_.target)) : std::nullopt;
        auto source = given_source ? given_source : find_source(layout_.names);
        auto target = given_target ? given_target : find_target(layout_.names);
        if (source && source == target) {
            if (given_source && given_target) {
                parse_.lines.fail_file({"the source and the target are both column ", label(*source)});
            }
            (given_source ? target : source).reset();
        }
        const auto customary = customary_ends(source, target);
        std::tie(layout_.source, layout_.target) = customary;
        if ((given_source && given_target) || std::max(layout_.source, layout_.target) >= columns_.size()) {
            return;
        }
        const std::vector<Reading> readings =
            Readings(columns_, customary, source && target).ranked(given_source, given_target);
        const Reading& best = readings.front();
        const bool is_customary = std::pair(best.source, best.target) == customary;
        const bool is_close =
            readings.size() > 1 && (readings[1].score > best.score - Readings::clear_lead || best.score < 0);
        if (is_close ||
            (!is_customary && !given_source && !given_target && columns_[best.source].name.is_side())) {
            refuse(readings);
        }
        layout_.source = best.source;
        layout_.target = best.target;
        const auto shares_names = [&](const ColumnProfile& other) {
            return !is_end(other) && other.is_text() && other.overlap(columns_[best.target]) > 0 &&
                   other.overlap(columns_[best.source]) +
                           columns_[best.source].overlap(columns_[best.target]) >
                       0;
        };
        if (layout_.names.empty() && !given_source && !given_target &&
            std::any_of(columns_.begin(), columns_.end(), shares_names)) {
            refuse(readings);
        }
    }

    [[nodiscard]] bool is_end(const ColumnProfile& column) const {
        const auto place = static_cast<std::size_t>(&column - columns_.data());
        return place == layout_.source || place == layout_.target;
    }

    /// A column as a flag's value: its name if that is safe in any shell and names it alone, else its number.
    [[nodiscard]] std::string flag_value(std::size_t column) const {
        const std::string name = column < layout_.names.size() ? layout_.names[column] : "";
        const bool is_safe =
            !name.empty() && !is_digit(name[0]) &&
            lowered(name).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.") == std::string::npos;
        return is_safe && named_column(layout_.names, name) == column ? name : number_text(column + 1);
    }

    [[noreturn]] void refuse(const std::vector<Reading>& readings) const {
        constexpr std::size_t values_shown = 3;
        constexpr std::size_t longest_value = 24;
        constexpr std::size_t readings_shown = 4;
        std::string message = "it is not clear which columns hold the ends of the edges. The columns are";
        for (std::size_t column = 0; column < std::min(layout_.width, most_columns); ++column) {
            message += "\n  " + label(column) + ":";
            for (std::size_t i = body_; i < std::min(sample_.rows.size(), body_ + values_shown); ++i) {
                message += " " + shown(sample_.rows[i][column], longest_value);
            }
        }
        message += "\nChoose with the source and target options, for example";
        for (std::size_t i = 0; i < std::min(readings.size(), readings_shown) &&
                                (i < 2 || readings[i].score > readings[0].score - 2 * Readings::clear_lead);
             ++i) {
            message += text({"\n  --source ", flag_value(readings[i].source), " --target ",
                             flag_value(readings[i].target)});
        }
        parse_.lines.fail_file(
            {message,
             layout_.names.empty()
                 ? "\nIf each row lists all the targets of one vertex, use\n  --format adjacency-list"
                 : ""});
    }

    /// A column named as a relation, or else one of words between the ends, or else any of words if one is
    /// asked for.
    void find_relation() {
        int best = options_.relation ? 0 : 1;
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            const ColumnProfile& own = columns_[column];
            const bool is_between =
                column == layout_.source + 1 && column + 1 == layout_.target && layout_.names.empty();
            const bool is_direction = own.values.count("Directed") + own.values.count("Undirected") > 0;
            const int fit = is_end(own) || is_direction || own.filled == 0 ? 0
                            : own.name.is_relation()                       ? 3
                            : !own.is_text() || own.are_dates              ? 0
                            : is_between                                   ? 2
                                                                           : 1;
            const bool has_wanted = options_.relation && fit > 0 && own.values.count(*options_.relation) > 0;
            if (fit + (has_wanted ? 3 : 0) > best) {
                best = fit + (has_wanted ? 3 : 0);
                layout_.relation = column;
            }
        }
    }

    [[nodiscard]] bool holds_times(const ColumnProfile& column) const {
        return !column.name.is_amount() && (column.name.is_time() || column.are_dates || column.are_moments);
    }

    /// Whether a column's numbers could weigh the edges: not times, ids, or facts about one end.
    [[nodiscard]] bool could_weigh(std::size_t column) const {
        constexpr std::size_t surely_row_numbers = 20;
        const ColumnProfile& own = columns_[column];
        const auto is_edge = [&](const Sample::Row& row) {
            return !row[layout_.source].empty() && !row[layout_.target].empty();
        };
        const auto edges = static_cast<std::size_t>(
            std::count_if(sample_.rows.begin() + static_cast<Index>(body_), sample_.rows.end(), is_edge));
        const bool is_gappy = !layout_.names.empty() && 3 * own.filled <= 2 * edges;
        const bool is_of_an_end = own.name.is_source() || own.name.is_target() || own.name.is_side();
        return !is_end(own) && own.numbers > 0 && !holds_times(own) && !is_gappy && !is_of_an_end &&
               !own.name.is_id() && !own.name.is_relation() &&
               !(own.counts_rows &&
                 (own.filled >= surely_row_numbers || column < std::min(layout_.source, layout_.target))) &&
               (column >= layout_.names.size() || !layout_.names[column].empty() || column > 0);
    }

    bool choose_from_dictionaries(std::size_t column) {
        WeightAttribute attributes;
        bool has_any = false;
        for (std::size_t i = body_; i < sample_.rows.size(); ++i) {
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

    void choose_weight() {
        std::size_t next = next_in_use(std::max(layout_.source, layout_.target) + 1);
        const auto named = find_weight(layout_.names);
        const bool is_named = named && named != layout_.source && named != layout_.target &&
                              (starts_with(column_stem(layout_.names[*named]), "weight") ||
                               *named >= columns_.size() || columns_[*named].numbers > 0);
        const bool is_by_number = options_.weight && plain_number<int>(options_.weight->key);
        if (options_.unweighted || (!is_named && !is_by_number && choose_from_dictionaries(next))) {
            return;
        }
        if ((layout_.weight_is_named = options_.weight || is_named)) {
            layout_.weight = options_.weight ? chosen(*options_.weight) : *named;
            return;
        }
        Cells candidates;
        std::optional<std::size_t> amount;
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            if (could_weigh(column)) {
                candidates.push_back(flag_value(column));
                amount = !amount && columns_[column].name.is_amount() ? column : amount;
            }
        }
        // The custom is that the weight follows the ends, though a time or an id may come between.
        std::optional<std::size_t> times;
        for (; next < columns_.size() && (holds_times(columns_[next]) || columns_[next].name.is_id());
             next = next_in_use(next + 1)) {
            times = !times && holds_times(columns_[next]) && columns_[next].numbers > 0 ? next : times;
        }
        const bool follows = next < columns_.size() && could_weigh(next) &&
                             (candidates.size() == 1 || !options_.source || layout_.names.empty());
        layout_.weight = follows && !amount ? next : amount;
        if (layout_.weight && !layout_.names.empty() &&
            (candidates.size() > 1 || layout_.width > *layout_.weight + 1)) {
            parse_.warn(WarningCode::input_guessed, {"Column ", label(*layout_.weight),
                                                     " was taken for the weight. If that is wrong, set the "
                                                     "weight option or the unweighted option."});
        } else if (!layout_.weight && !candidates.empty()) {
            parse_.warn(WarningCode::input_guessed,
                        {"Every edge weighs 1, although there are numbers in ", listed(candidates),
                         ". To use a column, set the weight option."});
        }
        if (named && !layout_.weight && named != layout_.source && named != layout_.target) {
            parse_.warn(WarningCode::input_guessed, {"Column ", label(*named),
                                                     " holds no plain numbers, so every edge weighs 1. If it "
                                                     "holds weights, take out their units or signs."});
        }
        if (times == layout_.period) {
            return;
        }
        if (times && columns_[*times].name.is_time()) {
            parse_.note({"column ", label(*times), " looks like times"});
        } else if (times) {
            parse_.warn(WarningCode::input_guessed,
                        {"Column ", label(*times),
                         " looks like times, so it is no weight. If it is one, set the weight option."});
        }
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
        parse_.note({layout_.weight
                         ? "weights from column " + label(*layout_.weight) +
                               (layout_.dictionary_key ? ", under " + shown(*layout_.dictionary_key) : "")
                         : "unweighted"});
        if (layout_.period) {
            parse_.note({"periods from column ", label(*layout_.period)});
        }
        for (std::size_t column = 0; column < std::min<std::size_t>(layout_.width, most_shown); ++column) {
            if (column != layout_.period && column != layout_.source && column != layout_.target &&
                column != layout_.weight && (column != layout_.relation || !options_.relation) &&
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
    std::vector<ColumnProfile> columns_;
};

} // namespace simpleherm::detail
