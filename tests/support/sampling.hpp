#pragma once

#include "graphs.hpp"

#include <simpleherm/streaming.hpp>

namespace test {

inline EdgeSource source_of(const Adjacency& matrix) {
    return
        [edges = edges_of(matrix)](const EdgeSink& sink) { std::for_each(edges.begin(), edges.end(), sink); };
}

inline KnownDegrees degrees_of(const Adjacency& matrix) {
    KnownDegrees known{Eigen::VectorXd::Zero(matrix.rows()), Eigen::VectorXd::Zero(matrix.rows()), 0};
    for (const Edge& edge : edges_of(matrix)) {
        known.out[edge.from] += edge.weight;
        known.in[edge.to] += edge.weight;
        known.max_weight = std::max(known.max_weight, edge.weight);
    }
    return known;
}

enum class Path { plain, sublinear, streaming };

inline Sparsifier sample_by(Path path, const Adjacency& matrix, SparsifyOptions options, int seed) {
    RunOptions run;
    run.seed = static_cast<std::uint64_t>(seed);
    if (path == Path::sublinear) {
        options.known_degrees = degrees_of(matrix);
    }
    return path == Path::streaming ? sparsify(source_of(matrix), 4, options, run)
                                   : sparsify(matrix, 4, options, run);
}

} // namespace test
