#pragma once

#include <simpleherm/io/write.hpp>

#include <string>

// What the program says is in its own terms, and safe for a terminal.

namespace program {

using simpleherm::terminal_text;

/// The same for a message of several lines.
inline std::string terminal_lines(std::string_view message) {
    std::string out;
    for (std::size_t end = 0; (end = message.find('\n')) != std::string_view::npos;
         message.remove_prefix(end + 1)) {
        out += terminal_text(message.substr(0, end)) + '\n';
    }
    return out + terminal_text(message);
}

/// A message of the library, with this program's flags in place of the options that it names. What it
/// quotes from a file stays as it is.
inline std::string with_flags(std::string_view message) {
    constexpr std::pair<std::string_view, std::string_view> phrases[] = {
        {"the source and target options", "--source and --target"},
        {"the weight, unweighted or header option", "--weight, --unweighted or --header"},
        {"the header option", "--header or --no-header"},
        {"set the no header option", "use --no-header"},
        {"set the weighting to logarithmic or uniform", "use --weighting logarithmic or --weighting uniform"},
        {"try the block model", "try the block model (--refinement block-model)"},
        {"leave the block model out", "use --refinement none"},
        {"A larger budget of edges", "A larger --edge-budget"},
        {"raise the tolerance", "raise --tolerance"},
        {"max_products or the tolerance", "--max-products or --tolerance"},
        {"max_products", "--max-products"},
        {"llow more products", "llow more products with --max-products"},
        {"the automatic embedding, or levels", "--embedding automatic or --embedding levels"},
        {"the automatic embedding or levels", "--embedding automatic or --embedding levels"},
        {"or use levels", "or use --embedding levels"},
        {"ask for the published embedding", "use --embedding published"},
        {"choose the largest component", "use --components largest"},
        {"choose all components", "use --components all"},
        {"Set a budget of edges", "Set --edge-budget"},
        {"alpha or the budget", "--alpha or --edge-budget"},
        {"Choose k, or try a wider range", "Choose -k, or raise --max-k"},
        {"which only read_any_graph reads, and never as a stream", "which --stream does not read"}};
    constexpr std::string_view options[] = {
        "weight",     "unweighted",    "format",    "encoding",    "separator",      "decimal mark",
        "skip lines", "comment marks", "commodity", "year",        "spare vertices", "spare bytes",
        "relation",   "member",        "sheet",     "period unit", "period",         "square"};
    std::string out;
    for (bool is_quoted = false; !message.empty();) {
        const auto replace = [&](std::string_view from, std::string_view to) {
            if (!is_quoted && message.substr(0, from.size()) == from) {
                out += to;
                message.remove_prefix(from.size());
            }
        };
        for (const auto& [from, to] : phrases) {
            replace(from, to);
        }
        for (const std::string_view option : options) {
            std::string flag = "--" + std::string(option);
            std::replace(flag.begin(), flag.end(), ' ', '-');
            replace("the " + std::string(option) + " option", flag);
        }
        is_quoted = is_quoted != (message.substr(0, 1) == "\"");
        out += message.substr(0, 1);
        message.remove_prefix(message.empty() ? 0 : 1);
    }
    return out;
}

} // namespace program
