#pragma once

#include <simpleherm/error.hpp>

#include <cstdint>
#include <functional>
#include <string_view>

namespace simpleherm {

/// How far a long call has come.
struct Progress {
    std::string_view stage; ///< A few words for people, such as "eigenvector".
    std::int64_t done = 0;  ///< Steps taken in this stage.
    std::int64_t total = 0; ///< Steps in all, or 0 where that is not known.
};

/// What every stage shares: its seed, its threads, and a way to watch or stop it.
struct RunOptions {
    /// In one build, the same seed gives the same bits, whatever the count of threads.
    std::uint64_t seed = 0;
    /// The most threads to use. 0, the default, allows all cores. Small jobs stay serial.
    int threads = 0;
    /// Called on the caller's thread between steps. Return false to stop with Cancelled.
    std::function<bool(const Progress&)> progress;
    /// Whether a sparse graph's edges may be copied once, in an order that suits the cache and any count
    /// of threads. False is slower, uses at most a few threads on a large sparse graph, and rounds
    /// differently. It saves memory only where vertices have many edges.
    bool copy_edges = true;
};

} // namespace simpleherm
