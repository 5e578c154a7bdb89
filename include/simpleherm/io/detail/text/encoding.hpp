#pragma once

#include <simpleherm/io/read_options.hpp>

#include <string>
#include <string_view>

namespace simpleherm::detail {

inline constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

inline bool starts_with(std::string_view words, std::string_view prefix) {
    return words.substr(0, prefix.size()) == prefix;
}

inline bool ends_with(std::string_view words, std::string_view suffix) {
    return words.size() >= suffix.size() && words.substr(words.size() - suffix.size()) == suffix;
}

inline bool is_ascii(std::string_view bytes) {
    unsigned char all = 0;
    for (const char byte : bytes) {
        all |= static_cast<unsigned char>(byte);
    }
    return all < 0x80;
}

inline void append_utf8(std::string& out, char32_t code) {
    const unsigned tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    out += static_cast<char>((tail == 0 ? 0 : 0xff80U >> tail) | code >> 6 * tail);
    for (unsigned i = tail; i-- > 0;) {
        out += static_cast<char>(0x80U | (code >> 6 * i & 0x3fU));
    }
}

inline bool is_utf8(std::string_view bytes) {
    constexpr char32_t least[] = {0, 0x80, 0x800, 0x10000};
    for (std::size_t at = 0; at < bytes.size();) {
        char32_t code = static_cast<unsigned char>(bytes[at++]);
        if (code < 0x80) {
            continue;
        }
        const unsigned tail = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
        if (code < 0xc0 || code > 0xf4) {
            return false;
        }
        code &= 0x3fU >> tail;
        for (unsigned i = 0; i < tail; ++i, ++at) {
            if (at == bytes.size() || (bytes[at] & 0xc0) != 0x80) {
                return false;
            }
            code = code << 6U | (static_cast<unsigned char>(bytes[at]) & 0x3fU);
        }
        if (code < least[tail] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) {
            return false;
        }
    }
    return true;
}

/// Whether any run of bytes beyond ASCII is sound UTF-8, which in a legacy code page is very rare.
inline bool has_some_utf8(std::string_view bytes) {
    for (std::size_t begin = 0, end = 0; begin < bytes.size(); begin = ++end) {
        while (end < bytes.size() && (bytes[end] & 0x80) != 0) {
            ++end;
        }
        if (end > begin && is_utf8(bytes.substr(begin, end - begin))) {
            return true;
        }
    }
    return false;
}

inline void append_windows1252(std::string& out, std::string_view bytes) {
    constexpr char16_t special[] =
        u"\u20ac\x81\u201a\u0192\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\x8d"
        u"\u017d\x8f\x90\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc\u2122\u0161\u203a"
        u"\u0153\x9d\u017e\u0178";
    for (const char byte : bytes) {
        const auto code = static_cast<unsigned char>(byte);
        append_utf8(out, code >= 0x80 && code < 0xa0 ? special[code - 0x80] : code);
    }
}

/// Appends the whole characters, and returns how many bytes those were. It stops at a lone surrogate.
inline std::size_t append_utf16(std::string& out, std::string_view bytes, bool big_endian) {
    const auto unit = [&](std::size_t at) -> char32_t {
        return static_cast<unsigned char>(bytes[at + (big_endian ? 0 : 1)]) * 256U +
               static_cast<unsigned char>(bytes[at + (big_endian ? 1 : 0)]);
    };
    std::size_t at = 0;
    for (; at + 2 <= bytes.size(); at += 2) {
        char32_t code = unit(at);
        if (code >= 0xd800 && code < 0xe000) {
            if (code >= 0xdc00 || at + 4 > bytes.size() || unit(at + 2) >> 10U != 0x37) {
                break;
            }
            at += 2;
            code = 0x10000 + ((code - 0xd800) << 10U) + (unit(at) - 0xdc00);
        }
        append_utf8(out, code);
    }
    return at;
}

/// What a byte-order mark, or the zero bytes of UTF-16, reveal.
inline std::optional<Encoding> evident_encoding(std::string_view head) {
    if (starts_with(head, byte_order_mark)) {
        return Encoding::utf8;
    }
    std::size_t zeros[2] = {0, 0};
    head = head.substr(0, 1024);
    for (std::size_t at = 0; at < head.size(); ++at) {
        zeros[at % 2] += head[at] == 0 ? 1U : 0U;
    }
    if (starts_with(head, "\xff\xfe") || (zeros[1] > head.size() / 16 && zeros[1] > 8 * zeros[0])) {
        return Encoding::utf16le;
    }
    if (starts_with(head, "\xfe\xff") || (zeros[0] > head.size() / 16 && zeros[0] > 8 * zeros[1])) {
        return Encoding::utf16be;
    }
    return {};
}

/// If these first bytes are those of a well-known file that is no text graph: its name, and what to do.
inline const char* foreign_binary(std::string_view head) {
    constexpr std::pair<std::string_view, const char*> known[] = {
        {"PK\x03\x04", "a zip archive, an xlsx workbook or an npz file; use read_any_graph, or unpack it, or "
                       "save the sheet as CSV"},
        {"PK\x05\x06", "an empty zip archive; give the graph as a text file"},
        {"\x1f\x8b", "compressed with gzip; decompress it first, or use read_any_graph"},
        {"BZh91AY", "compressed with bzip2; decompress it first, or use read_any_graph"},
        {"\xfd\x37zXZ", "compressed with xz; decompress it first, or use read_any_graph"},
        {"\x28\xb5\x2f\xfd", "compressed with zstd; decompress it first, or use read_any_graph"},
        {"7z\xbc\xaf", "a 7-Zip archive; unpack it first"},
        {"Rar!\x1a", "a RAR archive; unpack it first"},
        {"\xd0\xcf\x11\xe0", "an xls workbook, or one with a password; save the sheet as CSV or xlsx"},
        {"PAR1\x15", "a Parquet file; export it as CSV"},
        {"%PDF-", "a PDF document; give the graph as a text file"},
        {"version https://git-lfs", "a Git LFS pointer, not the data; fetch that with git lfs pull"},
        {"RDX2\n", "R data (.RData); export the edges with write.csv"},
        {"RDX3\n", "R data (.RData); export the edges with write.csv"},
        {{"X\n\0\0\0", 5}, "R data (.rds); export the edges with write.csv"},
        {"MATLAB 5.0 MAT", "a MATLAB file (.mat); export the matrix with writematrix, or SciPy's mmwrite"},
        {"MATLAB 7.3 MAT", "a MATLAB file (.mat); export the matrix with writematrix"},
        {"\x89HDF", "an HDF5 file; export the edges as CSV"},
        {"\x93NUMPY", "a dense NumPy array (.npy); save it with savetxt, or SciPy's save_npz"},
        {"\x80\x04\x95", "a Python pickle; export the edges as CSV"},
        {"\x80\x05\x95", "a Python pickle; export the edges as CSV"},
        {"SQLite format 3", "an SQLite database; export the edges as CSV"},
        {{"\xff\xfe\0\0", 4}, "in UTF-32; save it as UTF-8"}};
    for (const auto& [magic, advice] : known) {
        if (starts_with(head, magic)) {
            return advice;
        }
    }
    return nullptr;
}

} // namespace simpleherm::detail
