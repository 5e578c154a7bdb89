#pragma once

#include <simpleherm/io/detail/series_file.hpp>
#include <simpleherm/io/detail/text/name_table.hpp>

#include <sstream>

// Several files make one graph. Each is read as if it were alone, and then vertices are joined by name.

namespace simpleherm::detail {

/// Joins the names and the summaries of files.
class FileJoiner {
public:
    /// Returns the joint number of each of the file's vertices.
    std::vector<int> add(const std::string& file, const std::vector<std::string>& names,
                         const ReadSummary& summary) {
        std::vector<int> numbers(names.size());
        for (std::size_t v = 0; v < names.size(); ++v) {
            numbers[v] = names_.number(names[v]);
            if (v < summary.descriptions.size()) {
                descriptions_.resize(static_cast<std::size_t>(names_.size()));
                descriptions_.data()[numbers[v]] = summary.descriptions[v];
            }
        }
        files_.emplace_back(printable(file), summary);
        return numbers;
    }

    /// The graph without its edges. The summary has the first file's format.
    NamedGraph finish() && {
        const ReadOptions options;
        std::istringstream nothing;
        Lines lines(nothing, options);
        const auto ignore = [](const Edge&) {};
        Parse parse{lines, options, ignore, files_.at(0).second, std::move(names_).names()};
        parse.summary.notes = {text({files_.size(), " {file|files} joined by the vertices' names"})};
        parse.summary.warnings.clear();
        descriptions_.resize(descriptions_.empty() ? 0 : parse.names.size());
        parse.summary.descriptions = std::move(descriptions_);
        join_notes(parse);
        join_warnings(parse);
        warn_of_names(parse);
        for (const auto& file : files_) {
            if (file.second.observations != Observations::counts) {
                parse.summary.observations = Observations::edges;
            }
        }
        const Observations observations = parse.summary.observations;
        return {{}, std::move(parse.names), std::move(parse.summary), observations};
    }

private:
    /// What holds for all files is said once. The rest is said of the first few.
    void join_notes(Parse& parse) const {
        constexpr std::size_t most_described = 2;
        for (std::size_t i = 0; i < std::min(files_.size(), most_described); ++i) {
            for (const std::string& note : files_[i].second.notes) {
                const bool is_shared = std::all_of(files_.begin(), files_.end(), [&](const auto& file) {
                    return std::count(file.second.notes.begin(), file.second.notes.end(), note) > 0;
                });
                if (!is_shared || i == 0) {
                    parse.note(
                        {is_shared ? "" : std::filesystem::path(files_[i].first).filename().string() + ": ",
                         note});
                }
            }
        }
    }

    void join_warnings(Parse& parse) const {
        std::map<std::pair<WarningCode, std::string>, Cells> files_of;
        std::map<std::string, std::string> trade_file;
        for (const auto& [file, summary] : files_) {
            for (const Warning& warning : summary.warnings) {
                files_of[{warning.code, warning.message}].push_back(file);
            }
            if (summary.weighted != parse.summary.weighted) {
                files_of[{WarningCode::input_guessed,
                          "Some files have weights and others none, so their edges may not compare."}]
                    .push_back(file);
            }
            if (summary.format == Format::comtrade &&
                !trade_file.emplace(summary.notes.end()[-2], file).second) {
                files_of[{WarningCode::input_guessed,
                          "An earlier file has the same commodity and year, so a flow that both report "
                          "counts twice. Put their rows in one file."}]
                    .push_back(file);
            }
        }
        for (const auto& [warning, files] : files_of) {
            if (warning.first != WarningCode::look_alike_names) { // Those are sought among all names.
                parse.warn(warning.first, {"In ", listed(files, 2), ": ", warning.second});
            }
        }
    }

    NameTable names_;
    std::vector<std::string> descriptions_;
    std::vector<std::pair<std::string, ReadSummary>> files_;
};

/// The part in which paths differ, without cutting a number or a word: 2002 from hs27-2002.csv.
inline Cells differing_parts(const std::vector<std::filesystem::path>& paths) {
    Cells all(paths.size());
    std::transform(paths.begin(), paths.end(), all.begin(),
                   [](const auto& path) { return printable(path.string()); });
    const auto kind = [](char c) {
        return is_digit(c) ? 1 : (c & 0x80) != 0 || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') ? 2 : 0;
    };
    const auto mirror = [&] {
        for (std::string& own : all) {
            std::reverse(own.begin(), own.end());
        }
    };
    for (int end = 0; end < 2 && all.size() > 1; ++end, mirror()) {
        std::size_t shared = 0;
        for (std::size_t at = 0; std::all_of(
                 all.begin(), all.end(),
                 [&](const std::string& own) { return at + 1 < own.size() && own[at] == all[0][at]; });
             ++at) {
            const bool ends_word = std::all_of(all.begin(), all.end(), [&](const std::string& own) {
                return kind(own[at]) == 0 || kind(own[at]) != kind(own[at + 1]);
            });
            shared = ends_word ? at + 1 : shared;
        }
        for (std::string& own : all) {
            own.erase(0, shared);
        }
    }
    return all.size() == 1 ? Cells{printable(paths[0].stem().string())} : all;
}

/// Reads one file, with its own periods if those are wanted.
using ReadOne = FunctionRef<NamedSeries(const std::filesystem::path&, const ReadOptions&)>;

inline NamedSeries read_joined(const std::vector<std::filesystem::path>& paths, ReadOptions options,
                               bool is_period_per_file, ReadOne read) {
    require(!paths.empty(), {"no file was given"});
    if (paths.size() == 1 && !is_period_per_file) {
        return read(paths[0], options);
    }
    options.name.clear();
    const Cells parts = differing_parts(paths);
    FileJoiner joiner;
    EdgeStore edges;
    NameTable periods;
    std::vector<std::vector<Edge>> edges_by_period;
    for (std::size_t i = 0; i < paths.size(); ++i) {
        const NamedSeries own = read(paths[i], options);
        const std::vector<int> numbers = joiner.add(paths[i].string(), own.whole.names, own.whole.summary);
        const auto each_edge = [&](const Adjacency& matrix, const Snapshot& rows, const auto& visit) {
            for (int u = 0; u < matrix.rows(); ++u) {
                for (Adjacency::InnerIterator entry(matrix, u); entry; ++entry) {
                    visit(renumbered({rows.vertex(u), rows.vertex(entry.index()), entry.value()}, numbers));
                }
            }
        };
        const auto add_period = [&](const std::string& name, const Adjacency& matrix, const Snapshot& rows) {
            const auto t = static_cast<std::size_t>(periods.number(name));
            edges_by_period.resize(std::max(edges_by_period.size(), t + 1));
            each_edge(matrix, rows, [&](const Edge& edge) { edges_by_period[t].push_back(edge); });
        };
        each_edge(own.whole.adjacency, {}, [&](const Edge& edge) { edges.add(edge); });
        if (is_period_per_file) {
            add_period(parts[i], own.whole.adjacency, {});
        }
        for (const Snapshot& snapshot : own.snapshots) {
            add_period(snapshot.period, snapshot.adjacency, snapshot);
        }
    }
    NamedSeries series{std::move(joiner).finish(), {}};
    assemble(
        series.whole.adjacency, static_cast<int>(series.whole.names.size()), edges.size(),
        [&](const auto& visit) { edges.for_each(visit); }, threads_for(edges.size(), options.threads));
    const Cells names = std::move(periods).names();
    for (const std::size_t t : period_order(names, series.whole.summary)) {
        series.snapshots.push_back(snapshot_of(names[t], std::exchange(edges_by_period[t], {})));
    }
    return series;
}

} // namespace simpleherm::detail
