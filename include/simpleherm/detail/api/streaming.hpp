#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/detail/engine/sparsifier.hpp>
#include <simpleherm/detail/engine/stream_input.hpp>

// The bodies of streaming.hpp.

namespace simpleherm {

SIMPLEHERM_INLINE Result simple_herm(const EdgeSource& source, int k, const Options& options) {
    detail::check(options, k);
    Options own = options;
    own.seek_blocks = false; // So that the answer does not depend on whether the stream fits in memory.
    detail::StreamInput input(source, own);
    return run_pipeline(input, k, own);
}

SIMPLEHERM_INLINE Result simple_herm(const EdgeSource& source, const Options& options) {
    detail::check(options, std::nullopt);
    detail::StreamInput input(source, options);
    return run_pipeline(input, std::nullopt, options);
}

SIMPLEHERM_INLINE Sparsifier sparsify(const EdgeSource& source, int k, const SparsifyOptions& options,
                                      const RunOptions& run) {
    const Options drawing = detail::drawing_options(k, options, run);
    detail::EdgeStream stream(source, drawing);
    return draw_sparsifier(stream, k, drawing);
}

} // namespace simpleherm
