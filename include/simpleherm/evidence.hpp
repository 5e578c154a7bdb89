#pragma once

#include <string_view>

namespace simpleherm {

/// Whether the directions of the edges show a chain.
enum class Verdict {
    chain,      ///< They fit one far better than random directions would.
    chance,     ///< Random directions fit about as well. Blocks or cycles may still be there.
    untestable, ///< Too few cycles to tell: a forest fits any directions perfectly.
};

/// How much of the edges' direction a chain explains, and how much it would by chance.
struct Evidence {
    /// 1 - min over s of sum w (s(v) - s(u) - 1)^2 / sum w: from 0, if no vertex is above another, to 1,
    /// if every edge climbs exactly one level. The true value does not depend on k. This one comes from
    /// the positions that the run found, so it can vary with k and the embedding by about 0.01.
    double explained = 0;
    /// The mean of `explained` when a coin decides, for each pair of vertices, whether their edges are
    /// turned round. In a clear case it is estimated from the degrees, to about a fifth.
    double chance = 0;
    Verdict verdict = Verdict::untestable; ///< Random directions get `chain` in under 1 of 200 graphs.
};

/// The enumerator's name.
inline std::string_view to_string(Verdict verdict) {
    switch (verdict) {
    case Verdict::chain: return "chain";
    case Verdict::chance: return "chance";
    case Verdict::untestable: return "untestable";
    }
    return "unknown";
}

} // namespace simpleherm
