#pragma once

#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/io/layout/dictionary.hpp>
#include <simpleherm/detail/io/layout/edge_layout.hpp>
#include <simpleherm/detail/io/layout/period_table.hpp>
#include <simpleherm/detail/io/text/name_table.hpp>

#include <array>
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
        return !layout.bipartite && !layout.scores &&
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

private:
    enum class Byte : std::uint8_t { plain, space, special, separator, line_end };

    /// Names are looked up this many rows after their slots were asked for.
    static constexpr std::size_t batch = 32;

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

    /// Fills in all but the ends, and returns whether the row is ordinary.
    bool read_row(const Fields& cells, ReadyRow& row) const {
        if (cells.size() != layout_.width || cells[layout_.source].empty() || cells[layout_.target].empty() ||
            repeats_header(cells)) {
            return false;
        }
        if (layout_.relation &&
            !(parse_.options.relation
                  ? parse_.has_met_relation && cells[*layout_.relation] == *parse_.options.relation
                  : parse_.relations.count(cells[*layout_.relation]) > 0)) {
            return false;
        }
        if (layout_.weight) {
            row.weight = weights_.settled(layout_.weight_text(cells[*layout_.weight])).value_or(0);
        }
        row.period = layout_.period ? parse_.periods->known_number(cells[*layout_.period]) : 0;
        return row.weight > 0 && row.period >= 0 &&
               !(layout_.relation && is_arrow(cells[*layout_.relation])) &&
               !(layout_.kind && lowered(cells[*layout_.kind]) == "undirected");
    }

    [[nodiscard]] int ready_end(const NameTable::Key& key) const {
        const int number = names_.known_number(key);
        return number < 0 && names_.is_in_array(key.value) ? ReadyRow::new_value - static_cast<int>(key.value)
                                                           : number;
    }

    [[nodiscard]] std::vector<ReadyRow> read_piece(std::string_view text, std::vector<ReadyRow> rows) const {
        Splitter splitter(separator_);
        Fields bare;
        std::array<NameTable::Key, 2 * batch> keys;
        std::array<std::size_t, batch> waiting{};
        std::size_t count = 0;
        const auto look_up = [&] {
            for (std::size_t i = 0; i < count; ++i) {
                ReadyRow& row = rows[waiting[i]];
                row.to = ready_end(keys[2 * i + 1]);
                row.from = row.to != -1 ? ready_end(keys[2 * i]) : -1;
            }
            count = 0;
        };
        rows.clear();
        for (const char *at = text.data(), *end = at + text.size(); at < end;) {
            const char* first = at;
            const bool is_bare = split_bare(at, bare);
            const std::string_view line(first, static_cast<std::size_t>(at - first - 1));
            ReadyRow& row = rows.emplace_back();
            row.length = static_cast<std::uint32_t>(line.size() + 1);
            const Fields& cells = is_bare ? bare : splitter.fields();
            if (!is_comment(line, parse_.options.comment_marks) &&
                (is_bare || (parse_.lines.is_decoded(line) && splitter.split(line))) &&
                read_row(cells, row)) {
                names_.prepare(unguarded(cells[layout_.source]), keys[2 * count]);
                names_.prepare(unguarded(cells[layout_.target]), keys[2 * count + 1]);
                waiting[count] = rows.size() - 1;
                if (++count == batch) {
                    look_up();
                }
            }
        }
        look_up();
        return rows;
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
