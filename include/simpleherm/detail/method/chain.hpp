#pragma once

#include <simpleherm/detail/method/block_contest.hpp>
#include <simpleherm/detail/method/checks.hpp>
#include <simpleherm/detail/method/clusters.hpp>
#include <simpleherm/detail/method/errors.hpp>
#include <simpleherm/detail/method/evidence.hpp>
#include <simpleherm/detail/method/place.hpp>
#include <simpleherm/detail/method/refine.hpp>
#include <simpleherm/detail/method/result.hpp>

// The method of Laenen and Sun: place the vertices by one eigenvector, cluster the places, and order the
// clusters. Code in this folder decides. It sees only the vertices that its engine holds and small sums,
// never the edges.

namespace simpleherm::detail {

/// What the search for k has found already.
struct Findings {
    std::optional<ChainTest> test = {};
    std::optional<BlockFit> blocks = {}; ///< To be returned in place of the clusters of k-means.
    bool is_only_k = true; ///< Whether no other count was tried, so that blocks are yet to be sought.
};

/// Whether a run with one k looks for blocks. The layers of a ring need none.
inline bool seeks_blocks(const Engine& engine, int k, const Placement& placement, Verdict verdict,
                         const Options& options) {
    return options.seek_blocks && options.embedding == Embedding::automatic &&
           options.refinement == Refinement::none && !options.sparsify && engine.held() != nullptr &&
           !engine.statistics().is_sampled() && k > 1 && verdict != Verdict::untestable &&
           placement.reason != EmbeddingReason::ring;
}

/// The whole method, on any engine.
inline Result find_chain(Engine& engine, int k, const Options& options, Findings known = {}) {
    // 1 and 2: find the bottom eigenvector f, and place each vertex v at f(v) / sqrt(degree(v)).
    const double angle = edge_angle(k, options.solver.root_of_unity);
    Placement placement = Placer(engine, angle, options).place();
    ChainTest test =
        known.test ? *known.test : weigh_evidence(engine, placement, angle, observations_of(options));

    // 3: k-means on those points, weighted by degree.
    Partition clusters = find_clusters(engine, placement, k, options);
    if (known.is_only_k && seeks_blocks(engine, k, placement, test.evidence.verdict, options)) {
        known.blocks = better_blocks(*engine.held(),
                                     placement.checks.has_failed() ? engine.levels().level.data()
                                                                   : placement.position.data(),
                                     clusters, k, test.evidence, options);
    }
    Result result;
    if (known.blocks || options.refinement == Refinement::block_model) {
        test.explained_by_cut = direction_share(engine.flows(clusters.labels, clusters.count));
        result.confidence = adopt_blocks(known.blocks ? std::move(*known.blocks)
                                                      : fit_blocks(engine, clusters.labels, k, options),
                                         k, clusters);
    }

    // Then line the clusters up from source to sink.
    Eigen::MatrixXd flow = engine.flows(clusters.labels, clusters.count);
    put_in_order(clusters, flow, options.ordering, engine.team().threads, options);
    if (options.refinement == Refinement::flow_ratio) {
        raise_flow_ratio(engine, k, options, clusters, flow);
    }

    const GraphStatistics& statistics = engine.statistics();
    SlowMode slowest = std::move(placement.slowest);
    record(std::move(placement), statistics, options, result);
    result.is_cycle = is_cycle(flow);
    result.explained_by_clusters = direction_share(flow);
    fill_chain(result, std::move(clusters), std::move(flow), statistics.unit, k);
    result.observations = observations_of(options);
    record(test, result);
    warn_of_loose_cut(engine, std::move(slowest), options, result);
    if (options.standard_errors) {
        add_standard_errors(engine, options, result);
    }
    return result;
}

} // namespace simpleherm::detail
