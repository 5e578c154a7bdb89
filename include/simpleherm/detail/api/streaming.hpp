#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/detail/engine/sampled/edge_stream.hpp>
#include <simpleherm/detail/engine/sampled/runs.hpp>

// The runs on an EdgeSource.

namespace simpleherm::detail {

inline SamplingTerms terms_of(const EdgeStream& stream, const Options& options) {
    return {!options.sparsify || options.sparsify->mend, stream.default_budget()};
}

/// A stream that fits is held, so that its repeats add up before they are weighted. Otherwise each
/// listed edge is weighted as it passes, by the median of the probe.
inline Result cluster_weighted_stream(const EdgeSource& source, EdgeStream& given, int k,
                                      const Options& options) {
    const SamplingFrame& frame = given.frame();
    if (frame.statistics.edges <=
        options.sparsify.value_or(SparsifyOptions{}).edge_budget.value_or(given.default_budget())) {
        return with_weighting(given.whole(k), options.weighting, [&](Subgraph& subgraph) {
            return cluster_in_memory(std::move(subgraph), k, options);
        });
    }
    std::vector<Edge> probe = frame.probe;
    const auto middle = probe.begin() + static_cast<Index>(probe.size() / 2);
    std::nth_element(probe.begin(), middle, probe.end(),
                     [](const Edge& a, const Edge& b) { return a.weight < b.weight; });
    const EdgeSource seen = [&](const EdgeSink& sink) {
        source([&](Edge edge) {
            if (is_weight(edge.weight) && edge.weight > 0) {
                edge.weight = options.weighting == Weighting::uniform
                                  ? 1
                                  : std::log1p(in_units(edge.weight, frame.statistics.unit) / middle->weight);
            }
            sink(edge);
        });
    };
    EdgeStream stream(seen, options);
    Result result = cluster_sample(stream, k, options, terms_of(stream, options));
    state_flows(given.flows(result.labels, static_cast<int>(result.flow.rows())), frame.statistics.unit,
                result);
    return result;
}

} // namespace simpleherm::detail

namespace simpleherm {

SIMPLEHERM_INLINE Result simple_herm(const EdgeSource& source, int k, const Options& options) {
    using namespace detail;
    check(options, k);
    EdgeStream stream(source, options);
    return options.weighting == Weighting::as_given
               ? cluster_sample(stream, k, options, terms_of(stream, options))
               : cluster_weighted_stream(source, stream, k, options);
}

SIMPLEHERM_INLINE Sparsifier sparsify(const EdgeSource& source, int k, const SparsifyOptions& options,
                                      const RunOptions& run) {
    using namespace detail;
    const Options drawing = drawing_options(k, options, run);
    EdgeStream stream(source, drawing);
    return draw_sparsifier(stream, k, options, {false, stream.default_budget()}, run);
}

} // namespace simpleherm
