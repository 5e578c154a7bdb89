#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/series.hpp>

#include <exception>

// The bodies of series.hpp.

namespace simpleherm {

SIMPLEHERM_INLINE std::vector<PeriodResult>
follow_chain(const std::vector<Snapshot>& series, const std::function<Result(const Adjacency&)>& cluster) {
    std::vector<PeriodResult> periods(series.size());
    std::optional<std::size_t> previous;
    std::exception_ptr failure;
    for (std::size_t t = 0; t < series.size(); ++t) {
        const Snapshot& now = series[t];
        const std::vector<int>& numbers = now.vertices;
        detail::require(
            numbers.empty() ||
                (static_cast<Eigen::Index>(numbers.size()) == now.adjacency.rows() &&
                 std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal<>()) == numbers.end()),
            {"period ", now.period, " needs one vertex for each row, in ascending order"});
        PeriodResult& period = periods[t];
        const auto pass_over = [&](const std::exception& error) {
            period.failure = error.what();
            failure = std::current_exception();
        };
        try {
            period.result = cluster(now.adjacency);
        } catch (const InvalidInput& error) {
            pass_over(error);
        } catch (const NotConverged& error) {
            pass_over(error);
        }
        if (!period.result) {
            continue;
        }
        if ((period.previous = std::exchange(previous, t))) {
            const Snapshot& then = series[*period.previous];
            const Eigen::VectorXi& before = periods[*period.previous].result->labels;
            const Eigen::VectorXi& after = period.result->labels;
            for (Eigen::Index i = 0, j = 0; i < before.size() && j < after.size();) {
                const int u = then.vertex(i);
                const int v = now.vertex(j);
                if (u == v && before[i] >= 0 && after[j] >= 0) {
                    period.moves.push_back({v, before[i], after[j]});
                }
                i += u <= v ? 1 : 0;
                j += v <= u ? 1 : 0;
            }
        }
        if (!period.moves.empty()) {
            Eigen::VectorXi from(period.moves.size());
            Eigen::VectorXi to(period.moves.size());
            std::transform(period.moves.begin(), period.moves.end(), from.begin(), std::mem_fn(&Move::from));
            std::transform(period.moves.begin(), period.moves.end(), to.begin(), std::mem_fn(&Move::to));
            period.change = symmetric_difference(from, to);
        }
    }
    if (failure && !previous) {
        std::rethrow_exception(failure);
    }
    return periods;
}

SIMPLEHERM_INLINE std::vector<PeriodResult> follow_chain(const std::vector<Snapshot>& series, int k,
                                                         const Options& options) {
    return follow_chain(series,
                        [&](const Adjacency& adjacency) { return simple_herm(adjacency, k, options); });
}

} // namespace simpleherm
