#pragma once

#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/io/detail/layout/dictionary.hpp>
#include <simpleherm/io/detail/layout/edge_layout.hpp>
#include <simpleherm/io/detail/layout/period_table.hpp>
#include <simpleherm/io/detail/text/name_table.hpp>
#include <simpleherm/io/detail/text/table_text.hpp>

#include <array>
#include <optional>
#include <vector>

// How an edge list is read on all cores, with exactly the result of one.
//
// The lines ahead are cut into pieces, and threads turn each ordinary row into an edge. They change nothing
// that is shared. So a row is not ordinary if it has a warning or an error in it, a quote that it leaves
// open, or a new name other than a plain number. The parser then walks the lines in order, takes the edges
// that are ready, and reads the other rows itself.

namespace simpleherm::detail {

/// One line that was read ahead.
struct ReadyRow {
    /// An end that has no number yet is this less the value that its name spells.
    static constexpr int new_value = -2;

    int from = -1; ///< -1 if the row is left to the parser.
    int to = -1;
    int period = 0;
    std::uint32_t length = 0; ///< With its line end.
    double weight = 1;
};

class ReadAhead {
public:
    ReadAhead(const Parse& parse, const EdgeLayout& layout, const Cells& head, const NameTable& names,
              const WeightReader& weights)
        : parse_(parse), layout_(layout), head_(head), names_(names), weights_(weights),
          separator_(parse.summary.separator) {
        for (std::size_t c = 0; c < kinds_.size(); ++c) {
            const bool is_special =
                c <= ' ' || c >= 0x80 ||
                std::string_view("\"'({").find(static_cast<char>(c)) != std::string_view::npos;
            kinds_[c] = c == static_cast<unsigned char>(separator_) || (c == '\t' && separator_ == ' ')
                            ? Byte::separator
                        : c == '\n'  ? Byte::line_end
                        : c == ' '   ? Byte::space
                        : is_special ? Byte::special
                                     : Byte::plain;
        }
    }

    /// Whether a row of the usual width holds an edge as it stands.
    static bool suits(const EdgeLayout& layout) {
        return !layout.bipartite && !layout.outcome &&
               std::max({layout.source, layout.target, layout.weight.value_or(0), layout.relation.value_or(0),
                         layout.period.value_or(0), layout.kind.value_or(0)}) < layout.width;
    }

    /// Reads whole lines, and returns their rows piece by piece.
    const std::vector<std::vector<ReadyRow>>& read(std::string_view text, int threads) {
        std::vector<std::string_view> parts;
        while (!text.empty()) {
            parts.push_back(
                text.substr(0, text.find('\n', std::min(parse_.piece_bytes, text.size()) - 1) + 1));
            text.remove_prefix(parts.back().size());
        }
        rows_.resize(parts.size());
        parallel_for(static_cast<Index>(parts.size()), threads, [&](Index i) {
            rows_.data()[i] = read_piece(parts.data()[i], std::move(rows_.data()[i]));
        });
        return rows_;
    }

    /// The same for some rows of a table.
    const std::vector<std::vector<ReadyRow>>& read(const ColumnTable& table, Index first, Index end,
                                                   int threads) {
        const Index pieces = (end - first + piece_rows - 1) / piece_rows;
        rows_.resize(static_cast<std::size_t>(pieces));
        parallel_for(pieces, threads, [&](Index i) {
            Ends ends(names_, std::move(rows_.data()[i]));
            TableRow cells(table);
            for (Index at = first + i * piece_rows; at < std::min(end, first + (i + 1) * piece_rows); ++at) {
                cells.move_to(at);
                if (read_row(cells, ends.add_row()) && prepare(cells, layout_.source, ends.key(0)) &&
                    prepare(cells, layout_.target, ends.key(1))) {
                    ends.await();
                }
            }
            rows_.data()[i] = std::move(ends).rows();
        });
        return rows_;
    }

    static constexpr Index piece_rows = 4096; ///< About as much work as a piece of text.

private:
    enum class Byte : std::uint8_t { plain, space, special, separator, line_end };

    /// The rows of one piece. Their ends are looked up in batches, some time after their slots were asked
    /// for.
    class Ends {
    public:
        Ends(const NameTable& names, std::vector<ReadyRow> spare) : names_(names), rows_(std::move(spare)) {
            rows_.clear();
        }

        ReadyRow& add_row() { return rows_.emplace_back(); }
        NameTable::Key& key(std::size_t end) { return keys_[2 * count_ + end]; }

        /// The last row is ordinary, and both its keys are prepared.
        void await() {
            waiting_[count_] = rows_.size() - 1;
            if (++count_ == batch) {
                look_up();
            }
        }

        std::vector<ReadyRow> rows() && {
            look_up();
            return std::move(rows_);
        }

    private:
        static constexpr std::size_t batch = 32;

        [[nodiscard]] int ready_end(const NameTable::Key& key) const {
            const int number = names_.known_number(key);
            return number < 0 && names_.is_in_array(key.value)
                       ? ReadyRow::new_value - static_cast<int>(key.value)
                       : number;
        }

        void look_up() {
            for (std::size_t i = 0; i < count_; ++i) {
                ReadyRow& row = rows_[waiting_[i]];
                row.to = ready_end(keys_[2 * i + 1]);
                row.from = row.to != -1 ? ready_end(keys_[2 * i]) : -1;
            }
            count_ = 0;
        }

        const NameTable& names_;
        std::vector<ReadyRow> rows_;
        std::array<NameTable::Key, 2 * batch> keys_;
        std::array<std::size_t, batch> waiting_{};
        std::size_t count_ = 0;
    };

    /// Returns false for an empty end.
    bool prepare(const TableRow& cells, std::size_t column, NameTable::Key& key) const {
        if (const std::int64_t* value = cells.integer(column);
            value != nullptr && names_.prepare(*value, key)) {
            return true;
        }
        const std::string_view name = unguarded(cells[column]);
        names_.prepare(name, key);
        return !name.empty();
    }

    [[nodiscard]] double weight_in(const Fields& cells) const {
        return weights_.settled(layout_.weight_text(cells[*layout_.weight]), *layout_.weight).value_or(0);
    }

    [[nodiscard]] double weight_in(const TableRow& cells) const {
        const std::optional<double> number = cells.number(*layout_.weight);
        return number ? *number
                      : weights_.settled(layout_.weight_text(cells[*layout_.weight]), *layout_.weight)
                            .value_or(0);
    }

    /// Splits the line at `at`, and moves past it. Returns false if it may hold more than bare fields.
    bool split_bare(const char*& at, Fields& fields) const {
        bool is_bare = true;
        fields.clear();
        for (const char* first = at;; ++at) {
            Byte kind = Byte::plain;
            while ((kind = kinds_[static_cast<unsigned char>(*at)]) <= Byte::space) {
                ++at;
            }
            if (kind == Byte::special) {
                is_bare = false;
                continue;
            }
            is_bare = is_bare && (at > first ? *first != ' ' && at[-1] != ' ' : separator_ != ' ');
            fields.emplace_back(first, static_cast<std::size_t>(at - first));
            first = at + 1;
            if (kind == Byte::line_end) {
                ++at;
                return is_bare;
            }
        }
    }

    [[nodiscard]] bool repeats_header(const Fields& cells) const {
        // The first byte settles nearly every row, without a call.
        return layout_.header && cells.size() == head_.size() &&
               cells[layout_.source][0] == head_[layout_.source][0] &&
               std::equal(cells.begin(), cells.end(), head_.begin());
    }

    [[nodiscard]] bool has_ends(const Fields& cells) const {
        return cells.size() == layout_.width && !cells[layout_.source].empty() &&
               !cells[layout_.target].empty() && !repeats_header(cells);
    }

    /// Fills in all but the ends, and returns whether the row is ordinary.
    template <class Row> bool read_row(const Row& cells, ReadyRow& row) const {
        if (layout_.relation &&
            !(parse_.options.relation
                  ? parse_.has_met_relation && cells[*layout_.relation] == *parse_.options.relation
                  : parse_.relations.count(cells[*layout_.relation]) > 0)) {
            return false;
        }
        if (layout_.weight) {
            row.weight = weight_in(cells);
        }
        row.period = layout_.period ? parse_.periods->known_number(cells[*layout_.period]) : 0;
        return row.weight > 0 && row.period >= 0 &&
               !(layout_.relation && is_arrow(cells[*layout_.relation])) &&
               !(layout_.kind && says_undirected(cells[*layout_.kind]));
    }

    [[nodiscard]] std::vector<ReadyRow> read_piece(std::string_view text, std::vector<ReadyRow> rows) const {
        Splitter splitter(separator_);
        Fields bare;
        Ends ends(names_, std::move(rows));
        for (const char *at = text.data(), *end = at + text.size(); at < end;) {
            const char* first = at;
            const bool is_bare = split_bare(at, bare);
            const std::string_view line(first, static_cast<std::size_t>(at - first - 1));
            ReadyRow& row = ends.add_row();
            row.length = static_cast<std::uint32_t>(line.size() + 1);
            const Fields& cells = is_bare ? bare : splitter.fields();
            if (!is_comment(line, parse_.options.comment_marks) &&
                (is_bare || (parse_.lines.is_decoded(line) && splitter.split(line))) && has_ends(cells) &&
                read_row(cells, row)) {
                names_.prepare(unguarded(cells[layout_.source]), ends.key(0));
                names_.prepare(unguarded(cells[layout_.target]), ends.key(1));
                ends.await();
            }
        }
        return std::move(ends).rows();
    }

    const Parse& parse_;
    const EdgeLayout& layout_;
    const Cells& head_;
    const NameTable& names_;
    const WeightReader& weights_;
    char separator_;
    std::array<Byte, 256> kinds_{};
    std::vector<std::vector<ReadyRow>> rows_;
};

} // namespace simpleherm::detail
