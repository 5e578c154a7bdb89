#pragma once

#include <simpleherm/cluster/k_choice.hpp>
#include <simpleherm/detail/engine/memory_engine.hpp>
#include <simpleherm/detail/method/report.hpp>

namespace simpleherm::detail {

inline KChoice choose_k_for(const Graph& whole, const ChooseKOptions& options) {
    require(options.min_k <= options.max_k, {"min_k is ", options.min_k, ", above max_k, ", options.max_k});
    const Scope scope = select_scope(whole, options.components, options.min_k);
    const Graph& graph = scope.graph;
    const int last = std::min(options.max_k, graph.active);
    KChoice choice;
    warn_of_shape(facts_of(scope), choice.warnings);

    // Each fit is one step of the whole, so its own steps are reported as that one.
    int k = options.min_k;
    RunOptions run = options;
    run.progress = [&](const Progress&) {
        report(options, "choosing k", k - options.min_k, last - options.min_k + 1);
        return true;
    };
    const Levels found = find_levels(graph, scope.map, goal_of({}, true), run);
    BlockSearch search(scope, last, run);
    double best = 0;
    double direction = 0;
    for (; k <= last; ++k) {
        const KMeansResult chain =
            cluster_levels(found.level.data(), found.weight, found.resolution, k, {graph.threads}, {}, run);
        const BlockFit fit = search.fit(chain.labels, k, BlockGoal::score);
        choice.candidates.push_back({k, k > 1 ? fit.score : 0});
        if (k == options.min_k || fit.score > best) {
            choice.k = k;
            best = choice.candidates.back().score;
            direction = fit.direction;
        }
    }
    if (choice.k > options.min_k && direction <= 0) {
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
