#pragma once

#include <simpleherm/detail/graph/graph.hpp>

#include <algorithm>

namespace simpleherm::detail {

/// The weights of some entries, in as few bytes as will do. Passes over a large graph wait for memory.
class EntryWeights {
public:
    enum class Kind { ones, floats, doubles };

    EntryWeights() = default;
    EntryWeights(Kind kind, Index entries)
        : kind_(kind), narrow_(kind == Kind::floats ? entries : 0),
          wide_(kind == Kind::doubles ? entries : 0) {}

    [[nodiscard]] Kind kind() const { return kind_; }

    void set(Index entry, double weight) {
        if (kind_ == Kind::floats) {
            narrow_[entry] = static_cast<float>(weight);
        } else if (kind_ == Kind::doubles) {
            wide_[entry] = weight;
        }
    }

    /// Calls `work` with something that gives each entry's weight by its index.
    template <class Work> void visit(const Work& work) const {
        struct Ones {
            float operator[](Index /*entry*/) const { return 1; }
        };
        switch (kind_) {
        case Kind::ones: return work(Ones{});
        case Kind::floats: return work(narrow_.data());
        case Kind::doubles: return work(wide_.data());
        }
    }

private:
    Kind kind_ = Kind::ones;
    Buffer<float> narrow_;
    Buffer<double> wide_;
};

/// A graph without its directions, with each edge listed at both ends. A pair may be listed more than once.
struct UndirectedGraph {
    Buffer<Index> start; ///< Of each row. There may be gaps between rows.
    Buffer<int> length;
    Buffer<int> other;
    EntryWeights weight;
    Buffer<double> degree;

    [[nodiscard]] Index size() const { return degree.size(); }
    [[nodiscard]] Index end(Index v) const { return start[v] + length[v]; }
    [[nodiscard]] Index entries() const { return other.size(); }
    [[nodiscard]] Index work() const { return entries() + work_per_vertex * size(); }
};

/// Calls `work(begin, end)` on ranges of rows that have about equal work, given where each row starts.
inline void for_each_task(const Buffer<Index>& start, int threads, FunctionRef<void(Index, Index)> work) {
    const Index size = start.size() - 1;
    const Index tasks = std::clamp<Index>(start[size] / chunk_size, 1, most_tasks);
    const auto first_of = [&](Index task) {
        return task == tasks
                   ? size
                   : std::lower_bound(start.begin(), start.end(), scaled(start[size], task, tasks)) -
                         start.begin();
    };
    parallel_for(tasks, threads, [&](Index task) { work(first_of(task), first_of(task + 1)); });
}

} // namespace simpleherm::detail
