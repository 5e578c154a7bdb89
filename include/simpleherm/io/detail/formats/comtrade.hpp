#pragma once

#include <simpleherm/io/detail/layout/period_table.hpp>

#include <array>
#include <map>
#include <set>

namespace simpleherm::detail {

/// Where the columns are, in the old bulk layout or in today's.
struct ComtradeColumns {
    explicit ComtradeColumns(const Cells& header)
        : reporter(find_column(header, {"reporteriso"})), partner(find_column(header, {"partneriso"})),
          flow(find_column(header, {"flowcode", "tradeflowcode", "tradeflow", "flowdesc"})),
          commodity(find_column(header, {"cmdcode", "commoditycode"})),
          year(find_column(header, {"refyear", "year"})),
          value(find_column(header, {"primaryvalue", "tradevalueus"})),
          period(find_column(header, {"period"})),
          reporter_name(find_column(header, {"reporterdesc", "reporter"})),
          partner_name(find_column(header, {"partnerdesc", "partner"})),
          goods(find_column(header, {"cmddesc", "commodity"})),
          breakdowns{find_column(header, {"partner2code", "2ndpartnercode"}),
                     find_column(header, {"customscode", "customsproccode"}),
                     find_column(header, {"motcode", "modeoftransportcode"}),
                     find_column(header, {"moscode"})},
          has_codes(find_column(header, {"reportercode"}) && find_column(header, {"partnercode"})) {}

    [[nodiscard]] bool is_comtrade() const { return (reporter && partner) || (has_codes && flow && value); }

    std::optional<std::size_t> reporter, partner, flow, commodity, year, value, period, reporter_name,
        partner_name, goods;
    std::array<std::optional<std::size_t>, 4> breakdowns;
    bool has_codes;
};

/// One country's report of one flow. Rows may give its total, or parts of it by second partner,
/// customs procedure, mode of transport, mode of supply or month. Each way of cutting it is summed
/// apart, and the coarsest counts.
class TradeReport {
public:
    void add(unsigned cuts, double value) {
        auto found =
            std::find_if(sums_.begin(), sums_.end(), [=](const auto& sum) { return sum.first == cuts; });
        if (found == sums_.end()) {
            sums_.emplace_back(cuts, value);
        } else {
            found->second = cuts == 0 ? std::max(found->second, value) : found->second + value;
        }
    }

    [[nodiscard]] double total() const {
        std::pair<int, double> best{-100, 0};
        for (const auto& [cuts, sum] : sums_) {
            int count = 0;
            for (unsigned rest = cuts; rest != 0; rest &= rest - 1) {
                ++count;
            }
            best = std::max(best, {-count, sum});
        }
        return best.second;
    }

private:
    std::vector<std::pair<unsigned, double>> sums_;
};

/// Makes the paper's trade graph: the larger of two countries' reports of each flow, then each
/// pair's net flow. It keeps one commodity and year, or each period asked for, so memory does not grow with
/// the file.
class ComtradeParser {
public:
    ComtradeParser(Parse& parse, const Sample& sample)
        : parse_(parse), lines_(parse.lines), header_(sample.rows[0].cells), at_(header_),
          records_(lines_, parse.summary.separator, ""),
          value_of_(lines_, parse.options, parse.summary, parse.is_typed) {
        if (!at_.flow || !at_.value || !at_.reporter || !at_.partner) {
            lines_.fail_file({"a Comtrade file needs the flow, the value and the ISO codes of reporter and "
                              "partner; download "
                              "it with its descriptions, or set the source and target options to read it as "
                              "an edge list"});
        }
        for (const Sample::Row& row : sample.rows) {
            value_of_.learn_from(row[*at_.value], *at_.value);
        }
        if (parse.periods != nullptr) {
            find_period(parse.periods->column().key);
        }
        commodities_.chosen = parse.options.commodity;
        years_.chosen = parse.options.year ? std::optional(number_text(*parse.options.year)) : std::nullopt;
    }

    void run() {
        while (records_.next() && records_[*at_.value] != header_[*at_.value]) {
        }
        while (records_.next()) {
            if (records_.fields().size() < header_.size() || !records_[header_.size()].empty()) {
                lines_.fail({"the row has ", records_.fields().size(), " {field|fields}, but the header has ",
                             header_.size()});
            }
            if (records_[*at_.value] != header_[*at_.value]) {
                const bool is_commodity = commodities_.admits(cell(at_.commodity));
                if (years_.admits(cell(at_.year)) && is_commodity) {
                    read_row();
                }
            }
        }
        const std::string choices = commodities_.complaint("commodity") + years_.complaint("year");
        if (!choices.empty()) {
            lines_.fail_file({choices.substr(2)});
        }
        emit_net_flows();
    }

private:
    using Flows = std::map<std::pair<std::string, std::string>, std::array<TradeReport, 2>>;

    /// The values that a column has, and the one that is wanted.
    struct Choice {
        std::optional<std::string> chosen;
        std::optional<std::string> first;
        std::set<std::string, std::less<>> seen;
        bool found = false;
        bool may_vary = false; ///< Whether all values are wanted, unless one is chosen.

        /// Spreadsheets drop a code's leading zero.
        static std::string_view bare(std::string_view code) {
            return code.substr(std::min(code.size(), code.find_first_not_of('0')));
        }

        bool admits(std::string_view code) {
            if (!first) {
                first = code;
            }
            const bool is_wanted = (may_vary && !chosen) || bare(code) == bare(chosen ? *chosen : *first);
            found = found || is_wanted;
            if ((!chosen || !found) && seen.size() < 20'000 && seen.find(code) == seen.end()) {
                seen.emplace(code);
            }
            return is_wanted;
        }

        [[nodiscard]] std::string taken() const {
            return may_vary && !chosen ? "by period" : shown(chosen.value_or(*first));
        }

        [[nodiscard]] std::string complaint(const char* option) const {
            if (chosen ? found : may_vary || seen.size() < 2) {
                return {};
            }
            std::vector<std::string> codes(seen.begin(), seen.end());
            std::stable_sort(codes.begin(), codes.end(),
                             [](const auto& a, const auto& b) { return a.size() < b.size(); });
            std::string list;
            for (std::size_t i = 0; i < std::min<std::size_t>(codes.size(), 120); ++i) {
                const std::string code = shown(codes[i]);
                list += (i > 0 ? ", " : "") + code.substr(1, code.size() - 2);
            }
            return text({"; ",
                         chosen ? text({"it has no ", option, " ", *chosen})
                                : text({"it has more than one ", option}),
                         ", so set the ", option, " option to one of ", list,
                         codes.size() > 120 ? text({" and ", codes.size() - 120, " more"}) : ""});
        }
    };

    void find_period(const std::string& key) {
        const std::size_t number = plain_number<std::size_t>(key).value_or(0);
        const auto named = std::find_if(header_.begin(), header_.end(), [&](const std::string& name) {
            return lowered(name) == lowered(key);
        });
        period_column_ = number >= 1 && number <= header_.size() ? std::optional(number - 1)
                         : named != header_.end()
                             ? std::optional(static_cast<std::size_t>(named - header_.begin()))
                         : lowered(key) == "year" ? at_.year
                                                  : std::nullopt;
        if (!period_column_) {
            lines_.fail_file(
                {"it has no column ", shown(key), "; its columns are ", listed(header_, header_.size())});
        }
        (period_column_ == at_.commodity ? commodities_ : years_).may_vary = true;
    }

    /// A code, without the ".0" that pandas gives to the integers of a column with gaps.
    [[nodiscard]] std::string_view cell(std::optional<std::size_t> column) const {
        const std::string_view code = column ? trimmed(records_[*column]) : std::string_view();
        return code.size() > 2 && code.substr(code.size() - 2) == ".0" ? code.substr(0, code.size() - 2)
                                                                       : code;
    }

    static std::string raised(std::string_view code) {
        std::string out(code);
        std::transform(out.begin(), out.end(), out.begin(),
                       [](char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; });
        return out;
    }

    /// World, the European Union, and areas "not elsewhere specified" have other codes, or none.
    static bool is_country(std::string_view code) {
        return code.size() == 3 &&
               std::all_of(code.begin(), code.end(), [](char c) { return c >= 'A' && c <= 'Z'; }) &&
               !is_one_of(code, {"WLD", "EUR"});
    }

    void read_row() {
        const std::string flow = lowered(cell(at_.flow));
        const bool is_import = is_one_of(flow, {"m", "1", "import", "imports"});
        const std::string reporter = raised(cell(at_.reporter));
        const std::string partner = raised(cell(at_.partner));
        if (!(is_import || is_one_of(flow, {"x", "2", "export", "exports"})) || !is_country(reporter) ||
            !is_country(partner) || reporter == partner) {
            ++dropped_;
            for (const std::string& code : {reporter, partner}) {
                if (!code.empty() && !is_country(code) && other_codes_.size() < 20) {
                    other_codes_.insert(shown(code));
                }
            }
            return;
        }
        goods_ = goods_.empty() ? cell(at_.goods) : goods_;
        descriptions_.try_emplace(reporter, cell(at_.reporter_name));
        descriptions_.try_emplace(partner, cell(at_.partner_name));
        unsigned cuts = cell(at_.period).size() > 4 ? 1 : 0;
        for (const auto& column : at_.breakdowns) {
            cuts = 2 * cuts + (is_one_of(cell(column), {"", "0", "C00"}) ? 0 : 1);
        }
        const int period = period_column_ ? parse_.periods->number(cell(period_column_), lines_) : 0;
        Flows& flows = flows_[{period, std::string(cell(at_.year))}];
        auto& reports = is_import ? flows[{partner, reporter}] : flows[{reporter, partner}];
        reports[is_import ? 1 : 0].add(cuts, value_of_(trimmed(records_[*at_.value]), *at_.value));
    }

    void emit_net_flows() {
        const auto size_of = [](const Flows& flows, const std::string& from, const std::string& to) {
            const auto found = flows.find({from, to});
            return found == flows.end() ? 0 : std::max(found->second[0].total(), found->second[1].total());
        };
        std::map<std::string, int> numbers;
        for (const auto& [when, flows] : flows_) {
            for (const auto& [ends, reports] : flows) {
                numbers[ends.first] = numbers[ends.second] = 0;
            }
        }
        for (auto& [code, number] : numbers) {
            number = static_cast<int>(parse_.names.size());
            parse_.names.push_back(code);
            parse_.summary.descriptions.push_back(descriptions_[code]);
        }
        for (const auto& [when, flows] : flows_) {
            parse_.period = when.first;
            for (const auto& [ends, reports] : flows) {
                const double net =
                    size_of(flows, ends.first, ends.second) - size_of(flows, ends.second, ends.first);
                parse_.add({numbers[ends.first], numbers[ends.second], std::max(net, 0.0)});
            }
        }
        if (flows_.empty()) {
            lines_.fail_file({"it has no imports or exports between countries with ISO codes for this "
                              "commodity and year"});
        }
        parse_.summary.header = parse_.summary.weighted = true;
        if (!goods_.empty()) {
            parse_.note({"trade in ", shown(goods_.substr(0, goods_.find(';')))});
        }
        parse_.note({"net trade from exporter to importer, commodity ", commodities_.taken(), ", year ",
                     years_.taken()});
        std::string codes;
        for (const std::string& code : other_codes_) {
            codes += (codes.empty() ? ", such as " : ", ") + code;
        }
        parse_.note({dropped_, " {row|rows} left out: re-exports, re-imports, and groups or areas", codes});
    }

    Parse& parse_;
    Lines& lines_;
    const Cells& header_;
    ComtradeColumns at_;
    Records records_;
    WeightReader value_of_;
    std::string goods_; ///< What the file calls the commodity.
    Choice commodities_;
    Choice years_;
    std::optional<std::size_t> period_column_;
    std::map<std::pair<int, std::string>, Flows> flows_; ///< By period and year.
    std::map<std::string, std::string> descriptions_;    ///< By code.
    Index dropped_ = 0;
    std::set<std::string> other_codes_;
};

} // namespace simpleherm::detail
