#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/graph/edge_source.hpp>
#include <simpleherm/result.hpp>

#include <vector>

namespace simpleherm {

/// Each position moved 2 + 3 / n standard errors towards 0, and no further, where n counts the vertex's
/// observations: as far out as it surely is. One with a single lucky edge then stands in the middle. It is
/// NaN outside the largest component.
/// \throws InvalidInput unless the result was found with Options::standard_errors.
Eigen::VectorXd cautious_positions(const Result& result);

/// The vertices of the largest component from the surest source to the surest sink, by their cautious
/// positions. Ties go by position over error. Other components are left out, since no edge compares them with
/// these.
///
///     options.standard_errors = true;
///     int best = simpleherm::ranking(simpleherm::simple_herm(wins, options)).front();
///
/// \throws InvalidInput unless the result was found with Options::standard_errors.
std::vector<int> ranking(const Result& result);

/// Half the width of each position's 90% interval: 1.645 + 3 / n standard errors, times
/// Result::margin_factor. \throws InvalidInput unless the result was found with Options::standard_errors.
Eigen::VectorXd position_margins(const Result& result);

/// The ranks that a vertex may really have, from 1 at the source.
struct RankInterval {
    int low = 0;  ///< The nearest to the source.
    int high = 0; ///< The furthest.
};

/// For each vertex, the ranks in the largest component that the errors leave open: another vertex is surely
/// ahead if their 90% intervals do not meet. They always include its place in `ranking`. In simulated
/// Bradley-Terry leagues they hold the true rank at least nine times in ten. Both are 0 outside that
/// component. \throws InvalidInput unless the result was found with Options::standard_errors.
std::vector<RankInterval> rank_intervals(const Result& result);

/// The probability that an edge between u and v leads from u to v: in a league, that u beats v. It is
/// 1 / (1 + exp(-scale (position[v] - position[u]))), and NaN if no path joins the two.
/// \throws InvalidInput for a vertex out of range, or unless the result was found with
/// Options::standard_errors.
double edge_probability(const Result& result, int u, int v);

/// The edges that lead to an earlier cluster: the upsets of a league, or the trade that runs against the
/// chain. Even an acyclic graph may have some; for the edges that break a layering, see `forward_order`.
/// Those that go back over the most clusters come first, then the heaviest, then the furthest by `position`
/// if that is given. Repeated edges are summed. \throws InvalidInput for a bad matrix or bad labels.
template <class Derived>
std::vector<Edge> backward_edges(const Eigen::EigenBase<Derived>& adjacency, const Eigen::VectorXi& labels,
                                 const Eigen::VectorXd& position = {}) {
    return detail::backward_edges_of(detail::StoredMatrix(adjacency), labels, position);
}

/// The same in one pass over a source.
std::vector<Edge> backward_edges(const EdgeSource& source, const Eigen::VectorXi& labels,
                                 const Eigen::VectorXd& position = {});

/// The same for the labels and positions of a result.
template <class Graph> std::vector<Edge> backward_edges(const Graph& graph, const Result& result) {
    return backward_edges(graph, result.labels, result.position);
}

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/ranking.hpp>
#endif
