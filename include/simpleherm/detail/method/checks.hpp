#pragma once

#include <simpleherm/detail/cluster/kmeans.hpp>
#include <simpleherm/detail/solve/settings.hpp>
#include <simpleherm/options.hpp>

#include <optional>

namespace simpleherm::detail {

inline void check(const SparsifyOptions& options) {
    require_positive(options.alpha.value_or(1), "alpha");
    require_positive(options.lambda2.value_or(1), "lambda2");
    require_positive(static_cast<double>(options.edge_budget.value_or(1)), "edge_budget");
}

/// Refuses bad options before any long work.
inline void check(const Options& options, int k) {
    edge_angle(k, options.solver.root_of_unity);
    check(options.solver);
    check(options.kmeans);
    require(options.error_draws.value_or(0) >= 0,
            {"error_draws must not be negative, but is ", options.error_draws.value_or(0)});
    const double share = options.min_volume_share.value_or(0);
    require(is_weight(share) && share <= 1, {"min_volume_share must lie between 0 and 1, not at ", share});
    require(options.weighting == Weighting::as_given || !options.sparsify || !options.sparsify->known_degrees,
            {"known_degrees are sums of the weights as given, so they allow no other weighting"});
    if (options.sparsify) {
        check(*options.sparsify);
    }
}

/// The same where k may be left to be found.
inline void check(const Options& options, std::optional<int> k) {
    check(options, k.value_or(options.min_k));
    require(k || options.min_k <= options.max_k,
            {"min_k is ", options.min_k, ", above max_k, ", options.max_k});
}

} // namespace simpleherm::detail
