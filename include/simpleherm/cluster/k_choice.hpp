#pragma once

#include <simpleherm/graph/components.hpp>
#include <simpleherm/run_options.hpp>
#include <simpleherm/warning.hpp>

#include <vector>

namespace simpleherm {

/// The options of choose_k.
struct ChooseKOptions : RunOptions {
    int min_k = 1;  ///< The first candidate; 1 by default.
    int max_k = 12; ///< The last; 12 by default. Those beyond the count of vertices are left out.
    Components components = Components::all; ///< Which vertices count.
};

/// A count of clusters that was tried.
struct KCandidate {
    int k = 0; ///< The count.
    /// Higher is better. For choose_k it is the block model's penalised log-likelihood, above that of
    /// one block.
    double score = 0;
};

/// The best count of clusters, and the evidence.
struct KChoice {
    int k = 0; ///< The candidate with the best score, or `min_k` if directions are random.
    std::vector<KCandidate> candidates; ///< From `min_k` upwards.
    std::vector<Warning> warnings;      ///< Says so if the score is still rising at `max_k`.
};

} // namespace simpleherm
