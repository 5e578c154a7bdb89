#pragma once

// Which way the eigensolver tries next. Nothing here computes.

namespace simpleherm::detail {

/// The ways to the bottom eigenpair of a connected graph.
enum class Route {
    tree,         ///< Exact: on a tree every edge can turn by omega.
    symmetric,    ///< Exact: with no net direction it is sqrt(degree).
    lanczos,      ///< Threaded steps in single precision, which only prepare a start.
    finish,       ///< Spectra with a small basis, from that start.
    krylov,       ///< Spectra alone, for a modest count of products.
    shift_invert, ///< Spectra on a sparse factor, if that is affordable.
    long_krylov,  ///< Spectra with a wide basis, for all the products that are left.
    done,
    give_up,
};

/// How long to try before giving an eigenvector up.
enum class Effort { modest, full };

/// What decides the first route.
struct GraphKind {
    bool is_tree = false;
    bool is_symmetric = false;
    bool suits_lanczos = false; ///< Neither tiny, nor beyond the range of single precision.
};

constexpr Route first_route(const GraphKind& kind) {
    return kind.is_tree         ? Route::tree
           : kind.is_symmetric  ? Route::symmetric
           : kind.suits_lanczos ? Route::lanczos
                                : Route::krylov;
}

constexpr Route next_route(Route route, bool succeeded, Effort effort) {
    const Route harder = effort == Effort::full ? Route::shift_invert : Route::give_up;
    // clang-format off
    switch (route) {
    //                                           on success      on failure
    case Route::tree:
    case Route::symmetric:    return Route::done; // These cannot fail.
    case Route::lanczos:      return succeeded ? Route::finish : harder;
    case Route::finish:       return succeeded ? Route::done   : Route::krylov;
    case Route::krylov:       return succeeded ? Route::done   : harder;
    case Route::shift_invert: return succeeded ? Route::done   : Route::long_krylov;
    case Route::long_krylov:  return succeeded ? Route::done   : Route::give_up;
    default:                  return route;
    }
    // clang-format on
}

} // namespace simpleherm::detail
