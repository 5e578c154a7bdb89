#pragma once

#include "arguments.hpp"

#include <CLI/CLI.hpp>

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
    const auto outputs = arguments.outputs();
    for (const auto& [flag, output] : outputs) {
        for (const std::string& input : arguments.files) {
            if (is_same_file(output, input == "-" ? "/dev/stdin" : input)) {
                throw CLI::ValidationError(output, "is the input; choose another name for the output");
            }
        }
    }
    for (auto output = outputs.rbegin(); output != outputs.rend(); ++output) {
        const auto is_same = [&](const auto& other) { return is_same_file(other.second, output->second); };
        if ((arguments.report == "-" && output->second == "-") ||
            std::any_of(std::next(output), outputs.rend(), is_same)) {
            throw CLI::ValidationError(output->first, "needs a file of its own");
        }
    }
}

} // namespace program
