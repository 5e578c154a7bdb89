#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/function_ref.hpp>
#include <simpleherm/detail/base/scheduler.hpp>
#include <simpleherm/detail/base/text.hpp>

#include <algorithm>
#include <array>
#include <utility>

#ifdef _OPENMP
#include <omp.h>
#endif

// Work is cut into tasks by the size of the data alone, and partial sums are added in the order of
// the tasks. That is why every count of threads gives the same bits.
// The loops are never inlined: a copy at each call would only lengthen a user's build.

namespace simpleherm::detail {

/// The fewest elementary steps worth a thread: some 15 microseconds, against about 2 to start a loop.
inline constexpr Index work_per_thread = 22'000;

inline int threads_for([[maybe_unused]] std::int64_t work, int requested) {
    require(requested >= 0, {"threads must be 0 (all cores) or more, not ", requested});
#ifdef _OPENMP
    const int allowed = requested > 0 ? requested : omp_get_max_threads();
    return static_cast<int>(std::clamp<std::int64_t>(work / work_per_thread, 1, allowed));
#else
    return 1;
#endif
}

/// Runs tasks 0 to `tasks` - 1 in any order. If tasks throw, the earliest one's exception reaches the caller.
SIMPLEHERM_NOINLINE inline void parallel_for(Index tasks, [[maybe_unused]] int threads,
                                             FunctionRef<void(Index)> task) {
#ifdef _OPENMP
    if (threads > 1 && tasks > 1) {
        Backoff& backoff = Backoff::of_this_thread();
        if (const int team = backoff.allow(static_cast<int>(std::min<Index>(threads, tasks))); team > 1) {
            return run_together(tasks, team, task, backoff);
        }
    }
#endif
    for (Index i = 0; i < tasks; ++i) {
        task(i);
    }
}

/// Vertices in one task: enough to hide the cost of handing it out, few enough to stay in the cache.
inline constexpr Index chunk_size = 4096;

/// A large graph's work is cut so that this many threads all have some.
inline constexpr int most_threads = 64;

/// The most partial sums that are kept: a few for each thread, to even their loads.
inline constexpr Index most_tasks = 4 * most_threads;

/// A count of doubles, rounded up so that two threads' sums never share a cache line.
inline Index padded(Index count) {
    constexpr Index per_line = cache_line / sizeof(double);
    return (count + 2 * per_line - 1) / per_line * per_line;
}

inline Index chunk_count(Index size) { return (size + chunk_size - 1) / chunk_size; }

/// Calls `body(begin, end)` on consecutive ranges that cover [0, size).
SIMPLEHERM_NOINLINE inline void for_chunks(Index size, int threads, FunctionRef<void(Index, Index)> body) {
    parallel_for(chunk_count(size), threads,
                 [&](Index chunk) { body(chunk * chunk_size, std::min(size, (chunk + 1) * chunk_size)); });
}

/// Calls `body(i)` for each i in [0, size).
template <class Body> void for_each_index(Index size, int threads, const Body& body) {
    for_chunks(size, threads, [&](Index begin, Index end) {
        for (Index i = begin; i < end; ++i) {
            body(i);
        }
    });
}

/// Fills `totals[0, width)` with the sum of what `body(begin, end, sums)` adds to zeroed `sums`.
SIMPLEHERM_NOINLINE inline void sum_chunks(Index size, int threads, Index width, double* totals,
                                           FunctionRef<void(Index, Index, double*)> body) {
    std::fill_n(totals, width, 0.0);
    if (size <= chunk_size) {
        body(0, size, totals);
        return;
    }
    const Index stride = padded(width);
    const Index tasks = std::clamp<Index>(std::min(size / stride, chunk_count(size)), 1, most_tasks);
    Buffer<double> partial(tasks * stride, 0.0);
    parallel_for(tasks, threads, [&](Index task) {
        body(scaled(size, task, tasks), scaled(size, task + 1, tasks), &partial[task * stride]);
    });
    for (Index task = 0; task < tasks; ++task) {
        for (Index i = 0; i < width; ++i) {
            totals[i] += partial[task * stride + i];
        }
    }
}

/// The sums over i in [0, size) of the numbers in `terms(i)`, a std::array.
template <class Terms> auto sum_each(Index size, int threads, const Terms& terms) {
    using Sums = decltype(terms(Index{}));
    Sums totals;
    sum_chunks(size, threads, static_cast<Index>(totals.size()), totals.data(),
               [&](Index begin, Index end, double* out) {
                   Sums sums{};
                   for (Index i = begin; i < end; ++i) {
                       const Sums term = terms(i);
                       for (std::size_t j = 0; j < sums.size(); ++j) {
                           sums[j] += term[j];
                       }
                   }
                   std::copy(sums.begin(), sums.end(), out);
               });
    return totals;
}

/// The sum of `term(i)` over [0, size).
template <class Term> double sum_of(Index size, int threads, const Term& term) {
    return sum_each(size, threads, [&](Index i) { return std::array<double, 1>{term(i)}; })[0];
}

/// Entry i is the sum of `count(j)` for j below i, up to and including i = size. `count` is called once for
/// each.
template <class Count> Buffer<Index> prefix_sums(Index size, int threads, const Count& count) {
    Buffer<Index> sums(size + 1);
    Buffer<Index> before(chunk_count(size));
    for_chunks(size, threads, [&](Index begin, Index end) {
        Index total = 0;
        for (Index i = begin; i < end; ++i) {
            sums[i] = total;
            total += count(i);
        }
        before[begin / chunk_size] = total;
    });
    sums[size] = 0;
    for (Index& total : before) {
        sums[size] += std::exchange(total, sums[size]);
    }
    for_chunks(size, threads, [&](Index begin, Index end) {
        for (Index i = begin, offset = before[begin / chunk_size]; i < end; ++i) {
            sums[i] += offset;
        }
    });
    return sums;
}

/// Keeps Eigen's own OpenMP loops serial on this thread while it lives: they know nothing of
/// RunOptions::threads, and their rounding may depend on the count.
class SerialEigen {
#ifdef _OPENMP
public:
    SerialEigen() { omp_set_num_threads(1); }
    SerialEigen(const SerialEigen&) = delete;
    SerialEigen& operator=(const SerialEigen&) = delete;
    ~SerialEigen() { omp_set_num_threads(before_); }

private:
    int before_ = omp_get_max_threads();
#endif
};

} // namespace simpleherm::detail
