#pragma once

#include <simpleherm/io/detail/layout/dictionary.hpp>
#include <simpleherm/io/detail/text/name_table.hpp>

#include <deque>

namespace simpleherm::detail {

/// What GraphML, GML and GEXF share: vertices with ids and labels, and edges with named attributes.
/// Which attribute is the weight is known only at the end, so the edges wait here.
class AttributedGraph {
public:
    explicit AttributedGraph(Parse& parse) : parse_(parse) {}

    int vertex(std::string_view id) {
        if (id.empty()) {
            parse_.lines.fail({"a vertex has no id, or an edge lacks an end"});
        }
        const int v = ids_.number(id);
        labels_.resize(static_cast<std::size_t>(ids_.size()));
        return v;
    }

    /// Offers a name for a vertex. "label" beats "name", which beats what only a drawing shows.
    void label(int v, std::string_view attribute, std::string_view words) {
        const std::string key = lowered(attribute);
        const int rank = key == "label" ? 3 : key == "name" ? 2 : key == "drawn label" ? 1 : 0;
        if (Label& label = labels_[static_cast<std::size_t>(v)];
            rank > label.rank && !trimmed(words).empty()) {
            label = {rank, std::string(words)};
        }
    }

    /// Starts an edge, which the attributes that follow belong to. Direction is the graph's unless given.
    void edge(std::string_view source, std::string_view target, std::optional<bool> is_directed) {
        const int u = vertex(source);
        edges_.push_back({u, vertex(target), is_directed, !parse_.options.relation});
    }

    void attribute(std::string_view name, std::string_view value) {
        weights_.note(name, value);
        const std::string key = lowered(name);
        if (ColumnName(name).is_relation() || (parse_.options.relation && key == "label")) {
            edges_.back().is_wanted = parse_.admits(value) || edges_.back().is_wanted;
            edges_.back().has_relation = edges_.back().has_relation || key != "label";
        }
        const bool may_weigh = parse_.options.weight
                                   ? name == parse_.options.weight->key
                                   : column_stem(name) == "edgeweight" || find_weight({key});
        if (may_weigh) {
            auto& column = values_[std::string(name)];
            const std::optional<double> number = plain_number<double>(trimmed(value));
            column.entries.emplace_back(edges_.size() - 1, number.value_or(0));
            if (!(number && *number >= 0) && column.fault.empty()) {
                column.fault =
                    text({"the weight ", shown(value), number ? " is negative" : " is not a finite number",
                          "; if ", shown(name),
                          " holds no weights, set the weight option or the unweighted option"});
                column.fault_line = parse_.lines.number();
            }
        }
    }

    /// The value of an attribute for the edges that do not give one.
    void default_attribute(const std::string& name, const std::string& value) {
        weights_.note(name, value);
        defaults_[name] = value;
        if (ColumnName(name).is_relation()) {
            default_relation_ = value;
        }
    }

    void finish(bool is_directed) {
        const std::optional<std::string> key = weights_.choose(parse_, false);
        const Column& column = values_[key.value_or("")];
        const std::optional<double> usual =
            plain_number<double>(key && defaults_.count(*key) > 0 ? trimmed(defaults_[*key]) : "1");
        if (!column.fault.empty() || !usual || *usual < 0) {
            parse_.lines.fail_at(
                column.fault_line, {},
                {column.fault.empty() ? "the default weight is negative, or no number" : column.fault});
        }
        std::size_t undirected = 0;
        auto entry = column.entries.begin();
        for (std::size_t i = 0; i < edges_.size(); ++i) {
            double weight = entry != column.entries.end() && entry->first == i ? 0 : *usual;
            for (; entry != column.entries.end() && entry->first == i;
                 ++entry) { // Several are for several times.
                weight += entry->second;
            }
            if (default_relation_ && !edges_[i].has_relation) {
                edges_[i].is_wanted = parse_.admits(*default_relation_) || edges_[i].is_wanted;
            }
            const bool both_ways = !edges_[i].is_directed.value_or(is_directed);
            undirected += both_ways ? 1 : 0;
            parse_.add({edges_[i].from, edges_[i].to, edges_[i].is_wanted ? weight : 0}, both_ways);
        }
        parse_.summary.weighted = key.has_value();
        parse_.note({key ? "weights from " + shown(*key) : "unweighted"});
        if (undirected > 0) {
            parse_.note({undirected, " undirected {edge counts|edges count} both ways"});
        }
        name_vertices();
    }

private:
    struct Label {
        int rank = 0;
        std::string words;
    };

    struct Link {
        int from;
        int to;
        std::optional<bool> is_directed;
        bool is_wanted;
        bool has_relation = false;
    };

    struct Column {
        std::vector<std::pair<std::size_t, double>> entries; ///< By edge.
        std::string fault;
        Index fault_line = 0;
    };

    /// By their labels, unless that would give two the same name.
    void name_vertices() {
        parse_.names = std::move(ids_).names();
        std::vector<std::string> labelled = parse_.names;
        for (std::size_t v = 0; v < labels_.size(); ++v) {
            if (labels_[v].rank > 0) {
                labelled[v] = std::move(labels_[v].words);
            }
        }
        if (std::unordered_set<std::string_view>(labelled.begin(), labelled.end()).size() ==
            labelled.size()) {
            parse_.names = std::move(labelled);
        } else {
            parse_.warn(WarningCode::input_guessed,
                        {"Some vertices share a label, so all are named by their ids."});
        }
    }

    Parse& parse_;
    NameTable ids_;
    std::vector<Label> labels_;
    std::deque<Link> edges_;
    WeightAttribute weights_;
    std::map<std::string, Column> values_;
    std::map<std::string, std::string> defaults_;
    std::optional<std::string> default_relation_;
};

} // namespace simpleherm::detail
