#pragma once

#include <Eigen/Core>

#include <complex>
#include <string_view>

namespace simpleherm {

/// How vertices are placed before they are clustered.
enum class Embedding {
    automatic, ///< The eigenvector, or levels where it fails or does not converge soon.
    published, ///< The paper's eigenvector always, with a warning where it fails.
    levels,    ///< Least-squares levels, which can neither localise nor wrap round.
};

/// Why a result rests on the embedding that it does.
enum class EmbeddingReason {
    requested,      ///< The options asked for it.
    healthy,        ///< The eigenvector is neither localised nor wrapped round the circle.
    localised,      ///< Levels, because the eigenvector is concentrated on one part of the graph.
    wrapped_around, ///< Levels, because the eigenvector winds round the circle.
    not_converged,  ///< Levels, because the eigenvector did not converge within a modest budget.
    abandoned,      ///< Levels, because a long solve showed early that the eigenvector localises or wraps.
    no_levels,      ///< The eigenvector although it failed, because all levels are equal.
    ring,           ///< The layers of a ring, cut open, because all levels are equal.
};

/// The enumerator's name.
inline std::string_view to_string(Embedding embedding) {
    switch (embedding) {
    case Embedding::automatic: return "automatic";
    case Embedding::published: return "published";
    case Embedding::levels: return "levels";
    }
    return "unknown";
}

/// The enumerator's name.
inline std::string_view to_string(EmbeddingReason reason) {
    switch (reason) {
    case EmbeddingReason::requested: return "requested";
    case EmbeddingReason::healthy: return "healthy";
    case EmbeddingReason::localised: return "localised";
    case EmbeddingReason::wrapped_around: return "wrapped_around";
    case EmbeddingReason::not_converged: return "not_converged";
    case EmbeddingReason::abandoned: return "abandoned";
    case EmbeddingReason::no_levels: return "no_levels";
    case EmbeddingReason::ring: return "ring";
    }
    return "unknown";
}

/// Where each vertex lies, ready for weighted_kmeans. A vertex with no edge has 0 in every vector.
struct VertexEmbedding {
    Eigen::VectorXcd points;  ///< As Result::embedding.
    Eigen::VectorXd position; ///< As Result::position.
    Eigen::VectorXd degrees;  ///< The weights for k-means: in-degree plus out-degree, over the largest.
    Embedding used = Embedding::published;               ///< `published` or `levels`.
    EmbeddingReason reason = EmbeddingReason::requested; ///< And why.
    double eigenvalue = 0;                               ///< As Result::eigenvalue.
};

} // namespace simpleherm
