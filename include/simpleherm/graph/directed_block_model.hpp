#pragma once

#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/graph/rows.hpp>
#include <simpleherm/run_options.hpp>

#include <cmath>
#include <numeric>
#include <optional>

namespace simpleherm {

/// The paper's directed stochastic block model: k equal clusters, with a flow along their chain.
struct BlockModel {
    int vertices = 1000; ///< In all clusters together.
    int k = 4;           ///< The count of clusters.
    double p = 0.5;      ///< The probability of an edge between two vertices of one cluster.
    /// The same for two clusters. Empty, the default, means p, so that density reveals nothing.
    std::optional<double> q;
    /// The probability that an edge between clusters j and j + 1 points to j + 1. All other edges
    /// point either way with equal odds.
    double eta = 0.7;
    bool path_only = false; ///< Whether only neighbours in the chain are joined.
    bool shuffle = false;   ///< Whether to number the vertices at random, not cluster by cluster.
};

/// A random graph with the clusters that were planted in it.
struct PlantedGraph {
    Adjacency adjacency;    ///< Every weight is 1.
    Eigen::VectorXi labels; ///< Each vertex's true cluster.
};

namespace detail {

/// Calls `hit(i)` for each i in [begin, end) with probability p, jumping over the misses.
template <class Hit> void for_hits(Index begin, Index end, double p, Random& random, const Hit& hit) {
    if (p <= 0) {
        return;
    }
    const double stride = p < 1 ? 1 / std::log1p(-p) : 0;
    for (Index i = begin; i < end; ++i) {
        const double misses = p < 1 ? std::log(1 - random.uniform()) * stride : 0;
        if (!(misses < static_cast<double>(end - i))) {
            return;
        }
        i += static_cast<Index>(misses);
        hit(i);
    }
}

inline void draw_block_edges(const BlockModel& model, const Buffer<int>& name, std::uint64_t seed,
                             EdgeVisitor visit) {
    const auto first_of = [&](Index c) {
        return scaled(std::min<Index>(c, model.k), model.vertices, model.k, model.k - 1);
    };
    const double q = model.q.value_or(model.p);
    for (Index u = 0; u < model.vertices; ++u) {
        Random random(seed, u);
        const auto draw = [&](Index begin, Index end, double p, double forward) {
            for_hits(begin, end, p, random, [&](Index v) {
                visit(random.uniform() < forward ? Edge{name[u], name[v]} : Edge{name[v], name[u]});
            });
        };
        const Index c = scaled(u, model.k, model.vertices);
        draw(u + 1, first_of(c + 1), model.p, 0.5);
        draw(first_of(c + 1), first_of(c + 2), q, model.eta);
        draw(first_of(c + 2), model.vertices, model.path_only ? 0 : q, 0.5);
    }
}

} // namespace detail

/// Draws a graph from the block model, in time and memory that follow its edges.
/// \throws InvalidInput if a probability is outside [0, 1], or k is outside 1 to `vertices`.
inline PlantedGraph directed_block_model(const BlockModel& model, std::uint64_t seed = 0) {
    using namespace detail;
    require(model.k >= 1 && model.k <= model.vertices,
            {"k must lie between 1 and the ", model.vertices, " vertices, not at ", model.k});
    for (const auto& [what, p] : {std::pair("p", model.p), {"q", model.q.value_or(0)}, {"eta", model.eta}}) {
        require(is_weight(p) && p <= 1, {what, " must lie between 0 and 1, not at ", p});
    }
    Buffer<int> name(model.vertices);
    std::iota(name.begin(), name.end(), 0);
    Random random(seed, -1);
    for (int v = model.shuffle ? model.vertices - 1 : 0; v > 0; --v) {
        std::swap(name[v], name[random.below(v + 1)]);
    }
    const auto list = [&](EdgeVisitor visit) { draw_block_edges(model, name, seed, visit); };
    PlantedGraph planted{to_adjacency(gather_rows(model.vertices, list)), Eigen::VectorXi(model.vertices)};
    for (Index v = 0; v < model.vertices; ++v) {
        planted.labels[name[v]] = static_cast<int>(scaled(v, model.k, model.vertices));
    }
    return planted;
}

} // namespace simpleherm
