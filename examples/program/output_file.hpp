#pragma once

#include "wording.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iostream>

namespace program {

/// A file that appears whole or not at all. It is written beside its place and then renamed, and an
/// error or a signal removes the draft. A device, a pipe, or a file that the shell has opened is
/// written directly, after what it holds.
class OutputFile {
public:
    explicit OutputFile(const std::filesystem::path& path) : path_(path) {
        std::error_code ignored;
        const std::filesystem::path folder = path.parent_path();
        const bool is_descriptor = folder == "/dev/fd" || folder == "/proc/self/fd";
        stream_ = is_open_as(STDOUT_FILENO) ? &std::cout : is_open_as(STDERR_FILENO) ? &std::cerr : nullptr;
        if (stream_ == nullptr && !is_descriptor && !std::filesystem::is_other(path, ignored)) {
            start_draft();
        }
    }

    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile() { drop_draft(); }

    void write(const std::function<void(std::ostream&)>& content) {
        if (stream_ != nullptr) {
            return content(*stream_);
        }
        std::ofstream stream(draft_.empty() ? path_.string() : draft_, std::ios::binary | std::ios::app);
        try {
            content(stream);
        } catch (const std::runtime_error&) {
            if (stream) {
                throw;
            }
            fail();
        }
        stream.close();
        if (!stream || (descriptor_ >= 0 && fsync(descriptor_) != 0)) {
            fail();
        }
    }

    /// Puts what was written in its place.
    void commit() {
        if (!draft_.empty() && std::rename(draft_.c_str(), path_.c_str()) != 0) {
            fail();
        }
    }

private:
    [[nodiscard]] bool is_open_as(int descriptor) const {
        struct stat named {};
        struct stat open {};
        return stat(path_.c_str(), &named) == 0 && fstat(descriptor, &open) == 0 &&
               named.st_dev == open.st_dev && named.st_ino == open.st_ino;
    }

    [[noreturn]] void fail() const {
        throw std::runtime_error("cannot write " + terminal_text(path_.string()) + ": " +
                                 std::strerror(errno));
    }

    void start_draft() {
        std::error_code ignored;
        if (std::filesystem::is_symlink(path_, ignored)) {
            path_ = std::filesystem::weakly_canonical(path_);
        }
        struct stat old {};
        const bool exists = stat(path_.c_str(), &old) == 0;
        errno = EISDIR;
        if (exists && (S_ISDIR(old.st_mode) || access(path_.c_str(), W_OK) != 0)) {
            fail();
        }
        std::signal(SIGXFSZ, SIG_IGN);
        for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
            if (std::signal(signal, abandon_drafts) == SIG_IGN) {
                std::signal(signal, SIG_IGN);
            }
        }
        while (drafts.at(slot_) != nullptr) {
            ++slot_;
        }
        draft_ = (path_.parent_path() / ".simpleherm-XXXXXX").string();
        drafts.at(slot_) = draft_.c_str();
        descriptor_ = mkstemp(draft_.data());
        if (descriptor_ < 0) {
            drafts.at(slot_) = nullptr;
            fail();
        }
        const mode_t mask = umask(0);
        umask(mask);
        fchmod(descriptor_, exists ? old.st_mode & 0777U : 0666U & ~mask);
    }

    void drop_draft() {
        if (descriptor_ >= 0) {
            close(descriptor_);
            unlink(draft_.c_str());
            drafts.at(slot_) = nullptr;
        }
    }

    static void abandon_drafts(int signal) {
        for (const auto& draft : drafts) {
            if (const char* path = draft) {
                unlink(path);
            }
        }
        std::signal(signal, SIG_DFL);
        std::raise(signal);
    }

    static inline std::array<std::atomic<const char*>, 6> drafts{}; ///< One for each output.

    std::filesystem::path path_;
    std::ostream* stream_ = nullptr; ///< Standard output or error, if that is the file.
    std::string draft_;
    std::size_t slot_ = 0;
    int descriptor_ = -1;
};

} // namespace program
