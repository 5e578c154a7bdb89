#pragma once

#include <simpleherm/io/detail/layout/column_profile.hpp>

namespace simpleherm::detail {

/// Two columns that may hold the ends of the edges, and how much speaks for that.
struct Reading {
    std::size_t source;
    std::size_t target;
    double score;
};

/// Weighs every pair of columns against the header and the content.
///
/// The two ends of an edge draw on one set of names, or are named as ends. A date, a constant, a relation
/// or a row number is no end. The points are set so that names outweigh content, and content the custom
/// that the first two columns are the ends.
class Readings {
public:
    /// A reading wins if it leads by this much.
    static constexpr double clear_lead = 1.5;

    /// `customary` is the pair that plain names, or else the order of the columns, would give.
    Readings(const std::vector<ColumnProfile>& columns, std::pair<std::size_t, std::size_t> customary,
             bool is_custom_named)
        : columns_(columns), customary_(std::move(customary)), is_custom_named_(is_custom_named),
          overlap_(columns.size() * columns.size()), has_partner_(columns.size()) {
        for (std::size_t a = 0; a < columns.size(); ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                const double shared = overlap_[a * columns.size() + b] = overlap_[b * columns.size() + a] =
                    columns[a].overlap(columns[b]);
                has_pair_ = has_pair_ || 2 * shared > 1;
                if (shared > 0 && columns[a].is_text() && columns[b].is_text() && !columns[a].are_dates) {
                    has_partner_[a] = has_partner_[b] = true;
                }
            }
        }
    }

    /// Best first. An end that is given is in every one.
    [[nodiscard]] std::vector<Reading> ranked(std::optional<std::size_t> source,
                                              std::optional<std::size_t> target) const {
        std::vector<Reading> all;
        for (std::size_t a = 0; a < columns_.size(); ++a) {
            for (std::size_t b = 0; b < columns_.size(); ++b) {
                const bool is_offered = source ? a == source : target ? b == target : is_in_order(a, b);
                if (a != b && is_offered &&
                    (is_customary(a, b) || (columns_[a].filled > 0 && columns_[b].filled > 0))) {
                    all.push_back(
                        {a, b,
                         by_names(a, b) + by_content(a, b) + by_place(a, b) - against(a, b) - against(b, a)});
                }
            }
        }
        std::stable_sort(all.begin(), all.end(),
                         [](const Reading& a, const Reading& b) { return a.score > b.score; });
        return all;
    }

    /// Another of the ranked readings that has better evidence than the best, whatever their scores. Columns
    /// that follow the ends only describe them, and so do others that are named as ends too.
    [[nodiscard]] std::optional<Reading> rival(const std::vector<Reading>& ranked) const {
        const Reading& best = ranked.front();
        const auto is_rival = [&](const Reading& other) {
            const auto [a, b] = std::minmax(other.source, other.target);
            const bool is_apart =
                a != best.source && a != best.target && b != best.source && b != best.target;
            return evidence(other) > evidence(best) && (evidence(other) > 1 || is_apart) &&
                   a <= std::max(best.source, best.target) && against(a, b) + against(b, a) < no_end &&
                   !(is_named(other) && is_named(best));
        };
        const auto found = std::find_if(ranked.begin(), ranked.end(), is_rival);
        return found != ranked.end() ? std::optional(*found) : std::nullopt;
    }

    /// 3 for two columns of words that draw on one set of names, and 2 more for headers that make a pair.
    /// With neither, the custom is worth 1. A bare "start" and "end" are worth nothing, as they may be times.
    [[nodiscard]] int evidence(const Reading& reading) const {
        const ColumnProfile& a = columns_[reading.source];
        const ColumnProfile& b = columns_[reading.target];
        if (is_named(reading) && a.name.lean() - b.name.lean() == 2 && a.name.word_count() == 1) {
            return 0;
        }
        const int by_cells =
            a.is_text() && b.is_text() && overlap(reading.source, reading.target) > 0 ? 3 : 0;
        const int by_headers = is_named(reading) || a.name.marks_beside(b.name) ? 2 : 0;
        return std::max(by_cells + by_headers, is_customary(reading.source, reading.target) ? 1 : 0);
    }

    [[nodiscard]] bool is_named(const Reading& reading) const {
        return columns_[reading.source].name.is_source() && columns_[reading.target].name.is_target();
    }

private:
    static constexpr double named_ends = 8;
    static constexpr double no_end = 8;
    static constexpr double unlikely_end = 3;
    static constexpr double one_set_of_names = 2;
    static constexpr double custom = 2.5;
    static constexpr double hint = 1;

    [[nodiscard]] double overlap(std::size_t a, std::size_t b) const {
        return overlap_[a * columns_.size() + b];
    }

    /// Either way round.
    [[nodiscard]] bool is_customary(std::size_t a, std::size_t b) const {
        return std::pair(a, b) == customary_ || std::pair(b, a) == customary_;
    }

    /// Edges lead from left to right, unless the names say otherwise.
    [[nodiscard]] bool is_in_order(std::size_t a, std::size_t b) const {
        if (is_customary(a, b)) {
            return is_custom_named_  ? a == customary_.first
                   : lean(a, b) != 0 ? lean(a, b) > 0
                                     : a == customary_.first;
        }
        return lean(a, b) != 0 ? lean(a, b) > 0 : a < b;
    }

    [[nodiscard]] int lean(std::size_t a, std::size_t b) const {
        return (columns_[a].name.lean() - columns_[b].name.lean()) / 2;
    }

    [[nodiscard]] double by_names(std::size_t a, std::size_t b) const {
        const ColumnName& source = columns_[a].name;
        const ColumnName& target = columns_[b].name;
        if (is_custom_named_ && std::pair(a, b) == customary_) {
            return named_ends + hint + unlikely_end;
        }
        if (source.is_source() && target.is_target()) {
            return named_ends + (source.is_twin_of(target) ? clear_lead + hint : 0);
        }
        if (source.is_side() && target.is_side() && columns_[a].is_text() && overlap(a, b) > 0) {
            return named_ends / 2; // Home and away, which yield to winner and loser.
        }
        return source.is_twin_of(target) || (are_contestants(source, target) && overlap(a, b) > 0)
                   ? one_set_of_names
                   : 0;
    }

    /// Small numbers overlap by chance, so that says less than it does of words.
    [[nodiscard]] double by_content(std::size_t a, std::size_t b) const {
        if (columns_[a].is_text() != columns_[b].is_text()) {
            return -hint - clear_lead;
        }
        return overlap(a, b) * hint + (overlap(a, b) > 0 && columns_[a].is_text() ? one_set_of_names : 0);
    }

    [[nodiscard]] double by_place(std::size_t a, std::size_t b) const {
        return is_customary(a, b) && !is_custom_named_ ? custom : a + 1 == b ? hint / 2 : 0;
    }

    /// What speaks against column a as an end, beside column b.
    [[nodiscard]] double against(std::size_t a, std::size_t b) const {
        const ColumnProfile& own = columns_[a];
        const bool is_named_end = own.name.is_source() || own.name.is_target();
        const bool is_apart = overlap(a, b) == 0;
        if (own.is_set_aside || own.are_dates || own.name.is_time() ||
            ((own.name.is_amount() || own.name.is_score() || own.name.is_wins()) && !own.is_text() &&
             !is_named_end) ||
            (is_apart &&
             (own.are_relations || (own.name.is_relation() && !own.name.is_twin_of(columns_[b].name))))) {
            return no_end;
        }
        const bool is_row_number =
            own.counts_rows && !is_named_end && (is_apart || (own.name.is_id() && has_twin(b, a)));
        const bool is_moment = own.are_moments && is_apart && !is_named_end && !columns_[b].are_moments;
        const bool is_constant =
            own.is_constant() && is_apart && !are_contestants(own.name, columns_[b].name) &&
            (has_partner_[b] || (!is_named_end && (a != customary_.first || (own.is_text() && has_pair_))));
        return is_row_number || is_moment || is_constant ? unlikely_end
               : is_apart && has_partner_[b]             ? one_set_of_names
                                                         : 0;
    }

    [[nodiscard]] bool has_twin(std::size_t column, std::size_t except) const {
        return std::any_of(columns_.begin(), columns_.end(), [&](const ColumnProfile& other) {
            return &other != &columns_[except] && other.name.is_twin_of(columns_[column].name);
        });
    }

    const std::vector<ColumnProfile>& columns_;
    std::pair<std::size_t, std::size_t> customary_;
    bool is_custom_named_;
    bool has_pair_ = false; ///< Whether any two columns share most of their values.
    std::vector<double> overlap_;
    std::vector<bool> has_partner_; ///< Whether a column shares words with another.
};

} // namespace simpleherm::detail
