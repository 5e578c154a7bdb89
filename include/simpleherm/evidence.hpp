#pragma once

#include <simpleherm/detail/base/numeric.hpp>

#include <string_view>

namespace simpleherm {

/// Whether the directions of the edges show a chain.
enum class Verdict {
    chain,      ///< They fit one better than random directions would: see Result::p_value.
    chance,     ///< The test had power, and missed its level. Blocks or cycles may still be there.
    untestable, ///< It missed its level, but had no power: too little of the weight lies on cycles.
};

/// How much of the edges' direction a chain explains, and how much it would by chance.
struct Evidence {
    /// 1 - min over s of sum w (s(v) - s(u) - 1)^2 / sum w: from 0, if no vertex is above another, to 1,
    /// if the level rises by exactly 1 along every edge. The true value does not depend on k. This one comes
    /// from the positions that the run found, so it varies with k and the embedding, usually by under 0.01.
    double explained = 0;
    /// The mean of `explained` when the edges between each pair of vertices are turned round, or not, at
    /// random. In a clear case it is estimated from the degrees, usually to a fifth.
    double chance = 0;
    Verdict verdict = Verdict::untestable; ///< Random directions get `chain` in under 1 of 200 graphs.
};

/// How well the positions predict the direction of a pair of vertices that they have not seen. Each pair is
/// taken out of its two ends' positions in turn, and counts by its weight.
struct Prediction {
    double accuracy = detail::not_a_number; ///< The share that is predicted right. Guessing gets 0.5.
    double log_loss = detail::not_a_number; ///< The mean of -ln(probability). Guessing gets 0.693.
    /// The log odds of an edge for each unit by which the position rises along it. See edge_probability.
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
