#pragma once

#include <simpleherm/cluster/chain.hpp>
#include <simpleherm/cluster/k_choice.hpp>
#include <simpleherm/detail/base/numeric.hpp>
#include <simpleherm/evidence.hpp>
#include <simpleherm/graph/adjacency.hpp>
#include <simpleherm/observations.hpp>
#include <simpleherm/spectral/embedding_types.hpp>

#include <cstdint>

namespace simpleherm {

/// Where the count of clusters came from.
enum class KSource {
    given,     ///< The caller. Result::confidence tells whether blocks were returned.
    hierarchy, ///< The cut of the levels at which the most weight moves exactly one cluster forward.
    blocks,    ///< A block model. Its own clusters are returned too, unless `confidence` is empty.
    nothing,   ///< Neither a chain nor blocks were found, so k is the least that was allowed.
};

/// The enumerator's name.
inline std::string_view to_string(KSource source) {
    switch (source) {
    case KSource::given: return "given";
    case KSource::hierarchy: return "hierarchy";
    case KSource::blocks: return "blocks";
    case KSource::nothing: return "nothing";
    }
    return "unknown";
}

/// What simple_herm found: the Chain, where each vertex lies, and how far to trust it. A vertex with
/// label -1 has 0 for its point, position, confidence and error.
struct Result : Chain {
    /// The paper's F, scaled to a degree-weighted mean square of 1 and turned to a mean phase of 0.
    /// With levels, unit points whose phase falls as the level rises.
    Eigen::VectorXcd embedding;
    /// Each vertex's place along the chain, rising from source to sink. Along an edge that fits, it rises
    /// by 1. To rank vertices, use `ranking`, which allows for their errors.
    Eigen::VectorXd position;
    /// Each vertex's probability of its label. Empty unless a block model's clusters were returned.
    Eigen::VectorXd confidence;

    Embedding embedding_used = Embedding::published;               ///< `published` or `levels`.
    EmbeddingReason embedding_reason = EmbeddingReason::requested; ///< And why.

    /// lambda_1 of the largest component (of the sample, if one was drawn). NaN where no eigenvector
    /// was found or sought.
    double eigenvalue = detail::not_a_number;
    double second_eigenvalue = detail::not_a_number; ///< NaN unless `solver.second_eigenvalue` is set.
    double residual = detail::not_a_number;          ///< The length of L f - lambda_1 f, or NaN.
    std::int64_t products = 0;                       ///< Products with the matrix that the embedding took.

    std::int64_t edges = 0;      ///< Edges that were clustered. Zeros and self-loops are none.
    std::int64_t edges_kept = 0; ///< The edges solved on: fewer than `edges` if sparsified.
    std::int64_t self_loops = 0; ///< How many were ignored.
    int components = 0;          ///< Weakly connected components that have edges.
    /// The share of the clustered vertices, or of their weight if that is more, outside the largest
    /// component. NaN where only a sample of the edges was held.
    double stray_share = detail::not_a_number;

    Evidence evidence = {}; ///< Whether there is a chain at all. Read it before the clusters.
    bool is_cycle = false;  ///< Whether the last cluster feeds the first much as each feeds the next.
    KSource k_source = KSource::given; ///< How the count of clusters was found.
    /// Each k that was tried, if none was given. For a hierarchy the score is the net share of the weight
    /// that moves one cluster forward; otherwise it is the block model's.
    std::vector<KCandidate> k_candidates = {};
    /// The share of the direction that the clusters explain, on the scale of Evidence::explained, which is
    /// about the positions. See the function of this name.
    double explained_by_clusters = 0;

    /// The standard error of each position, for the `observations` below. This and the next two are empty
    /// without Options::standard_errors.
    Eigen::VectorXd standard_error = {};
    Eigen::VectorXi edge_count = {}; ///< How many edges leave or enter each vertex.
    /// Each component's positions are centred on 0, so only those within one can be compared.
    Eigen::Array<bool, Eigen::Dynamic, 1> in_largest_component = {};

    Observations observations = Observations::edges; ///< What was taken for one observation.
    /// How often random directions would explain as much, from above: a tail bound, or an upper confidence
    /// limit
    /// from replicates. It is never rounded to the level of the test.
    double p_value = 1;

    /// NaN without Options::standard_errors, and the next three are then empty.
    Prediction prediction = {};
    std::vector<CalibrationBin> calibration = {}; ///< Up to ten bins of the predictions, from the least sure.
    Eigen::VectorXd degree = {}; ///< The weight that leaves or enters each vertex, under Options::weighting.
    Eigen::VectorXi component = {}; ///< A number that the vertices of a component share, or -1 with label -1.
    /// The few edges behind a warning of WarningCode::loosely_joined, with their weights as given, heaviest
    /// first.
    std::vector<Edge> loose_edges = {};

    /// What `p_value` had to reach for Verdict::chain: 0.001, or 0.05 where the counts of edges in and out,
    /// without their weights, also differ by more than chance.
    double test_level = 0.001;
    /// Under counts and with standard errors, what `position_margins` are widened by for the pairs' lack of
    /// fit.
    double margin_factor = 1;

    /// The weight that leaves each vertex, as given and without self-loops, whatever its label. A position
    /// says how far along the chain a vertex is, and these two say how much it matters.
    Eigen::VectorXd outflow = {};
    Eigen::VectorXd inflow = {}; ///< The weight that enters it.
};

} // namespace simpleherm
