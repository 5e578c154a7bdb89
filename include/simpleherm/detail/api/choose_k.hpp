#pragma once

#include <simpleherm/cluster/k_choice.hpp>
#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/cluster/block_scan.hpp>
#include <simpleherm/detail/engine/memory/engine.hpp>
#include <simpleherm/detail/method/result.hpp>

namespace simpleherm::detail {

SIMPLEHERM_INLINE KChoice choose_k_for(StoredMatrix matrix, const ChooseKOptions& options) {
    const Graph whole = checked_graph(std::move(matrix), options);
    require(options.min_k <= options.max_k, {"min_k is ", options.min_k, ", above max_k, ", options.max_k});
    const Subgraph subgraph = select_subgraph(whole, options.components, options.min_k);
    const Graph& graph = subgraph.graph;
    const int last = std::min(options.max_k, graph.active);
    KChoice choice;
    warn_of_structure(statistics_of(subgraph), choice.warnings);

    // Each fit is one step of the whole, so its own steps are reported as that one.
    int k = options.min_k;
    RunOptions run = options;
    run.progress = [&](const Progress&) {
        report_progress(options, "choosing k", k - options.min_k, last - options.min_k + 1);
        return true;
    };
    const Levels found = find_levels(graph, subgraph.map, goal_of({}, true), run);
    BlockSearch search(subgraph, last, run);
    const BlockScan scan = scan_block_counts(search, found, {k, k, last}, {}, [&](int next) { k = next; });
    choice.k = scan.k;
    choice.candidates = scan.candidates;
    if (choice.k > options.min_k && scan.best.direction <= 0) {
        choice.k = options.min_k;
        choice.warnings.push_back(
            {WarningCode::no_net_direction,
             "The graph has blocks, but the directions between them look random, so they "
             "form no chain. A method for undirected graphs will suit it better."});
    } else if (choice.k == options.max_k && choice.k > options.min_k) {
        choice.warnings.push_back(
            {WarningCode::score_still_rising, text({"The score is still rising at k = ", choice.k,
                                                    ", the largest tried. The graph may be "
                                                    "a continuous hierarchy, in which any k is a fair cut; "
                                                    "choose one, or try a wider range."})});
    }
    return choice;
}

} // namespace simpleherm::detail
