#pragma once

#include <simpleherm/detail/base/team.hpp>

namespace simpleherm::detail {

/// The upper median of positive numbers, over all parts of a team. `item(i)` gives a number, and how often it
/// counts. It is 1 if nothing counts.
///
/// The bits of such numbers rise with them, so this selects by radix: a histogram for each byte, from the
/// highest. Only histograms pass between threads and processes.
template <class Item> double median_of(const Team& team, Index size, const Item& item) {
    constexpr unsigned digit_bits = 8;
    std::array<double, 1U << digit_bits> counts{};
    double below = team.sum(sum_of(size, team.threads, [&](Index i) { return item(i).second; })) / 2;
    if (below == 0) {
        return 1;
    }
    std::uint64_t prefix = 0;
    for (unsigned shift = 64; shift > 0;) {
        shift -= digit_bits;
        team.sum_chunks(size, counts.size(), counts.data(), [&](Index begin, Index end, double* part) {
            for (Index i = begin; i < end; ++i) {
                const std::uint64_t high = bits_of(item(i).first) >> shift;
                if (high >> digit_bits == prefix) {
                    part[high % counts.size()] += item(i).second;
                }
            }
        });
        std::size_t digit = 0; // The last that occurs with no more than `below` before it.
        for (std::size_t next = 1; next < counts.size() && counts[digit] <= below; ++next) {
            if (counts[next] > 0) {
                below -= counts[std::exchange(digit, next)];
            }
        }
        prefix = prefix << digit_bits | digit;
    }
    double median = 0;
    std::memcpy(&median, &prefix, sizeof median);
    return median;
}

inline double median_of(const Team& team, const std::vector<double>& values) {
    return median_of(team, static_cast<Index>(values.size()),
                     [&](Index i) { return std::pair(values.data()[i], 1.0); });
}

} // namespace simpleherm::detail
