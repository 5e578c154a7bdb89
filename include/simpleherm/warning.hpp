#pragma once

#include <string>
#include <string_view>

namespace simpleherm {

/// What a warning is about. Later releases may add codes.
enum class WarningCode {
    fewer_clusters,        ///< The result has fewer than k clusters.
    no_net_direction,      ///< Every edge is matched by an equal one in the opposite direction.
    several_components,    ///< The graph is not connected.
    localised,             ///< The eigenvector is concentrated on one part of the graph.
    wrapped_around,        ///< The eigenvector winds round the circle.
    levels_inexact,        ///< A solve for the levels, the test or the errors missed its target.
    not_sparsified,        ///< Sampling would have saved nothing, so the whole graph was used.
    estimated_flows,       ///< The flows are estimates from a sample.
    score_still_rising,    ///< The best k is the largest one tried.
    rows_skipped,          ///< A reader met rows that hold no edge.
    input_guessed,         ///< A reader had to assume something that the file does not say.
    no_second_eigenvalue,  ///< It was asked for, but did not converge or had no first to follow.
    no_better_than_chance, ///< The chain missed the level of a test that had power.
    heavy_weights,         ///< A few heavy edges decide the result.
    look_alike_names,      ///< Some names in a file may stand for one vertex, or for none.
    communities,           ///< The clusters explain far less of the direction than the positions do.
    sampled_evidence,      ///< The verdict rests on a sample of the edges.
    loosely_joined,        ///< Where two large groups stand against each other rests on few edges.
};

/// Something to know about a result that is usable all the same.
struct Warning {
    WarningCode code;    ///< For programs.
    std::string message; ///< For people: what happened, and what to do about it.
};

/// The enumerator's name, such as "wrapped_around".
inline std::string_view to_string(WarningCode code) {
    switch (code) {
    case WarningCode::fewer_clusters: return "fewer_clusters";
    case WarningCode::no_net_direction: return "no_net_direction";
    case WarningCode::several_components: return "several_components";
    case WarningCode::localised: return "localised";
    case WarningCode::wrapped_around: return "wrapped_around";
    case WarningCode::levels_inexact: return "levels_inexact";
    case WarningCode::not_sparsified: return "not_sparsified";
    case WarningCode::estimated_flows: return "estimated_flows";
    case WarningCode::score_still_rising: return "score_still_rising";
    case WarningCode::rows_skipped: return "rows_skipped";
    case WarningCode::input_guessed: return "input_guessed";
    case WarningCode::no_second_eigenvalue: return "no_second_eigenvalue";
    case WarningCode::no_better_than_chance: return "no_better_than_chance";
    case WarningCode::heavy_weights: return "heavy_weights";
    case WarningCode::look_alike_names: return "look_alike_names";
    case WarningCode::communities: return "communities";
    case WarningCode::sampled_evidence: return "sampled_evidence";
    case WarningCode::loosely_joined: return "loosely_joined";
    }
    return "unknown";
}

} // namespace simpleherm
