#pragma once

#include <simpleherm/detail/base/parallel.hpp>

#include <vector>

namespace simpleherm::detail {

/// Joins the parts of a graph that several processes hold. Every part must make the same calls.
class Communicator {
public:
    virtual ~Communicator() = default;

    /// Replaces each number by its sum over all parts.
    virtual void sum(double* values, Index count) const = 0;

    /// What all parts hold, one after another.
    [[nodiscard]] virtual std::vector<double> gather(const std::vector<double>& own) const = 0;
};

/// Those who work on one graph: the threads here, and any other processes. Code that sums through a
/// Team is right whether it sees all vertices or only some.
struct Team {
    int threads = 1;
    const Communicator* parts = nullptr; ///< Null if all vertices are here.

    void sum(double* values, Index count) const {
        if (parts != nullptr) {
            parts->sum(values, count);
        }
    }

    [[nodiscard]] double sum(double value) const {
        sum(&value, 1);
        return value;
    }

    [[nodiscard]] std::vector<double> gather(std::vector<double> own) const {
        return parts != nullptr ? parts->gather(own) : std::move(own);
    }

    [[nodiscard]] double max(double value) const {
        const std::vector<double> all = gather({value});
        return *std::max_element(all.begin(), all.end());
    }

    /// The least and the greatest of 0 and the values of all parts.
    [[nodiscard]] std::array<double, 2> extent(const double* values, Index size) const {
        Buffer<double> ends(2 * chunk_count(size) + 1, 0.0);
        for_chunks(size, threads, [&](Index begin, Index end) {
            double low = 0;
            double high = 0;
            for (Index i = begin; i < end; ++i) {
                low = std::min(low, values[i]);
                high = std::max(high, values[i]);
            }
            ends[begin / chunk_size * 2] = low;
            ends[begin / chunk_size * 2 + 1] = high;
        });
        const auto [low, high] = std::minmax_element(ends.begin(), ends.end());
        return {-max(-*low), max(*high)};
    }

    /// sum_chunks, over the vertices of all parts.
    void sum_chunks(Index size, Index width, double* totals,
                    FunctionRef<void(Index, Index, double*)> body) const {
        detail::sum_chunks(size, threads, width, totals, body);
        sum(totals, width);
    }

    /// sum_each, over the vertices of all parts.
    template <class Terms> [[nodiscard]] auto sum_each(Index size, const Terms& terms) const {
        auto totals = detail::sum_each(size, threads, terms);
        sum(totals.data(), static_cast<Index>(totals.size()));
        return totals;
    }
};

} // namespace simpleherm::detail
