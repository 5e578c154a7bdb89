#pragma once

#include <simpleherm/detail/engine/edge_stream.hpp>
#include <simpleherm/simple_herm.hpp>

namespace simpleherm {

/// simple_herm on a graph that need not fit in memory.
///
/// The first pass sums the degrees and the second draws the sample. If that dropped any edge, a third
/// mends the positions and a fourth sums the true flows. Components::largest takes one more, and so
/// does an `alpha` without `lambda2`.
///
/// Unless `options.sparsify` says otherwise, the sample has 16 million edges, or 16 for each vertex
/// if that is more. Known degrees are not used.
/// \throws InvalidInput for a bad edge, k or option, or if the edges change between passes.
inline Result simple_herm(const EdgeSource& source, int k, const Options& options = {}) {
    detail::check(options, k);
    detail::EdgeStream stream(source, options.components, options);
    return detail::cluster_population(stream, k, options, options.sparsify.value_or(SparsifyOptions{}));
}

/// The paper's sparsifier in two passes over a source, with the defaults of the streamed simple_herm.
/// \throws InvalidInput for a bad edge, k or option, or if the edges change between passes.
inline Sparsifier sparsify(const EdgeSource& source, int k, const SparsifyOptions& options = {},
                           const RunOptions& run = {}) {
    detail::require_k(k);
    detail::check(options);
    detail::EdgeStream stream(source, Components::all, run);
    return detail::sparsify_population(stream, k, options, run);
}

} // namespace simpleherm
