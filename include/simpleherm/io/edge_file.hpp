#pragma once

#include <simpleherm/graph/edge_source.hpp>
#include <simpleherm/io/read.hpp>

#include <memory>

namespace simpleherm {
namespace detail {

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

} // namespace detail

/// A file that is read anew for each pass, for graphs larger than memory. Only its names are held.
///
///     simpleherm::EdgeFile file("edges.csv");
///     simpleherm::Result result = simpleherm::simple_herm(file.source(), 4); // In streaming.hpp.
///     std::string first = file.names()[0];
class EdgeFile {
public:
    /// Opens the file from its start, in binary mode.
    using Opener = std::function<std::unique_ptr<std::istream>()>;

    /// For files that need more than opening, such as compressed ones.
    explicit EdgeFile(Opener open, ReadOptions options = {})
        : reader_(std::make_shared<detail::FileReader>(std::move(open), std::move(options))) {}

    /// \throws ReadError if the path is a pipe or a device.
    explicit EdgeFile(const std::filesystem::path& path, const ReadOptions& options = {})
        : EdgeFile([path] { return std::make_unique<std::ifstream>(detail::open_file(path)); },
                   detail::named_after(path, options)) {
        std::error_code ignored;
        if (std::filesystem::is_other(path, ignored)) {
            throw ReadError(
                detail::named_after(path, options).name +
                    ": a pipe cannot be read twice, so it cannot be streamed; save it to a file first",
                0);
        }
    }

    /// The edges. The source may outlive this object. It throws ReadError as read_graph does.
    [[nodiscard]] EdgeSource source() {
        return [reader = reader_](const EdgeSink& sink) { reader->pass(sink); };
    }

    /// The vertices' names, once a pass has been made.
    [[nodiscard]] const std::vector<std::string>& names() const { return reader_->names(); }

    /// How the file was understood, once a pass has been made.
    [[nodiscard]] const ReadSummary& summary() const { return reader_->summary(); }

private:
    std::shared_ptr<detail::FileReader> reader_;
};

} // namespace simpleherm
