#pragma once

#include <simpleherm/detail/base/buffer.hpp>
#include <simpleherm/detail/base/text.hpp>
#include <simpleherm/spectral/solver_options.hpp>

#include <cmath>
#include <vector>

namespace simpleherm::detail {

/// The residual that leaves an eigenvalue right to about twelve digits over its gap.
inline constexpr double default_tolerance = 1e-6;

/// The relative noise on the start of an eigensolver: enough to leave an exact eigenvector that is not the
/// lowest, and under a step's worth to undo.
inline constexpr double start_noise = 0.03;

inline void check(const SolverOptions& options) {
    require_positive(options.tolerance.value_or(1), "the tolerance");
    require_positive(static_cast<double>(options.max_products), "max_products");
}

/// The limit on products, as far as an Index can count.
inline Index product_limit(const SolverOptions& options) {
    return static_cast<Index>(std::min<std::int64_t>(options.max_products, PTRDIFF_MAX));
}

/// The order of the root of unity omega: as given, or else the paper's.
inline double root_order(double k, std::optional<double> root_of_unity) {
    constexpr int least_order = 4; // Beyond a quarter turn, an edge no longer tells its ends' order.
    require_k(k);
    if (root_of_unity && *root_of_unity < least_order) {
        reject({"root_of_unity must be at least ", least_order, ", not ", *root_of_unity});
    }
    return root_of_unity ? *root_of_unity : std::ceil(2 * pi * k);
}

/// The phase of omega.
inline double edge_angle(int k, std::optional<int> root_of_unity) {
    return 2 * pi / root_order(k, root_of_unity);
}

/// Refuses a starting vector that does not suit a graph of this size.
inline void check_start(const EigenpairOptions& options, Index size) {
    const Eigen::VectorXcd& start = options.start;
    require(start.size() == 0 || start.size() == size,
            {"the starting vector has ", start.size(), " {entry|entries} for ", size, " {vertex|vertices}"});
    for (Index v = 0; v < start.size(); ++v) {
        if (!is_finite(start[v].real()) || !is_finite(start[v].imag())) {
            reject({"entry ", v, " of the starting vector is not finite"});
        }
    }
}

/// On a small component three more digits cost nothing that anyone would notice.
inline double eigenvector_tolerance(const SolverOptions& options, std::int64_t vertices) {
    constexpr int small_component = 1000;
    constexpr double fine_tolerance = 1e-9;
    return options.tolerance.value_or(vertices < small_component ? fine_tolerance : default_tolerance);
}

/// An error is about the residual over the spectral gap, and useful gaps go down to about 1 / 30.
inline constexpr double error_per_residual = 30;

[[noreturn]] inline void fail_eigenvector(const SolverOptions& options, Index products, bool was_localising) {
    throw NotConverged(text(
        {"the eigenvector did not converge within ", std::min<std::int64_t>(products, options.max_products),
         " {product|products}",
         was_localising ? ", because it is concentrated on one part of the graph, where many eigenvalues lie "
                          "close together. Its clusters would say little about the rest: use the "
                          "automatic embedding or levels, or raise max_products to insist"
                        : "; raise max_products or the tolerance, or use levels"}));
}

inline std::string levels_out_of_products(Index limit) {
    return text({"the levels did not converge within ", limit,
                 " {product|products}; raise max_products or the tolerance"});
}

/// Why a solve stopped although products were left.
inline std::string levels_stalled(Index products, double lightest, double heaviest) {
    constexpr double harmless_ratio = 1e6;
    return text(
        {"the levels stalled in rounding error after ", products, " {product|products}",
         heaviest > harmless_ratio * lightest
             ? text({", as the weights span ", std::round(std::log10(heaviest) - std::log10(lightest)),
                     " orders of magnitude; set the weighting to logarithmic or uniform"})
             : "; raise the tolerance"});
}

/// How many steps are left to a target, at the rate of the later half of those so far. `least` has the least
/// residual after each.
inline double steps_left(const std::vector<double>& least, double target) {
    constexpr double least_fall = 1e-12;
    const double now = std::log(std::max(least.back(), tiny));
    const double fall = std::log(std::max(least[(least.size() - 1) / 2], tiny)) - now;
    return (now - std::log(std::max(target, tiny))) * static_cast<double>(least.size()) / 2 /
           std::max(fall, least_fall);
}

/// Work, in entries, that takes about a millisecond. A solve within it is finished for the sake of its
/// digits, even where no label needs them.
inline constexpr Index free_work = 2'000'000;

} // namespace simpleherm::detail
