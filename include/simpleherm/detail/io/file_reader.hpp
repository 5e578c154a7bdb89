#pragma once

#include <simpleherm/detail/io/dispatch.hpp>
#include <simpleherm/graph/edge_source.hpp>

#include <memory>

namespace simpleherm::detail {

/// Reads one file again and again, and remembers what the last pass found.
class FileReader {
public:
    using Opener = std::function<std::unique_ptr<std::istream>()>;

    FileReader(Opener open, ReadOptions options) : open_(std::move(open)), options_(std::move(options)) {}

    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    [[nodiscard]] const ReadSummary& summary() const { return summary_; }

    void pass(const EdgeSink& sink) {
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

private:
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

    Opener open_;
    ReadOptions options_;
    std::vector<std::string> names_;
    ReadSummary summary_;
    std::optional<bool> first_edge_is_header_;
};

} // namespace simpleherm::detail
