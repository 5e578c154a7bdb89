#pragma once

#include <simpleherm/io/detail/parse.hpp>

namespace simpleherm::detail {

/// Reads the Matrix Market exchange format. Entry (i, j) is the edge i -> j.
class MatrixMarketParser {
public:
    explicit MatrixMarketParser(Parse& parse)
        : parse_(parse), lines_(parse.lines), records_(lines_, ' ', "%") {}

    void run() {
        read_banner();
        const std::int64_t declared = read_sizes();
        Edge place{is_skew_ ? 1 : 0, 0}; // An array is listed by columns.
        const std::size_t width = is_array_ ? 1 : parse_.summary.weighted ? 3 : 2;
        while (records_.next()) {
            if (parse_.entries == declared) {
                lines_.fail({"there are more entries than the ", declared, " declared"});
            }
            if (records_.fields().size() != width) {
                lines_.fail(
                    {"an entry must have ", width, " {field|fields}, not ", records_.fields().size()});
            }
            if (!is_array_) {
                place = {parse_.vertex(records_[0], size_), parse_.vertex(records_[1], size_)};
            }
            add({place.from, place.to,
                 parse_.summary.weighted ? value_of(records_[width - 1], place.from == place.to) : 1});
            if (is_array_ && ++place.from == size_) {
                ++place.to;
                place.from = is_skew_ ? place.to + 1 : is_symmetric_ ? place.to : 0;
            }
        }
        if (parse_.entries < declared) {
            lines_.fail(
                {"the file ends after ", parse_.entries, " of the ", declared, " {entry|entries} declared"});
        }
        parse_.number_vertices(size_);
    }

private:
    void read_banner() {
        while (lines_.next() && trimmed(lines_.line()).empty()) {
        }
        const std::string banner = lowered(lines_.line());
        Splitter splitter(' ');
        const Fields& words = splitter.fields();
        if (!splitter.split(banner) || words.size() != 5 ||
            !is_one_of(words[0], {"%%matrixmarket", "%matrixmarket"}) || words[1] != "matrix" ||
            !is_one_of(words[2], {"coordinate", "array"}) ||
            !is_one_of(words[4], {"general", "symmetric", "skew-symmetric", "hermitian"})) {
            lines_.fail({"expected a banner such as %%MatrixMarket matrix coordinate real general"});
        }
        is_array_ = words[2] == "array";
        is_skew_ = words[4] == "skew-symmetric";
        is_symmetric_ = !is_skew_ && words[4] != "general";
        parse_.summary.weighted = words[3] != "pattern";
        if (!is_one_of(words[3], {"real", "double", "integer", "unsigned-integer", "pattern"}) ||
            (words[3] == "pattern" && is_array_)) {
            lines_.fail({"weights must be real, integer or, in a coordinate file, pattern"});
        }
        parse_.note({words[2], " layout, ", words[3], ", ", words[4]});
    }

    /// Returns the count of entries.
    std::int64_t read_sizes() {
        if (!records_.next() || records_.fields().size() != (is_array_ ? 2U : 3U)) {
            lines_.fail(
                {"expected the counts of rows", is_array_ ? " and columns" : ", columns and entries"});
        }
        size_ = parse_.declared(records_[0], "rows");
        if (const int columns = parse_.declared(records_[1], "columns"); columns != size_) {
            lines_.fail({"the matrix must be square, but has ", size_, " {row|rows} and ", columns,
                         " {column|columns}"});
        }
        const std::int64_t n = size_;
        return !is_array_      ? parse_.declared(records_[2], "entries")
               : is_skew_      ? n * (n - 1) / 2
               : is_symmetric_ ? n * (n + 1) / 2
                               : n * n;
    }

    [[nodiscard]] double value_of(std::string_view field, bool is_loop) const {
        std::optional<double> value = plain_number<double>(field);
        if (!value) { // Fortran writes 1.5D+00.
            std::string digits = lowered(field);
            std::replace(digits.begin(), digits.end(), 'd', 'e');
            value = plain_number<double>(digits);
        }
        if (value && *value < 0 && is_loop && !is_skew_) {
            return 0;
        }
        if (!value || (*value < 0 && !is_skew_ && !parse_.options.unweighted)) {
            lines_.fail({"the weight ", shown(field), value ? " is negative" : " is not a finite number"});
        }
        return *value;
    }

    void add(const Edge& edge) {
        if (is_skew_ && edge.from == edge.to && edge.weight != 0) {
            lines_.fail({"a skew-symmetric matrix has nothing on its diagonal"});
        }
        parse_.add(is_skew_ && edge.weight < 0 ? Edge{edge.to, edge.from, -edge.weight} : edge,
                   is_symmetric_);
    }

    Parse& parse_;
    Lines& lines_;
    Records records_;
    int size_ = 0;
    bool is_array_ = false;
    bool is_symmetric_ = false;
    bool is_skew_ = false;
};

} // namespace simpleherm::detail
