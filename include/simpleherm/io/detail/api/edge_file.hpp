#pragma once

#include <simpleherm/io/detail/file_reader.hpp>
#include <simpleherm/io/detail/graph_file.hpp>
#include <simpleherm/io/edge_file.hpp>

// The bodies of io/edge_file.hpp.

namespace simpleherm {

SIMPLEHERM_INLINE EdgeFile::EdgeFile(Opener open, ReadOptions options)
    : reader_(std::make_shared<detail::FileReader>(std::move(open), std::move(options))) {}

SIMPLEHERM_INLINE EdgeFile::EdgeFile(const std::filesystem::path& path, const ReadOptions& options)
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

SIMPLEHERM_INLINE EdgeFile EdgeFile::joined(const std::vector<EdgeFile>& files) {
    detail::require(!files.empty(), {"no file was given"});
    std::vector<std::shared_ptr<detail::FileReader>> parts(files.size());
    std::transform(files.begin(), files.end(), parts.begin(),
                   [](const EdgeFile& file) { return file.reader_; });
    EdgeFile all = files[0];
    all.reader_ = files.size() > 1 ? std::make_shared<detail::FileReader>(std::move(parts)) : all.reader_;
    return all;
}

SIMPLEHERM_INLINE EdgeSource EdgeFile::source() {
    return [reader = reader_](const EdgeSink& sink) { reader->pass(sink); };
}

SIMPLEHERM_INLINE const std::vector<std::string>& EdgeFile::names() const { return reader_->names(); }

SIMPLEHERM_INLINE Observations EdgeFile::observations() const { return reader_->observations(); }

SIMPLEHERM_INLINE const ReadSummary& EdgeFile::summary() const { return reader_->summary(); }

} // namespace simpleherm
