#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/graph/edge_source.hpp>
#include <simpleherm/result.hpp>

#include <vector>

namespace simpleherm {

/// Each position moved 2 + 3 / edges standard errors towards 0, and no further: as far out as a vertex surely
/// is. One with a single lucky edge then stands in the middle. It is NaN outside the largest component.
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

/// The edges that lead to an earlier cluster: the upsets of a league, or the dependencies that break a
/// layering. Those that go back over the most clusters come first, then the heaviest, then the furthest by
/// `position` if that is given. Repeated edges are summed.
/// \throws InvalidInput for a bad matrix or bad
/// labels.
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
