#pragma once

#include <simpleherm/io/detail/dispatch.hpp>
#include <simpleherm/io/detail/packed/archive.hpp>

#include <cstring>

namespace simpleherm::detail {

/// One array in NumPy's .npy format: a short header in Python's notation, then the numbers.
class NpyArray {
public:
    NpyArray(const Archive& archive, const std::string& name)
        : bytes_(all_of_bytes(*archive.open(name + ".npy"), archive.options())) {
        const auto fail = [&](const char* cause) {
            refuse_file(archive.options(), {"its array ", shown(name), cause});
        };
        constexpr std::size_t least_header = 12;
        if (bytes_.size() < least_header || !starts_with(bytes_, "\x93NUMPY")) {
            fail(" is not in NumPy's format");
        }
        const std::size_t length_size = bytes_[6] == 1 ? 2 : 4;
        first_ = static_cast<std::size_t>(
            std::min<std::uint64_t>(8 + length_size + bits_at(8, length_size), bytes_.size()));
        const std::string_view header =
            std::string_view(bytes_).substr(8 + length_size, first_ - 8 - length_size);
        const std::string_view type = dictionary_weight(header, "descr"); // As in '<f8', with its quotes.
        is_by_columns_ = dictionary_weight(header, "fortran_order") == "True";
        if (type.size() == 5) {
            is_big_endian_ = type[1] == '>';
            kind_ = type[2];
            each_ = plain_number<std::size_t>(type.substr(3, 1)).value_or(0);
        }
        const bool is_integer = (kind_ == 'i' || kind_ == 'u' || kind_ == 'b') && each_ >= 1 && each_ <= 8;
        if (name != "format" && !is_integer && !(kind_ == 'f' && (each_ == 4 || each_ == 8))) {
            fail(" does not hold real numbers");
        }
    }

    [[nodiscard]] std::size_t size() const { return (bytes_.size() - first_) / each_; }
    [[nodiscard]] bool is_by_columns() const { return is_by_columns_; }

    double operator[](std::size_t i) const {
        const std::uint64_t bits = bits_at(first_ + i * each_, each_);
        if (kind_ == 'f') {
            const auto low = static_cast<std::uint32_t>(bits);
            float single = 0;
            double full = 0;
            std::memcpy(&single, &low, sizeof single);
            std::memcpy(&full, &bits, sizeof full);
            return each_ == 4 ? widened(single) : full;
        }
        const std::uint64_t sign = std::uint64_t{1} << (8 * each_ - 1);
        return kind_ == 'i' && (bits & sign) != 0 ? -static_cast<double>(2 * sign - bits)
                                                  : static_cast<double>(bits);
    }

    /// A string of bytes or of wide characters, if it is ASCII.
    [[nodiscard]] std::string word() const {
        std::string letters = bytes_.substr(first_);
        letters.erase(std::remove(letters.begin(), letters.end(), '\0'), letters.end());
        return letters;
    }

private:
    [[nodiscard]] std::uint64_t bits_at(std::size_t at, std::size_t size) const {
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < size; ++i) {
            bits = bits << 8U | static_cast<unsigned char>(bytes_[at + (is_big_endian_ ? i : size - 1 - i)]);
        }
        return bits;
    }

    std::string bytes_;
    std::size_t first_ = 0;
    std::size_t each_ = 1;
    char kind_ = 0;
    bool is_big_endian_ = false;
    bool is_by_columns_ = false;
};

inline bool is_npz(const Archive& archive) {
    const auto& names = archive.names();
    return !names.empty() && std::all_of(names.begin(), names.end(),
                                         [](const std::string& name) { return ends_with(name, ".npy"); });
}

/// Reads what SciPy's save_npz writes. Entry (i, j) is the edge i -> j, and vertices are named from 0.
inline void parse_npz(Parse& parse, const Archive& archive) {
    const Lines& lines = parse.lines;
    check_choices(parse, parse.summary.format = Format::npz);
    const std::string layout = archive.has("format.npy") ? NpyArray(archive, "format").word() : "";
    if (!is_one_of(layout, {"csr", "csc", "coo"})) {
        lines.fail_file(
            {"it holds ", listed(archive.names()), ", but no CSR, CSC or COO matrix from SciPy's save_npz"});
    }
    const NpyArray shape(archive, "shape");
    const auto index = [&](double number, double end) {
        if (!is_weight(number) || number >= end || number != std::floor(number)) {
            lines.fail_file({"the matrix is corrupt: ", number, " is no index below ", end});
        }
        return static_cast<int>(number);
    };
    if (shape.size() != 2 || shape[0] != shape[1]) {
        lines.fail_file({"the matrix must be square", shape.size() == 2
                                                          ? text({", but has ", shape[0], " {row|rows} and ",
                                                                  shape[1], " {column|columns}"})
                                                          : ""});
    }
    const int size = index(shape[0], std::numeric_limits<int>::max());
    const NpyArray data(archive, "data");
    const auto add = [&](double from, double to, std::size_t at) {
        const Edge edge{index(from, size), index(to, size), data[at]};
        if (!is_weight(edge.weight) && edge.from != edge.to &&
            !(parse.options.unweighted && is_finite(edge.weight))) {
            lines.fail_file({"the entry (", from, ", ", to, ") is ", edge.weight,
                             "; weights must be finite and not negative"});
        }
        parse.add({edge.from, edge.to, is_weight(edge.weight) || edge.from != edge.to ? edge.weight : 0});
    };
    const bool is_paired = archive.has("coords.npy");
    const NpyArray major(archive, is_paired ? "coords" : layout == "coo" ? "row" : "indptr");
    const NpyArray minor(archive, is_paired ? "coords" : layout == "coo" ? "col" : "indices");
    const std::size_t count = data.size();
    if (minor.size() != (is_paired ? 2 : 1) * count ||
        major.size() != (layout == "coo" ? minor.size() : static_cast<std::size_t>(size) + 1)) {
        lines.fail_file({"the matrix is corrupt: its arrays differ in length"});
    }
    for (std::size_t at = 0; layout == "coo" && at < count; ++at) {
        const bool is_interleaved = is_paired && major.is_by_columns();
        add(major[is_interleaved ? 2 * at : at],
            minor[is_interleaved ? 2 * at + 1
                  : is_paired    ? count + at
                                 : at],
            at);
    }
    for (std::size_t u = 0, at = 0; layout != "coo" && u + 1 < major.size(); ++u) {
        if (major[u] != static_cast<double>(at) ||
            !(major[u + 1] >= major[u] && major[u + 1] <= static_cast<double>(count))) {
            lines.fail_file({"the matrix is corrupt: its pointers fall, or pass its end, at position ", u});
        }
        for (const auto own = static_cast<double>(u); static_cast<double>(at) < major[u + 1]; ++at) {
            if (layout == "csr") {
                add(own, minor[at], at);
            } else {
                add(minor[at], own, at);
            }
        }
    }
    parse.number_vertices(size, 0);
    parse.summary.weighted = true;
    parse.note({layout, " layout"});
    conclude_parse(parse);
}

} // namespace simpleherm::detail
