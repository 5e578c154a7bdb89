// simpleherm._core: one function for each of the library's. The package around it gives them Python's habits.

#include "reading.hpp"
#include "report/page.hpp"

#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>

#include <simpleherm/ranking.hpp>
#include <simpleherm/sparsify.hpp>
#include <simpleherm/spectral/bottom_eigenpair.hpp>
#include <simpleherm/spectral/bottom_eigenpairs.hpp>
#include <simpleherm/spectral/levels.hpp>

namespace binding {
namespace {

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

/// The program's page, or one of its figures.
std::string draw(nb::handle chain, nb::handle matrix, std::vector<std::string> names,
                 const std::string& title, const std::string& figure, std::size_t ranks) {
    program::Analysis analysis;
    analysis.result = result_of(chain);
    analysis.adjacency = copy_of(matrix);
    analysis.method = nb::cast<std::string>(chain.attr("method"));
    analysis.input.observations = chain.attr("graph").attr("observations").equal(nb::str("counts"))
                                      ? Observations::counts
                                      : Observations::edges;
    analysis.has_whole_errors = nb::cast<bool>(chain.attr("has_whole_errors"));
    if (analysis.adjacency.rows() != analysis.result.labels.size() ||
        names.size() != static_cast<std::size_t>(analysis.adjacency.rows())) {
        throw InvalidInput("the graph has changed since it was clustered");
    }
    const ReleasedGil released;
    analysis.file = title;
    analysis.names = std::move(names);
    analysis.is_from_file = false;
    KnownDegrees amounts = program::count_edges(analysis.adjacency, analysis);
    analysis.result.outflow = std::move(amounts.out);
    analysis.result.inflow = std::move(amounts.in);
    program::name_clusters(analysis);
    if (!figure.empty()) {
        return program::figure_named(analysis, figure, ranks);
    }
    const std::vector<KCandidate>& tried = analysis.result.k_candidates;
    analysis.k_range = tried.empty() ? std::pair(1, 1) : std::pair(tried.front().k, tried.back().k);
    analysis.backward = backward_edges(analysis.adjacency, analysis.result);
    analysis.feedback = program::feedback_edges(analysis.adjacency, analysis.result, {});
    analysis.warnings = analysis.result.warnings;
    std::ostringstream page;
    program::write_report(page, analysis);
    return page.str();
}

/// The alluvial diagram, from each clustered period's name, chain, and moves from the one before.
std::string draw_periods(const nb::list& periods) {
    program::Analysis analysis;
    for (const nb::handle each : periods) {
        analysis.snapshots.emplace_back().period = nb::cast<std::string>(each[0]);
        PeriodResult& period = analysis.periods.emplace_back();
        period.result = result_of(each[1]);
        analysis.period_k = std::max(analysis.period_k, period.result->labels.maxCoeff() + 1);
        for (const nb::handle ends : each[2]) {
            const Move move{0, nb::cast<int>(ends[0]), nb::cast<int>(ends[1])};
            if (std::min(move.from, move.to) < 0 || std::max(move.from, move.to) >= analysis.period_k) {
                throw InvalidInput("a move names a cluster that the periods do not have");
            }
            period.moves.push_back(move);
        }
    }
    return program::periods_figure(analysis);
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
    module.def("charge_for", [](int k) { return charge_for(k).q; });
    module.def("hermitian_laplacian", [](nb::handle matrix, double charge, const nb::dict& given) {
        const Options options = options_of(given);
        // Its columns are read as rows, which conjugates it.
        return to_scipy(with_matrix(matrix,
                                    [&](const auto& view) {
                                        return hermitian_laplacian(view, Charge(charge), options);
                                    }))
            .attr("conj")();
    });
    module.def("bottom_eigenpairs", [](nb::handle matrix, int count, double charge, const nb::dict& given) {
        const Options options = options_of(given);
        Eigenpairs<double> found = with_matrix(matrix, [&](const auto& view) {
            return bottom_eigenpairs(hermitian_laplacian(view, Charge(charge), options), count,
                                     options.solver, options);
        });
        return nb::make_tuple(std::move(found.values), std::move(found.vectors), std::move(found.residuals));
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
    module.def("read_table", read_columns);
    module.def("column_roles", column_roles);
    module.def("error_draws_for", error_draws_for);
    module.def("probability",
               [](nb::handle chain, int u, int v) { return edge_probability(result_of(chain), u, v); });
    module.def("rank_intervals", [](nb::handle chain) {
        nb::list all;
        for (const auto [low, high] : rank_intervals(result_of(chain))) {
            all.append(nb::make_tuple(low, high));
        }
        return all;
    });
    module.def(
        "simple_herm",
        [](nb::handle matrix, std::optional<int> k, const nb::dict& given) {
            const Options options = options_of(given);
            return dict_of(with_matrix(matrix, [&](const auto& view) {
                return k ? simple_herm(view, *k, options) : simple_herm(view, options);
            }));
        },
        nb::arg(), nb::arg().none(), nb::arg());
    module.def(
        "with_errors",
        [](nb::handle chain, nb::handle matrix, std::optional<int> k, const nb::dict& given) {
            const Options options = options_of(given);
            Result result = result_of(chain);
            return dict_of(with_matrix(matrix, [&](const auto& view) {
                return with_standard_errors(std::move(result), view, k, options);
            }));
        },
        nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
    module.def("baseline", baseline);
    module.def("follow_chain", follow);
    module.def("draw", draw);
    module.def("draw_periods", draw_periods);
    module.def("ranking", [](nb::handle chain) { return ranking(result_of(chain)); });
    module.def("backward_edges",
               [](nb::handle matrix, const Eigen::VectorXi& labels, const Eigen::VectorXd& position) {
                   return list_of(with_matrix(
                       matrix, [&](const auto& view) { return backward_edges(view, labels, position); }));
               });
    module.def(
        "forward_order", [](nb::handle matrix, const Eigen::VectorXd& position, const nb::dict& given) {
            const Options options = options_of(given);
            ForwardOrder found =
                with_matrix(matrix, [&](const auto& view) { return forward_order(view, position, options); });
            return nb::make_tuple(std::move(found.rank), list_of(found.feedback_edges));
        });
    bind_stages(module);
}

} // namespace
} // namespace binding

NB_MODULE(_core, module) { binding::bind_all(module); }
