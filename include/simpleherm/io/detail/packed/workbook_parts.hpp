#pragma once

#include <simpleherm/io/detail/formats/xml.hpp>
#include <simpleherm/io/detail/packed/archive.hpp>

#include <filesystem>

// A workbook is a zip archive of XML parts, which refer to each other by relationships (ECMA-376, part 2).

namespace simpleherm::detail {

/// Walks one part of a workbook, and hands its tags to two functions.
class PartWalker final : public XmlWalker {
public:
    using Opener = FunctionRef<void(std::string_view element, const PartWalker&)>;
    using Closer = FunctionRef<void(std::string_view element, const std::string& content, const PartWalker&)>;
    using XmlWalker::attribute;
    using XmlWalker::parent;

    static void walk(const Archive& archive, const std::string& part, Opener on_open, Closer on_close) {
        PartWalker walker(archive.options(), on_open, on_close);
        const std::unique_ptr<Bytes> bytes = archive.open(part);
        for (std::string_view some; !(some = bytes->take()).empty();) {
            walker.feed(some);
        }
        walker.feed({});
    }

    static void walk(const Archive& archive, const std::string& part, Opener on_open) {
        walk(archive, part, on_open, [](std::string_view, const std::string&, const PartWalker&) {});
    }

private:
    PartWalker(const ReadOptions& options, Opener on_open, Closer on_close)
        : XmlWalker(options, nullptr), on_open_(on_open), on_close_(on_close) {}

    void open(std::string_view element) override { on_open_(element, *this); }
    void close(std::string_view element, const std::string& content) override {
        on_close_(element, content, *this);
    }

    Opener on_open_;
    Closer on_close_;
};

/// The member of this name in any letter case, or nothing.
inline std::string part_named(const Archive& archive, const std::string& name) {
    const auto place = named_column(archive.names(), name);
    return place ? archive.names()[*place] : "";
}

/// The parts that one part refers to, each under its id and under the last word of its type. The archive
/// itself is the part without a name.
inline std::map<std::string, std::string> related_parts(const Archive& archive, const std::string& part) {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    std::map<std::string, std::string> parts;
    if (const std::string list =
            part_named(archive, folder + "_rels/" + part.substr(folder.size()) + ".rels");
        !list.empty()) {
        constexpr std::size_t most_relationships = 2000; // Each costs a search of the archive's names.
        PartWalker::walk(archive, list, [&](std::string_view, const PartWalker& tag) {
            if (parts.size() < most_relationships) {
                const std::string_view type = tag.attribute("Type");
                const auto path = (std::filesystem::path("/" + folder) / tag.attribute("Target"))
                                      .lexically_normal()
                                      .relative_path();
                parts["type " + std::string(type.substr(type.rfind('/') + 1))] =
                    parts[std::string(tag.attribute("Id"))] = part_named(archive, path.generic_string());
            }
        });
    }
    return parts;
}

/// Decodes the _x000D_ by which a workbook spells what XML cannot.
inline std::string without_escapes(std::string_view words) {
    constexpr std::size_t length = 7;
    std::string out;
    for (std::size_t at = 0;
         (at = words.find("_x")) != std::string_view::npos && at + length <= words.size();) {
        std::uint32_t code = 0;
        const char* end = &words[at + length - 1];
        const bool is_escape = std::from_chars(&words[at + 2], end, code, 16).ptr == end && *end == '_' &&
                               code > 0 && (code < 0xd800 || code >= 0xe000);
        out += words.substr(0, at);
        append_utf8(out, is_escape ? code : '_');
        words.remove_prefix(at + (is_escape ? length : 1));
    }
    return out.append(words);
}

/// Whether a number format shows a day or a month. Quotes, brackets and the character after \, _ or * are
/// no part of it, and beside hours or seconds a short m means minutes. A place for a digit makes it a number,
/// but for the fraction of a second.
inline bool is_date_format(std::string_view code) {
    std::string bare;
    char closer = 0;
    for (const char c : lowered(code.substr(0, code.find(';')))) {
        if (closer == 0 || (closer == ']' && c == 'h' && bare.back() == '[')) {
            bare += c;
        }
        closer = closer != 0                         ? (c == closer || closer == '\\' ? '\0' : closer)
                 : c == '['                          ? ']'
                 : c == '"'                          ? c
                 : c == '\\' || c == '_' || c == '*' ? '\\'
                                                     : '\0';
    }
    const auto has = [&](const char* letters) { return bare.find_first_of(letters) != std::string::npos; };
    return !has("#?") && !(has("0") && !has("s")) &&
           (has("yd") || bare.find("mmm") != std::string::npos || (has("m") && !has("hs")));
}

} // namespace simpleherm::detail
