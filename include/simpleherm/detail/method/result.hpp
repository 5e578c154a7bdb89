#pragma once

#include <simpleherm/detail/cluster/partition.hpp>
#include <simpleherm/detail/evidence/loose_cut.hpp>
#include <simpleherm/detail/method/engine.hpp>
#include <simpleherm/detail/method/evidence.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/result.hpp>

// The last step of a run. The earlier ones only record what they saw, in the graph's own unit of weight.
// Here that becomes a Result in the caller's unit, and each doubt about the graph or its embedding becomes
// a warning that says what to try.

namespace simpleherm::detail {

/// What a graph's structure does to any method.
inline void warn_of_structure(const GraphStatistics& statistics, std::vector<Warning>& warnings) {
    if (statistics.components > 1) {
        warnings.push_back(
            {WarningCode::several_components,
             statistics.all_clustered
                 ? text({"The graph has ", statistics.components,
                         " components, which were solved apart and aligned at "
                         "their middles. To leave the small ones out, choose the largest component."})
                 : text({"Only the largest of ", statistics.components,
                         " components was clustered, and the other "
                         "vertices have label -1. To label them, choose all components."})});
    }
    if (statistics.symmetric) {
        warnings.push_back({WarningCode::no_net_direction,
                            "No edge has a net direction, so there is no chain to find. Check that the "
                            "graph was not read or stored as undirected."});
    }
}

inline void warn_of_placement(const Placement& placement, const Options& options,
                              std::vector<Warning>& warnings) {
    const auto warn_if = [&](bool applies, WarningCode code, MessageParts words) {
        if (applies) {
            warnings.push_back({code, text(words)});
        }
    };
    const char* advice = placement.reason == EmbeddingReason::requested
                             ? " Use the automatic embedding, or levels."
                             : " Levels cannot help, since all are equal; the graph may hold no chain.";
    warn_if(placement.checks.localised, WarningCode::localised,
            {"The eigenvector is concentrated on one part of the graph, so the clusters say little about the "
             "rest.",
             advice});
    warn_if(placement.checks.wrapped, WarningCode::wrapped_around,
            {"The eigenvector wraps round the circle, so distant vertices share clusters.", advice});
    warn_if(!placement.levels_failure.empty(), WarningCode::levels_inexact,
            {"The clusters may be poor, since ", placement.levels_failure, "."});
    warn_if(options.solver.second_eigenvalue && options.embedding == Embedding::automatic &&
                !is_finite(placement.second_eigenvalue),
            WarningCode::no_second_eigenvalue,
            {"The second eigenvalue did not converge, which leaves the clusters as they are. To find it, "
             "allow more products and ask for the published embedding."});
}

/// Takes the flows, which are in units of `unit`, and what follows from them.
inline void state_flows(Eigen::MatrixXd flow, double unit, Chain& chain) {
    chain.flow_ratio = ratio_of(flow);
    flow *= unit;
    chain.volumes = volumes_of(flow);
    chain.flow = std::move(flow);
}

inline void fill_chain(Chain& chain, Partition clusters, Eigen::MatrixXd flow, double unit, int k) {
    chain.labels = std::move(clusters.labels);
    state_flows(std::move(flow), unit, chain);
    if (clusters.count < k) {
        chain.warnings.push_back(
            {WarningCode::fewer_clusters, text({"Only ", clusters.count, " of the ", k,
                                                " clusters could be told apart. Ask for a smaller k."})});
    }
}

/// Moves the embedding, its diagnostics and the statistics of the graph into the result.
inline void record(Placement placement, const GraphStatistics& statistics, const Options& options,
                   Result& result) {
    warn_of_structure(statistics, result.warnings);
    warn_of_placement(placement, options, result.warnings);
    if (!statistics.exact_flows) {
        result.warnings.push_back({WarningCode::estimated_flows,
                                   "The flows and the flow ratio are estimates from the sample. For "
                                   "exact ones, pass the labels to flow_matrix or flow_ratio."});
    }
    result.embedding = std::move(placement.points);
    result.position = std::move(placement.position);
    result.embedding_used = placement.used;
    result.embedding_reason = placement.reason;
    result.eigenvalue = placement.eigenvalue;
    result.second_eigenvalue = placement.second_eigenvalue;
    result.residual = placement.residual;
    result.products = placement.products;
    result.edges = statistics.edges;
    result.edges_kept = statistics.edges_kept;
    result.self_loops = statistics.self_loops;
    result.components = statistics.components;
    result.stray_share = statistics.small_component_share;
}

/// It needs the whole graph in one process's memory.
inline void warn_of_loose_cut(const Engine& engine, SlowMode slowest, const Options& options,
                              Result& result) {
    const GraphStatistics& whole = engine.statistics();
    if (engine.held() == nullptr || whole.is_sampled() || result.evidence.verdict != Verdict::chain) {
        return;
    }
    const auto contest =
        result.observations == Observations::counts ? std::optional(1 / whole.degree_unit()) : std::nullopt;
    LooseCut cut =
        find_loose_cut(*engine.held(), result.position.data(), std::move(slowest), contest, options);
    if (!cut.edges.empty()) {
        const char* advice = "Compare positions within a group, or cluster each group apart.";
        result.warnings.push_back({WarningCode::loosely_joined,
                                   text({"Where two groups of ", cut.smaller, " and ", cut.larger,
                                         " vertices stand against each other rests on ", cut.edges.size(),
                                         " {edge|edges}, so a cluster may mix their tiers. ", advice})});
        result.loose_edges = std::move(cut.edges);
    }
}

/// How the chain fell short, in words that follow the p-value.
inline std::string shortfall_text(const Result& result) {
    constexpr double suggestive = 0.1;
    return result.p_value > suggestive ? "Random directions would fit a chain about as well"
                                       : text({"Random directions would seldom fit a chain as well, but more "
                                               "often than the test's level of ",
                                               result.test_level, " allows"});
}

/// Once blocks were sought in vain, advice to seek them would change nothing.
inline void advise_after_search(Result& result) {
    for (Warning& warning : result.warnings) {
        if (warning.code == WarningCode::no_better_than_chance && result.k_candidates.size() > 1) {
            warning.message = shortfall_text(result) +
                              ", and no blocks predict them. Check which columns were read as the ends; if "
                              "heavy edges may hide a chain, set the weighting to logarithmic or uniform.";
        }
    }
}

inline void record(const ChainTest& test, Result& result) {
    constexpr double far_below = 0.7; // Planted blocks reach 1 or more.
    result.evidence = test.evidence;
    result.p_value = test.p_value;
    result.test_level = test.level;
    if (!test.levels_failure.empty() && result.embedding_used != Embedding::levels) {
        result.warnings.push_back(
            {WarningCode::levels_inexact,
             "The evidence, and any k that was found, may be poor, since " + test.levels_failure + "."});
    }
    if (test.has_failed_solves) {
        result.warnings.push_back({WarningCode::levels_inexact,
                                   "Some solves for the test did not converge, and were counted "
                                   "against the chain. Set the weighting to logarithmic or uniform."});
    }
    const bool has_blocks = result.confidence.size() > 0;
    if (test.evidence.verdict == Verdict::chance && !(has_blocks && result.is_cycle)) {
        result.warnings.push_back(
            {WarningCode::no_better_than_chance,
             shortfall_text(result) +
                 (has_blocks
                      ? ". The clusters are those of the block model, and their order may mean nothing."
                      : ", so these clusters may mean nothing. Next, try the block model, which also finds "
                        "cycles and blocks with no net flow.")});
    }
    // A few clusters cannot explain a deep hierarchy, so the plain cut's share is the yardstick where it is
    // less.
    if (test.evidence.verdict == Verdict::chain &&
        result.explained_by_clusters <
            far_below * std::min(test.explained_by_cut, beyond_chance(test.evidence))) {
        result.warnings.push_back(
            {WarningCode::communities,
             "These clusters explain far less of the direction than the positions do. They are communities, "
             "and their order is no ranking. For tiers, leave the block model out."});
    }
    if (test.is_of_sample) {
        result.warnings.push_back(
            {WarningCode::sampled_evidence,
             "The verdict is that of the sample, and the shares beside it are estimates for the whole graph. "
             "A larger budget of edges makes it surer."});
    }
    if (test.has_heavy_weights) {
        result.warnings.push_back(
            {WarningCode::heavy_weights,
             "A few heavy edges decide where most vertices lie. To see whether the result holds without "
             "them, set the weighting to logarithmic or uniform."});
    }
}

} // namespace simpleherm::detail
