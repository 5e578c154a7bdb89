#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/text.hpp>

#include <Eigen/Core>

#include <limits>
#include <map>
#include <utility>

namespace simpleherm::detail {

/// How many vertices have each label, and each pair of labels.
struct Overlap {
    std::map<int, Index> first;
    std::map<int, Index> second;
    std::map<std::pair<int, int>, Index> both;
};

inline Overlap count_overlap(const Eigen::VectorXi& a, const Eigen::VectorXi& b) {
    require(a.size() == b.size(), {"the clusterings have ", a.size(), " and ", b.size(), " {label|labels}"});
    Overlap overlap;
    for (Index v = 0; v < a.size(); ++v) {
        ++overlap.both[{a[v], b[v]}];
    }
    for (const auto& [labels, count] : overlap.both) {
        overlap.first[labels.first] += count;
        overlap.second[labels.second] += count;
    }
    return overlap;
}

/// The greatest sum of one entry from each row and column of a square table: the Hungarian method.
/// Rows join one at a time, each by the cheapest path that ends in a free column.
inline Index best_matching(const Buffer<Index>& gain, Index size) {
    Buffer<Index> row_price(size, 0);
    Buffer<Index> column_price(size + 1, 0);
    Buffer<Index> owner(size + 1, -1); // The extra column holds the row that is joining.
    for (Index joining = 0; joining < size; ++joining) {
        Buffer<Index> slack(size, std::numeric_limits<Index>::max());
        Buffer<Index> came_from(size, size);
        Buffer<bool> reached(size + 1, false);
        Index column = size;
        for (owner[size] = joining; owner[column] >= 0;) {
            reached[column] = true;
            const Index row = owner[column];
            Index nearest = -1;
            for (Index j = 0; j < size; ++j) {
                const Index cost = -gain[row * size + j] - row_price[row] - column_price[j];
                if (!reached[j] && cost < slack[j]) {
                    slack[j] = cost;
                    came_from[j] = column;
                }
                nearest = !reached[j] && (nearest < 0 || slack[j] < slack[nearest]) ? j : nearest;
            }
            const Index step = slack[nearest];
            for (Index j = 0; j <= size; ++j) {
                if (reached[j]) {
                    row_price[owner[j]] += step;
                    column_price[j] -= step;
                } else {
                    slack[j] -= step;
                }
            }
            column = nearest;
        }
        for (; column != size; column = came_from[column]) {
            owner[column] = owner[came_from[column]];
        }
    }
    Index total = 0;
    for (Index j = 0; j < size; ++j) {
        total += gain[owner[j] * size + j];
    }
    return total;
}

/// Hubert and Arabie, Journal of Classification 2, 1985.
inline double rand_index_of(const Overlap& overlap, Index vertices) {
    if (overlap.both.size() == overlap.first.size() && overlap.both.size() == overlap.second.size()) {
        return 1;
    }
    const auto pairs = [](Index n) { return static_cast<double>(n) * static_cast<double>(n - 1) / 2; };
    const auto pairs_within = [&](const auto& counts) {
        double sum = 0;
        for (const auto& entry : counts) {
            sum += pairs(entry.second);
        }
        return sum;
    };
    const double first = pairs_within(overlap.first);
    const double second = pairs_within(overlap.second);
    const double expected = first * second / pairs(vertices);
    return (pairs_within(overlap.both) - expected) / ((first + second) / 2 - expected);
}

inline std::int64_t difference_of(Overlap overlap) {
    Index members = 0;
    for (auto* counts : {&overlap.first, &overlap.second}) {
        Index place = 0;
        for (auto& [label, count] : *counts) {
            members += label >= 0 ? count : 0;
            count = place++;
        }
    }
    const auto size = static_cast<Index>(std::max(overlap.first.size(), overlap.second.size()));
    Buffer<Index> shared(size * size, 0);
    for (const auto& [labels, count] : overlap.both) {
        if (labels.first >= 0 && labels.second >= 0) {
            shared[overlap.first[labels.first] * size + overlap.second[labels.second]] = count;
        }
    }
    return members - 2 * best_matching(shared, size);
}

} // namespace simpleherm::detail
