#pragma once

#include <simpleherm/io/detail/parse.hpp>

#ifdef __GLIBC__
#include <iconv.h>
#endif

// XML says what its encoding is. Lines takes any single-byte text for Windows-1252, which loses no byte, so
// the line can be decoded again. The C library does that where it has the tables, as glibc does.

namespace simpleherm::detail {

class DeclaredEncoding {
public:
    /// From the first line of a document.
    DeclaredEncoding(Parse& parse, std::string_view line) : parse_(parse) {
        const std::size_t key = starts_with(line, "<?xml") ? line.substr(0, line.find("?>")).find("encoding")
                                                           : std::string_view::npos;
        if (key != std::string_view::npos && !parse.options.encoding) {
            const std::string_view rest = line.substr(line.find_first_of("\"'", key) + 1);
            name_ = lowered(rest.substr(0, rest.find_first_of("\"'")));
        }
        name_ = starts_with(name_, "utf") || name_ == "us-ascii" ? "" : name_; // If so, the bytes decide.
        parse.is_encoding_declared = !name_.empty();
    }

    void convert(std::string& line) const {
        if (name_.empty() || is_one_of(name_, {"iso-8859-1", "latin1", "windows-1252", "cp1252"}) ||
            is_ascii(line) || parse_.lines.encoding() != Encoding::windows1252) {
            return;
        }
#ifdef __GLIBC__
        std::string bytes = windows1252_bytes(line);
        line.resize(4 * bytes.size());
        char* from = bytes.data();
        char* to = line.data();
        std::size_t left = bytes.size();
        std::size_t room = line.size();
        if (iconv_t converter = iconv_open("UTF-8", name_.c_str());
            reinterpret_cast<std::intptr_t>(converter) != -1) {
            iconv(converter, &from, &left, &to, &room);
            iconv_close(converter);
        }
        line.resize(line.size() - room);
        if (left == 0) {
            return;
        }
#endif
        parse_.lines.fail({"it cannot be read as ", shown(name_), ", which it declares; save it as UTF-8"});
    }

private:
    static std::string windows1252_bytes(std::string_view line) {
        std::string bytes;
        while (!line.empty()) {
            std::string spelt;
            auto byte = static_cast<unsigned char>((line[0] & 0x80) != 0 ? 0x80 : line[0]);
            for (; append_windows1252(spelt, std::string(1, static_cast<char>(byte))),
                   !starts_with(line, spelt) && byte < 0xff;
                 ++byte) {
                spelt.clear();
            }
            bytes += static_cast<char>(byte);
            line.remove_prefix(std::min(line.size(), spelt.size()));
        }
        return bytes;
    }

    Parse& parse_;
    std::string name_;
};

} // namespace simpleherm::detail
