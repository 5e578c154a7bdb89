#pragma once

#include <simpleherm/cluster/chain.hpp>
#include <simpleherm/run_options.hpp>
#include <simpleherm/spectral/solver_options.hpp>

namespace simpleherm {

/// The options of herm_rw and dd_sym.
struct BaselineOptions : RunOptions {
    Components components = Components::all; ///< With `all`, each is clustered alone, then aligned.
    Ordering ordering = Ordering::forward;   ///< How the clusters are lined up.
    SolverOptions solver;                    ///< When the eigensolver stops.
    KMeansOptions kmeans;                    ///< There is no exact start here, so at least one run is made.
};

} // namespace simpleherm
