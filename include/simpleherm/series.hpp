#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/graph/snapshot.hpp>
#include <simpleherm/simple_herm.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace simpleherm {

/// A vertex that two periods share, and its cluster in each.
struct Move {
    int vertex = 0; ///< Its number in the whole series.
    int from = 0;   ///< Its earlier cluster.
    int to = 0;     ///< Its later one.
};

/// How far a vertex has moved from one period to the next, once their positions are lined up.
struct Shift {
    int vertex = 0;       ///< Its number in the whole series.
    double rise = 0;      ///< In positions, towards the source. A vertex that fell has a negative one.
    double score = 0;     ///< The same in standard errors. Chance alone passes 1.96 for one vertex in twenty.
    int edges_before = 0; ///< Its count of edges in the earlier period.
    int edges_after = 0;  ///< And in the later.
};

/// The chain in one period of a series.
struct PeriodResult {
    std::optional<Result> result;        ///< Empty if the period could not be clustered.
    std::string failure;                 ///< Then the reason.
    std::optional<std::size_t> previous; ///< The last earlier period that has a result.
    std::vector<Move> moves;            ///< Every vertex that has a cluster in both, whether it moved or not.
    std::optional<std::int64_t> change; ///< The symmetric_difference over those, if there are any.
    /// Every vertex in the largest component of both periods, from the surest riser to the surest faller.
    /// This and the next two need standard errors in both results.
    std::vector<Shift> shifts = {};
    std::optional<double> moved = {}; ///< The share of those with a score beyond 1.96. Chance gives about
                                      ///< 0.05, and up to 0.08 on real graphs.
    /// The correlation of their positions, weighted by precision: 1 for the same chain, and -1 for its
    /// reverse.
    std::optional<double> agreement = {};
};

/// Clusters each period by a method of your own, and compares it with the last. A period on which `cluster`
/// throws InvalidInput or NotConverged is reported and passed over, unless that happens to all.
/// \throws InvalidInput if a snapshot's vertices do not ascend or do not match its matrix.
std::vector<PeriodResult> follow_chain(const std::vector<Snapshot>& series,
                                       const std::function<Result(const Adjacency&)>& cluster);

/// The same by simple_herm, with one k for all periods, and with standard errors. Unless the options ask for
/// those, error_draws_for decides how thorough they are. The period with the most edges decides for all
/// whether blocks are returned, so that their clusters can be compared.
std::vector<PeriodResult> follow_chain(const std::vector<Snapshot>& series, int k,
                                       const Options& options = {});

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

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/series.hpp>
#endif
