#pragma once

#include <simpleherm/io/detail/formats/declared_encoding.hpp>
#include <simpleherm/io/detail/formats/xml.hpp>

namespace simpleherm::detail {

/// Reads the first graph of a GraphML or GEXF file. They differ mostly in how attributes are spelt.
/// Graphs nested in a vertex, such as yEd's groups, are part of it.
class XmlGraphParser final : public XmlWalker {
public:
    explicit XmlGraphParser(Parse& parse) : XmlWalker(parse.options, "UTF-8"), parse_(parse), graph_(parse) {}

    void run() {
        std::string line;
        for (std::optional<DeclaredEncoding> encoding; parse_.lines.next();) {
            line = encoding ? parse_.lines.line() : trimmed(parse_.lines.line());
            if (encoding || !line.empty()) {
                const bool is_first = !encoding;
                (is_first ? encoding.emplace(parse_, line) : *encoding).convert(line);
                if (is_first) {
                    declare_standalone(line);
                }
                feed(line += '\n');
            }
        }
        feed({});
        if (graphs_ == 0) {
            parse_.lines.fail_file({"it has no graph"});
        }
        graph_.finish(true);
        if (graphs_ > 1) {
            parse_.warn(WarningCode::rows_skipped, {"Only the first of ", graphs_, " graphs was read."});
        }
    }

private:
    struct Key {
        std::string name;
        bool is_for_edges = false;
    };

    /// Where a DOCTYPE names a file, expat drops unknown entities without a word, unless the document stands
    /// alone.
    static void declare_standalone(std::string& line) {
        const std::size_t end = starts_with(line, "<?xml ") ? line.find("?>") : 0;
        if (end != std::string::npos) {
            line.replace(0, end > 0 ? end + 2 : 0, R"(<?xml version="1.0" standalone="yes"?>)");
        }
    }

    static std::string_view stripped(std::string_view words) {
        words.remove_prefix(std::min(words.size(), words.find_first_not_of(" \t\n")));
        return words.substr(0, words.find_last_not_of(" \t\n") + 1);
    }

    /// graph-tool writes numbers in C's hexadecimal notation, as in 0x1.8p+1.
    static std::string in_decimal(std::string_view value) {
        const std::size_t exponent = starts_with(value, "0x") ? value.find('p') : std::string_view::npos;
        if (exponent != std::string_view::npos) {
            std::string digits(value.substr(2, exponent - 2));
            const std::size_t point = std::min(digits.find('.'), digits.size());
            const auto decimals = static_cast<int>(digits.erase(point, 1).size() - point);
            const char* end = digits.data() + digits.size();
            std::uint64_t whole = 0;
            const auto read = std::from_chars(digits.data(), end, whole, 16);
            if (const auto power = plain_number<std::int16_t>(value.substr(exponent + 1));
                power && read.ptr == end && read.ec == std::errc()) {
                return number_text(std::ldexp(static_cast<double>(whole), *power - 4 * decimals));
            }
        }
        return std::string(value);
    }

    void open(std::string_view element) override {
        if (parent().empty()) {
            if (element != "graphml" && element != "gexf") {
                fail({"it is XML, but neither GraphML nor GEXF: its root is ", shown(element)});
            }
            parse_.summary.format = element == "gexf" ? Format::gexf : Format::graphml;
        }
        const bool is_gexf = parse_.summary.format == Format::gexf;
        if (element == "graph") {
            graphs_ += directed_.empty() ? 1 : 0;
            directed_.push_back(lowered(attribute(is_gexf ? "defaultedgetype" : "edgedefault")) ==
                                "directed");
        } else if (element == "attributes") {
            are_edge_attributes_ = attribute("class") == "edge";
            are_dynamic_ = are_edge_attributes_ ? attribute("mode") == "dynamic" : are_dynamic_;
        } else if (element == "key" || element == "attribute") {
            key_ = attribute("id");
            const std::string_view name = attribute(is_gexf ? "title" : "attr.name");
            const bool is_for_edges =
                is_gexf ? are_edge_attributes_ : is_one_of(attribute("for"), {"edge", "all", ""});
            keys_[is_gexf && is_for_edges ? key_.insert(0, "edge ") : key_] = {
                std::string(name.empty() ? attribute("id") : name), is_for_edges};
        } else if (graphs_ == 1 && !directed_.empty()) {
            open_in_graph(element, is_gexf);
        }
    }

    void open_in_graph(std::string_view element, bool is_gexf) {
        if (element == "node") {
            vertices_.push_back(graph_.vertex(attribute("id")));
            graph_.label(vertices_.back(), "label", attribute("label"));
        } else if (element == "edge") {
            const std::string kind = lowered(attribute(is_gexf ? "type" : "directed"));
            graph_.edge(attribute("source"), attribute("target"),
                        kind.empty() ? directed_.back() : is_one_of(kind, {"directed", "true", "1"}));
            is_in_edge_ = true;
            own_weight_ = attribute("weight");
            for (const std::string_view name : {"kind", "label"}) {
                if (!attribute(name).empty()) {
                    graph_.attribute(name, attribute(name));
                }
            }
        } else if (element == "data") {
            key_ = attribute("key");
        } else if (element == "attvalue") {
            key_ = text(
                {is_in_edge_ ? "edge " : "", attribute("for").empty() ? attribute("id") : attribute("for")});
            const bool is_dynamic =
                are_dynamic_ ||
                !(attribute("start").empty() && attribute("end").empty() && attribute("timestamp").empty());
            take_value(attribute("value"), is_in_edge_, is_dynamic);
        } else if (element == "hyperedge") {
            fail({"a hyperedge has no direction to read"});
        }
    }

    void close(std::string_view element, const std::string& content) override {
        if (element == "graph") {
            directed_.pop_back();
        } else if (element == "default" && keys_[key_].is_for_edges) {
            graph_.default_attribute(keys_[key_].name, std::string(stripped(content)));
        } else if (graphs_ != 1 || directed_.empty()) {
            return;
        } else if (element == "node" && !vertices_.empty()) {
            vertices_.pop_back();
        } else if (element == "edge") {
            if (!own_weight_.empty()) {
                graph_.attribute("weight", std::exchange(own_weight_, {}));
            }
            is_in_edge_ = false;
        } else if (element == "data" && (parent() == "node" || (parent() == "edge" && is_in_edge_)) &&
                   !stripped(content).empty()) {
            take_value(stripped(content), parent() == "edge");
        } else if (is_one_of(element, {"NodeLabel", "Label.Text", ":NodeLabel", ":Label.Text"}) &&
                   !vertices_.empty() && !is_in_edge_) {
            graph_.label(vertices_.back(), "drawn label", stripped(content));
        }
    }

    void take_value(std::string_view value, bool is_of_edge, bool is_dynamic = false) {
        const auto key = keys_.find(key_);
        const std::string_view name = key != keys_.end()
                                          ? std::string_view(key->second.name)
                                          : std::string_view(key_).substr(starts_with(key_, "edge ") ? 5 : 0);
        if (is_of_edge && is_dynamic && lowered(name) == "weight") { // These override the edge's own.
            own_weight_.clear();
            graph_.attribute(parse_.options.weight && parse_.options.weight->key == name ? name : "weight",
                             value);
        } else if (is_of_edge && (own_weight_.empty() || lowered(name) != "weight")) {
            graph_.attribute(name, in_decimal(value));
        } else if (!is_of_edge && !vertices_.empty()) {
            graph_.label(vertices_.back(), name, value);
        }
    }

    Parse& parse_;
    AttributedGraph graph_;
    std::map<std::string, Key> keys_;
    std::string key_;
    std::vector<bool> directed_; ///< The default of each graph that is open.
    std::vector<int> vertices_;  ///< Those that are open.
    int graphs_ = 0;
    bool are_edge_attributes_ = false;
    bool is_in_edge_ = false;
    bool are_dynamic_ = false;
    std::string own_weight_; ///< Of the open edge, until it is known to have no dynamic ones.
};

} // namespace simpleherm::detail
