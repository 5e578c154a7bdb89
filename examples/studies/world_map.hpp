#pragma once

#include <simpleherm/io/read_any.hpp>

#include "report/drawing/svg.hpp"

#include <nlohmann/json.hpp>

#include <map>

namespace studies {

/// Country outlines from GeoJSON, in the Equal Earth projection.
class WorldMap {
public:
    static constexpr double width = 520;
    static constexpr double height = 245;
    static constexpr const char* no_data = "url(#no-data)";

    explicit WorldMap(const std::string& path) {
        try {
            const auto collection = nlohmann::json::parse(*simpleherm::open_unpacked(path));
            for (const auto& feature : collection.at("features")) {
                add_feature(feature);
            }
        } catch (const nlohmann::json::exception& error) {
            throw simpleherm::ReadError(path + ": not a GeoJSON collection of countries: " + error.what(), 0);
        }
        if (outlines_.empty()) {
            throw simpleherm::ReadError(
                path + ": no polygon has an ISO_A3 or ADM0_A3 property, or such an id", 0);
        }
    }

    /// Once for each picture, however many maps it has.
    void define(drawing::Svg& svg) const {
        svg.open("defs", {});
        svg.open("pattern",
                 {{"id", "no-data"}, {"width", 3.0}, {"height", 3.0}, {"patternUnits", "userSpaceOnUse"}});
        svg.path("M0 3L3 0", {{"stroke", "#9aa5b1"}, {"stroke-width", 0.7}});
        svg.close("pattern");
        for (const auto& [code, outline] : outlines_) {
            svg.path(outline, {{"id", code}});
        }
        svg.close("defs");
    }

    /// Countries without a colour are hatched.
    void draw(drawing::Svg& svg, drawing::Point corner,
              const std::map<std::string, std::string>& colours) const {
        svg.open("g", {{"transform", "translate(" + spelled(corner) + ")"},
                       {"stroke", "#cbd2d9"},
                       {"stroke-width", 0.3},
                       {"fill-rule", "evenodd"}});
        for (const auto& [code, outline] : outlines_) {
            svg.add("use",
                    {{"href", "#" + code}, {"fill", colours.count(code) > 0 ? colours.at(code) : no_data}});
        }
        svg.close("g");
    }

private:
    /// Natural Earth has -99 for France, Norway and a few others.
    static std::string code_of(const nlohmann::json& feature) {
        for (const char* place : {"/properties/ISO_A3", "/properties/iso_a3", "/properties/ADM0_A3",
                                  "/properties/adm0_a3", "/id"}) {
            const nlohmann::json::json_pointer pointer(place);
            if (feature.contains(pointer) && feature[pointer].is_string() && feature[pointer] != "-99") {
                return feature[pointer];
            }
        }
        return {};
    }

    void add_feature(const nlohmann::json& feature) {
        const std::string code = code_of(feature);
        const auto& geometry = feature.at("geometry");
        if (code.empty() || code == "ATA" || geometry.is_null()) {
            return;
        }
        if (geometry.at("type") == "Polygon") {
            add_polygon(code, geometry.at("coordinates"));
        } else if (geometry.at("type") == "MultiPolygon") {
            for (const auto& polygon : geometry.at("coordinates")) {
                add_polygon(code, polygon);
            }
        }
    }

    void add_polygon(const std::string& code, const nlohmann::json& rings) {
        for (const auto& ring : rings) {
            std::string steps;
            drawing::Point last;
            for (const auto& corner : ring) {
                const drawing::Point point = project(corner.at(0), corner.at(1));
                if (steps.empty() || std::hypot(point.x - last.x, point.y - last.y) > 0.8) {
                    steps += (steps.empty() ? "M" : " ") + spelled(point);
                    last = point;
                }
            }
            outlines_[code] += steps.empty() ? "" : steps + "z";
        }
    }

    /// Šavrič, Patterson and Jenny, 2018.
    static drawing::Point project(double longitude, double latitude) {
        const double degree = std::acos(-1.0) / 180;
        const double t = std::asin(std::sqrt(3.0) / 2 * std::sin(latitude * degree));
        const double t2 = t * t;
        const double t6 = t2 * t2 * t2;
        const double slope = 1.340264 - 3 * 0.081106 * t2 + t6 * (7 * 0.000893 + 9 * 0.003796 * t2);
        const double x = 2 / std::sqrt(3.0) * longitude * degree * std::cos(t) / slope;
        const double y = t * (1.340264 - 0.081106 * t2 + t6 * (0.000893 + 0.003796 * t2));
        return {240 + 101 * x, 135 - 101 * y};
    }

    std::map<std::string, std::string> outlines_;
};

} // namespace studies
