#pragma once

#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/detail/graph/edge_store.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/ranking.hpp>

#include <cmath>
#include <tuple>

// The bodies of ranking.hpp.

namespace simpleherm::detail {

inline void require_errors(const Result& result) {
    const Index size = result.position.size();
    require(result.standard_error.size() == size && result.edge_count.size() == size &&
                result.in_largest_component.size() == size,
            {"a ranking needs standard errors; set the standard_errors option"});
}

/// How far so many standard errors reach, widened about as Student's t would: a vertex's few observations may
/// be noisier than the graph's are on the whole.
inline double reach_of(const Result& result, Index v, double errors) {
    const bool has_counts = result.observations == Observations::counts && v < result.degree.size();
    const double observations = has_counts ? result.degree[v] : result.edge_count[v];
    return (errors + 3 / std::max(observations, 1.0)) * result.standard_error[v];
}

} // namespace simpleherm::detail

namespace simpleherm {

SIMPLEHERM_INLINE Eigen::VectorXd cautious_positions(const Result& result) {
    detail::require_errors(result);
    const Eigen::Index size = result.position.size();
    Eigen::VectorXd cautious(size);
    for (Eigen::Index v = 0; v < size; ++v) {
        const double reach = detail::reach_of(result, v, 2);
        cautious[v] = result.in_largest_component[v]
                          ? result.position[v] - std::clamp(result.position[v], -reach, reach)
                          : detail::not_a_number;
    }
    return cautious;
}

SIMPLEHERM_INLINE std::vector<int> ranking(const Result& result) {
    const Eigen::VectorXd cautious = cautious_positions(result);
    std::vector<std::tuple<double, double, int>> keys;
    for (int v = 0; v < cautious.size(); ++v) {
        if (result.in_largest_component[v]) {
            keys.emplace_back(cautious[v],
                              result.position[v] / std::max(result.standard_error[v], detail::tiny), v);
        }
    }
    std::sort(keys.begin(), keys.end());
    std::vector<int> order(keys.size());
    std::transform(keys.begin(), keys.end(), order.begin(), [](const auto& key) { return std::get<2>(key); });
    return order;
}

SIMPLEHERM_INLINE Eigen::VectorXd position_margins(const Result& result) {
    constexpr double errors = 1.645;
    detail::require_errors(result);
    Eigen::VectorXd margins(result.position.size());
    for (Eigen::Index v = 0; v < margins.size(); ++v) {
        margins[v] = detail::reach_of(result, v, errors) * result.margin_factor;
    }
    return margins;
}

SIMPLEHERM_INLINE std::vector<RankInterval> rank_intervals(const Result& result) {
    const Eigen::VectorXd margins = position_margins(result);
    std::vector<double> starts;
    std::vector<double> ends;
    for (Eigen::Index v = 0; v < result.position.size(); ++v) {
        if (result.in_largest_component[v]) {
            starts.push_back(result.position[v] - margins[v]);
            ends.push_back(result.position[v] + margins[v]);
        }
    }
    std::sort(starts.begin(), starts.end());
    std::sort(ends.begin(), ends.end());
    std::vector<RankInterval> intervals(static_cast<std::size_t>(result.position.size()));
    int rank = 0;
    for (const int v : ranking(result)) {
        const auto ahead = std::lower_bound(ends.begin(), ends.end(), result.position[v] - margins[v]);
        const auto behind = std::upper_bound(starts.begin(), starts.end(), result.position[v] + margins[v]);
        ++rank;
        intervals.data()[v] = {std::min(rank, static_cast<int>(ahead - ends.begin()) + 1),
                               std::max(rank, static_cast<int>(behind - starts.begin()))};
    }
    return intervals;
}

SIMPLEHERM_INLINE double edge_probability(const Result& result, int u, int v) {
    const Eigen::Index size = result.position.size();
    detail::require(result.component.size() == size,
                    {"a probability needs standard errors; set the standard_errors option"});
    for (const int end : {u, v}) {
        detail::require(end >= 0 && end < size, {"there is no vertex ", end, " among ", size});
    }
    if (result.component[u] < 0 || result.component[u] != result.component[v]) {
        return detail::not_a_number;
    }
    return 1 / (1 + std::exp(result.prediction.scale * (result.position[u] - result.position[v])));
}

SIMPLEHERM_INLINE std::vector<Edge> backward_edges(const EdgeSource& source, const Eigen::VectorXi& labels,
                                                   const Eigen::VectorXd& position) {
    using namespace detail;
    require(position.size() == 0 || position.size() == labels.size(),
            {"given ", labels.size(), " {label|labels} but ", position.size(), " {position|positions}"});
    EdgeStore listed;
    source([&](const Edge& edge) {
        check_edge(edge, labels.size());
        if (labels[edge.to] >= 0 && labels[edge.to] < labels[edge.from]) {
            listed.add(edge);
        }
    });
    Adjacency summed;
    assemble(summed, static_cast<int>(labels.size()), listed.size(),
             [&](const auto& visit) { listed.for_each(visit); });
    std::vector<Edge> edges;
    for (int u = 0; u < summed.rows(); ++u) {
        for (Adjacency::InnerIterator entry(summed, u); entry; ++entry) {
            edges.push_back({u, entry.index(), entry.value()});
        }
    }
    const auto key = [&](const Edge& edge) {
        return std::tuple(labels[edge.to] - labels[edge.from], -edge.weight,
                          position.size() > 0 ? position[edge.to] - position[edge.from] : 0, edge.from,
                          edge.to);
    };
    std::sort(edges.begin(), edges.end(), [&](const Edge& a, const Edge& b) { return key(a) < key(b); });
    return edges;
}

SIMPLEHERM_INLINE std::vector<Edge> detail::backward_edges_of(StoredMatrix matrix,
                                                              const Eigen::VectorXi& labels,
                                                              const Eigen::VectorXd& position) {
    const Rows rows = std::move(matrix).into_rows(1);
    require(labels.size() == rows.size(),
            {"given ", labels.size(), " {label|labels} for ", rows.size(), " {vertex|vertices}"});
    return backward_edges([&](const EdgeSink& sink) { rows.for_entries(sink); }, labels, position);
}

} // namespace simpleherm
