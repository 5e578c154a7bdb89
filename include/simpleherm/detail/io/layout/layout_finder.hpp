#pragma once

#include <simpleherm/detail/io/layout/advice.hpp>
#include <simpleherm/detail/io/layout/first_row.hpp>
#include <simpleherm/detail/io/layout/weight_column.hpp>

// An edge list does not say which columns hold what. Its first rows are sampled, each column is profiled by
// its header and its content, and the likeliest reading is taken. A close call is refused, with the flags for
// each.

namespace simpleherm::detail {

/// Works an edge list's layout out from its sample, and says in the summary what it found.
///
/// Each step narrows the next: the header and the width come first, then the columns that the options name,
/// then the ends, which Readings ranks. The relation and the weight are chosen from what is left.
class LayoutFinder {
public:
    LayoutFinder(Parse& parse, const Sample& sample)
        : parse_(parse), options_(parse.options), sample_(sample), head_(sample.rows[0]) {}

    EdgeLayout find() {
        const FirstRow first_row(parse_, sample_);
        layout_.header = options_.header ? *options_.header : first_row.is_header();
        layout_.may_be_counts = !options_.header && !layout_.header && first_row.holds_counts();
        find_width();
        find_names();
        for (std::size_t column = 0; column < std::min(layout_.width, Sample::most_columns); ++column) {
            columns_.emplace_back(sample_, layout_.body(), column,
                                  column < layout_.names.size() ? layout_.names[column] : "");
        }
        find_period();
        find_scores();
        find_ends();
        if (layout_.period == layout_.source || layout_.period == layout_.target) {
            parse_.lines.fail_file(
                {"column ", layout_.label(*layout_.period),
                 " cannot be both the period and an end; set the source and target options"});
        }
        find_relation();
        if (layout_.scores) {
            match_scores();
        } else if (const std::string flag = scores_flag(columns_, layout_, layout_.source, layout_.target);
                   !flag.empty()) {
            parse_.warn(WarningCode::input_guessed,
                        {"These rows look like matches, but edges follow the order of the columns. To lead "
                         "them from the winner to the loser, use ",
                         flag, "."});
        }
        if (!layout_.scores || options_.weight) {
            WeightColumn(parse_, sample_, columns_, layout_).choose();
        }
        const auto has_words = [&](std::size_t end) {
            return end < columns_.size() && columns_[end].numbers < columns_[end].filled;
        };
        layout_.may_have_totals =
            layout_.weight && !layout_.scores && (has_words(layout_.source) || has_words(layout_.target));
        read_comments();
        layout_.kind = find_column(layout_.names, {"type"});
        layout_.header_in_doubt =
            !options_.header && !layout_.period && layout_.names.empty() && !layout_.weight &&
            !layout_.may_be_counts && !layout_.bipartite && first_row.is_stranger(head_[layout_.source]) &&
            first_row.is_stranger(head_[layout_.target]) && head_[layout_.source] != head_[layout_.target];
        describe();
        return layout_;
    }

private:
    void find_width() {
        std::map<std::size_t, std::size_t> counts;
        for (std::size_t i = std::min(layout_.body(), sample_.rows.size() - 1); i < sample_.rows.size();
             ++i) {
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

    /// The ends that plain names give, and for any that is left the first free column.
    [[nodiscard]] std::pair<std::size_t, std::size_t>
    customary_ends(std::optional<std::size_t> source, std::optional<std::size_t> target) const {
        std::size_t free = layout_.width > 2 && !layout_.names.empty() && layout_.names[0].empty() ? 1 : 0;
        for (auto* end : {&source, &target}) {
            while (!*end) {
                free = sample_.next_in_use(free);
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
        layout_.period = layout_.chosen(parse_, parse_.periods->column());
        parse_.periods->learn_from(sample_, *layout_.period);
        if (*layout_.period < columns_.size()) {
            ColumnProfile& own = columns_[*layout_.period];
            own.are_dates = true;
            own.name = ColumnName("date");
        }
    }

    void find_ends() {
        const auto given_source =
            options_.source ? std::optional(layout_.chosen(parse_, *options_.source)) : std::nullopt;
        const auto given_target =
            options_.target ? std::optional(layout_.chosen(parse_, *options_.target)) : std::nullopt;
        auto source = given_source ? given_source : find_source(layout_.names);
        auto target = given_target ? given_target : find_target(layout_.names);
        if (source && source == target) {
            if (given_source && given_target) {
                parse_.lines.fail_file(
                    {"the source and the target are both column ", layout_.label(*source)});
            }
            (given_source ? target : source).reset();
        }
        const auto customary = customary_ends(source, target);
        std::tie(layout_.source, layout_.target) = customary;
        if ((given_source && given_target) || (!given_source && !given_target && layout_.has_our_header()) ||
            std::max(layout_.source, layout_.target) >= columns_.size()) {
            return;
        }
        const std::vector<Reading> readings =
            Readings(columns_, customary, source && target).ranked(given_source, given_target);
        const Reading& best = readings.front();
        const bool is_customary = std::pair(best.source, best.target) == customary;
        const bool is_close =
            readings.size() > 1 && (readings[1].score > best.score - Readings::clear_lead || best.score < 0);
        const bool lacks_winner =
            !given_source && !given_target && !layout_.scores && columns_[best.source].name.is_side() &&
            (!is_customary || !scores_flag(columns_, layout_, best.source, best.target).empty());
        if (is_close || lacks_winner) {
            refuse(readings);
        }
        layout_.source = best.source;
        layout_.target = best.target;
        const auto shares_names = [&](const ColumnProfile& other) {
            const auto column = static_cast<std::size_t>(&other - columns_.data());
            return !layout_.is_end(column) && other.is_text() && other.overlap(columns_[best.target]) > 0 &&
                   other.overlap(columns_[best.source]) +
                           columns_[best.source].overlap(columns_[best.target]) >
                       0;
        };
        if (layout_.names.empty() && !given_source && !given_target &&
            std::any_of(columns_.begin(), columns_.end(), shares_names)) {
            refuse(readings);
        }
    }

    [[noreturn]] void refuse(const std::vector<Reading>& readings) const {
        parse_.lines.fail_file({advice_on_ends(sample_, columns_, layout_, readings)});
    }

    /// The scores count as amounts, which are no ends.
    void find_scores() {
        if (!options_.scores) {
            return;
        }
        const auto [a, b] = layout_.scores.emplace(layout_.chosen(parse_, options_.scores->first),
                                                   layout_.chosen(parse_, options_.scores->second));
        if (a == b) {
            parse_.lines.fail_file({"both scores are column ", layout_.label(a)});
        }
        for (const std::size_t column : {a, b}) {
            if (column < columns_.size()) {
                columns_[column].name = ColumnName("amount");
                columns_[column].numbers = columns_[column].filled;
            }
        }
    }

    /// Gives each end its own score: by their names, or else by the order of the options or of the columns.
    void match_scores() {
        auto& [a, b] = *layout_.scores;
        if (layout_.is_end(a) || layout_.is_end(b)) {
            parse_.lines.fail_file({"column ", layout_.label(layout_.is_end(a) ? a : b),
                                    " cannot be both a score and an end; set the source and target options"});
        }
        const auto shared = [&](std::size_t end, std::size_t score) {
            return layout_.names.empty()
                       ? 0
                       : ColumnName(layout_.names[end]).words_shared_with(ColumnName(layout_.names[score]));
        };
        const int fit = shared(layout_.source, a) + shared(layout_.target, b) - shared(layout_.source, b) -
                        shared(layout_.target, a);
        if (fit != 0 ? fit < 0
                     : !options_.source && !options_.target && (a < b) != (layout_.source < layout_.target)) {
            std::swap(a, b);
        }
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
            const int fit = layout_.is_end(column) || is_direction || own.filled == 0 ? 0
                            : own.name.is_relation()                                  ? 3
                            : !own.is_text() || own.are_dates                         ? 0
                            : is_between                                              ? 2
                                                                                      : 1;
            const bool has_wanted = options_.relation && fit > 0 && own.values.count(*options_.relation) > 0;
            if (fit + (has_wanted ? 3 : 0) > best) {
                best = fit + (has_wanted ? 3 : 0);
                layout_.relation = column;
            }
        }
    }

    /// KONECT and SNAP say in their first comment what kind of graph follows.
    void read_comments() {
        const std::string first = sample_.comments.empty() ? "" : lowered(sample_.comments[0]);
        layout_.bipartite = starts_with(first, "bip ");
        layout_.undirected = starts_with(first, "sym ") || starts_with(first, "undirected graph");
    }

    /// Whether the rows are contests, and any weight is a count of them.
    [[nodiscard]] bool holds_counts() const {
        const auto is_named = [&](std::size_t end, std::string_view words) {
            return end < columns_.size() && columns_[end].name.has(words);
        };
        constexpr std::string_view winners = " winner winners winning won victor chosen preferred ";
        constexpr std::string_view losers = " loser losers losing lost defeated rejected ";
        const bool are_contests = (is_named(layout_.source, winners) && is_named(layout_.target, losers)) ||
                                  (is_named(layout_.source, losers) && is_named(layout_.target, winners));
        return layout_.scores ||
               (are_contests && (!layout_.weight || options_.unweighted ||
                                 (*layout_.weight < columns_.size() && columns_[*layout_.weight].are_whole)));
    }

    void describe() {
        parse_.summary.observations = holds_counts() ? Observations::counts : Observations::edges;
        parse_.summary.header = layout_.header;
        parse_.summary.weighted = layout_.weight.has_value();
        if (const auto& scores = layout_.scores) {
            parse_.note({"edges lead from the higher score to the lower: column ",
                         layout_.label(layout_.source), " scores ", layout_.label(scores->first),
                         ", and column ", layout_.label(layout_.target), " scores ",
                         layout_.label(scores->second)});
        } else {
            parse_.note({"edges lead from column ", layout_.label(layout_.source), " to column ",
                         layout_.label(layout_.target)});
        }
        parse_.note({layout_.weight
                         ? "weights from column " + layout_.label(*layout_.weight) +
                               (layout_.dictionary_key ? ", under " + shown(*layout_.dictionary_key) : "")
                         : "unweighted"});
        if (layout_.period) {
            parse_.note({"periods from column ", layout_.label(*layout_.period)});
        }
        for (std::size_t column = 0; column < std::min<std::size_t>(layout_.width, Sample::most_shown);
             ++column) {
            if (column != layout_.period && column != layout_.source && column != layout_.target &&
                column != layout_.weight && (column != layout_.relation || !options_.relation) &&
                !sample_.is_unused(column) &&
                !(layout_.scores && (column == layout_.scores->first || column == layout_.scores->second))) {
                parse_.note({"column ", layout_.label(column), " ignored"});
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
    EdgeLayout layout_;
    std::vector<ColumnProfile> columns_;
};

} // namespace simpleherm::detail
