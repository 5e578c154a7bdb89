#pragma once

#include <simpleherm/io/named_graph.hpp>

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cstring>
#include <istream>

namespace program {

/// A file, or standard input for "-". zlib unpacks it if it is in gzip format.
class InputFile : private std::streambuf, public std::istream {
public:
    explicit InputFile(const std::string& path) : std::istream(this), name_(name_of(path)) {
        const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY);
        file_ = descriptor < 0 ? nullptr : gzdopen(descriptor, "rb");
        if (file_ == nullptr) {
            throw simpleherm::ReadError(name_ + ": " + std::strerror(errno), 0);
        }
        gzbuffer(file_, 1U << 15U);
    }

    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;
    ~InputFile() override { gzclose(file_); }

    static std::string name_of(const std::string& path) { return path == "-" ? "standard input" : path; }

private:
    std::streambuf::int_type underflow() override {
        const int count = gzread(file_, buffer_.data(), static_cast<unsigned>(buffer_.size()));
        int code = Z_OK;
        gzerror(file_, &code);
        if (code != Z_OK) {
            throw simpleherm::ReadError(
                name_ + ": " +
                    (code == Z_ERRNO ? std::strerror(errno) : "the gzip data is damaged or cut short"),
                0);
        }
        setg(buffer_.data(), buffer_.data(), buffer_.data() + count);
        return count > 0 ? std::char_traits<char>::to_int_type(buffer_[0]) : EOF;
    }

    std::string name_;
    gzFile file_;
    std::array<char, 1U << 16U> buffer_{};
};

} // namespace program
