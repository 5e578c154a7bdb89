#pragma once

#include "report/drawing/svg.hpp"

#include <simpleherm/run_options.hpp>

#include <unistd.h>

#include <chrono>
#include <iostream>

namespace program {

/// One line of progress on standard error, if that is a terminal and the work is long.
class ProgressLine {
public:
    ProgressLine() = default;
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine() { std::cerr << (is_shown_ ? "\r\x1b[K" : ""); }

    bool operator()(const simpleherm::Progress& progress) {
        if (is_terminal_ && Clock::now() >= due_) {
            due_ = Clock::now() + std::chrono::milliseconds(100);
            is_shown_ = true;
            std::cerr << "\r\x1b[K" << progress.stage << ": "
                      << drawing::amount(static_cast<double>(progress.done))
                      << (progress.total > 0 ? " of " + drawing::amount(static_cast<double>(progress.total))
                                             : "")
                      << (progress.stage == "reading" ? " bytes" : "");
        }
        return true;
    }

private:
    using Clock = std::chrono::steady_clock;
    bool is_terminal_ = isatty(STDERR_FILENO) != 0;
    bool is_shown_ = false;
    Clock::time_point due_ = Clock::now() + std::chrono::milliseconds(400);
};

} // namespace program
