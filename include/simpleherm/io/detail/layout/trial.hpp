#pragma once

#include <simpleherm/io/detail/layout/period_table.hpp>

#include <sstream>

// Advice is tried before it is given. The sample is read again with the very flags that a message would
// print, and flags that fail there are left out of it.

namespace simpleherm::detail {

/// These options, with flags such as "--source a --target b" added.
inline ReadOptions options_with(ReadOptions options, const std::string& flags) {
    const std::map<std::string, Format> formats{{"table", Format::table},
                                                {"edge-list", Format::edge_list},
                                                {"adjacency-list", Format::adjacency_list},
                                                {"sif", Format::sif}};
    std::istringstream words(flags);
    for (std::string flag, value; words >> flag;) {
        words >> value;
        const std::size_t comma = value.find(',');
        if (flag == "--square") {
            options.square = true;
        } else if (flag == "--format") {
            options.format = formats.at(value);
        } else if (flag == "--skip-lines") {
            options.skip_lines = plain_number<int>(value);
        } else if (flag == "--scores" || flag == "--wins") {
            (flag == "--wins" ? options.wins : options.scores)
                .emplace(value.substr(0, comma), value.substr(comma + 1));
        } else {
            (flag == "--source"   ? options.source
             : flag == "--target" ? options.target
                                  : options.outcome) = value;
        }
    }
    return options;
}

/// Reads the sample with these flags. If that succeeds, returns those that it would advise next, if any. It
/// can say nothing of a fault beyond the sample.
inline std::optional<std::string> try_flags(const Parse& parse, const std::string& flags) {
    if (parse.reread == nullptr || parse.lines.number() > parse.sampled_lines) {
        return {};
    }
    ReadOptions options = options_with(parse.options, flags);
    options.encoding = Encoding::utf8;
    options.progress = nullptr;
    ColumnTable head = parse.table != nullptr ? *parse.table : ColumnTable();
    for (TableColumn& column : head) {
        column.size = std::min<std::int64_t>(column.size, parse.sampled_lines);
    }
    TableText table_text(head);
    std::stringbuf file_text(parse.start);
    std::istream stream(parse.table != nullptr ? static_cast<std::streambuf*>(&table_text) : &file_text);
    Lines lines(stream, options);
    const auto ignore = [](const Edge&) {};
    Parse trial{lines, options, ignore};
    PeriodTable periods = parse.periods != nullptr ? *parse.periods : PeriodTable({1});
    trial.periods = parse.periods != nullptr ? &periods : nullptr;
    trial.table = parse.table != nullptr ? &head : nullptr;
    trial.is_typed = parse.is_typed;
    try {
        parse.reread(trial);
    } catch (const InvalidInput&) {
        return {};
    }
    // Any file reads as an adjacency list, so that one must also raise no doubt.
    const auto& said = trial.summary.warnings;
    const bool is_doubted = options.format == Format::adjacency_list &&
                            std::any_of(said.begin(), said.end(), [](const Warning& warning) {
                                return warning.code == WarningCode::input_guessed;
                            });
    return is_doubted ? std::nullopt : std::optional(trial.further_flags);
}

/// The flags after these words, if they work. Otherwise nothing.
inline std::string advice(const Parse& parse, const std::string& words, const std::string& flags) {
    return try_flags(parse, flags) ? words + flags : "";
}

inline std::string advice_on_lists(const Parse& parse) {
    return advice(parse, "\nIf each row lists all the targets of one vertex, use\n  ",
                  "--format adjacency-list");
}

} // namespace simpleherm::detail
