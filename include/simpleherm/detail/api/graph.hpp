#pragma once

#include <simpleherm/detail/api/boundary.hpp>
#include <simpleherm/detail/base/random.hpp>
#include <simpleherm/detail/graph/assemble.hpp>
#include <simpleherm/detail/graph/inspect.hpp>
#include <simpleherm/detail/graph/net_edges.hpp>
#include <simpleherm/graph/block_model.hpp>

#include <numeric>

// The bodies of graph/.

namespace simpleherm {

namespace detail {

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

SIMPLEHERM_INLINE Adjacency detail::net_flow_of(StoredMatrix matrix, const RunOptions& run) {
    const Graph graph = inspect_in_place(std::move(matrix), run);
    const Rows opposite = opposite_rows(graph);
    const auto list = [&](EdgeVisitor visit) { for_net_edges(graph, opposite, visit); };
    return to_adjacency(gather_rows(graph.size, list), graph.unit);
}

SIMPLEHERM_INLINE PlantedGraph directed_block_model(const BlockModel& model, std::uint64_t seed) {
    using namespace detail;
    require(model.k >= 1 && model.k <= model.vertices,
            {"k must lie between 1 and the ", model.vertices, " {vertex|vertices}, not at ", model.k});
    for (const auto& [what, p] : {std::pair("p", model.p), {"q", model.q.value_or(0)}, {"eta", model.eta}}) {
        require(is_weight(p) && p <= 1, {what, " must lie between 0 and 1, not at ", p});
    }
    Buffer<int> name(model.vertices);
    std::iota(name.begin(), name.end(), 0);
    Random random(seed, shuffle_stream);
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
