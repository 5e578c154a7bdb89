#pragma once

#include <simpleherm/detail/engine/sampling.hpp>
#include <simpleherm/detail/method/natural_k.hpp>

// The run without k.

namespace simpleherm::detail {

/// Whether so many vertices have only one or two edges that no blocks could be told apart well.
inline bool is_too_thin_for_blocks(const Graph& graph) {
    constexpr std::uint64_t few_edges = 2;
    constexpr double most_share = 0.1; // With more, at least a twentieth of the labels would be wrong.
    using Tally = Pack<std::uint64_t, 2>;
    return Product<std::uint64_t, 2>{graph}(
               [](Index) {
                   return Tally{{1, 0}};
               },
               [&](Index v, Tally out, Tally in) {
                   return graph.degree(v) > 0 && (out + in).at[0] <= few_edges ? 1.0 : 0.0;
               }) > most_share * graph.active;
}

/// Looks for distinct blocks, with a short fit for each k in a range.
///
/// Blocks are distinct if the score climbs steeply to a peak and then stops. On a continuous hierarchy
/// it rises ever more gently, and any k is a fair cut.
inline KFinding search_blocks(const Scope& scope, const Levels& levels, std::pair<int, int> range,
                              bool chain_only, const Options& options) {
    constexpr int most_misses = 2;          // One k can miss by a poor start.
    constexpr double noise = 0.005;         // Of the score: what a spare block gains by fitting chance.
    constexpr double least_last_gain = 0.2; // Of the mean gain of a block. Planted ones stay above 0.3.
    const auto [first, last] = range;
    BlockSearch search(scope, last, options);
    const auto glance = [&](int k) {
        const KMeansResult chain = cluster_levels(levels.level.data(), levels.weight, levels.resolution, k,
                                                  {scope.graph.threads}, {0}, options);
        return k > 1 ? search.fit(chain.labels, k, BlockGoal::glance, chain_only) : BlockFit{};
    };
    const auto beats = [=](const BlockFit& fit, const BlockFit& other) {
        return fit.score > other.score + noise * std::abs(other.score);
    };
    KFinding found{first};
    if (chain_only && last - first > most_misses) { // Two fits are enough to show most hierarchies.
        if (const BlockFit widest = glance(last); beats(widest, glance(last - 1))) {
            return found;
        }
    }
    BlockFit best;
    double before = 0; // The best score with fewer blocks than `best` has.
    for (int k = first; k <= last && k <= found.k + most_misses + (found.k == 1 ? 1 : 0); ++k) {
        BlockFit fit = glance(k);
        if (k >= options.min_k && k <= options.max_k) {
            found.candidates.push_back({k, fit.score});
        }
        if (k == first || beats(fit, best)) {
            before = std::exchange(best, std::move(fit)).score;
            found.k = k;
        }
    }
    const bool has_peaked = found.k < last || last == scope.graph.active;
    const bool is_steep = (best.score - before) * (found.k - 1) > least_last_gain * best.score;
    const bool is_allowed = found.k > first && found.k >= options.min_k && found.k <= options.max_k;
    found.is_still_rising = !has_peaked && best.direction > 0;
    found.source =
        is_allowed && has_peaked && is_steep && best.direction > 0 ? KSource::blocks : KSource::nothing;
    found.blocks = std::move(best.labels);
    return found;
}

inline KFinding find_k(const Scope& scope, const Options& options) {
    // Levels that explain this much find k to within one or two, and are start enough for a fit.
    constexpr double strong_chain = 0.25;
    constexpr int reach = 3;
    MemoryEngine engine(weighted(scope, Weighting::as_given), options);
    const Levels levels = engine.levels();
    const Evidence evidence = weigh_evidence(engine, levels.level.data(), 0).evidence;
    KFinding hierarchy = natural_k(engine, levels, options);
    const bool is_chain = evidence.verdict != Verdict::chance;
    if (evidence.verdict == Verdict::untestable || (is_chain && is_too_thin_for_blocks(scope.graph))) {
        return hierarchy;
    }
    const bool is_strong = is_chain && evidence.explained - evidence.chance > strong_chain;
    const int most = std::min(options.max_k, scope.graph.active - 1) + 1;
    const std::pair range(std::max(1, is_strong ? hierarchy.k - 2 : options.min_k - 1),
                          is_strong ? std::min(hierarchy.k + reach, most) : most);
    KFinding blocks = search_blocks(scope, levels, range, is_strong, options);
    if (blocks.source == KSource::blocks) {
        return blocks;
    }
    return is_chain ? hierarchy
                    : KFinding{options.min_k, KSource::nothing, blocks.candidates, blocks.is_still_rising};
}

inline Result describe_scope(Scope& scope, const Options& options) {
    const KFinding found = find_k(scope, options);
    // Those who ask for the paper's clusters, or for the highest ratio, get only k from the blocks.
    const bool takes_blocks = found.source == KSource::blocks && options.embedding != Embedding::published &&
                              options.refinement != Refinement::flow_ratio;
    Options refined = options;
    refined.refinement = Refinement::block_model;
    Result result = takes_blocks ? cluster_scope(std::move(scope), found.k, refined, found.blocks)
                                 : cluster_in_memory(std::move(scope), found.k, options);
    record(found, options, result);
    return result;
}

inline Result describe_matrix(StoredMatrix matrix, const Options& options) {
    check_range(options);
    return with_weighting(scope_of(std::move(matrix), options.min_k, options), options.weighting,
                          [&](Scope& scope) { return describe_scope(scope, options); });
}

} // namespace simpleherm::detail
