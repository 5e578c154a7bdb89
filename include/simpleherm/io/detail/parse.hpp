#pragma once

#include <simpleherm/detail/graph/rows.hpp>
#include <simpleherm/io/detail/text/numbers.hpp>
#include <simpleherm/io/table.hpp>

#include <set>

namespace simpleherm::detail {

class PeriodTable;

/// What a row's weight counts for from its source to its target, and back. A draw is a half each way.
struct Shares {
    double forward = 1;
    double back = 0;
};

/// What every parser works with. Edges go to `hand_on` as they are met; the rest is known at the end.
struct Parse {
    Lines& lines;
    const ReadOptions& options;
    EdgeVisitor hand_on;
    ReadSummary summary = {};
    std::vector<std::string> names = {};
    std::int64_t entries = 0;

    /// Whether the first edge, 0 -> 1, proved at the end of the file to be a header.
    bool first_edge_is_header = false;

    /// Called before the first edge if that may happen.
    std::function<void()> on_doubt = {};

    std::set<std::string, std::less<>> relations = {}; ///< The first kinds of edge that were met.
    bool has_met_relation = false;

    PeriodTable* periods = nullptr; ///< If the edges are wanted by period.
    int period = 0;                 ///< Then that of the edge being handed on.

    /// How much of an edge list one thread reads ahead at a time: enough to hide the start of a task, and
    /// little enough to stay in the cache. With 0, nothing is read ahead.
    std::size_t piece_bytes = std::size_t{1} << 16U;

    std::vector<int> totals =
        {}; ///< Names that proved to be no vertices, in ascending order. They have no edges.
    bool is_encoding_declared = false;
    bool stops_at_layout = false;       ///< Whether no edge is wanted.
    const ColumnTable* table = nullptr; ///< What the lines are made from, if they are.
    TypedTest is_typed = {};

    // For trying advice before it is given.
    std::string start = {};           ///< The text of the sampled lines.
    Index sampled_lines = 0;          ///< The number of the last one.
    void (*reread)(Parse&) = nullptr; ///< Null within a trial.
    std::string further_flags = {};   ///< What a trial would advise next.

    /// Takes note of an edge's kind, which may have a second name, and returns whether it is wanted.
    bool admits(std::string_view relation, std::string_view alias = {}) {
        constexpr std::size_t most_relations = 1000;
        if (relations.size() < most_relations && relations.find(relation) == relations.end()) {
            relations.emplace(relation);
        }
        const bool is_wanted = !options.relation || relation == *options.relation ||
                               (!alias.empty() && alias == *options.relation);
        has_met_relation = has_met_relation || is_wanted;
        return is_wanted;
    }

    void add(const Edge& edge, bool both_ways = false, const Shares& shares = {}) {
        ++entries;
        if (edge.weight == 0) {
            return;
        }
        const double weight = options.unweighted ? 1 : edge.weight;
        if (shares.forward > 0) {
            hand_on({edge.from, edge.to, shares.forward * weight});
        }
        if (const double back = both_ways ? shares.forward : shares.back; back > 0 && edge.from != edge.to) {
            hand_on({edge.to, edge.from, back * weight});
        }
    }

    void note(MessageParts words) { summary.notes.push_back(text(words)); }
    void warn(WarningCode code, MessageParts words) { summary.warnings.push_back({code, text(words)}); }

    /// A count that the file declares.
    [[nodiscard]] int declared(std::string_view field, const char* what) const {
        constexpr int limit = std::numeric_limits<int>::max() - 1;
        const auto count = plain_number<std::int64_t>(field);
        if (!count || *count < 0 || *count > limit) {
            lines.fail({"the count of ", what, " must be a whole number from 0 to the limit of ", limit});
        }
        return static_cast<int>(*count);
    }

    /// The vertex that a number from 1 to `size` stands for.
    [[nodiscard]] int vertex(std::string_view field, int size) const {
        const auto number = plain_number<std::int64_t>(field);
        if (!number || *number < 1 || *number > size) {
            lines.fail({"the index ", shown(field), " is not a whole number from 1 to ", size});
        }
        return static_cast<int>(*number - 1);
    }

    /// Names vertices by their numbers, once the file has shown that it is large enough for them.
    void number_vertices(int size, int first = 1) {
        constexpr int vertices_per_entry = 16;
        if (size - vertices_per_entry * entries > options.spare_vertices) {
            lines.fail_file({"it declares ", size, " {vertex|vertices} but holds only ", entries,
                             " {entry|entries}; if that is meant, raise the spare vertices option"});
        }
        names.reserve(static_cast<std::size_t>(size));
        for (int v = 0; v < size; ++v) {
            names.push_back(number_text(first + v));
        }
    }
};

} // namespace simpleherm::detail
