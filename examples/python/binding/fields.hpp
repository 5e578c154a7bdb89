#pragma once

#include "keywords.hpp"

#include <simpleherm/result.hpp>

// Results as dictionaries of plain values, which Python can name, show and pickle.

namespace binding {

template <class Visit> void visit_chain(Chain& chain, Visit& visit) {
    visit("labels", chain.labels);
    visit("flow", chain.flow);
    visit("volumes", chain.volumes);
    visit("flow_ratio", chain.flow_ratio);
}

template <class Visit> void visit_result(Result& result, Visit& visit) {
    visit_chain(result, visit);
    visit("embedding", result.embedding);
    visit("position", result.position);
    visit("confidence", result.confidence);
    visit("embedding_used", result.embedding_used);
    visit("embedding_reason", result.embedding_reason);
    visit("eigenvalue", result.eigenvalue);
    visit("second_eigenvalue", result.second_eigenvalue);
    visit("residual", result.residual);
    visit("products", result.products);
    visit("edges", result.edges);
    visit("edges_kept", result.edges_kept);
    visit("self_loops", result.self_loops);
    visit("components", result.components);
    visit("stray_share", result.stray_share);
    visit("explained", result.evidence.explained);
    visit("chance", result.evidence.chance);
    visit("verdict", result.evidence.verdict);
    visit("is_cycle", result.is_cycle);
    visit("k_source", result.k_source);
    visit("explained_by_clusters", result.explained_by_clusters);
    visit("standard_error", result.standard_error);
    visit("edge_count", result.edge_count);
    visit("in_largest_component", result.in_largest_component);
    visit("observations", result.observations);
    visit("p_value", result.p_value);
    visit("test_level", result.test_level);
    visit("margin_factor", result.margin_factor);
    visit("_accuracy", result.prediction.accuracy);
    visit("_log_loss", result.prediction.log_loss);
    visit("_scale", result.prediction.scale);
    visit("degree", result.degree);
    visit("component", result.component);
}

/// Moves fields into a dictionary.
struct Fields {
    template <class Field> void operator()(const char* name, Field& field) {
        if constexpr (std::is_enum_v<Field>) {
            all[name] = to_string(field);
        } else {
            all[name] = nb::cast(std::move(field));
        }
    }

    nb::dict all;
};

inline nb::list list_of(const std::vector<Warning>& warnings) {
    nb::list all;
    for (const Warning& warning : warnings) {
        all.append(nb::make_tuple(to_string(warning.code), warning.message));
    }
    return all;
}

inline nb::list list_of(const std::vector<Edge>& edges) {
    nb::list all;
    for (const Edge& edge : edges) {
        all.append(nb::make_tuple(edge.from, edge.to, edge.weight));
    }
    return all;
}

inline nb::dict dict_of(Chain chain) {
    Fields fields;
    visit_chain(chain, fields);
    fields.all["warnings"] = list_of(chain.warnings);
    return fields.all;
}

inline nb::dict dict_of(Result result) {
    Fields fields;
    visit_result(result, fields);
    fields.all["warnings"] = list_of(result.warnings);
    fields.all["_loose_edges"] = list_of(result.loose_edges);
    fields("_outflow", result.outflow);
    fields("_inflow", result.inflow);
    nb::list calibration;
    for (const CalibrationBin& bin : result.calibration) {
        calibration.append(nb::make_tuple(bin.predicted, bin.observed, bin.share));
    }
    fields.all["calibration"] = calibration;
    fields.all["k_candidates"] = nb::dict();
    for (const KCandidate& candidate : result.k_candidates) {
        fields.all["k_candidates"][nb::int_(candidate.k)] = candidate.score;
    }
    return fields.all;
}

/// The way back, from a Python Chain.
inline Result result_of(nb::handle chain) {
    Result result;
    Keywords take(nb::cast<nb::dict>(chain.attr("__dict__")));
    visit_result(result, take);
    for (const nb::handle warning : chain.attr("warnings")) {
        const auto names = names_of<WarningCode>();
        const auto code =
            std::find(names.begin(), names.end(), nb::cast<std::string>(warning[0])) - names.begin();
        result.warnings.push_back({static_cast<WarningCode>(code), nb::cast<std::string>(warning[1])});
    }
    for (const nb::handle edge : chain.attr("_loose_edges")) {
        result.loose_edges.push_back(
            {nb::cast<int>(edge[0]), nb::cast<int>(edge[1]), nb::cast<double>(edge[2])});
    }
    for (const nb::handle bin : chain.attr("calibration")) {
        result.calibration.push_back(
            {nb::cast<double>(bin[0]), nb::cast<double>(bin[1]), nb::cast<double>(bin[2])});
    }
    for (const auto [k, score] : nb::cast<nb::dict>(chain.attr("k_candidates"))) {
        result.k_candidates.push_back({nb::cast<int>(k), nb::cast<double>(score)});
    }
    return result;
}

} // namespace binding
