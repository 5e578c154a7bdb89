#pragma once

#include <simpleherm/graph/edge_source.hpp>
#include <simpleherm/io/detail/joined_files.hpp>

#include <memory>

namespace simpleherm::detail {

/// Reads one file, or several, again and again, and remembers what the last pass found.
class FileReader {
public:
    using Opener = std::function<std::unique_ptr<std::istream>()>;

    FileReader(Opener open, ReadOptions options) : open_(std::move(open)), options_(std::move(options)) {}

    explicit FileReader(std::vector<std::shared_ptr<FileReader>> parts) : parts_(std::move(parts)) {}

    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    [[nodiscard]] const ReadSummary& summary() const { return summary_; }

    /// The layout decides it, so only the start is read.
    Observations observations() {
        if (!parts_.empty()) {
            const bool are_counts = std::all_of(parts_.begin(), parts_.end(), [](const auto& part) {
                return part->observations() == Observations::counts;
            });
            return are_counts ? Observations::counts : Observations::edges;
        }
        return summary_of_layout(*open_(), {}, options_).observations;
    }

    void pass(const EdgeSink& sink) {
        if (parts_.empty()) {
            read(sink);
            return;
        }
        if (numbers_.empty()) {
            join_names();
        }
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            parts_[i]->pass([&](const Edge& edge) {
                if (static_cast<std::size_t>(std::max(edge.from, edge.to)) >= numbers_[i].size()) {
                    refuse_file(parts_[i]->options_, {"it changed between two passes"});
                }
                sink(renumbered(edge, numbers_[i]));
            });
        }
    }

private:
    /// A file's names are known only at its end, so this costs one pass of its own.
    void join_names() {
        FileJoiner joiner;
        std::vector<std::vector<int>> numbers;
        for (const std::shared_ptr<FileReader>& part : parts_) {
            part->pass([](const Edge&) {});
            numbers.push_back(joiner.add(name_of(part->options_), part->names_, part->summary_));
        }
        NamedGraph joined = std::move(joiner).finish();
        names_ = std::move(joined.names);
        summary_ = std::move(joined.summary);
        numbers_ = std::move(numbers);
    }

    void read(const EdgeSink& sink) {
        const std::unique_ptr<std::istream> stream = open_();
        Lines lines(*stream, options_);
        int dropped = 0;
        const auto hand_on = [&](const Edge& edge) {
            if (edge.from >= dropped) {
                sink({edge.from - dropped, edge.to - dropped, edge.weight});
            }
        };
        Parse parse{lines, options_, hand_on};
        parse.on_doubt = [&] { dropped = first_edge_is_header() ? 2 : 0; };
        names_ = {};
        parse_any(parse);
        names_ = std::move(parse.names);
        names_.erase(names_.begin(), names_.begin() + dropped);
        summary_ = std::move(parse.summary);
        if (const auto last = static_cast<int>(names_.size()) - 1; last >= 0) {
            sink({last, last, 0});
        }
    }

    /// Edges that have been handed on cannot be taken back, so this costs one pass of its own.
    bool first_edge_is_header() {
        if (!first_edge_is_header_) {
            const std::unique_ptr<std::istream> stream = open_();
            Lines lines(*stream, options_);
            const auto ignore = [](const Edge&) {};
            Parse parse{lines, options_, ignore};
            parse_any(parse);
            first_edge_is_header_ = parse.first_edge_is_header;
        }
        return *first_edge_is_header_;
    }

    std::vector<std::shared_ptr<FileReader>> parts_;
    std::vector<std::vector<int>> numbers_; ///< The joint number of each part's vertices.
    Opener open_;
    ReadOptions options_;
    std::vector<std::string> names_;
    ReadSummary summary_;
    std::optional<bool> first_edge_is_header_;
};

} // namespace simpleherm::detail
