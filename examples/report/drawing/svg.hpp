#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <initializer_list>
#include <string>
#include <string_view>

namespace drawing {

inline constexpr const char* ink = "#1f2933";
inline constexpr const char* muted = "#616e7c";
inline constexpr const char* faint = "#e4e7eb";

/// No locale has a say in it.
inline std::string digits_of(double value, std::chars_format format, int precision) {
    std::array<char, 400> digits{};
    return {digits.data(),
            std::to_chars(digits.data(), digits.data() + digits.size(), value, format, precision).ptr};
}

inline std::string fixed(double value, int decimals) {
    return digits_of(value, std::chars_format::fixed, decimals);
}

inline std::string general(double value, int digits = 6) {
    return digits_of(value, std::chars_format::general, digits);
}

/// To so many significant digits.
inline double rounded(double value, int digits) {
    const double power = value != 0 ? digits - 1 - std::floor(std::log10(std::abs(value))) : 0;
    const double scale = std::pow(10.0, std::min(std::abs(power), 300.0));
    return power > 0 ? std::round(value * scale) / scale : std::round(value / scale) * scale;
}

/// As in 0.25, 1,204 or 3.5M.
inline std::string amount(double value) {
    if (value >= 1e15 || (value < 1000 && value != std::floor(value))) {
        return general(value, 3);
    }
    if (value >= 1e6) {
        const int power = static_cast<int>(std::log10(value * 1.0005) / 3);
        return general(value / std::pow(1000.0, power), 3) + "MBTP"[power - 2];
    }
    std::string digits = fixed(value, 0);
    return digits.size() > 3 ? digits.insert(digits.size() - 3, ",") : digits;
}

inline std::string percent(double share) {
    return share > 0 && share < 0.0005 ? "<0.1%"
                                       : fixed(100 * share, share < 0.0995 && share > 0 ? 1 : 0) + "%";
}

/// At most `length` characters, none of which can steer a terminal or break an XML file. A longer name loses
/// its middle, since names that begin alike differ at their ends.
inline std::string shortened(std::string_view name, std::size_t length) {
    const auto starts_character = [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) != 0x80; };
    const auto count = static_cast<std::size_t>(std::count_if(name.begin(), name.end(), starts_character));
    const std::size_t head = length / 3;
    std::string out;
    for (std::size_t at = 0, end = 0, place = 0; at < name.size(); at = end, ++place) {
        end = static_cast<std::size_t>(std::find_if(name.begin() + at + 1, name.end(), starts_character) -
                                       name.begin());
        const std::string_view own = name.substr(at, end - at);
        const bool is_unsafe = own < " " || own == "\x7f" || (own >= "\xc2\x80" && own < "\xc2\xa0") ||
                               own == "\xef\xbf\xbe" || own == "\xef\xbf\xbf";
        if (count <= length || place < head || place + length > count + head) {
            out += is_unsafe ? " " : own;
        } else if (place == head) {
            out += "…";
        }
    }
    return out;
}

/// Text that is safe in SVG and HTML, between tags or in an attribute.
inline std::string escaped(std::string_view words) {
    std::string out;
    for (const char c : shortened(words, 2000)) {
        out += c == '<'   ? "&lt;"
               : c == '>' ? "&gt;"
               : c == '&' ? "&amp;"
               : c == '"' ? "&quot;"
                          : std::string(1, c);
    }
    return out;
}

/// Viridis, which is ordered by lightness and so reads the same to colour-blind eyes.
inline std::string cluster_colour(int cluster, int count) {
    constexpr double stops[][3] = {{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {240, 214, 30}};
    const double place = count > 1 ? 4.0 * cluster / (count - 1) : 1;
    const int low = std::min(static_cast<int>(place), 3);
    const auto channel = [&](int i) {
        return static_cast<unsigned>(stops[low][i] + (place - low) * (stops[low + 1][i] - stops[low][i]));
    };
    std::array<char, 16> code{};
    std::snprintf(code.data(), code.size(), "#%02x%02x%02x", channel(0), channel(1), channel(2));
    return code.data();
}

/// What can be read on top of cluster_colour. They are not spelt as the ink and the paper, which a dark page
/// swaps.
inline const char* cluster_ink(int cluster, int count) {
    return 5 * cluster > 3 * (count - 1) ? "#111" : "white";
}

struct Point {
    double x = 0;
    double y = 0;
};

inline std::string spelled(Point point) { return fixed(point.x, 1) + " " + fixed(point.y, 1); }

struct Box {
    double x = 0;
    double y = 0;
    double width = 0;
    double height = 0;

    [[nodiscard]] Point at(double across, double down) const {
        return {x + across * width, y + down * height};
    }
};

struct Attribute {
    Attribute(const char* key, std::string_view words) : name(key), value(escaped(words)) {}
    Attribute(const char* key, double number) : name(key), value(general(std::round(number * 100) / 100)) {}
    const char* name;
    std::string value;
};

using Attributes = std::initializer_list<Attribute>;

struct Font {
    double size = 13;
    const char* anchor = "start";
    const char* colour = ink;
    bool bold = false;
};

/// A picture in the making. Every text and attribute is escaped on its way in.
class Svg {
public:
    Svg(double width, double height, std::string_view description) {
        open("svg", {{"xmlns", "http://www.w3.org/2000/svg"},
                     {"viewBox", "0 0 " + general(width) + " " + general(height)},
                     {"width", width},
                     {"role", "img"},
                     {"aria-label", description},
                     {"font-family", "system-ui, Helvetica, Arial, sans-serif"}});
        rectangle({0, 0, width, height}, {{"fill", "#fff"}});
    }

    void open(const char* tag, Attributes attributes) { start(tag, attributes, {}) += ">\n"; }
    void close(const char* tag) { body_.append("</").append(tag).append(">\n"); }
    void add(const char* tag, Attributes attributes, Attributes more = {}) {
        start(tag, attributes, more) += "/>\n";
    }

    /// What a pointer shows over the open group.
    void title(std::string_view words) { body_ += "<title>" + escaped(words) + "</title>\n"; }

    void rectangle(const Box& box, Attributes style) {
        add("rect", {{"x", box.x}, {"y", box.y}, {"width", box.width}, {"height", box.height}}, style);
    }

    void circle(Point centre, double radius, Attributes style = {}) {
        add("circle", {{"cx", centre.x}, {"cy", centre.y}, {"r", radius}}, style);
    }

    void path(const std::string& steps, Attributes style) {
        start("path", style, {}) += " d=\"" + steps + "\"/>\n";
    }

    void line(Point from, Point to, const char* colour) {
        path("M" + spelled(from) + "L" + spelled(to), {{"stroke", colour}});
    }

    void text(Point at, std::string_view words, const Font& font = {}, Attributes style = {}) {
        start("text",
              {{"x", at.x},
               {"y", at.y},
               {"font-size", font.size},
               {"text-anchor", font.anchor},
               {"fill", font.colour},
               {"font-weight", font.bold ? 600.0 : 400.0}},
              style) += ">" + escaped(words) + "</text>\n";
    }

    /// Text with a white rim, to stand on lines and dots.
    void label(Point at, std::string_view words, const Font& font) {
        text(at, words, font,
             {{"stroke", "#fff"},
              {"stroke-width", 3.0},
              {"stroke-linejoin", "round"},
              {"paint-order", "stroke"}});
    }

    void heading(std::string_view title, std::string_view subtitle) {
        text({20, 30}, title, {18, "start", ink, true});
        text({20, 50}, subtitle, {13, "start", muted});
    }

    [[nodiscard]] std::string finished() const { return body_ + "</svg>\n"; }

private:
    std::string& start(const char* tag, Attributes attributes, Attributes more) {
        body_.append("<").append(tag);
        for (const Attributes& list : {attributes, more}) {
            for (const Attribute& attribute : list) {
                body_.append(" ").append(attribute.name).append("=\"").append(attribute.value).append("\"");
            }
        }
        return body_;
    }

    std::string body_;
};

} // namespace drawing
