#pragma once

#include <simpleherm/io/detail/parse.hpp>
#include <simpleherm/io/detail/text/name_table.hpp>

namespace simpleherm::detail {

/// Takes one term off the front of a statement: an IRI without its brackets, a blank node, or a literal
/// with its opening quote. Returns nothing if there is none.
inline std::string_view take_term(std::string_view& rest) {
    rest = trimmed(rest);
    std::size_t end = std::min(rest.find_first_of(" \t<"), rest.size());
    if (starts_with(rest, "<") && (end = rest.find('>')) != std::string_view::npos) {
        return std::exchange(rest, rest.substr(end + 1)).substr(1, end - 1);
    }
    if (starts_with(rest, "_:")) {
        end -= rest[end - 1] == '.' ? 1U : 0U;
        return std::exchange(rest, rest.substr(end)).substr(0, end);
    }
    return starts_with(rest, "\"") ? std::exchange(rest, rest.substr(rest.rfind('"') + 1)).substr(0, 1)
                                   : std::string_view();
}

inline bool is_triple(std::string_view line) {
    const bool is_closed =
        ends_with(trimmed(line.substr(0, line.rfind(" #"))), ".") || ends_with(trimmed(line), ".");
    return is_closed && !take_term(line).empty() && starts_with(trimmed(line), "<") &&
           !take_term(line).empty() && !take_term(line).empty();
}

/// Reads N-Triples or N-Quads. A statement whose object is a literal is no edge.
inline void parse_n_triples(Parse& parse) {
    NameTable table;
    std::int64_t literals = 0;
    while (parse.lines.next()) {
        std::string_view rest = trimmed(parse.lines.line());
        if (rest.empty() || rest[0] == '#') {
            continue;
        }
        const std::string_view subject = take_term(rest);
        const std::string_view predicate = take_term(rest);
        const std::string_view object = take_term(rest);
        if (subject.empty() || subject == "\"" || predicate.empty() || object.empty() ||
            rest.find('.') == std::string_view::npos) {
            parse.lines.fail({"expected a subject, a predicate, an object and a full stop"});
        }
        if (object == "\"") {
            ++literals;
        } else if (parse.admits(predicate, predicate.substr(predicate.find_last_of("/#") + 1))) {
            const int u = table.number(subject);
            parse.add({u, table.number(object)});
        }
    }
    parse.names = std::move(table).names();
    parse.note({"edges lead from subject to object"});
    if (literals > 0) {
        parse.note({literals, " {statement|statements} of literal values left out"});
    }
}

} // namespace simpleherm::detail
