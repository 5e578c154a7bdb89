// simpleherm._core: one function for each of the library's. The package around it gives them Python's habits.

#include "fields.hpp"
#include "report/page.hpp"

#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>
#include <simpleherm/io/read_any.hpp>
#include <simpleherm/ranking.hpp>
#include <simpleherm/sparsify.hpp>
#include <simpleherm/spectral/bottom_eigenpair.hpp>
#include <simpleherm/spectral/levels.hpp>

#include <nanobind/stl/filesystem.h>

namespace binding {
namespace {

template <class Work> auto without_gil(const Work& work) {
    const nb::gil_scoped_release released;
    return work();
}

/// From some files, or else from the bytes of one.
nb::tuple read_files(const std::vector<std::filesystem::path>& paths, const std::string& content,
                     const nb::dict& given) {
    Keywords take(given);
    const ReadOptions options = read_options_of(take);
    const auto column = column_of(take.value_or("period", nb::object()));
    const auto unit = take.value_or("period_unit", std::optional<PeriodUnit>());
    const bool by_period = take.value_or("period_per_file", false) || column;
    take.finish();
    const auto period = column ? std::optional(PeriodColumn{*column, unit}) : std::nullopt;
    const NamedSeries series = without_gil([&] {
        if (paths.empty()) {
            std::istringstream stream(content);
            return period ? read_series(stream, *period, options)
                          : NamedSeries{read_graph(stream, options), {}};
        }
        return by_period ? read_any_series_files(paths, period, options)
                         : NamedSeries{read_any_graph_files(paths, options), {}};
    });
    nb::list periods;
    for (const Snapshot& snapshot : series.snapshots) {
        periods.append(nb::make_tuple(snapshot.period, to_scipy(snapshot.adjacency), snapshot.vertices));
    }
    const NamedGraph& whole = series.whole;
    return nb::make_tuple(to_scipy(whole.adjacency), whole.names, whole.summary.notes,
                          list_of(whole.summary.warnings), periods);
}

nb::dict baseline(nb::handle matrix, int k, bool is_herm_rw, const nb::dict& given) {
    const Options options = options_of(given);
    const BaselineOptions own{
        {options}, options.components, options.ordering, options.solver, options.kmeans};
    return dict_of(with_matrix(
        matrix, [&](const auto& view) { return is_herm_rw ? herm_rw(view, k, own) : dd_sym(view, k, own); }));
}

nb::list follow(const nb::list& snapshots, int k, const nb::dict& given) {
    const Options options = options_of(given);
    std::vector<Snapshot> series;
    for (const nb::handle each : snapshots) {
        series.push_back(
            {nb::str("{}").format(each[0]).c_str(), copy_of(each[1]), nb::cast<std::vector<int>>(each[2])});
    }
    nb::list all;
    for (PeriodResult& period : without_gil([&] { return follow_chain(series, k, options); })) {
        nb::list moves;
        for (const Move& move : period.moves) {
            moves.append(nb::make_tuple(move.vertex, move.from, move.to));
        }
        nb::list shifts;
        for (const Shift& shift : period.shifts) {
            shifts.append(
                nb::make_tuple(shift.vertex, shift.rise, shift.score, shift.edges_before, shift.edges_after));
        }
        all.append(nb::make_tuple(period.result ? nb::object(dict_of(std::move(*period.result))) : nb::none(),
                                  period.failure, period.previous, moves, shifts, period.change, period.moved,
                                  period.agreement));
    }
    return all;
}

/// The program's page, or only its picture of the chain.
std::string draw(nb::handle chain, nb::handle matrix, std::vector<std::string> names,
                 const std::string& title, bool is_page) {
    program::Analysis analysis;
    analysis.result = result_of(chain);
    analysis.adjacency = copy_of(matrix);
    analysis.method = nb::cast<std::string>(chain.attr("method"));
    analysis.has_whole_errors = nb::cast<bool>(chain.attr("has_whole_errors"));
    if (analysis.adjacency.rows() != analysis.result.labels.size() ||
        names.size() != static_cast<std::size_t>(analysis.adjacency.rows())) {
        throw InvalidInput("the graph has changed since it was clustered");
    }
    const nb::gil_scoped_release released;
    analysis.file = title;
    analysis.names = std::move(names);
    analysis.is_from_file = false;
    program::count_edges(analysis.adjacency, analysis);
    program::name_clusters(analysis);
    if (!is_page) {
        return drawing::chain_figure(analysis.result.flow, analysis.rosters);
    }
    const std::vector<KCandidate>& tried = analysis.result.k_candidates;
    analysis.k_range = tried.empty() ? std::pair(1, 1) : std::pair(tried.front().k, tried.back().k);
    analysis.backward = backward_edges(analysis.adjacency, analysis.result);
    analysis.warnings = analysis.result.warnings;
    std::ostringstream page;
    program::write_report(page, analysis);
    return page.str();
}

void bind_stages(nb::module_& module) {
    module.def("embed", [](nb::handle matrix, int k, const nb::dict& given) {
        const Options options = options_of(given);
        VertexEmbedding found =
            with_matrix(matrix, [&](const auto& view) { return embed(view, k, options); });
        return nb::make_tuple(std::move(found.points), std::move(found.position), std::move(found.degrees),
                              to_string(found.used), to_string(found.reason), found.eigenvalue);
    });
    module.def("levels", [](nb::handle matrix, const nb::dict& given) {
        const Options options = options_of(given);
        return with_matrix(matrix, [&](const auto& view) { return levels(view, options.solver, options); });
    });
    module.def("bottom_eigenpair", [](nb::handle matrix, int k, const nb::dict& given) {
        const Options options = options_of(given);
        Eigenpair found = with_matrix(
            matrix, [&](const auto& view) { return bottom_eigenpair(view, k, options.solver, options); });
        return nb::make_tuple(found.eigenvalue, std::move(found.eigenvector), found.second_eigenvalue,
                              found.residual, found.products);
    });
    module.def("weighted_kmeans", [](const Eigen::VectorXcd& points, const Eigen::VectorXd& weights, int k,
                                     const nb::dict& given) {
        const Options options = options_of(given);
        KMeansResult found =
            without_gil([&] { return weighted_kmeans(points, weights, k, options.kmeans, options); });
        return nb::make_tuple(std::move(found.labels), std::move(found.centres), found.cost);
    });
    module.def("flow_matrix", [](nb::handle matrix, const Eigen::VectorXi& labels, const nb::dict& given) {
        const Options options = options_of(given);
        return with_matrix(matrix, [&](const auto& view) { return flow_matrix(view, labels, options); });
    });
    module.def("order_clusters", [](const Eigen::MatrixXd& flow, const nb::dict& given) {
        const Options options = options_of(given);
        return without_gil([&] { return order_clusters(flow, options.ordering, options); });
    });
    module.def("flow_ratio", [](const Eigen::MatrixXd& flow) { return flow_ratio(flow); });
    module.def("sparsify", [](nb::handle matrix, int k, const nb::dict& given) {
        const Options options = options_of(given);
        const Sparsifier found = with_matrix(matrix, [&](const auto& view) {
            return sparsify(view, k, options.sparsify.value_or(SparsifyOptions{}), options);
        });
        return nb::make_tuple(to_scipy(found.adjacency), list_of(found.warnings));
    });
}

void bind_all(nb::module_& module) {
    module.attr("version") = version;
    [[maybe_unused]] const nb::exception<NotConverged> not_converged(module, "NotConverged",
                                                                     PyExc_RuntimeError);
    [[maybe_unused]] const nb::exception<Cancelled> cancelled(module, "Cancelled", PyExc_RuntimeError);
    module.def("read", read_files);
    module.def(
        "simple_herm",
        [](nb::handle matrix, std::optional<int> k, const nb::dict& given) {
            const Options options = options_of(given);
            return dict_of(with_matrix(matrix, [&](const auto& view) {
                return k ? simple_herm(view, *k, options) : simple_herm(view, options);
            }));
        },
        nb::arg(), nb::arg().none(), nb::arg());
    module.def("baseline", baseline);
    module.def("follow_chain", follow);
    module.def("draw", draw);
    module.def("ranking", [](nb::handle chain) { return ranking(result_of(chain)); });
    module.def("backward_edges", [](nb::handle matrix, const Eigen::VectorXi& labels,
                                    const Eigen::VectorXd& position) {
        nb::list all;
        for (const Edge& edge :
             with_matrix(matrix, [&](const auto& view) { return backward_edges(view, labels, position); })) {
            all.append(nb::make_tuple(edge.from, edge.to, edge.weight));
        }
        return all;
    });
    bind_stages(module);
}

} // namespace
} // namespace binding

NB_MODULE(_core, module) { binding::bind_all(module); }
