#pragma once

#ifdef _OPENMP

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/function_ref.hpp>

#include <omp.h>

#include <atomic>
#include <exception>
#include <memory>

// Which thread runs which task. It never changes a result, only the time.

namespace simpleherm::detail {

/// Uses fewer threads for a while after one has kept the rest waiting. On a busy machine a thread
/// that has lost its core holds up each loop for a whole time slice, far longer than the loop takes.
class Backoff {
public:
    static Backoff& of_this_thread() {
        thread_local Backoff backoff;
        return backoff;
    }

    /// While it insists, every thread is used however busy the machine is. Tests of threads need that.
    void insist(bool insists) { insists_ = insists; }

    /// How many loops have run on several threads.
    [[nodiscard]] std::int64_t loops() const { return loops_; }

    [[nodiscard]] int allow(int threads) const {
        return !insists_ && omp_get_wtime() < until_ ? std::min(threads, limit_) : threads;
    }

    /// Takes note of a loop at whose end the caller waited, having taken `longest_task` for one task.
    void observe(int threads, double waited, double longest_task) {
        ++loops_;
        if (waited < least_stall || waited < uneven_tasks * longest_task) {
            return;
        }
        // One stall may be chance. Another soon after the last pause means that the core is taken.
        const double now = omp_get_wtime();
        patience_ = now < until_ + recent * waited ? std::min(2 * patience_, most_patience) : 1;
        until_ = now + patience_ * waited;
        limit_ = threads / 2;
    }

private:
    static constexpr double least_stall = 1e-3; ///< Seconds. Time slices are longer, and wake-ups shorter.
    static constexpr double uneven_tasks = 2;   ///< A wait this much longer than a task is not that task's.
    static constexpr double recent = 4;         ///< In stalls: a shared core runs and rests in equal turns.
    static constexpr double most_patience = 32; ///< So trying again costs about 3% of the time.

    double until_ = 0;
    double patience_ = 1;
    int limit_ = 1;
    std::int64_t loops_ = 0;
    bool insists_ = false;
};

/// The library's one parallel region. Each thread starts on its own stretch of the tasks, so that it
/// finds their data still in its cache from the loop before, and then helps with the others'.
inline void run_together(Index tasks, int threads, FunctionRef<void(Index)> task, Backoff& backoff) {
    struct alignas(cache_line) Stretch {
        std::atomic<Index> next;
        Index end;
    };
    const auto stretches = std::make_unique<Stretch[]>(static_cast<std::size_t>(threads));
    for (int t = 0; t < threads; ++t) {
        stretches.get()[t].next.store(scaled(tasks, t, threads), std::memory_order_relaxed);
        stretches.get()[t].end = scaled(tasks, t + 1, threads);
    }
    // LLVM 14's omp critical has crashed here, and not every MinGW has a mutex.
    std::atomic<bool> is_locked{false};
    std::exception_ptr error;
    Index failed = tasks;
    double idle_since = omp_get_wtime();
    double longest_task = 0;
#pragma omp parallel num_threads(threads)
    for (int own = omp_get_thread_num(), turn = 0; turn < threads; ++turn) {
        Stretch& stretch = stretches.get()[(own + turn) % threads];
        while (stretch.next.load(std::memory_order_relaxed) < stretch.end) {
            const Index i = stretch.next.fetch_add(1, std::memory_order_relaxed);
            const double start = own == 0 ? omp_get_wtime() : 0;
            try {
                if (i < stretch.end) {
                    task(i);
                }
            } catch (...) {
                while (is_locked.exchange(true, std::memory_order_acquire)) {
                }
                if (i < failed) {
                    failed = i;
                    error = std::current_exception();
                }
                is_locked.store(false, std::memory_order_release);
            }
            if (own == 0) {
                idle_since = omp_get_wtime();
                longest_task = std::max(longest_task, idle_since - start);
            }
        }
    }
    backoff.observe(threads, omp_get_wtime() - idle_since, longest_task);
    if (error) {
        std::rethrow_exception(error);
    }
}

} // namespace simpleherm::detail

#endif
