#pragma once

#include <simpleherm/graph/snapshot.hpp>
#include <simpleherm/simple_herm.hpp>

#include <exception>

namespace simpleherm {

/// A vertex that two periods share, and its cluster in each.
struct Move {
    int vertex = 0; ///< Its number in the whole series.
    int from = 0;   ///< Its earlier cluster.
    int to = 0;     ///< Its later one.
};

/// The chain in one period of a series.
struct PeriodResult {
    std::optional<Result> result;        ///< Empty if the period could not be clustered.
    std::string failure;                 ///< Then the reason.
    std::optional<std::size_t> previous; ///< The last earlier period that has a result.
    std::vector<Move> moves;            ///< Every vertex that has a cluster in both, whether it moved or not.
    std::optional<std::int64_t> change; ///< The symmetric_difference over those, if there are any.
};

/// Clusters each period by a method of your own, and compares it with the last. A period on which `cluster`
/// throws InvalidInput or NotConverged is reported and passed over, unless that happens to all.
/// \throws InvalidInput if a snapshot's vertices do not ascend or do not match its matrix.
inline std::vector<PeriodResult> follow_chain(const std::vector<Snapshot>& series,
                                              const std::function<Result(const Adjacency&)>& cluster) {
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

/// The same by simple_herm, with one k for all periods.
inline std::vector<PeriodResult> follow_chain(const std::vector<Snapshot>& series, int k,
                                              const Options& options = {}) {
    return follow_chain(series,
                        [&](const Adjacency& adjacency) { return simple_herm(adjacency, k, options); });
}

/// The same for sparse matrices in which row i is always the same vertex.
template <class Scalar, int Order, class StorageIndex>
std::vector<PeriodResult>
follow_chain(const std::vector<Eigen::SparseMatrix<Scalar, Order, StorageIndex>>& matrices, int k,
             const Options& options = {}) {
    std::vector<Snapshot> series;
    series.reserve(matrices.size());
    for (const auto& matrix : matrices) {
        series.push_back({std::to_string(series.size()), matrix.template cast<double>()});
    }
    return follow_chain(series, k, options);
}

} // namespace simpleherm
