#pragma once

namespace program {

/// Finds the vertices whose names fit what was typed. It follows the card's script.
inline constexpr const char* match_script = R"js(
// Case, accents, spaces and punctuation do not count. These letters have no accent to drop.
const plain = {ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th"};
function spelling(name) {
    const folded = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase()
        .replace(/[^ -~]/g, letter => plain[letter] ?? letter);
    const words = folded.match(/[\p{L}\p{N}]+/gu) ?? [folded.trim()];
    return {words, letters: words.join(""), isAcronym: /^[A-Z.]+$/.test(name)};
}

// Dice's coefficient over pairs of neighbouring letters.
function likeness(a, b) {
    let shared = 0;
    for (let at = 0; at + 1 < a.length; ++at) shared += b.includes(a.slice(at, at + 2));
    return 2 * shared / Math.max(1, a.length + b.length - 2);
}

// Lower is better: the name, its start or its acronym, the start of a word in it, any part of it, and last a
// name that is spelt much like it.
const [same, near, leastLikeness] = [1, 5, 0.5];
function fit(wanted, {words, letters, isAcronym}) {
    const initials = wanted.words.map(word => word[0]).join("");
    if (letters === wanted.letters) return same;
    if (letters.startsWith(wanted.letters)) return 2;
    if (isAcronym && initials.length > 1 && [letters, letters.slice(0, -1)].includes(initials)) return 2;
    if (letters.includes(wanted.letters)) return words.some(word => word.startsWith(wanted.words[0])) ? 3 : 4;
    const alike = Math.min(1, likeness(wanted.letters, letters));
    return alike >= leastLikeness ? near + 1 - alike : Infinity;
}

function matching(words) {
    const wanted = spelling(words);
    const rankOf = vertex => {
        vertex.spellings ??= [vertex.name, vertex.full].filter(Boolean).map(spelling);
        return vertex.name === words ? 0 : vertex.name.toLowerCase() === words.trim().toLowerCase() ? same / 2 :
            Math.min(...vertex.spellings.map(name => fit(wanted, name)));
    };
    return (wanted.letters ? vertices : []).map(vertex => [rankOf(vertex), vertex])
        .filter(([rank]) => rank < Infinity).sort(([a, u], [b, v]) => a - b || v.degree - u.degree)
        .map(([rank, vertex]) => ({vertex, isExact: rank <= same, isNear: rank >= near}));
}
)js";

} // namespace program
