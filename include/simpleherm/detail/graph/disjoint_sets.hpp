#pragma once

#include <simpleherm/detail/base/parallel.hpp>

#include <atomic>
#include <new>

namespace simpleherm::detail {

/// Union-find that threads may share. The root of a set is its least member, whatever the order of
/// the joins.
class DisjointSets {
public:
    DisjointSets(int size, int threads) : memory_(allocate_memory(size, sizeof(Link))), size_(size) {
        for_each_index(size, threads, [&](Index v) { new (&parent(v)) Link(static_cast<int>(v)); });
    }

    int find(int v) {
        for (int up = parent(v).load(relaxed); up != v; up = parent(v).load(relaxed)) {
            const int above = parent(up).load(relaxed);
            if (above == up) {
                return up;
            }
            parent(v).store(above, relaxed);
            v = above;
        }
        return v;
    }

    void join(int a, int b) {
        for (a = find(a), b = find(b); a != b; a = find(a), b = find(b)) {
            int root = std::max(a, b);
            if (parent(root).compare_exchange_weak(root, std::min(a, b), relaxed)) {
                return;
            }
        }
    }

    /// Hangs v directly on its root.
    void flatten(int v) {
        if (const int root = find(v); root != v) {
            parent(v).store(root, relaxed);
        }
    }

    /// A quick test that is true only within one set, and for most pairs there once they are flattened.
    [[nodiscard]] bool share_parent(int a, int b) const {
        return parent(a).load(relaxed) == parent(b).load(relaxed);
    }

    [[nodiscard]] bool is_root(Index v) const { return parent(v).load(relaxed) == v; }
    /// The count of the sets whose root `counts`.
    template <class Counts> [[nodiscard]] int count(const Counts& counts, int threads) const {
        return static_cast<int>(
            sum_of(size_, threads, [&](Index v) { return is_root(v) && counts(v) ? 1.0 : 0.0; }));
    }

private:
    using Link = std::atomic<int>;
    static constexpr std::memory_order relaxed = std::memory_order_relaxed;

    [[nodiscard]] Link& parent(Index v) const { return static_cast<Link*>(memory_.get())[v]; }

    Memory memory_;
    int size_;
};

} // namespace simpleherm::detail
