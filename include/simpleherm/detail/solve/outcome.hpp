#pragma once

namespace simpleherm::detail {

/// How an attempt at an embedding ended, from the solver's steps to the choice of the embedding.
enum class Outcome {
    good,
    // The next three are eigenvectors that converged, but show no chain.
    localised,
    wrapped,
    flat,
    // The last three gave no vector.
    localising, ///< It was seen to concentrate on one part of the graph.
    abandoned,  ///< It was sure to be localised or wrapped.
    failed,     ///< It did not converge.
};

constexpr bool has_vector(Outcome outcome) { return outcome <= Outcome::flat; }

/// How long to try before giving an eigenvector up.
enum class Effort { modest, full };

} // namespace simpleherm::detail
