#pragma once

#include <simpleherm/graph/edge_source.hpp>
#include <simpleherm/io/detail/api/boundary.hpp>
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
    explicit EdgeFile(Opener open, ReadOptions options = {});

    /// \throws ReadError if the path is a pipe or a device.
    explicit EdgeFile(const std::filesystem::path& path, const ReadOptions& options = {});

    /// Several files as one graph, with vertices joined by name. That costs one more pass.
    [[nodiscard]] static EdgeFile joined(const std::vector<EdgeFile>& files);

    /// The edges. The source may outlive this object. It throws ReadError as read_graph does.
    [[nodiscard]] EdgeSource source();

    /// What to pass to Options::observations. It reads only the start of the file.
    [[nodiscard]] Observations observations() const;

    /// The vertices' names, once a pass has been made.
    [[nodiscard]] const std::vector<std::string>& names() const;

    /// How the file was understood, once a pass has been made.
    [[nodiscard]] const ReadSummary& summary() const;

private:
    std::shared_ptr<detail::FileReader> reader_;
};

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/io/detail/api/edge_file.hpp>
#endif
