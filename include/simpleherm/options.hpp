#pragma once

#include <simpleherm/cluster/cluster_types.hpp>
#include <simpleherm/cluster/ordering.hpp>
#include <simpleherm/cluster/weighted_kmeans.hpp>
#include <simpleherm/detail/base/numeric.hpp>
#include <simpleherm/graph/components.hpp>
#include <simpleherm/graph/sparsify_options.hpp>
#include <simpleherm/observations.hpp>
#include <simpleherm/run_options.hpp>
#include <simpleherm/spectral/embedding_types.hpp>
#include <simpleherm/spectral/solver_options.hpp>

#include <cstdint>
#include <optional>
#include <string>

namespace simpleherm {

/// What is done to the clusters after k-means. Each refinement can lose on the other's question.
enum class Refinement {
    none,        ///< Keep the chain that the embedding shows. Best for ranks and hierarchies.
    flow_ratio,  ///< Move single vertices while the flow ratio rises.
    block_model, ///< Fit a directed block model. Best for planted blocks; gives a confidence.
};

/// What each edge counts for while the clusters are found. Flows are always reported as given.
enum class Weighting {
    as_given,    ///< Its weight.
    logarithmic, ///< log(1 + weight / median weight), so that heavy edges count for far less.
    uniform,     ///< 1, whatever its weight.
};

/// The options of simple_herm. The seed, the threads and the progress callback are inherited.
struct Options : RunOptions {
    Components components = Components::all;    ///< By default every vertex with an edge is labelled.
    Ordering ordering = Ordering::forward;      ///< Of the clusters of k-means, under `weighting`.
    Embedding embedding = Embedding::automatic; ///< By default levels step in where needed.
    Refinement refinement = Refinement::none;   ///< By default there is none.
    /// The share of the total volume below which Refinement::flow_ratio shrinks no cluster. Empty, the
    /// default, means 0.2 / k. A lower floor allows a higher ratio, won with tiny clusters.
    std::optional<double> min_volume_share;
    /// Solve on a sample of the edges. Empty, the default, uses them all.
    std::optional<SparsifyOptions> sparsify;
    EigenpairOptions solver; ///< The tolerance and limit, which levels obey too, and the root of unity.
    KMeansOptions kmeans;    ///< The restarts of k-means.
    Weighting weighting = Weighting::as_given; ///< By default weights count in full.
    int min_k = 1;                             ///< Where no k is given, the least to consider.
    int max_k = 12;                            ///< And the greatest.
    /// Whether distinct blocks may be returned in place of the chain's own cut, where they predict the
    /// directions clearly better. With a given k they are sought only under the automatic embedding and no
    /// refinement, and not on a sample, a stream or several ranks. Without k they are sought except under
    /// Embedding::levels.
    bool seek_blocks = true;
    /// On a distributed matrix, the prefix of the run-time options that reach the solvers. With "chain_" they
    /// obey -chain_ksp_type, and not a host program's -ksp_type.
    std::string petsc_prefix = {};
    bool standard_errors = false; ///< Whether to find Result::standard_error, which `ranking` needs.
    /// How many solves with random noise on the edges find the part of an error that comes from beyond a
    /// vertex's own edges. They are made eight at a time. 0 leaves that part out and costs almost nothing, as
    /// sampled, streamed and distributed runs always do. Empty, the default, means 16; 8 beyond a million
    /// edges; and up to 1,024 on a small graph.
    std::optional<int> error_draws = {};
    /// What the errors, the verdict and the ranking take for one observation. Weights that another
    /// `weighting` has changed are no counts, so then each edge is one.
    Observations observations = Observations::edges;

    /// The paper exactly: the largest component, its eigenvector, and the order of the best flow ratio.
    static Options published() {
        Options options;
        options.components = Components::largest;
        options.embedding = Embedding::published;
        options.ordering = Ordering::flow_ratio;
        return options;
    }
};

/// The Options::error_draws for errors that nobody asked for: the default up to two million edges, where the
/// whole graph's errors usually take a second or two, and 0 beyond.
inline std::optional<int> error_draws_for(std::int64_t edges) {
    constexpr std::int64_t most_edges = 2'000'000;
    return edges <= most_edges ? std::nullopt : std::optional(0);
}

} // namespace simpleherm
