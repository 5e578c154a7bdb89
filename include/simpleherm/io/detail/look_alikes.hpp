#pragma once

#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/io/detail/layout/column_names.hpp>
#include <simpleherm/io/detail/parse.hpp>
#include <simpleherm/io/detail/text/plain_form.hpp>

#include <iterator>
#include <unordered_map>
#include <unordered_set>

// Vertices are told apart by their exact names, so "E_TRADE" and "E_Trade" are two. People seldom mean that.
// Once a file is read, such pairs are found and warned of, as are names like "NA" that stand for a missing
// value. Nothing is merged, since only the user knows whether they are one.

namespace simpleherm::detail {

/// A name's characters. One that is built of a letter and combining marks, or of Korean jamo, is empty.
inline std::vector<std::string_view> composed_characters(std::string_view name) {
    std::vector<std::string_view> characters;
    for (std::size_t at = 0, size = 0; at < name.size(); at += size) {
        const auto code = static_cast<unsigned char>(name[at]);
        const std::string_view own = name.substr(at, size = code < 0xc0   ? 1
                                                            : code < 0xe0 ? 2
                                                            : code < 0xf0 ? 3
                                                                          : 4);
        const bool combines = (own >= "\xcc\x80" && own <= "\xcd\xaf") ||
                              (own >= "\xe1\x85\xa0" && own <= "\xe1\x87\xbf") || own == "\xe3\x82\x99" ||
                              own == "\xe3\x82\x9a";
        (combines && !characters.empty() ? characters.back() : characters.emplace_back()) =
            combines ? std::string_view() : own;
    }
    return characters;
}

using NamePairs = std::vector<std::pair<std::size_t, std::size_t>>;

/// Finds names in two Unicode normal forms with no tables: they agree but where one has a built
/// character, and the other a single one beyond ASCII.
inline void find_normal_forms(const std::vector<std::string>& names, NamePairs& pairs) {
    constexpr std::size_t most_compared = 20; // For each name, which keeps the time linear.
    std::unordered_map<std::string, std::vector<std::size_t>> built; // By their ASCII skeleton.
    for (const bool collects : {true, false}) {
        for (std::size_t v = 0; v < names.size() && (collects || !built.empty()); ++v) {
            if (is_ascii(names[v])) {
                continue;
            }
            const auto own = composed_characters(names[v]);
            std::string skeleton;
            std::transform(own.begin(), own.end(), std::back_inserter(skeleton),
                           [](std::string_view c) { return c.size() == 1 ? c[0] : '\0'; });
            const bool is_built = std::count(own.begin(), own.end(), std::string_view()) > 0;
            if (collects && is_built && built[skeleton].size() < most_compared) {
                built[skeleton].push_back(v);
            } else if (!collects && !is_built && built.count(skeleton) > 0) {
                for (const std::size_t u : built[skeleton]) {
                    const auto other = composed_characters(names[u]);
                    if (std::equal(
                            other.begin(), other.end(), own.begin(),
                            [](std::string_view a, std::string_view b) { return a.empty() || a == b; })) {
                        pairs.emplace_back(u, v);
                    }
                }
            }
        }
    }
}

/// A cell such as "A, B" that lists other vertices was probably meant as an edge to each.
inline void warn_of_lists(Parse& parse) {
    std::unordered_set<std::string_view> known;
    Cells lists;
    for (const std::string& name : parse.names) {
        const std::size_t mark = std::min({name.find(','), name.find(';'), name.find('|')});
        if (mark == std::string::npos) {
            continue;
        }
        if (known.empty()) {
            known.insert(parse.names.begin(), parse.names.end());
        }
        Splitter parts(name[mark]);
        if (parts.split(name) && parts.fields().size() > 1 &&
            std::all_of(parts.fields().begin(), parts.fields().end(),
                        [&](auto part) { return known.count(part) > 0; })) {
            lists.push_back(name);
        }
    }
    if (!lists.empty()) {
        parse.warn(WarningCode::look_alike_names,
                   {lists.size(),
                    " {name lists|names list} other vertices, but {was|were} read as one each: ",
                    listed(lists, 3), ". Give each edge a row of its own."});
    }
}

/// Names stay as typed. This warns of those that may be one vertex, or none.
inline void warn_of_names(Parse& parse) {
    constexpr std::size_t most_shown = 3;
    constexpr std::int64_t work_per_name = 30;
    const std::vector<std::string>& names = parse.names;
    if (parse.summary.format == Format::edge_list &&
        std::all_of(names.begin(), names.end(), is_plain_integer)) {
        return; // They differ as numbers do.
    }
    warn_of_lists(parse);
    std::vector<std::pair<std::size_t, std::size_t>> hashes(names.size());
    const auto size = static_cast<Index>(names.size());
    const auto words = static_cast<std::size_t>(
        sum_of(size, threads_for(work_per_name * size, parse.options.threads), [&](Index v) {
            const std::string form = plain_form(names.data()[v]);
            hashes.data()[v] = {std::hash<std::string>()(form), v};
            return is_digit(form.back()) ? 0.0 : 1.0;
        }));
    Cells missing;
    std::copy_if(names.begin(), names.end(), std::back_inserter(missing), [](const std::string& name) {
        constexpr std::size_t longest = 12; // Four letters of full width.
        return name.size() <= longest && !is_digit(name.back()) &&
               is_one_of(plain_form(name), {"na", "n/a", "#n/a", "nan", "null", "none", "\\n"});
    });
    std::sort(hashes.begin(), hashes.end());
    NamePairs pairs;
    for (std::size_t i = 1; i < hashes.size(); ++i) {
        if (hashes[i].first == hashes[i - 1].first &&
            plain_form(names[hashes[i].second]) == plain_form(names[hashes[i - 1].second])) {
            pairs.emplace_back(hashes[i - 1].second, hashes[i].second);
        }
    }
    find_normal_forms(names, pairs);
    std::sort(pairs.begin(), pairs.end());
    std::string examples;
    for (std::size_t i = 0; i < std::min(pairs.size(), most_shown); ++i) {
        examples +=
            text({i > 0 ? ", " : "", shown(names[pairs[i].first]), " and ", shown(names[pairs[i].second])});
    }
    if (!pairs.empty()) {
        parse.warn(WarningCode::look_alike_names,
                   {pairs.size(), " {pair of vertices has|pairs of vertices have} the same name, or nearly: ",
                    examples, ". They were kept apart; fix the file if they are one."});
    }
    if (!missing.empty() && missing.size() == words && words < names.size() &&
        std::all_of(names.begin(), names.end(), [&](const std::string& name) {
            return is_numeric(name) || std::count(missing.begin(), missing.end(), name) > 0;
        })) {
        parse.warn(WarningCode::look_alike_names,
                   {"Among numbers, ", listed(missing),
                    " probably means \"missing\", but was read as a vertex. Empty those cells if so."});
    }
}

} // namespace simpleherm::detail
