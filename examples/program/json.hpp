#pragma once

#include "periods.hpp"

#include <nlohmann/json.hpp>

// The analysis as JSON. Programs depend on its fields, so a release may add one but never rename or drop it.

namespace program {

using Json = nlohmann::ordered_json;

inline Json input_json(const Analysis& analysis) {
    const simpleherm::ReadSummary& input = analysis.input;
    Json roles = Json::array();
    for (const simpleherm::ColumnRole role : input.roles) {
        roles.push_back(to_string(role));
    }
    return {{"file", analysis.file},
            {"format", to_string(input.format)},
            {"encoding", to_string(input.encoding)},
            {"separator", std::string(1, input.separator)},
            {"header", input.header},
            {"decimal_mark", std::string(1, input.decimal_mark)},
            {"weighted", input.weighted},
            {"roles", roles},
            {"notes", input.notes}};
}

inline Json evidence_json(const simpleherm::Result& result) {
    return {{"explained", result.evidence.explained},
            {"chance", result.evidence.chance},
            {"verdict", to_string(result.evidence.verdict)},
            {"p_value", result.p_value}};
}

inline Json prediction_json(const simpleherm::Prediction& prediction) {
    return {
        {"accuracy", prediction.accuracy}, {"log_loss", prediction.log_loss}, {"scale", prediction.scale}};
}

inline Json ends_json(const Ends& ends) {
    Json both{{"sources", Json::array()}, {"sinks", Json::array()}};
    for (const auto& [key, side] : {std::pair("sources", &ends.sources), {"sinks", &ends.sinks}}) {
        for (const Ranked& each : *side) {
            both[key].push_back({{"vertex", each.name},
                                 {"cluster", each.cluster},
                                 {"position", each.position},
                                 {"standard_error", each.error},
                                 {"edges", each.edges},
                                 {"rank_low", each.ranks.low},
                                 {"rank_high", each.ranks.high}});
        }
    }
    return both;
}

inline Json net_flow_json(const NetFlow& largest) {
    Json all;
    for (const auto& [role, key, title] : roles) {
        all[key] = Json::array();
        for (const Carrier& each : largest[role]) {
            all[key].push_back({{"vertex", each.name},
                                {"cluster", each.cluster},
                                {"outflow", each.outflow},
                                {"inflow", each.inflow}});
        }
    }
    return all;
}

inline Json net_flow_json(const Analysis& analysis, std::size_t t) {
    Json all = net_flow_json(analysis.net_flow_in_period(t, analysis.leaders));
    all["changes"] = Json::array();
    for (const auto [v, before, after] :
         largest_changes(analysis.snapshots, analysis.periods, t, analysis.leaders)) {
        all["changes"].push_back({{"vertex", analysis.name(v)}, {"before", before}, {"after", after}});
    }
    return all;
}

inline Json movers_json(const Analysis& analysis, const simpleherm::PeriodResult& period, int side) {
    Json all = Json::array();
    for (const simpleherm::Shift& shift : movers(period, side, analysis.leaders)) {
        all.push_back({{"vertex", analysis.name(shift.vertex)},
                       {"rise", shift.rise},
                       {"score", shift.score},
                       {"edges_before", shift.edges_before},
                       {"edges_after", shift.edges_after}});
    }
    return all;
}

inline Json period_json(const Analysis& analysis, std::size_t t) {
    const simpleherm::PeriodResult& period = analysis.periods[t];
    const std::optional<simpleherm::Result>& result = period.result;
    Json warnings = Json::array();
    for (std::size_t i = 0; result && i < result->warnings.size(); ++i) {
        warnings.push_back({{"code", to_string(result->warnings[i].code)},
                            {"message", with_flags(result->warnings[i].message)}});
    }
    return {{"period", analysis.snapshots[t].period},
            {"vertices", analysis.snapshots[t].adjacency.rows()},
            {"flow_ratio", result ? Json(result->flow_ratio) : Json()},
            {"evidence", result && analysis.has_embedding() ? evidence_json(*result) : Json()},
            {"prediction", result && analysis.has_embedding() ? prediction_json(result->prediction) : Json()},
            {"explained_by_clusters", result ? Json(result->explained_by_clusters) : Json()},
            {"previous", period.previous ? Json(analysis.snapshots[*period.previous].period) : Json()},
            {"shared", period.moves.size()},
            {"change", period.change ? Json(*period.change) : Json()},
            {"moved", period.moved ? Json(*period.moved) : Json()},
            {"agreement", period.agreement ? Json(*period.agreement) : Json()},
            {"ranking", result && analysis.has_embedding()
                            ? ends_json(analysis.ends_in_period(t, analysis.leaders))
                            : Json()},
            {"net_flow", result ? net_flow_json(analysis, t) : Json()},
            {"risers", movers_json(analysis, period, 1)},
            {"fallers", movers_json(analysis, period, -1)},
            {"failure", result ? Json() : Json(with_flags(period.failure))},
            {"warnings", warnings}};
}

/// Fields may be added under the same format_version, but none is removed or changes its meaning.
/// A number that does not exist is null.
inline void print_json(std::ostream& out, const Analysis& analysis) {
    const simpleherm::Result& result = analysis.result;
    const auto if_embedded = [&](Json value) { return analysis.has_embedding() ? std::move(value) : Json(); };
    Json object{{"format_version", 1},
                {"input", input_json(analysis)},
                {"vertices", analysis.vertices},
                {"edges", analysis.edges},
                {"total_weight", analysis.total_weight},
                {"self_loops", analysis.self_loops},
                {"unlabelled", analysis.unlabelled},
                {"components", if_embedded(result.components)},
                {"method", analysis.method},
                {"k", analysis.k()},
                {"k_source", to_string(result.k_source)},
                {"k_candidates", Json::array()},
                {"observations", to_string(result.observations)},
                {"evidence", if_embedded(evidence_json(result))},
                {"prediction", if_embedded(prediction_json(result.prediction))},
                {"explained_by_clusters", result.explained_by_clusters},
                {"is_cycle", if_embedded(result.is_cycle)},
                {"embedding", if_embedded(to_string(result.embedding_used))},
                {"embedding_reason", if_embedded(to_string(result.embedding_reason))},
                {"eigenvalue", result.eigenvalue},
                {"second_eigenvalue", result.second_eigenvalue},
                {"residual", result.residual},
                {"products", if_embedded(result.products)},
                {"edges_kept", if_embedded(result.edges_kept)},
                {"flow_ratio", result.flow_ratio},
                {"flow", Json::array()},
                {"clusters", Json::array()},
                {"has_blocks", result.confidence.size() > 0},
                {"net_flow", net_flow_json(analysis.net_flow)},
                {"ranking", if_embedded(ends_json(analysis.ends))},
                {"errors_from", if_embedded(analysis.has_whole_errors ? "whole_graph" : "own_edges")},
                {"warnings", Json::array()}};
    if (analysis.states_feedback) {
        object["feedback"] = {{"edges", analysis.feedback->size()},
                              {"weight", weight_of(*analysis.feedback)}};
    }
    for (const simpleherm::KCandidate& candidate : result.k_candidates) {
        object["k_candidates"].push_back({{"k", candidate.k}, {"score", candidate.score}});
    }
    for (int c = 0; c < analysis.k(); ++c) {
        const drawing::Roster& roster = analysis.rosters[static_cast<std::size_t>(c)];
        object["flow"].push_back(std::vector<double>(result.flow.row(c).begin(), result.flow.row(c).end()));
        object["clusters"].push_back(
            {{"size", roster.size}, {"volume", result.volumes[c]}, {"leaders", roster.leaders}});
    }
    for (const simpleherm::Warning& warning : analysis.warnings) {
        object["warnings"].push_back({{"code", to_string(warning.code)}, {"message", warning.message}});
    }
    for (std::size_t t = 0; t < analysis.periods.size(); ++t) {
        object["periods"].push_back(period_json(analysis, t));
    }
    // These occur only inside strings. Escaped, they can neither end a script element that holds this
    // text nor steer a terminal.
    const std::string dumped = object.dump(2, ' ', false, Json::error_handler_t::replace);
    for (std::size_t at = 0; at < dumped.size(); ++at) {
        const bool is_high_control =
            dumped[at] == '\xc2' && static_cast<unsigned char>(dumped[at + 1]) < 0xa0;
        const auto code = static_cast<unsigned char>(dumped[at += is_high_control ? 1 : 0]);
        if (is_high_control || code == '<' || code == 0x7f) {
            out << "\\u00"
                << "0123456789abcdef"[code / 16] << "0123456789abcdef"[code % 16];
        } else {
            out << dumped[at];
        }
    }
    out << '\n';
}

} // namespace program
