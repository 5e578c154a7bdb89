#pragma once

#include <simpleherm/io/detail/layout/advice.hpp>
#include <simpleherm/io/detail/layout/first_row.hpp>
#include <simpleherm/io/detail/layout/layout_notes.hpp>
#include <simpleherm/io/detail/layout/misfits.hpp>
#include <simpleherm/io/detail/layout/outcome_finder.hpp>
#include <simpleherm/io/detail/layout/weight_column.hpp>

// An edge list does not say which columns hold what. Its first rows are sampled, each column is profiled by
// its header and its content, and the likeliest reading is taken. A close call is refused, with the flags for
// each. A reading that rests on less evidence than another is refused too, or states its guess in a warning.

namespace simpleherm::detail {

/// Works an edge list's layout out from its sample, and says in the summary what it found.
///
/// Each step narrows the next: the header and the width come first, then the columns that the options name,
/// then the ends, which Readings ranks, and the outcome. The relation and the weight are chosen from what is
/// left.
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
        set_aside_index();
        OutcomeFinder outcome(parse_, sample_, columns_, layout_);
        outcome.take_given();
        find_ends(outcome);
        if (layout_.period == layout_.source || layout_.period == layout_.target) {
            parse_.lines.fail_file(
                {"column ", layout_.label(*layout_.period),
                 " cannot be both the period and an end; set the source and target options"});
        }
        const std::size_t warnings = parse_.summary.warnings.size();
        outcome.settle();
        if (lacks_winner_ && !layout_.outcome && warnings == parse_.summary.warnings.size()) {
            refuse(*lacks_winner_);
        }
        if (other_reading_ && !layout_.outcome) {
            parse_.warn(WarningCode::input_guessed,
                        {"That edges lead from column ", layout_.label(layout_.source), " to column ",
                         layout_.label(layout_.target), " is a guess",
                         advice(parse_, ". For another reading, use ",
                                layout_.flags_for(other_reading_->source, other_reading_->target)),
                         "."});
        }
        find_relation();
        const auto count = find_column(layout_.names, {"weight", "count"});
        if (!layout_.outcome || options_.weight ||
            (layout_.outcome->winner && count && !layout_.outcome->uses(*count))) {
            WeightColumn(parse_, sample_, columns_, layout_).choose();
        }
        warn_of_misfits(parse_, sample_, columns_, layout_);
        const auto has_words = [&](std::size_t end) {
            return end < columns_.size() && columns_[end].numbers < columns_[end].filled;
        };
        layout_.may_have_totals =
            layout_.weight && !layout_.outcome && (has_words(layout_.source) || has_words(layout_.target));
        read_comments();
        layout_.kind = find_column(layout_.names, {"type"});
        layout_.header_in_doubt =
            !options_.header && !layout_.period && layout_.names.empty() && !layout_.weight &&
            !layout_.may_be_counts && !layout_.bipartite && first_row.is_stranger(head_[layout_.source]) &&
            first_row.is_stranger(head_[layout_.target]) && head_[layout_.source] != head_[layout_.target];
        describe(parse_, sample_, columns_, layout_);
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
        const auto is_set_aside = [&](std::size_t column) {
            return column + 1 < columns_.size() && columns_[column].is_set_aside && layout_.width > 2;
        };
        for (auto* end : {&source, &target}) {
            while (!*end) {
                free = sample_.next_in_use(free);
                *end = free != source && free != target && !is_set_aside(free) &&
                               (free != layout_.period || layout_.width < 3)
                           ? std::optional(free)
                           : std::nullopt;
                ++free;
            }
        }
        return {*source, *target};
    }

    /// Columns that have no name or count the rows, and stand before a pair such as u and v, are an index.
    void set_aside_index() {
        const Cells& names = layout_.names;
        for (std::size_t i = 0; i + 1 < std::min(names.size(), columns_.size()); ++i) {
            if (names[i].size() == 1 &&
                is_one_of(lowered(names[i] + names[i + 1]), {"uv", "ij", "ab", "st"})) {
                for (std::size_t before = 0; before < i; ++before) {
                    columns_[before].is_set_aside = true;
                }
            }
            if (!names[i].empty() && (!columns_[i].counts_rows || columns_[i].name.is_role())) {
                return;
            }
        }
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

    void find_ends(OutcomeFinder& outcome) {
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
        const Readings weighed(columns_, customary, source && target);
        if (const auto named = outcome.ends_named_by_winner(weighed.ranked(given_source, given_target))) {
            layout_.source = named->source;
            layout_.target = named->target;
            return;
        }
        outcome.set_aside_results();
        const std::vector<Reading> readings = weighed.ranked(given_source, given_target);
        const Reading& best = readings.front();
        const bool is_customary = std::pair(best.source, best.target) == customary;
        const bool is_close =
            readings.size() > 1 && (readings[1].score > best.score - Readings::clear_lead || best.score < 0);
        if (is_close) {
            refuse(readings);
        }
        if (!given_source && !given_target && columns_[best.source].name.is_side() && !is_customary) {
            lacks_winner_ = readings;
        }
        layout_.source = best.source;
        layout_.target = best.target;
        if (!given_source && !given_target) {
            find_other_reading(weighed, readings);
        }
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

    void find_other_reading(const Readings& weighed, const std::vector<Reading>& readings) {
        const Reading& best = readings.front();
        other_reading_ = weighed.rival(readings);
        if (other_reading_ && weighed.evidence(best) == 0 && weighed.evidence(*other_reading_) > 2 &&
            !columns_[best.source].is_text()) {
            refuse({*other_reading_, best});
        }
        // The direction is a guess where one header alone turns it, or where marks stand out of order.
        const ColumnName& source = columns_[best.source].name;
        const ColumnName& target = columns_[best.target].name;
        const auto marks = source.marks_beside(target);
        const bool is_doubtful = best.source > best.target
                                     ? !source.is_twin_of(target)
                                     : marks && marks->first.size() == 1 && marks->first > marks->second &&
                                           !is_one_of(marks->first + marks->second, {"od", "sd", "se", "wl"});
        if (!other_reading_ && is_doubtful && !weighed.is_named(best)) {
            other_reading_ = {best.target, best.source, 0};
        }
    }

    [[noreturn]] void refuse(const std::vector<Reading>& readings) const {
        parse_.lines.fail_file({advice_on_ends(parse_, sample_, columns_, layout_, readings)});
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
            const int fit = layout_.is_end(column) || (layout_.outcome && layout_.outcome->uses(column)) ||
                                    is_direction || own.filled == 0
                                ? 0
                            : own.name.is_relation()          ? 3
                            : !own.is_text() || own.are_dates ? 0
                            : is_between                      ? 2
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

    Parse& parse_;
    const ReadOptions& options_;
    const Sample& sample_;
    const Sample::Row& head_;
    EdgeLayout layout_;
    std::vector<ColumnProfile> columns_;
    std::optional<Reading> other_reading_; ///< Where the one that was taken is a guess.
    std::optional<std::vector<Reading>>
        lacks_winner_; ///< Where the ends are two sides, which need an outcome.
};

} // namespace simpleherm::detail
