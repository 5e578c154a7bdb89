#pragma once

#include <simpleherm/detail/base/numeric.hpp>

#include <string_view>

namespace simpleherm {

/// Whether the directions of the edges show a chain.
enum class Verdict {
    chain,      ///< They fit one far better than random directions would.
    chance,     ///< Random directions fit about as well. Blocks or cycles may still be there.
    untestable, ///< Too small to tell: with few cycles, even a perfect order could be chance.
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

/// How well the positions predict the direction of a pair of vertices that they have not seen. Each pair is
/// taken out of its two ends' positions in turn, and counts by its weight.
struct Prediction {
    double accuracy = detail::not_a_number; ///< The share that is predicted right. A coin gets 0.5.
    double log_loss = detail::not_a_number; ///< The mean of -ln(probability). A coin gets 0.693.
    /// The log odds of an edge for each unit by which it climbs. See edge_probability.
    double scale = detail::not_a_number;
};

/// The unseen pairs whose favoured direction got about one probability.
struct CalibrationBin {
    double predicted = 0; ///< Their mean probability, from 0.5 to 1.
    double observed = 0;  ///< The share of their weight that did lead that way.
    double share = 0;     ///< Their share of all the weight.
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
