#pragma once

#include <simpleherm/io/detail/layout/sample.hpp>

// Files that hold a graph in a form that we do not read. The common ones are refused with a command that
// turns them into an edge list, and the tests run those commands.

namespace simpleherm::detail {

/// `line` is the first, in lower case.
inline void refuse_foreign_text(const Lines& lines, std::string_view line) {
    const auto opens = [&](std::initializer_list<std::string_view> starts) {
        return std::any_of(starts.begin(), starts.end(),
                           [&](auto start) { return starts_with(line, start); });
    };
    const auto refuse = [&](const char* name, const char* conversion = "") {
        lines.fail_file(
            {"it looks like ", name, ", which is not read; export it as an edge list", conversion});
    };
    const bool has_brace = line.find('{') != std::string_view::npos &&
                           (line.back() != '}' || line.find("->") != std::string_view::npos);
    if (opens({"<!doctype html", "<html"})) {
        refuse("a web page, perhaps the one that offers the file");
    } else if (opens({"{\"", "{ \"", "[{", "[["}) || line == "{" || line == "[") {
        refuse(
            "JSON",
            ". For nodes and links, use\n  jq -r '[\"source\",\"target\",\"weight\"], ((.links // .edges)[] "
            "| [.source, .target, .weight // .value // 1]) | @csv' FILE > edges.csv");
    } else if (opens({"@prefix ", "@base "})) {
        refuse("RDF in Turtle");
    } else if (opens({"dl n", "dl,"}) || line == "dl") {
        refuse("UCINET's DL");
    } else if (opens({"digraph ", "strict digraph"}) || line == "digraph" ||
               (opens({"digraph", "graph "}) && has_brace)) {
        refuse("DOT", ". With Graphviz, use\n  gvpr 'BEGIN{print(\"source\\ttarget\")} "
                      "E{print(tail.name, \"\\t\", head.name)}' FILE > edges.tsv");
    }
}

/// In an event log, an edge leads from each activity to the next one of its case.
inline void refuse_event_log(const Parse& parse, const Sample& sample) {
    const Cells& names = sample.rows[0].cells;
    const auto cases = find_column(names, {"case", "caseconcept", "trace"});
    const auto activity = find_column(names, {"activity", "concept"});
    const auto time =
        std::find_if(names.begin(), names.end(), [](const auto& name) { return ColumnName(name).is_time(); });
    if (cases && activity && !hints_at_both_ends(names)) {
        // Columns go by their places, so that nothing from the file ends up in a command.
        const char* start = "python3 -c \"import sys, pandas as p; d = p.read_csv(sys.argv[1], sep=None, "
                            "engine='python'); c = d.columns; ";
        const char* cause = "it looks like an event log, which is not read. To lead an edge from each "
                            "activity to the next of its case, use\n  ";
        parse.lines.fail_file({cause, start,
                               time == names.end() ? ""
                                                   : text({"d = d.sort_values(c[", time - names.begin(),
                                                           "], key=p.to_datetime, kind='stable'); "}),
                               "a = d[c[", *activity, "]]; p.DataFrame(dict(source=a.groupby(d[c[", *cases,
                               "]]).shift(), target=a)).dropna().to_csv('edges.csv', index=False)\" FILE"});
    }
}

} // namespace simpleherm::detail
