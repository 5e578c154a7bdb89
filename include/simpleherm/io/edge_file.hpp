#pragma once

#include <simpleherm/detail/parse/file_reader.hpp>
#include <simpleherm/graph/edge_source.hpp>
#include <simpleherm/io/read.hpp>

#include <memory>

namespace simpleherm {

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
