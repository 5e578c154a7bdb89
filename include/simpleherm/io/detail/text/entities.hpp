#pragma once

#include <simpleherm/io/detail/text/encoding.hpp>

#include <charconv>

namespace simpleherm::detail {

/// The character that HTML 4 calls this, among its letters and common marks, or else 0.
inline std::uint32_t entity_named(std::string_view name) {
    // Each run of names starts at its code.
    constexpr std::pair<std::uint32_t, std::string_view> runs[] = {
        {34, " quot "},
        {38, " amp apos "},
        {60, " lt "},
        {62, " gt "},
        {160,
         " nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 "
         "sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc "
         "Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve "
         "Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute "
         "acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde "
         "ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml "},
        {338, " OElig oelig "},
        {352, " Scaron scaron "},
        {376, " Yuml "},
        {402, " fnof "},
        {710, " circ "},
        {732, " tilde "},
        {913, " Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho "},
        {931, " Sigma Tau Upsilon Phi Chi Psi Omega "},
        {945, " alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
              "sigmaf sigma tau upsilon phi chi psi omega "},
        {977, " thetasym upsih "},
        {982, " piv "},
        {8211, " ndash mdash "},
        {8216, " lsquo rsquo sbquo "},
        {8220, " ldquo rdquo bdquo "},
        {8224, " dagger Dagger bull "},
        {8230, " hellip "},
        {8364, " euro "},
        {8482, " trade "}};
    const std::string word = ' ' + std::string(name) + ' ';
    for (const auto& [first, names] : runs) {
        if (const std::size_t at = names.find(word);
            at != std::string_view::npos && name.find(' ') == std::string_view::npos) {
            return first + static_cast<std::uint32_t>(std::count(names.begin(), names.begin() + at, ' '));
        }
    }
    return 0;
}

/// Replaces the character references of HTML, such as &#39; and &amp;, with which GML and Pajek files
/// spell what their quotes cannot hold.
inline std::string without_references(std::string_view words) {
    constexpr std::size_t longest_reference = 10;
    std::string out;
    for (std::size_t at = 0; at < words.size(); ++at) {
        const std::size_t length =
            words[at] == '&' ? words.substr(at + 1, longest_reference).find(';') : std::string_view::npos;
        const std::string_view name = length != std::string_view::npos ? words.substr(at + 1, length) : "";
        std::uint32_t code = name.empty() ? 0 : entity_named(name);
        if (const bool is_hex = starts_with(name, "#x"); starts_with(name, "#")) {
            const char* end = name.data() + name.size();
            code = std::from_chars(name.data() + (is_hex ? 2 : 1), end, code, is_hex ? 16 : 10).ptr == end
                       ? code
                       : 0;
        }
        if (code > 0 && code <= 0x10ffff && (code < 0xd800 || code >= 0xe000) && code != '\r' &&
            code != 0xfeff) {
            append_utf8(out, code);
            at += length + 1;
        } else {
            out += words[at];
        }
    }
    return out;
}

} // namespace simpleherm::detail
