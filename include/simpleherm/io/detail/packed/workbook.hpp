#pragma once

#include <simpleherm/io/detail/packed/sheet.hpp>

namespace simpleherm::detail {

/// An xlsx workbook: its sheets, and the texts and styles that they share.
class Workbook {
public:
    static bool is_in(const Archive& archive) { return !main_part(archive).empty(); }

    explicit Workbook(const Archive& archive) : archive_(archive) {
        const std::string main = main_part(archive);
        auto related = related_parts(archive, main);
        const auto is_set = [](std::string_view value) { return is_one_of(value, {"1", "true"}); };
        PartWalker::walk(archive, main, [&](std::string_view element, const PartWalker& tag) {
            tables_.starts_in_1904 = tables_.starts_in_1904 || is_set(tag.attribute("date1904"));
            tables_.is_uncalculated = tables_.is_uncalculated || is_set(tag.attribute("fullCalcOnLoad"));
            if (element == "sheet") {
                names_.emplace_back(tag.attribute("name"));
                visible_.push_back(is_one_of(tag.attribute("state"), {"", "visible"}) ? names_.back() : "");
                parts_.push_back(related[std::string(tag.attribute("id", true))]);
            }
        });
        read_strings(related.try_emplace("type sharedStrings", part_named(archive, "xl/sharedStrings.xml"))
                         .first->second);
        read_styles(related.try_emplace("type styles", part_named(archive, "xl/styles.xml")).first->second);
    }

    /// The sheet that the options choose, or the only visible one with a graph, and its name.
    [[nodiscard]] std::pair<std::string, Sheet> chosen_sheet() const {
        constexpr std::size_t most_sheets_tried = 50;
        const ReadOptions& options = archive_.options();
        auto place =
            options.sheet ? std::nullopt : find_column(visible_, {"edges", "links", "edgelist", "arcs"});
        for (std::size_t i = names_.size(); i-- > 0 && options.sheet;) {
            place = lowered(names_[i]) == lowered(*options.sheet) ||
                            (!place && plain_number<std::size_t>(*options.sheet) == i + 1)
                        ? i
                        : place;
        }
        if (place) {
            return {names_[*place], sheet(*place)};
        }
        std::pair<std::string, Sheet> only;
        std::size_t filled = options.sheet || names_.size() > most_sheets_tried ? 2 : 0;
        for (std::size_t i = 0; i < names_.size() && filled < 2; ++i) {
            if (Sheet own = visible_[i].empty() ? Sheet{} : sheet(i);
                own.csv.find(',') != std::string::npos) { // One column is only notes.
                only = {names_[i], std::move(own)};
                ++filled;
            }
        }
        if (filled != 1) {
            refuse_file(options, {options.sheet ? "it has no sheet " + shown(*options.sheet)
                                  : filled == 0 ? "no visible sheet has two columns"
                                                : "it has several sheets",
                                  "; set the sheet option to one of ", listed(names_)});
        }
        return only;
    }

private:
    /// Other office documents have a main part too.
    static std::string main_part(const Archive& archive) {
        const std::string main = related_parts(archive, "")["type officeDocument"];
        const bool is_book =
            ends_with(lowered(main), ".xml") && !starts_with(main, "word/") && !starts_with(main, "ppt/");
        return is_book ? main : part_named(archive, "xl/workbook.xml");
    }

    [[nodiscard]] Sheet sheet(std::size_t place) const {
        if (parts_[place].empty()) {
            refuse_file(archive_.options(), {"it lacks the part with its sheet ", shown(names_[place])});
        }
        return SheetReader(archive_, tables_).read(parts_[place]);
    }

    void read_strings(const std::string& part) {
        Cells& strings = tables_.strings;
        if (!part.empty()) {
            PartWalker::walk(
                archive_, part,
                [&](std::string_view element, const PartWalker&) {
                    strings.resize(strings.size() + (element == "si" ? 1 : 0));
                },
                [&](std::string_view element, const std::string& content, const PartWalker& tag) {
                    if (element == "t" && tag.parent() != "rPh" &&
                        !strings.empty()) { // Not a phonetic guide.
                        strings.back() += content;
                    }
                });
        }
    }

    void read_styles(const std::string& part) {
        std::map<int, bool> is_date_by_id;
        for (const auto& [first, last] :
             {std::pair{14, 17}, {22, 22}, {27, 31}, {34, 36}, {50, 58}, {71, 74}, {77, 77}, {81, 81}}) {
            for (int id = first; id <= last; ++id) { // Built in: Western, East Asian and Thai.
                is_date_by_id[id] = true;
            }
        }
        const auto on_open = [&](std::string_view element, const PartWalker& tag) {
            const int id = plain_number<int>(tag.attribute("numFmtId")).value_or(0);
            if (element == "numFmt" && tag.parent() != "dxf") {
                is_date_by_id[id] = is_date_format(tag.attribute("formatCode"));
            } else if (element == "xf" && tag.parent() == "cellXfs") {
                tables_.is_date_style.push_back(is_date_by_id[id]);
            }
        };
        if (!part.empty()) {
            PartWalker::walk(archive_, part, on_open);
        }
    }

    const Archive& archive_;
    Cells names_;
    Cells visible_; ///< The same, but empty for a hidden sheet.
    Cells parts_;
    CellTables tables_;
};

} // namespace simpleherm::detail
