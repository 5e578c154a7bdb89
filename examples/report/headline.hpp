#pragma once

#include "drawing/svg.hpp"
#include "program/sentences.hpp"
#include "style.hpp"

#include <filesystem>
#include <set>
#include <sstream>

// The top of the report: what the data is, the verdict, the headline figures and the warnings.

namespace program {

/// What a file says of itself, which only Comtrade's do, or else its name.
inline std::string report_title(const Analysis& analysis) {
    std::set<std::string> commodities;
    std::string goods;
    std::string year;
    for (std::string note : analysis.input.notes) { // One ends with: commodity "27", year "2008".
        note.erase(std::remove(note.begin(), note.end(), '"'), note.end());
        const std::size_t start = note.find("importer, commodity ");
        const std::size_t end = note.rfind(", year ");
        if (start != std::string::npos && end != std::string::npos) {
            commodities.insert(note.substr(start, end - start).substr(std::size("importer,")));
            year = note.substr(end);
        } else if (note.rfind("trade in ", 0) == 0) {
            goods = ": " + note.substr(std::size("trade in"));
        }
    }
    if (analysis.input.format != simpleherm::Format::comtrade || commodities.empty()) {
        return std::filesystem::path(analysis.file).filename().string();
    }
    const std::vector<simpleherm::Snapshot>& periods = analysis.snapshots;
    const bool is_one_file = analysis.input.notes[0].find(" joined by ") == std::string::npos;
    return "Net trade" + (commodities.size() == 1 ? " in " + *commodities.begin() : "") +
           (periods.size() > 1 ? ", " + periods[0].period + " to " + periods.back().period
            : is_one_file      ? year
                               : "") +
           goods;
}

inline std::string headline(const Analysis& analysis) {
    using namespace drawing;
    struct Figure {
        std::string value;
        const char* name;
        const char* meaning;
    };
    const Directions shares(analysis.result.flow);
    const Figure figures[] = {
        {std::to_string(analysis.k()), analysis.k() == 1 ? "cluster" : "clusters",
         "numbered from 0 along the chain"},
        {percent(shares.forward), "points forward", "of the weight, to a later cluster"},
        {percent(shares.within), "stays in its cluster", "of the weight, with both ends in one"},
        {percent(shares.backward), "points back", "of the weight, to an earlier cluster"},
        {fixed(analysis.result.flow_ratio, 3), "flow ratio",
         "the flow from each cluster to the next, over the two clusters' total degree, summed along the "
         "chain; "
         "higher is clearer"}};
    const std::string title = escaped(report_title(analysis));
    std::ostringstream out;
    out << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        << "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>" << title
        << " · SimpleHerm</title>\n<style>" << report_style << "</style>\n</head>\n<body>\n<h1>" << title
        << "</h1>\n<p>" << graph_text(analysis) << "</p>\n"
        << (analysis.has_embedding()
                ? "<p class=\"verdict\">" + escaped(evidence_text(analysis.result)) + "</p>\n"
                : "")
        << "<div class=\"figures\">\n";
    for (const auto& [value, name, meaning] : figures) {
        out << "<div><b>" << escaped(value) << "</b>" << name << "<small>" << meaning << "</small></div>\n";
    }
    out << "</div>\n";
    for (const simpleherm::Warning& warning : shown_warnings(analysis)) {
        out << "<p class=\"warning\">" << escaped(warning.message) << "</p>\n";
    }
    return out.str();
}

} // namespace program
