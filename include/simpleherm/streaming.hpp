#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/graph/edge_source.hpp>
#include <simpleherm/simple_herm.hpp>

namespace simpleherm {

/// simple_herm on a graph that need not fit in memory.
///
/// The first pass sums the degrees and the second draws the sample. If that dropped any edge, a third
/// corrects the positions by a Jacobi sweep, and a fourth sums the true flows. Components::largest takes one
/// more, and so does an `alpha` without `lambda2`. Another `weighting` takes two more.
///
/// Unless `options.sparsify` says otherwise, the sample has 16 million edges, or 16 for each vertex
/// if that is more. Known degrees are checked, but the first pass sums its own.
/// \throws InvalidInput for a bad edge, k or option, or if the edges change between passes.
Result simple_herm(const EdgeSource& source, int k, const Options& options = {});

/// The same without k, which takes a few more passes.
Result simple_herm(const EdgeSource& source, const Options& options = {});

/// The paper's sparsifier in two passes over a source, with the defaults of the streamed simple_herm.
/// \throws InvalidInput for a bad edge, k or option, or if the edges change between passes.
Sparsifier sparsify(const EdgeSource& source, int k, const SparsifyOptions& options = {},
                    const RunOptions& run = {});

} // namespace simpleherm

#ifndef SIMPLEHERM_COMPILED
#include <simpleherm/detail/api/streaming.hpp>
#endif
