#pragma once

#include "drawing/svg.hpp"
#include "program/sentences.hpp"

#include <sstream>

namespace program {

/// The page as it is written. It remembers every vertex that it names, so that the search can hold them all.
class Sheet {
public:
    explicit Sheet(const Analysis& analysis) : analysis_(analysis) { out_.imbue(std::locale::classic()); }

    template <class Value> Sheet& operator<<(const Value& value) {
        out_ << value;
        return *this;
    }

    /// A vertex's name, which the script turns into a link to its card.
    std::string vertex(int v) {
        constexpr std::size_t longest_name = 60;
        mention(v);
        return "<span data-vertex=\"" + std::to_string(v) + "\">" +
               drawing::escaped(drawing::shortened(analysis_.full_name(v), longest_name)) + "</span>";
    }

    /// Each name holds on to its comma, so that no line starts with one.
    std::string vertices(const std::vector<int>& all) {
        std::string list;
        for (const int& v : all) {
            list += "<span class=\"item\">" + vertex(v) + (&v == &all.back() ? "</span>" : ",</span> ");
        }
        return list;
    }

    /// Starts a section, and enters it in the contents.
    Sheet& section(const std::string& title) {
        const std::string id = "part-" + std::to_string(++sections_);
        contents_ += "<a href=\"#" + id + "\">" + title + "</a> ";
        return *this << "<h2 id=\"" << id << "\">" << title << "</h2>\n";
    }

    void mention(int v) { named_.push_back(v); }

    /// A picture, which the script offers for saving with these words.
    void figure(const char* id, const std::string& svg, const std::string& offer = "Save as SVG") {
        out_ << "<div class=\"wide figure\" id=\"" << id << "\" data-offer=\"" << offer << "\">" << svg
             << "</div>\n";
    }

    [[nodiscard]] const std::vector<int>& named() const { return named_; }
    [[nodiscard]] std::string text() const { return out_.str(); }
    [[nodiscard]] std::string contents() const {
        return "<nav aria-label=\"Contents\">" + contents_ + "</nav>\n";
    }

private:
    const Analysis& analysis_;
    std::ostringstream out_;
    std::vector<int> named_;
    std::string contents_;
    int sections_ = 0;
};

} // namespace program
