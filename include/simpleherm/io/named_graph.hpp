#pragma once

#include <simpleherm/graph/adjacency.hpp>
#include <simpleherm/io/read_options.hpp>
#include <simpleherm/observations.hpp>
#include <simpleherm/warning.hpp>

#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

namespace simpleherm {

/// What a column of an edge list was used for.
enum class ColumnRole {
    unused,   ///< Nothing.
    source,   ///< Where edges start, or the first side of a contest.
    target,   ///< Where they end, or the second side.
    weight,   ///< What they weigh.
    period,   ///< When they were.
    relation, ///< Their kind, or whether they are directed.
    outcome,  ///< Who won: a winner, a score or a count of wins.
};

/// The enumerator's name.
inline std::string_view to_string(ColumnRole role) {
    switch (role) {
    case ColumnRole::unused: return "unused";
    case ColumnRole::source: return "source";
    case ColumnRole::target: return "target";
    case ColumnRole::weight: return "weight";
    case ColumnRole::period: return "period";
    case ColumnRole::relation: return "relation";
    case ColumnRole::outcome: return "outcome";
    }
    return "unknown";
}

/// What a reader found a file to be.
struct ReadSummary {
    Format format = Format::edge_list;  ///< As set or as detected, like the next four.
    Encoding encoding = Encoding::utf8; ///< UTF-8 for a file that is all ASCII.
    char separator = ' ';               ///< A space stands for any run of spaces and tabs.
    bool header = false;                ///< Whether a row of column names was found.
    char decimal_mark = '.';            ///< A point, where no number has one.
    bool weighted = false;              ///< Whether weights came from the file.
    std::vector<std::string> notes;     ///< For people: the columns used, and whatever was left aside.
    std::vector<Warning> warnings;      ///< Guesses and skipped rows, each with the option that settles it.
    /// Where names are codes, what the file calls each vertex, such as "Norway" for NOR. Otherwise empty.
    std::vector<std::string> descriptions = {};
    /// `counts` for contests: rows with an outcome, or a winner and a loser with a whole weight or none.
    Observations observations = Observations::edges;
    std::vector<ColumnRole> roles = {}; ///< One for each column of an edge list. Otherwise empty.
};

/// A graph that was read from a file. It unpacks into its first three fields.
struct NamedGraph {
    Adjacency adjacency; ///< Repeated edges are summed. Self-loops are kept.

    /// Each vertex's name, in UTF-8. An edge list's are in order of first appearance.
    std::vector<std::string> names;
    ReadSummary summary;                             ///< How the file was understood.
    Observations observations = Observations::edges; ///< As in the summary. Pass it to Options::observations.
};

/// \cond
template <std::size_t Field, class Graph,
          std::enable_if_t<std::is_same_v<std::decay_t<Graph>, NamedGraph>, int> = 0>
auto&& get(Graph&& graph) {
    if constexpr (Field == 0) {
        return std::forward<Graph>(graph).adjacency;
    } else if constexpr (Field == 1) {
        return std::forward<Graph>(graph).names;
    } else {
        return std::forward<Graph>(graph).summary;
    }
}
/// \endcond

/// A file that cannot be read. The message gives the file, the line, the cause and the text.
class ReadError : public InvalidInput {
public:
    /// `line` counts from 1, and is 0 for a fault of the whole file.
    ReadError(const std::string& message, std::int64_t line) : InvalidInput(message), line_(line) {}

    /// Where the fault is, or 0.
    [[nodiscard]] std::int64_t line() const { return line_; }

private:
    std::int64_t line_;
};

} // namespace simpleherm

/// \cond
template <> struct std::tuple_size<simpleherm::NamedGraph> : std::integral_constant<std::size_t, 3> {};

template <std::size_t Field>
struct std::tuple_element<Field, simpleherm::NamedGraph>
    : std::tuple_element<
          Field, std::tuple<simpleherm::Adjacency, std::vector<std::string>, simpleherm::ReadSummary>> {};
/// \endcond
