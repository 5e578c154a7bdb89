#pragma once

#include <simpleherm/detail/base/attributes.hpp>
#include <simpleherm/run_options.hpp>

namespace simpleherm::detail {

/// Tells the caller how far a stage has come, and throws Cancelled if that is its answer.
SIMPLEHERM_NOINLINE inline void report_progress(const RunOptions& run, std::string_view stage,
                                                std::int64_t done, std::int64_t total = 0) {
    if (run.progress && !run.progress({stage, done, total})) {
        throw Cancelled();
    }
}

} // namespace simpleherm::detail
