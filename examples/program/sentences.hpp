#pragma once

#include "analysis.hpp"
#include "report/drawing/svg.hpp"

#include <cmath>
#include <numeric>

// The analysis in words. Each `..._text` function makes one phrase or sentence, which the terminal and the
// report share, so that the two never disagree.
namespace program {

inline std::string count_text(std::int64_t count) {
    std::string digits = std::to_string(count);
    for (std::size_t at = digits.size(); at > 3; at -= 3) {
        digits.insert(at - 3, ",");
    }
    return digits;
}

inline std::string counted(std::int64_t count, const char* one, const char* several) {
    return count_text(count) + " " + (count == 1 ? one : several);
}

inline std::string input_text(const simpleherm::ReadSummary& input) {
    constexpr std::array formats{"edge list",   "table",          "Matrix Market", "Pajek",
                                 "UN Comtrade", "adjacency list", "SIF",           "N-Triples",
                                 "GML",         "GraphML",        "GEXF",          "SciPy's npz"};
    constexpr std::array encodings{"UTF-8", "UTF-16LE", "UTF-16BE", "Windows-1252"};
    std::string words = formats.at(static_cast<std::size_t>(input.format));
    words.append(", ").append(encodings.at(static_cast<std::size_t>(input.encoding)));
    if (input.format == simpleherm::Format::edge_list || input.format == simpleherm::Format::table ||
        input.format == simpleherm::Format::comtrade) {
        words += input.separator == '\t'  ? ", separated by tabs"
                 : input.separator == ' ' ? ", separated by blanks"
                                          : std::string(", separated by \"") + input.separator + '"';
        words += input.header ? ", with a header" : ", no header";
        words += input.decimal_mark == ',' ? ", decimal comma" : "";
    }
    for (const std::string& note : input.notes) {
        words += "; " + note;
    }
    return words;
}

/// Whether the small components hold too little to move any cluster, so that a mention is enough.
inline bool has_idle_components(const simpleherm::Result& result) {
    constexpr double too_little = 0.05;
    return result.stray_share > 0 && result.stray_share < too_little;
}

/// The warnings that a person should read. The JSON has them all.
inline std::vector<simpleherm::Warning> shown_warnings(const Analysis& analysis) {
    using simpleherm::WarningCode;
    const simpleherm::Result& result = analysis.result;
    std::vector<simpleherm::Warning> shown;
    std::copy_if(analysis.warnings.begin(), analysis.warnings.end(), std::back_inserter(shown),
                 [&](const auto& warning) {
                     return warning.code != WarningCode::several_components || !has_idle_components(result);
                 });
    return shown;
}

inline std::string graph_text(const Analysis& analysis) {
    std::string words =
        counted(analysis.vertices, "vertex", "vertices") + ", " + counted(analysis.edges, "edge", "edges");
    words += analysis.total_weight != static_cast<double>(analysis.edges)
                 ? ", total weight " + drawing::amount(analysis.total_weight)
                 : "";
    if (has_idle_components(analysis.result)) {
        const int others = analysis.result.components - 1;
        words += "; " + counted(others, "small component", "small components") + " beside the main one";
    }
    words += analysis.self_loops > 0
                 ? "; " + counted(analysis.self_loops, "self-loop", "self-loops") + " ignored"
                 : "";
    return words + (analysis.unlabelled > 0
                        ? "; " + counted(analysis.unlabelled, "vertex", "vertices") + " in no cluster"
                        : "");
}

inline std::string embedding_text(const simpleherm::Result& result) {
    using simpleherm::EmbeddingReason;
    switch (result.embedding_reason) {
    case EmbeddingReason::localised:
        return "levels, since the eigenvector is concentrated on one part of the graph";
    case EmbeddingReason::wrapped_around: return "levels, since the eigenvector wraps round the circle";
    case EmbeddingReason::not_converged: return "levels, since the eigenvector is slow to converge";
    case EmbeddingReason::abandoned: return "levels, since the eigenvector is localised or wraps round";
    case EmbeddingReason::ring: return "the layers of a ring, cut open";
    default:
        return result.embedding_used == simpleherm::Embedding::levels ? "levels"
                                                                      : "the Hermitian eigenvector";
    }
}

/// Names the runner-up for k, if a small change to the graph could make it win.
inline std::string close_call_text(const simpleherm::Result& result) {
    constexpr double close = 0.05; // Of the best score.
    std::vector<simpleherm::KCandidate> ranked = result.k_candidates;
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto& a, const auto& b) { return a.score > b.score; });
    return result.k_source == simpleherm::KSource::hierarchy && ranked.size() > 1 &&
                   ranked[1].score > (1 - close) * ranked[0].score
               ? ", with k = " + std::to_string(ranked[1].k) + " a close runner-up"
               : "";
}

inline std::string method_text(const Analysis& analysis) {
    const simpleherm::Result& result = analysis.result;
    std::string words = analysis.has_embedding() ? embedding_text(result) : "the baseline " + analysis.method;
    words += result.confidence.size() > 0 ? ", then a block model, whose blocks are the clusters" : "";
    words += !std::isfinite(result.eigenvalue) ? "" : "; λ1 = " + drawing::general(result.eigenvalue);
    words += !std::isfinite(result.second_eigenvalue)
                 ? ""
                 : ", λ2 = " + drawing::general(result.second_eigenvalue);
    words += result.edges_kept < result.edges
                 ? "; solved on a sample of " + counted(result.edges_kept, "edge", "edges")
                 : "";
    if (!result.k_candidates.empty()) {
        using simpleherm::KSource;
        words += "; k = " + std::to_string(analysis.k()) + " was chosen from " +
                 std::to_string(analysis.k_range.first) + " to " + std::to_string(analysis.k_range.second) +
                 (result.k_source == KSource::hierarchy ? " as the hierarchy's natural cut"
                  : result.k_source == KSource::blocks
                      ? " by a block model"
                      : ", since neither a chain nor distinct blocks were found") +
                 close_call_text(result) + " (set it with -k)";
    }
    return words;
}

inline bool warns(const simpleherm::Result& result, simpleherm::WarningCode code) {
    return std::any_of(result.warnings.begin(), result.warnings.end(),
                       [=](const auto& warning) { return warning.code == code; });
}

inline bool has_counts(const simpleherm::Result& result) {
    return result.observations == simpleherm::Observations::counts;
}

inline std::string observations_text(const simpleherm::Result& result) {
    return has_counts(result) ? "each unit of weight as one observation (--observations counts)"
                              : "each edge as one observation (--observations edges)";
}

/// It is an upper limit, so it is rounded up.
inline std::string p_value_text(double p_value) {
    constexpr double least = 0.001;
    return p_value < least ? "p < 0.001" : "p ≤ " + drawing::fixed(std::ceil(p_value / least) * least, 3);
}

/// How sure the chain is, in words that follow the p-value.
inline std::string verdict_words(const simpleherm::Result& result) {
    constexpr double sure = 0.001;
    constexpr double suggestive = 0.1;
    if (result.evidence.verdict == simpleherm::Verdict::chain) {
        return result.p_value <= sure ? "The chain is real: it explains "
                                      : "The chain is probably real: it explains ";
    }
    return result.p_value > suggestive ? "No chain was found: the best explains "
                                       : "The evidence for a chain falls short: the best explains ";
}

/// How large the effect is: the share that the chain explains of what chance leaves.
inline std::string effect_words(const simpleherm::Evidence& evidence) {
    constexpr double weak = 0.1;
    constexpr double strong = 0.5;
    const double effect = (evidence.explained - evidence.chance) / (1 - evidence.chance);
    return evidence.verdict != simpleherm::Verdict::chain ? ""
           : effect < weak                                ? ", a weak effect"
           : effect < strong                              ? ", a moderate effect"
                                                          : ", a strong effect";
}

inline std::string prediction_text(const Analysis& analysis) {
    const std::string share = drawing::percent(analysis.result.prediction.accuracy);
    return "The chain predicts the " + std::string(analysis.has_contests() ? "winner" : "direction") +
           " of an unseen pair right " + share + " of the time, where guessing gets 50%.";
}

/// Why there is no verdict, and what may give one.
inline std::string untestable_text(const simpleherm::Result& result) {
    constexpr double no_room = 0.95; // A share that chance reaches only if next to no edges count.
    if (warns(result, simpleherm::WarningCode::heavy_weights) && result.evidence.chance > no_room) {
        return "The chain cannot be tested: a few edges hold nearly all the weight, so any directions would "
               "fit about as well.";
    }
    const bool may_be_counts = !has_counts(result) &&
                               result.volumes.sum() > 2 * static_cast<double>(result.edges) &&
                               result.evidence.explained > result.evidence.chance;
    return std::string("The chain cannot be tested: with so little weight on cycles, the gap between a real "
                       "order and random directions is too small to tell.") +
           (may_be_counts ? " If the weights count contests, use --observations counts." : "");
}

/// Whether there is a chain, and how much of it the clusters show.
inline std::string evidence_text(const simpleherm::Result& result) {
    const auto [explained, chance, verdict] = result.evidence;
    if (verdict == simpleherm::Verdict::chance && warns(result, simpleherm::WarningCode::no_net_direction)) {
        return "No chain was found: every edge is matched by its opposite.";
    }
    const std::string figures =
        drawing::percent(explained) + " of the direction, where chance would explain " +
        drawing::percent(chance) + effect_words(result.evidence) + " (" + p_value_text(result.p_value) +
        (result.p_value < 0.001 ? "" : ", at the test's level of " + drawing::general(result.test_level)) +
        "). The clusters explain " + drawing::percent(result.explained_by_clusters) + ".";
    if (verdict == simpleherm::Verdict::untestable) {
        return untestable_text(result) + " The clusters explain " +
               drawing::percent(result.explained_by_clusters) + " of the direction.";
    }
    if (result.is_cycle &&
        (result.confidence.size() > 0 || result.embedding_reason == simpleherm::EmbeddingReason::ring)) {
        return "The clusters form a cycle, in which the last feeds the first; a chain explains " + figures;
    }

    const bool are_communities = warns(result, simpleherm::WarningCode::communities);
    return (are_communities ? "These clusters are not the chain that the positions show, which explains "
                            : verdict_words(result)) +
           figures;
}

inline std::string leaders_text(const drawing::Roster& roster, std::size_t most = SIZE_MAX) {
    std::string words;
    for (std::size_t i = 0; i < std::min(most, roster.leaders.size()); ++i) {
        words += (i > 0 ? ", " : "") + drawing::shortened(roster.leaders[i], 40);
    }
    return words;
}

/// Whether the ends of the ranking are worth naming. In noise, a few vertices pass any test.
inline bool has_ranking(const simpleherm::Result& result) {
    return result.standard_error.size() > 0 && result.evidence.verdict != simpleherm::Verdict::chance;
}

/// What the errors beside the positions are, and whom the ranking covers.
inline std::string errors_text(const Analysis& analysis) {
    return std::string("Each is a position ± its standard error") +
           (analysis.has_whole_errors ? "" : ", from the vertex's own edges") +
           (analysis.result.stray_share > 0 ? ". Only the largest component is ranked." : ".");
}

/// "Brazil (4.1M), Colombia (2.3M)"
inline std::string carriers_text(const NetFlow& largest, Role role) {
    std::string words;
    for (const Carrier& each : largest[role]) {
        words += (words.empty() ? "" : ", ") + drawing::shortened(each.name, 40) + " (" +
                 drawing::amount(amount_as(role, each.outflow, each.inflow)) + ")";
    }
    return words;
}

inline constexpr const char* roles_explained = "A net source's figure is its outflow less its inflow, a net "
                                               "sink's the reverse, and an intermediary's the "
                                               "lesser of the two.";

inline double weight_of(const std::vector<simpleherm::Edge>& edges) {
    return std::accumulate(edges.begin(), edges.end(), 0.0,
                           [](double sum, const simpleherm::Edge& edge) { return sum + edge.weight; });
}

inline std::string feedback_text(const Analysis& analysis) {
    const std::vector<simpleherm::Edge>& edges = *analysis.feedback;
    const std::string but_for = analysis.self_loops > 0 ? ", but for its self-loops" : "";
    if (edges.empty()) {
        return "The graph is acyclic" + but_for + ", so no edge need be cut.";
    }
    return "The graph has cycles. Cutting " +
           counted(static_cast<std::int64_t>(edges.size()), "edge", "edges") + " of total weight " +
           drawing::amount(weight_of(edges)) + " (" +
           drawing::percent(weight_of(edges) / analysis.total_weight) + " of all) leaves none" + but_for +
           ".";
}

} // namespace program
