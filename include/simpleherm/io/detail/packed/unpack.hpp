#pragma once

#include <simpleherm/io/detail/formats/xml_graph.hpp>
#include <simpleherm/io/detail/graph_file.hpp>
#include <simpleherm/io/detail/packed/gzip.hpp>
#include <simpleherm/io/detail/packed/npz.hpp>
#include <simpleherm/io/detail/packed/workbook.hpp>

#include <sstream>

// From any packing to the text or the arrays inside.

namespace simpleherm::detail {

/// The member that the options name, or the one that holds the graph.
inline std::string chosen_member(const Archive& archive) {
    const ReadOptions& options = archive.options();
    Cells named;
    Cells possible;
    Cells likely;
    for (const std::string& path : archive.names()) {
        const std::string file = path.substr(path.rfind('/') + 1);
        const std::string name = lowered(file);
        const std::string_view ending = std::string_view(name).substr(name.rfind('.') + 1);
        const ColumnName words(file);
        if (options.member && (path == *options.member || ends_with(path, '/' + *options.member))) {
            named.push_back(path);
        }
        if (starts_with(name, ".") || starts_with(name, "meta.") ||
            is_one_of(name.substr(0, name.find('.')),
                      {"citation", "copying", "authors", "acknowledgements", "acknowledgments"}) ||
            words.has(" readme licence license licenses ") || starts_with(path, "__MACOSX") ||
            is_one_of(ending, {"md", "pdf", "html", "htm", "png", "jpg", "svg", "doc", "docx", "rtf", "py",
                               "r", "m", "bib"})) {
            continue;
        }
        possible.push_back(path);
        const bool is_graph =
            is_one_of(ending, {"graphml", "gml", "gexf", "net", "paj", "mtx", "npz", "sif", "nt"}) ||
            starts_with(name, "out.") || words.has(" edge edges edgelist edgeslist links hyperlinks ");
        if (is_graph) {
            likely.push_back(path);
        }
    }
    const Cells& best = options.member ? named : possible.size() == 1 ? possible : likely;
    if (best.size() == 1 || (options.member && archive.has(*options.member))) {
        return best.size() == 1 ? best[0] : *options.member;
    }
    constexpr std::size_t most_listed = 50;
    refuse_file(options, {options.member ? "no single member is called " + shown(*options.member)
                                         : "it is not clear which member holds the graph",
                          "; set the member option to one of ",
                          listed(possible.empty() ? archive.names() : possible, most_listed)});
}

/// What is inside a file once every layer of packing is off: text, or the arrays of a sparse matrix.
struct Unpacked {
    std::unique_ptr<std::istream> text;
    std::optional<Archive> arrays;
    TypedTest is_typed;
    bool is_sheet = false;
    Cells notes;
    std::vector<Warning> warnings;
};

inline Unpacked unpack(std::shared_ptr<std::istream> stream, const ReadOptions& options) {
    constexpr int most_layers = 4; // A gzipped file in a gzipped tar archive has three.
    constexpr std::size_t tar_mark = 257;
    const auto allowance = std::make_shared<Allowance>(options);
    std::unique_ptr<Bytes> bytes = std::make_unique<GivenBytes>(std::move(stream), allowance);
    Unpacked found;
    bool has_members = false;
    for (int layers = 0; !found.text; ++layers) {
        const std::string_view head = bytes->head();
        const bool is_gzip = starts_with(head, "\x1f\x8b");
        const auto filter = starts_with(head, "BZh") && head.size() > 9 && head.substr(4, 6) == "1AY&SY"
                                ? archive_read_support_filter_bzip2
                            : starts_with(head, "\xfd\x37zXZ") ? archive_read_support_filter_xz
                            : starts_with(head, "\x28\xb5\x2f\xfd") || starts_with(head, "\x50\x2a\x4d\x18")
                                ? archive_read_support_filter_zstd
                                : nullptr;
        const bool is_archive = starts_with(head, "PK\x03\x04") ||
                                (head.size() > tar_mark && starts_with(head.substr(tar_mark), "ustar") &&
                                 head.substr(0, tar_mark).find('\0') != std::string_view::npos);
        if (!is_gzip && filter == nullptr && !is_archive) {
            found.text = std::exchange(bytes, nullptr);
        } else if (layers == most_layers) {
            refuse_file(options, {"it is packed in more than the limit of ", most_layers, " layers"});
        } else if (is_gzip) {
            bytes = std::make_unique<GzipBytes>(std::move(bytes), allowance);
        } else if (filter != nullptr) {
            bytes = std::make_unique<FilteredBytes>(std::move(bytes), filter, allowance);
        } else if (Archive archive(*bytes, allowance); Workbook::is_in(archive)) {
            const auto [name, sheet] = Workbook(archive).chosen_sheet();
            found.text = std::make_unique<std::istringstream>(sheet.csv);
            found.warnings = sheet.warnings;
            found.is_typed = [texts = sheet.dotted_texts](std::string_view cell, std::size_t) {
                return texts.count(cell) == 0;
            };
            found.is_sheet = true;
            found.notes.push_back("sheet " + shown(name) + " of a workbook");
        } else if (is_npz(archive)) {
            found.text = std::make_unique<std::istringstream>();
            found.arrays = std::move(archive);
        } else if (archive.has("mimetype") || archive.has("[Content_Types].xml")) {
            refuse_file(options,
                        {"it is an office document, but no xlsx workbook; save the sheet as xlsx or CSV"});
        } else {
            const std::string member = chosen_member(archive);
            found.notes.push_back("member " + shown(member) + " of an archive");
            has_members = true;
            bytes = archive.open(member);
        }
    }
    if ((options.sheet && !found.is_sheet) || (options.member && !has_members)) {
        refuse_file(options,
                    {options.sheet && !found.is_sheet ? "a sheet can be chosen in a workbook only"
                                                      : "a member can be chosen in an archive only"});
    }
    return found;
}

/// Runs `read(text, options, parser)` on what was unpacked, and adds to its summary where that came from.
template <class Read> auto read_unpacked(std::istream& stream, ReadOptions options, const Read& read) {
    const Unpacked inside = unpack({std::shared_ptr<void>(), &stream}, options);
    if (inside.is_sheet) {
        options.separator = ',';
        options.encoding = Encoding::utf8;
    }
    try {
        return read(*inside.text, options, [&](Parse& parse) {
            parse.summary.warnings = inside.warnings;
            parse.summary.notes = inside.notes;
            parse.is_typed = inside.is_typed;
            if (inside.arrays) {
                parse_npz(parse, *inside.arrays);
            } else {
                parse_any(parse, [](Parse& xml) { XmlGraphParser(xml).run(); });
            }
        });
    } catch (const ReadError& error) {
        std::string message = error.what();
        for (const Warning& warning : inside.warnings) { // They may hold the cause.
            message += "\n" + warning.message;
        }
        throw ReadError(message, error.line());
    }
}

inline std::unique_ptr<std::istream> open_text(const std::filesystem::path& path,
                                               const ReadOptions& options) {
    Unpacked inside = unpack(std::make_shared<std::ifstream>(open_file(path)), options);
    if (inside.is_sheet || inside.arrays) {
        refuse_file(options, {"a workbook or an npz file is read whole, so it cannot be streamed"});
    }
    return std::move(inside.text);
}

} // namespace simpleherm::detail
