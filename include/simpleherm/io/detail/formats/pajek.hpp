#pragma once

#include <simpleherm/io/detail/parse.hpp>
#include <simpleherm/io/detail/text/entities.hpp>

#include <map>

namespace simpleherm::detail {

/// The objects of a project file that hold no edges.
inline bool is_pajek_extra(std::string_view keyword) {
    return is_one_of(keyword, {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"});
}

/// The first word of a line, in lower case.
inline std::string pajek_keyword(std::string_view line) {
    line = trimmed(line);
    return lowered(line.substr(0, line.find_first_of(" \t:")));
}

/// Reads the first network of a Pajek file. Undirected edges count in
/// both directions.
class PajekParser {
public:
    explicit PajekParser(Parse& parse) : parse_(parse), lines_(parse.lines), splitter_(' ') {}

    void run() {
        while (lines_.next()) {
            const std::string_view line = trimmed(lines_.line());
            if (line.empty() || line[0] == '%') {
                continue;
            }
            const bool is_closed = splitter_.split(line);
            if (line[0] == '*') {
                open_section(pajek_keyword(line));
            } else if (section_ != Section::skipped) {
                if (!is_closed) {
                    lines_.fail({"a quote is not closed"});
                }
                read_row(splitter_.fields());
            }
        }
        close_section();
        if (size_ < 0) {
            lines_.fail_file({"it has no network with a *Vertices line"});
        }
        parse_.entries += static_cast<Index>(labels_.size());
        parse_.number_vertices(size_);
        for (auto& [v, label] : labels_) {
            parse_.names[static_cast<std::size_t>(v)] = std::move(label);
        }
        if (networks_ > 1) {
            parse_.warn(WarningCode::rows_skipped, {"Only the first of ", networks_,
                                                    " {network|networks} was read. "
                                                    "To read another, save it as a file of its own."});
        }
    }

private:
    enum class Section { none, skipped, vertices, pairs, lists, matrix };

    void close_section() const {
        if (section_ == Section::matrix && cell_ < matrix_rows() * matrix_columns()) {
            lines_.fail({"the matrix ends after ", cell_, " of its ", matrix_rows() * matrix_columns(),
                         " {cell|cells}"});
        }
    }

    void open_section(const std::string& keyword) {
        close_section();
        const Fields& fields = splitter_.fields();
        if (keyword == "*network" || is_pajek_extra(keyword)) {
            networks_ += keyword == "*network" && size_ >= 0 ? 1 : 0;
            section_ = keyword == "*network" && size_ < 0 ? Section::none : Section::skipped;
        } else if (section_ == Section::skipped || keyword == "*end") {
            section_ = Section::skipped;
        } else if (keyword == "*vertices" && size_ < 0 && fields.size() > 1) {
            size_ = parse_.declared(fields[1], "vertices");
            first_mode_ = fields.size() > 2 ? parse_.vertex(fields[2], size_) + 1 : 0;
            section_ = Section::vertices;
        } else if (size_ >= 0 &&
                   is_one_of(keyword, {"*arcs", "*links", "*edges", "*arcslist", "*edgeslist", "*matrix"})) {
            section_ = keyword == "*matrix"    ? Section::matrix
                       : keyword.back() == 't' ? Section::lists
                                               : Section::pairs;
            undirected_ = starts_with(keyword, "*edges");
            cell_ = 0;
            open_relation(trimmed(lines_.line()).substr(keyword.size()));
        } else {
            lines_.fail({size_ < 0 ? "expected *Vertices and their count"
                                   : "expected *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix"});
        }
    }

    /// A section may give its relation a number and a name, as in *Arcs :2 "likes".
    void open_relation(std::string_view rest) {
        relation_.clear();
        if (rest = trimmed(rest);
            starts_with(rest, ":") && splitter_.split(rest.substr(1)) && !splitter_.fields().empty()) {
            relation_ = splitter_.fields()[0];
            if (splitter_.fields().size() > 1) {
                relation_names_[relation_] = splitter_.fields()[1];
            }
        }
    }

    void add(const Edge& edge, std::string_view number) {
        const auto name = relation_names_.find(number);
        const bool is_wanted =
            number.empty() ? !parse_.options.relation
                           : parse_.admits(name != relation_names_.end() ? name->second : number, number);
        parse_.add({edge.from, edge.to, is_wanted ? edge.weight : 0}, undirected_);
    }

    void read_row(const Fields& fields) {
        if (section_ == Section::none) {
            lines_.fail({"expected *Vertices and their count"});
        }
        if (section_ == Section::matrix) {
            return read_cells(fields);
        }
        // A row may start with the number of its relation, as in "2: 5 7".
        const std::size_t first = fields.size() > 1 && !fields[0].empty() && fields[0].back() == ':' ? 1 : 0;
        const std::string_view relation =
            first > 0 ? fields[0].substr(0, fields[0].size() - 1) : std::string_view(relation_);
        const int u = parse_.vertex(fields[first], size_);
        if (section_ == Section::vertices) {
            if (fields.size() > 1 && !fields[1].empty()) {
                labels_.emplace_back(u, without_references(fields[1]));
            }
        } else if (section_ == Section::lists) {
            for (std::size_t i = first + 1; i < fields.size(); ++i) {
                // A minus sign marks a line that Pajek draws dotted.
                add({u, parse_.vertex(fields[i].substr(starts_with(fields[i], "-") ? 1 : 0), size_)},
                    relation);
            }
        } else if (fields.size() < first + 2) {
            lines_.fail({"an edge needs two vertices"});
        } else {
            const bool has_weight = fields.size() > first + 2 && !is_attribute(fields[first + 2]);
            add({u, parse_.vertex(fields[first + 1], size_), has_weight ? weight_of(fields[first + 2]) : 1},
                relation);
        }
    }

    void read_cells(const Fields& fields) {
        for (const std::string_view field : fields) {
            if (cell_ == matrix_rows() * matrix_columns()) {
                lines_.fail({"the matrix has more than its ", cell_, " {cell|cells}"});
            }
            add({static_cast<int>(cell_ / matrix_columns()),
                 first_mode_ + static_cast<int>(cell_ % matrix_columns()), weight_of(field)},
                relation_);
            ++cell_;
        }
    }

    /// Whether this word starts a drawing parameter or a time interval.
    static bool is_attribute(std::string_view word) {
        return starts_with(word, "[") ||
               is_one_of(lowered(word), {"w",  "c",  "p",   "s",    "a",  "ap", "l",  "lp", "lr", "lphi",
                                         "lc", "la", "fos", "font", "h1", "h2", "a1", "a2", "k1", "k2"});
    }

    double weight_of(std::string_view field) {
        const std::optional<double> weight = plain_number<double>(field);
        if (!weight || (*weight < 0 && !parse_.options.unweighted)) {
            lines_.fail({"the weight ", shown(field), weight ? " is negative" : " is not a finite number"});
        }
        parse_.summary.weighted = true;
        return *weight;
    }

    // The matrix of a two-mode network leads from the first mode to the second.
    [[nodiscard]] std::int64_t matrix_rows() const { return first_mode_ > 0 ? first_mode_ : size_; }
    [[nodiscard]] std::int64_t matrix_columns() const { return size_ - first_mode_; }

    Parse& parse_;
    Lines& lines_;
    Splitter splitter_;
    Section section_ = Section::none;
    std::vector<std::pair<int, std::string>> labels_;
    std::string relation_;
    std::map<std::string, std::string, std::less<>> relation_names_;
    int size_ = -1;
    int first_mode_ = 0;
    int networks_ = 1;
    std::int64_t cell_ = 0;
    bool undirected_ = false;
};

} // namespace simpleherm::detail
