#pragma once

#include <simpleherm/cluster/flow.hpp>
#include <simpleherm/cluster/weighted_kmeans.hpp>
#include <simpleherm/spectral/embedding.hpp>

namespace simpleherm::detail {

/// A vote counts only where no one edge holds more than a sixteenth of the vertex's weight. Fewer
/// voices than that say less than the vertex's own level does.
inline constexpr double quorum = 16;

/// Marks the vertices that have an edge too heavy for a quorum, unless their degrees alone tell.
inline Buffer<double> heavy_edge_counts(const Graph& graph) {
    Buffer<double> counts(graph.size, 0.0);
    if (!graph.uniform) {
        graph.for_edges([&](const Edge& edge) {
            for (const int end : {edge.from, edge.to}) {
                counts[end] += quorum * edge.weight > graph.degree(end) ? 1 : 0;
            }
        });
    }
    return counts;
}

/// Lets its neighbours decide to which of the two clusters beside its level a vertex belongs.
///
/// The levels of loosely joined communities drift against each other, so no one threshold suits them
/// all. The vote asks where a vertex's edges would put it if every neighbour sat at its cluster's
/// centre, which no drift disturbs. A few neighbours say too little, so thin parts keep their labels.
/// The vote stands only if it empties no cluster and raises the flow ratio.
inline void poll_neighbours(const Graph& graph, const Placement& placement, KMeansResult& clusters) {
    const Buffer<double> heavy_edges = heavy_edge_counts(graph);
    const auto k = static_cast<int>(clusters.centres.size());
    const auto centre = [&](int c) { return clusters.centres[c].real(); }; // They rise with c.
    for_each_index(graph.size, graph.threads,
                   [&](Index v) { clusters.labels[v] = graph.degree(v) > 0 ? clusters.labels[v] : -1; });
    Eigen::VectorXi voted = clusters.labels;
    const double moved = RealProduct{graph}(
        [&](Index v) { return Real{{clusters.labels[v] >= 0 ? centre(clusters.labels[v]) : 0}}; },
        [&](Index v, Real out, Real in) {
            const int own = voted[v];
            const int other = own >= 0 && placement.position[v] > centre(own) ? own + 1 : own - 1;
            if (other >= 0 && other < k &&
                (graph.uniform ? graph.degree(v) >= quorum : heavy_edges[v] == 0)) {
                const double vote = (out + in).at[0] / graph.degree(v) + graph.degrees->tilt(v);
                const double lean = (vote - (centre(own) + centre(other)) / 2) * (other - own);
                voted[v] = lean > placement.resolution ? other : own;
            }
            return voted[v] != own ? 1.0 : 0.0;
        });
    if (moved > 0) {
        const Eigen::MatrixXd flow = sum_flows(graph, voted.data(), k);
        const Eigen::VectorXd volumes = volumes_of(flow);
        if (std::count(volumes.data(), volumes.data() + k, 0.0) == 0 &&
            ratio_of(flow) > ratio_of(sum_flows(graph, clusters.labels.data(), k))) {
            clusters.labels = std::move(voted);
        }
    }
}

} // namespace simpleherm::detail
