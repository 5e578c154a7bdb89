#pragma once

#include <simpleherm/detail/parse/edge_layout.hpp>
#include <simpleherm/detail/parse/name_table.hpp>

namespace simpleherm::detail {

/// The text of the weight in a Python dictionary, or "1" if it has none.
inline std::string_view dictionary_weight(std::string_view cell) {
    const std::size_t key = std::min(cell.find("'weight':"), cell.find("\"weight\":"));
    if (!starts_with(cell, "{") || key == std::string_view::npos) {
        return starts_with(cell, "{") || cell.empty() ? "1" : cell;
    }
    cell = cell.substr(key + 9);
    cell = trimmed(cell.substr(0, cell.find_first_of(",})")));
    return starts_with(cell, "np.") ? cell.substr(cell.find('(') + 1) : cell; // As in np.float64(2.5).
}

/// Reads one edge from each row.
class EdgeListParser {
public:
    EdgeListParser(Parse& parse, const Sample& sample)
        : parse_(parse), lines_(parse.lines), head_(sample.rows[0].cells),
          layout_(LayoutFinder(parse, sample).find()),
          records_(lines_, parse.summary.separator, parse.options.comment_marks),
          weight_of_(lines_, parse.options, parse.summary) {
        for (const Sample::Row& row : sample.rows) {
            if (layout_.weight) {
                weight_of_.learn_from(layout_.dictionary ? dictionary_weight(row[*layout_.weight])
                                                         : row[*layout_.weight]);
            }
        }
    }

    void run() {
        if (layout_.header) {
            records_.next();
        } else if (layout_.header_in_doubt && parse_.on_doubt) {
            parse_.on_doubt();
        }
        while (records_.next()) {
            const Fields& fields = records_.fields();
            if (layout_.header && std::equal(fields.begin(), fields.end(), head_.begin(), head_.end())) {
                ++repeated_headers_;
                continue;
            }
            if (fields.size() != layout_.width) {
                check_odd_width(fields);
            }
            read_row();
        }
        flush();
        parse_.names = std::move(table_).names();
        conclude();
    }

private:
    /// A row whose names have not been looked up yet.
    struct Pending {
        NameTable::Key from;
        NameTable::Key to;
        double weight = 0;
        bool both_ways = false;
    };

    /// Where blanks separate, a missing or extra field would shift the others.
    void check_odd_width(const Fields& fields) const {
        const bool by_blanks = parse_.summary.separator == ' ';
        const bool has_extra =
            std::any_of(fields.begin() + static_cast<Index>(std::min(layout_.width, fields.size())),
                        fields.end(), [](std::string_view f) { return !f.empty(); });
        const bool is_unsplit =
            fields.size() == 1 && fields[0].find_first_of(" \t,;|") != std::string_view::npos;
        const bool lacks_weight = layout_.weight && *layout_.weight >= fields.size();
        if (has_extra || is_unsplit || (by_blanks && fields.size() > 1 && !lacks_weight)) {
            lines_.fail({"the row has ", fields.size(), " fields where others have ", layout_.width,
                         "; put names that hold the separator in quotes, or set the separator option"});
        }
    }

    void read_row() {
        std::string_view from = unguarded(records_[layout_.source]);
        std::string_view to = unguarded(records_[layout_.target]);
        Pending& row = pending_[waiting_];
        row.weight = 1;
        if (from.empty() || to.empty()) {
            first_half_row_ = half_rows_++ == 0 ? lines_.number() : first_half_row_;
            from = to = from.empty() ? to : from;
            row.weight = 0;
            if (from.empty()) {
                return;
            }
        } else if (layout_.weight) {
            const std::string_view cell = records_[*layout_.weight];
            row.weight =
                weight_of_(layout_.dictionary ? dictionary_weight(cell) : cell, *layout_.weight,
                           "; if the column holds no weights, set the weight, unweighted or header option");
        }
        row.both_ways =
            layout_.undirected || (layout_.kind && lowered(records_[*layout_.kind]) == "undirected");
        if (layout_.bipartite) {
            table_.prepare(text({"L", from}), row.from);
            table_.prepare(text({"R", to}), row.to);
        } else {
            table_.prepare(from, row.from);
            table_.prepare(to, row.to);
        }
        if (++waiting_ == pending_.size()) {
            flush();
        }
    }

    void flush() {
        for (std::size_t i = 0; i < waiting_; ++i) {
            Pending& row = pending_[i];
            const Edge edge{table_.number(row.from), table_.number(row.to), row.weight};
            layout_.header_in_doubt = layout_.header_in_doubt && !row.both_ways &&
                                      (parse_.entries == 0 || std::min(edge.from, edge.to) > 1);
            parse_.add(edge, row.both_ways);
        }
        waiting_ = 0;
    }

    void conclude() {
        if (layout_.header_in_doubt) {
            // A pair that stands alone is no surprise in a short file, or in one of many such pairs.
            const bool is_header =
                parse_.entries > 30 && 2 * static_cast<Index>(parse_.names.size()) < 3 * parse_.entries;
            parse_.summary.header = parse_.first_edge_is_header = is_header;
            parse_.warn(WarningCode::input_guessed,
                        {"The first row was taken for ", is_header ? "a header, since" : "an edge, although",
                         " no other row has ", shown(parse_.names[0]), " or ", shown(parse_.names[1]),
                         ". If that is wrong, set the header option."});
        }
        if (half_rows_ > 0) {
            parse_.warn(
                WarningCode::rows_skipped,
                {half_rows_, " rows, from line ", first_half_row_,
                 " on, have an empty end. They add a vertex but no edge; fill them in if they should."});
        }
        if (records_.commented_rows() > 0) {
            parse_.warn(WarningCode::rows_skipped,
                        {records_.commented_rows(), " comments look like edges. If names start with # or %, "
                                                    "set the comment marks option."});
        }
        if (repeated_headers_ > 0) {
            parse_.note({repeated_headers_, " repeats of the header skipped"});
        }
    }

    Parse& parse_;
    Lines& lines_;
    const Cells& head_;
    EdgeLayout layout_;
    Records records_;
    WeightReader weight_of_;
    NameTable table_;
    std::array<Pending, 32> pending_;
    std::size_t waiting_ = 0;
    Index half_rows_ = 0;
    Index first_half_row_ = 0;
    Index repeated_headers_ = 0;
};

} // namespace simpleherm::detail
