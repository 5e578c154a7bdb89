#pragma once

#include <simpleherm/io/detail/formats/attributed_graph.hpp>
#include <simpleherm/io/detail/text/entities.hpp>

namespace simpleherm::detail {

/// How deep lists or elements may nest. Drawings reach about ten.
inline constexpr std::size_t deepest_nesting = 100;

/// Reads the first graph of a GML file: keys, each followed by a number, a string or a list in brackets.
class GmlParser {
public:
    explicit GmlParser(Parse& parse) : parse_(parse), lines_(parse.lines), graph_(parse) {}

    void run() {
        while (next_token()) {
            if (is_mark(']') && !path_.empty()) {
                close_list();
                continue;
            }
            const std::string key = token_;
            if (is_string_ || is_mark('[') || is_mark(']') || !next_token() || is_mark(']')) {
                lines_.fail({"expected a key and its value"});
            }
            if (is_mark('[')) {
                open_list(key);
            } else {
                take_value(key);
            }
        }
        if (!path_.empty() || graphs_ == 0) {
            lines_.fail_file(
                {graphs_ == 0 ? "it has no graph" : "it ends inside a list, so it may be cut short"});
        }
        graph_.finish(is_directed_);
        if (graphs_ > 1) {
            parse_.warn(WarningCode::rows_skipped, {"Only the first of ", graphs_, " graphs was read."});
        }
    }

private:
    [[nodiscard]] bool is_mark(char bracket) const {
        return !is_string_ && token_.size() == 1 && token_[0] == bracket;
    }
    [[nodiscard]] bool is_in_graph() const { return !path_.empty() && path_[0] == "graph" && graphs_ == 1; }

    bool next_token() {
        while ((rest_ = trimmed(rest_)).empty() || rest_[0] == '#') {
            if (!lines_.next()) {
                return false;
            }
            rest_ = lines_.line();
        }
        if (!(is_string_ = rest_[0] == '"')) {
            const std::size_t end = std::clamp<std::size_t>(rest_.find_first_of(" \t[]\""), 1, rest_.size());
            token_ = std::exchange(rest_, rest_.substr(end)).substr(0, end);
            return true;
        }
        token_.clear();
        std::size_t end = 0;
        for (rest_.remove_prefix(1); (end = rest_.find('"')) == std::string_view::npos;
             rest_ = lines_.line()) {
            if (token_.append(rest_).append("\n").size() > longest_line || !lines_.next()) {
                lines_.fail({"a quote is not closed"});
            }
        }
        token_ =
            without_references(token_.append(std::exchange(rest_, rest_.substr(end + 1)).substr(0, end)));
        return true;
    }

    void open_list(const std::string& key) {
        if (path_.size() == deepest_nesting) {
            lines_.fail({"lists nest deeper than the limit of ", deepest_nesting});
        }
        graphs_ += path_.empty() && lowered(key) == "graph" ? 1 : 0;
        path_.push_back(lowered(key));
    }

    void take_value(const std::string& key) {
        if (is_in_graph() && path_.size() == 1 && key == "directed") {
            is_directed_ = token_ != "0";
        } else if (is_in_graph() && path_.size() == 2) {
            item_.emplace_back(key, token_);
        }
    }

    void close_list() {
        const auto value = [&](std::string_view key) {
            const auto found = std::find_if(item_.begin(), item_.end(),
                                            [=](const auto& entry) { return entry.first == key; });
            return found != item_.end() ? std::string_view(found->second) : std::string_view();
        };
        const bool is_item = is_in_graph() && path_.size() == 2;
        if (is_item && path_[1] == "node") {
            const int v = graph_.vertex(value("id"));
            for (const auto& [key, words] : item_) {
                graph_.label(v, key, words);
            }
        } else if (is_item && path_[1] == "edge") {
            graph_.edge(value("source"), value("target"),
                        value("directed").empty() ? std::nullopt : std::optional(value("directed") != "0"));
            for (const auto& [key, words] : item_) {
                if (!is_one_of(key, {"source", "target", "directed"})) {
                    graph_.attribute(key, words);
                }
            }
        }
        item_.resize(is_item ? 0 : item_.size());
        path_.pop_back();
    }

    Parse& parse_;
    Lines& lines_;
    AttributedGraph graph_;
    std::string_view rest_; ///< Of the line.
    std::string token_;
    bool is_string_ = false;
    Cells path_;                                            ///< The keys of the lists that are open.
    std::vector<std::pair<std::string, std::string>> item_; ///< The entries of the open node or edge.
    int graphs_ = 0;
    bool is_directed_ = false;
};

} // namespace simpleherm::detail
