#pragma once

#include <string_view>

namespace simpleherm {

/// What one observation is. That decides how sure a result can be, and moves no position.
enum class Observations {
    edges,  ///< An edge, whatever its weight. Right for trade, trips, e-mails and synapses.
    counts, ///< Each unit of an edge's weight: one contest that its tail won. Right for games and votes.
};

/// The enumerator's name.
inline std::string_view to_string(Observations observations) {
    switch (observations) {
    case Observations::edges: return "edges";
    case Observations::counts: return "counts";
    }
    return "unknown";
}

} // namespace simpleherm
