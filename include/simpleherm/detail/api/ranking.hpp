#pragma once

#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/detail/graph/edge_store.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/ranking.hpp>

#include <tuple>

// The bodies of ranking.hpp.

namespace simpleherm {

SIMPLEHERM_INLINE Eigen::VectorXd cautious_positions(const Result& result) {
    // About Student's t for a 95% interval. A vertex's few edges may be noisier than the graph's are on the
    // whole.
    const auto errors_for = [](int edges) { return 2 + 3.0 / std::max(edges, 1); };
    const Eigen::Index size = result.position.size();
    detail::require(result.standard_error.size() == size && result.edge_count.size() == size &&
                        result.in_largest_component.size() == size,
                    {"a ranking needs standard errors; set the standard_errors option"});
    Eigen::VectorXd cautious(size);
    for (Eigen::Index v = 0; v < size; ++v) {
        const double reach = errors_for(result.edge_count[v]) * result.standard_error[v];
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
    const EdgeSource entries = [&](const EdgeSink& sink) {
        for (int u = 0; u < rows.size(); ++u) {
            for (Index at = rows.start[u]; at < rows.start[u + 1]; ++at) {
                sink(rows.edge(u, rows.other[at], rows.weight[at]));
            }
        }
    };
    return backward_edges(entries, labels, position);
}

} // namespace simpleherm
