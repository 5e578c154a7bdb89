#pragma once

#include "arguments.hpp"

#include <filesystem>

namespace program {

inline bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    return !a.empty() && !b.empty() && !fs::is_other(a, ignored) &&
           (fs::equivalent(a, b, ignored) ||
            fs::weakly_canonical(fs::absolute(a), ignored) == fs::weakly_canonical(fs::absolute(b), ignored));
}

/// Refuses outputs that would replace the input, or each other.
inline void check_paths(const Arguments& arguments) {
    const std::string input = arguments.file == "-" ? "/dev/stdin" : arguments.file;
    for (const std::string& output : {arguments.labels, arguments.report}) {
        if (is_same_file(output, input)) {
            throw CLI::ValidationError(output, "is the input; choose another name for the output");
        }
    }
    if (is_same_file(arguments.labels, arguments.report) || arguments.report == "-") {
        throw CLI::ValidationError("--report", "needs a file of its own");
    }
}

} // namespace program
