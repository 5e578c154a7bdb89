#pragma once

#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/detail/graph/rows.hpp>

#include <vector>

// From a list of edges in any order to Eigen's matrix, with sorted rows and no entry twice. It is a counting
// sort by row: one pass counts each row's edges, a second puts them in place, and each row is then sorted by
// itself. Repeats are summed in the order of their listing, so every count of threads gives the same bits.

namespace simpleherm::detail {

/// Sorts short lists without a branch, by counting for each key the smaller ones. The keys must differ.
inline void sort_keys(std::vector<std::uint64_t>& keys, std::vector<std::uint64_t>& spare) {
    constexpr std::size_t longest_counted = 32;
    if (keys.size() > longest_counted) {
        return std::sort(keys.begin(), keys.end());
    }
    spare.resize(keys.size());
    for (const std::uint64_t key : keys) {
        std::size_t rank = 0;
        for (const std::uint64_t other : keys) {
            rank += static_cast<std::size_t>((other - key) >> 63U);
        }
        spare[rank] = key;
    }
    keys.swap(spare);
}

/// Sorts each row, sums repeated entries in the order of their listing, and drops zeros.
inline void tidy(Adjacency& matrix, int threads) {
    int* start = matrix.outerIndexPtr();
    int* other = matrix.innerIndexPtr();
    double* weight = matrix.valuePtr();
    Buffer<int> length(matrix.rows());
    const Index tasks = std::min<Index>(most_tasks, matrix.rows());
    parallel_for(tasks, threads, [&](Index task) {
        std::vector<std::uint64_t> keys; // An entry's other end, then its place.
        std::vector<std::uint64_t> spare;
        std::vector<double> weights;
        for (Index u = scaled(matrix.rows(), task, tasks), last = scaled(matrix.rows(), task + 1, tasks);
             u < last; ++u) {
            weights.assign(weight + start[u], weight + start[u + 1]);
            keys.resize(weights.size());
            for (std::size_t i = 0; i < keys.size(); ++i) {
                keys[i] = static_cast<std::uint64_t>((other + start[u])[i]) << 32U | i;
            }
            sort_keys(keys, spare);
            int end = start[u];
            for (auto key = keys.begin(); key != keys.end();) {
                const std::uint64_t v = *key >> 32U;
                double sum = 0;
                for (; key != keys.end() && *key >> 32U == v; ++key) {
                    sum += weights[static_cast<std::uint32_t>(*key)];
                }
                other[end] = static_cast<int>(v);
                weight[end] = sum;
                end += is_nonzero(sum) ? 1 : 0;
            }
            length[u] = end - start[u];
        }
    });
    int size = 0;
    for (Index u = 0; u < matrix.rows(); size += length[u++]) {
        if (const int begin = std::exchange(start[u], size); begin != size) {
            std::copy_n(other + begin, length[u], other + size);
            std::copy_n(weight + begin, length[u], weight + size);
        }
    }
    matrix.resizeNonZeros(start[matrix.rows()] = size);
}

/// Makes a tidy matrix of the edges that `list(visit)` gives, and gives again, also to several threads at
/// once.
template <class List>
void assemble(Adjacency& matrix, int size, Index entries, const List& list, int threads = 1) {
    constexpr int most_shares = 8; // Each thread reads the whole list, and writes only its own rows.
    require_int_entries(entries);
    matrix.resize(size, size);
    matrix.resizeNonZeros(entries);
    int* next = matrix.outerIndexPtr() + 1;
    int* other = matrix.innerIndexPtr();
    double* weight = matrix.valuePtr();
    advise_huge_pages(other, static_cast<std::size_t>(entries) * sizeof(int));
    advise_huge_pages(weight, static_cast<std::size_t>(entries) * sizeof(double));
    bool is_weighted = false; // If not, half of the random writes are spared.
    list([&](const Edge& edge) {
        ++next[edge.from];
        is_weighted = is_weighted || bits_of(edge.weight) != bits_of(1);
    });
    for (int u = 0, total = 0; u < size; ++u) {
        total += std::exchange(next[u], total);
    }
    const int shares = std::min(threads, most_shares);
    std::vector<unsigned> first_row;
    for (Index share = 0; share < shares; ++share) {
        first_row.push_back(static_cast<unsigned>(
            std::lower_bound(next, next + size, scaled(entries, share, shares)) - next));
    }
    first_row.push_back(static_cast<unsigned>(size));
    parallel_for(shares, threads, [&](Index share) {
        // Own edges are gathered without a branch, and then placed in a loop whose cache misses overlap.
        constexpr std::size_t batch = 256;
        std::array<Edge, batch> own;
        std::size_t count = 0;
        const auto place = [&] {
            std::array<int, batch> places;
            for (std::size_t i = 0; i < count; ++i) {
                prefetch(other + (places[i] = next[own[i].from]++));
            }
            for (std::size_t i = 0; i < count; ++i) {
                other[places[i]] = own[i].to;
                if (is_weighted) {
                    weight[places[i]] = own[i].weight;
                }
            }
            count = 0;
        };
        list([&, first = first_row.data()[share],
              rows = first_row.data()[share + 1] - first_row.data()[share]](const Edge& edge) {
            own[count] = edge;
            count += static_cast<unsigned>(edge.from) - first < rows ? 1 : 0;
            if (count == batch) {
                place();
            }
        });
        place();
    });
    for_chunks(is_weighted ? 0 : entries, threads,
               [=](Index begin, Index end) { std::fill(weight + begin, weight + end, 1.0); });
    tidy(matrix, threads);
}

/// The rows as a tidy matrix, times `unit`.
inline Adjacency to_adjacency(const Rows& rows, double unit = 1) {
    Adjacency matrix;
    assemble(matrix, rows.size(), rows.entries(), [&](const auto& visit) {
        rows.for_entries([&](const Edge& edge) { visit({edge.from, edge.to, edge.weight * unit}); });
    });
    return matrix;
}

} // namespace simpleherm::detail
