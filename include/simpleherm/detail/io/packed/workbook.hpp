#pragma once

#include <simpleherm/detail/io/formats/xml.hpp>
#include <simpleherm/detail/io/packed/archive.hpp>
#include <simpleherm/detail/io/text/calendar.hpp>
#include <simpleherm/detail/io/writing.hpp>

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

/// An xlsx workbook. A sheet becomes CSV, so that one rule reads both, and rows keep their numbers.
class Workbook {
public:
    static bool is_in(const Archive& archive) { return archive.has("xl/workbook.xml"); }

    explicit Workbook(const Archive& archive) : archive_(archive) {
        std::map<std::string, std::string, std::less<>> targets;
        walk("xl/_rels/workbook.xml.rels", [&](std::string_view, const PartWalker& tag) {
            const std::string target(tag.attribute("Target"));
            targets[std::string(tag.attribute("Id"))] =
                starts_with(target, "/") ? target.substr(1) : "xl/" + target;
        });
        walk("xl/workbook.xml", [&](std::string_view element, const PartWalker& tag) {
            starts_in_1904_ = starts_in_1904_ || is_one_of(tag.attribute("date1904"), {"1", "true"});
            if (element == "sheet") {
                names_.emplace_back(tag.attribute("name"));
                parts_.push_back(targets[std::string(tag.attribute("id"))]);
            }
        });
        read_strings();
        read_styles();
    }

    /// The name and the text of the sheet that the options choose, or of the only one with a graph.
    [[nodiscard]] std::pair<std::string, std::string> chosen_sheet() const {
        constexpr std::size_t most_sheets_tried = 50;
        const ReadOptions& options = archive_.options();
        auto place =
            options.sheet ? std::nullopt : find_column(names_, {"edges", "links", "edgelist", "arcs"});
        for (std::size_t i = names_.size(); i-- > 0 && options.sheet;) {
            place = lowered(names_[i]) == lowered(*options.sheet) ||
                            (!place && number_text(i + 1) == *options.sheet)
                        ? i
                        : place;
        }
        if (place) {
            return {names_[*place], csv_of(parts_[*place])};
        }
        std::pair<std::string, std::string> only;
        std::size_t filled = options.sheet || names_.size() > most_sheets_tried ? 2 : 0;
        for (std::size_t i = 0; i < names_.size() && filled < 2; ++i) {
            if (std::string csv = csv_of(parts_[i]);
                csv.find(',') != std::string::npos) { // One column is only notes.
                only = {names_[i], std::move(csv)};
                ++filled;
            }
        }
        if (filled != 1) {
            refuse_file(options, {options.sheet ? "it has no sheet " + shown(*options.sheet)
                                  : filled == 0 ? "no sheet has two columns"
                                                : "it has several sheets",
                                  "; set the sheet option to one of ", listed(names_)});
        }
        return only;
    }

private:
    void walk(const std::string& part, PartWalker::Opener on_open) const {
        PartWalker::walk(archive_, part, on_open,
                         [](std::string_view, const std::string&, const PartWalker&) {});
    }

    void read_strings() {
        if (archive_.has("xl/sharedStrings.xml")) {
            PartWalker::walk(
                archive_, "xl/sharedStrings.xml",
                [&](std::string_view element, const PartWalker&) {
                    strings_.resize(strings_.size() + (element == "si" ? 1 : 0));
                },
                [&](std::string_view element, const std::string& content, const PartWalker& tag) {
                    if (element == "t" && tag.parent() != "rPh" &&
                        !strings_.empty()) { // Not a phonetic guide.
                        strings_.back() += content;
                    }
                });
        }
    }

    /// A date is stored as a count of days. Only its style tells it from a weight.
    void read_styles() {
        std::set<int> date_formats{14, 15, 16, 17, 22}; // Built in.
        const auto on_open = [&](std::string_view element, const PartWalker& tag) {
            const int format = plain_number<int>(tag.attribute("numFmtId")).value_or(0);
            if (element == "numFmt") {
                char closer = 0; // Of a literal or a colour.
                for (const char c : lowered(tag.attribute("formatCode"))) {
                    if (closer == 0 && (c == 'y' || c == 'd')) {
                        date_formats.insert(format);
                    }
                    closer = closer != 0             ? (c == closer || closer == '\\' ? '\0' : closer)
                             : c == '['              ? ']'
                             : c == '"' || c == '\\' ? c
                                                     : '\0';
                }
            } else if (element == "xf" && tag.parent() == "cellXfs") {
                is_date_style_.push_back(date_formats.count(format) > 0);
            }
        };
        if (archive_.has("xl/styles.xml")) {
            walk("xl/styles.xml", on_open);
        }
    }

    [[nodiscard]] std::string cell_text(const std::string& value, std::string_view type,
                                        std::size_t style) const {
        constexpr int days_to_1970[] = {25569, 24107}; // From 1900 and from 1904.
        constexpr double last_day = 2958465;           // Of the year 9999.
        const auto number = plain_number<double>(value);
        if (type == "s") {
            const std::size_t place = plain_number<std::size_t>(value).value_or(strings_.size());
            if (place >= strings_.size()) {
                refuse_file(archive_.options(), {"a cell refers to a text that the workbook lacks"});
            }
            return strings_[place];
        }
        if ((type.empty() || type == "n") && number) {
            const bool is_date =
                style < is_date_style_.size() && is_date_style_[style] && *number >= 0 && *number <= last_day;
            return is_date ? to_text(date_of_day(static_cast<int>(*number) -
                                                 days_to_1970[starts_in_1904_ ? 1 : 0]))
                   : value.find_first_of(".eE") == std::string::npos ? value
                                                                     : number_text(*number);
        }
        return type != "b" ? value : value == "1" ? "TRUE" : "FALSE";
    }

    [[nodiscard]] std::string csv_of(const std::string& part) const {
        constexpr std::size_t most_rows = std::size_t{1} << 20U; // Excel's own limits.
        constexpr std::size_t most_columns = std::size_t{1} << 14U;
        std::vector<std::pair<std::size_t, std::string>> rows; // Each one's count of cells, and its text.
        std::size_t column = 0;
        std::size_t width = 0;
        std::size_t style = 0;
        std::int64_t bytes = 0;
        std::string type;
        std::string value;
        const auto on_open = [&](std::string_view element, const PartWalker& tag) {
            if (element == "row") {
                rows.resize(std::clamp(plain_number<std::size_t>(tag.attribute("r")).value_or(0),
                                       rows.size() + 1, std::max(most_rows, rows.size() + 1)));
                column = 0;
            } else if (element == "c") {
                std::size_t named = 0;
                for (const char c : tag.attribute("r").substr(0, 3)) {
                    named = c >= 'A' && c <= 'Z' ? 26 * named + static_cast<std::size_t>(c - 'A') + 1 : named;
                }
                column = std::max(column + 1, std::min(named, most_columns));
                type = tag.attribute("t");
                style = plain_number<std::size_t>(tag.attribute("s")).value_or(0);
                value.clear();
            }
        };
        const auto on_close = [&](std::string_view element, const std::string& content,
                                  const PartWalker& tag) {
            if (element == "v" || (element == "t" && tag.parent() != "rPh")) {
                value += content;
            } else if (element == "c" && !value.empty() && !rows.empty() && column > rows.back().first) {
                auto& [cells, row] = rows.back();
                const std::string words(trimmed(cell_text(value, type, style)));
                row.append(column - std::max<std::size_t>(cells, 1), ',') +=
                    column == 1 && starts_with(words, "# ") ? printable(words) : csv_name(words);
                archive_.allowance().check(bytes += static_cast<std::int64_t>(words.size() + column - cells));
                width = std::max(width, cells = column);
            }
        };
        PartWalker::walk(archive_, part, on_open, on_close);
        std::string csv;
        for (const auto& [cells, row] : rows) {
            csv.append(row).append(cells > 0 ? width - cells : 0, ',') += '\n';
            archive_.allowance().check(static_cast<std::int64_t>(csv.size()));
        }
        return csv;
    }

    const Archive& archive_;
    Cells names_;
    Cells parts_;
    Cells strings_;
    std::vector<bool> is_date_style_;
    bool starts_in_1904_ = false;
};

} // namespace simpleherm::detail
