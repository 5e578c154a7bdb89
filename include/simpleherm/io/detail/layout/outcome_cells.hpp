#pragma once

#include <simpleherm/io/detail/layout/edge_layout.hpp>

// What a column's cells say for it as an outcome, whatever its name: each vocabulary is tried on the sample.

namespace simpleherm::detail {

class OutcomeCells {
public:
    OutcomeCells(const Sample& sample, const EdgeLayout& layout) : sample_(sample), layout_(layout) {}

    [[nodiscard]] WinnerReader reader(std::optional<Vocabulary> vocabulary, std::size_t a, std::size_t b,
                                      std::size_t column) const {
        return {vocabulary, {layout_.words_of(a), layout_.words_of(b)}, layout_.words_of(column)};
    }

    /// Whether the sample ends before this column's first result.
    [[nodiscard]] bool starts_later(std::size_t column) const {
        return !sample_.is_whole_file && sample_.below_first(column, says_unplayed);
    }

    /// The share of the decided rows that it can read.
    [[nodiscard]] double fit(const WinnerReader& winner, std::size_t a, std::size_t b, std::size_t column,
                             std::size_t rows) const {
        double read = 0;
        double decided = 1e-3; // So that of two perfect fits, the one that reads more rows is better.
        for (std::size_t i = layout_.body(); i < std::min(sample_.rows.size(), rows); ++i) {
            const Sample::Row& row = sample_.rows[i];
            const bool is_read = !row[column].empty() && winner.first_share(row[column], row[a], row[b]);
            read += is_read ? 1 : 0;
            decided += is_read || !(says_draw(row[column]) || says_unplayed(row[column])) ? 1 : 0;
        }
        return read / decided;
    }

    /// The vocabulary that fits a column best, and how well.
    [[nodiscard]] std::pair<WinnerReader, double> best_reader(std::size_t column,
                                                              std::size_t rows = SIZE_MAX) const {
        const auto tried = [&](Vocabulary vocabulary) {
            const WinnerReader own = reader(vocabulary, layout_.source, layout_.target, column);
            return std::pair(own, fit(own, layout_.source, layout_.target, column, rows));
        };
        if (layout_.words_of(column).is_draw()) {
            return tried(Vocabulary::draw_flag);
        }
        auto best = tried(Vocabulary::names);
        for (const Vocabulary vocabulary : vocabularies) {
            if (auto own = tried(vocabulary); own.second > best.second) {
                best = std::move(own);
            }
        }
        return best;
    }

private:
    const Sample& sample_;
    const EdgeLayout& layout_;
};

} // namespace simpleherm::detail
