#pragma once

#include "report/drawing/roster.hpp"

#include <simpleherm/series.hpp>

#include <array>

// Who matters most, by plain amounts. A position says how far along the chain a vertex is, and so the ends of
// the ranking are often tiny: the surest sink of oil is Gibraltar.

namespace program {

enum class Role { source, intermediary, sink };

struct RoleWords {
    Role role;
    const char* key;   ///< In the JSON.
    const char* title; ///< For a reader.
};

inline constexpr std::array<RoleWords, 3> roles{
    {{Role::source, "sources", "Largest net sources"},
     {Role::intermediary, "intermediaries", "Largest intermediaries"},
     {Role::sink, "sinks", "Largest net sinks"}}};

/// Out less in, the lesser of the two, or in less out.
inline double amount_as(Role role, double outflow, double inflow) {
    constexpr double rounding = 1e-12; // Sums of the same weights in another order differ by this share.
    const double net = std::abs(outflow - inflow) > rounding * outflow ? outflow - inflow : 0;
    return role == Role::source ? net : role == Role::sink ? -net : std::min(outflow, inflow);
}

inline Eigen::VectorXd amounts_as(Role role, const simpleherm::Result& result) {
    return result.outflow.binaryExpr(result.inflow,
                                     [=](double out, double in) { return amount_as(role, out, in); });
}

struct Carrier {
    std::string name;
    int cluster = 0;
    double outflow = 0;
    double inflow = 0;
    int row = 0; ///< In its result.
};

/// The largest in each role, largest first.
class NetFlow {
public:
    std::vector<Carrier>& operator[](Role role) { return by_role_.at(static_cast<std::size_t>(role)); }
    const std::vector<Carrier>& operator[](Role role) const {
        return by_role_.at(static_cast<std::size_t>(role));
    }

private:
    std::array<std::vector<Carrier>, roles.size()> by_role_;
};

/// `name(row)` gives a vertex's name.
template <class Name> NetFlow net_flow_of(const simpleherm::Result& result, int count, const Name& name) {
    NetFlow largest;
    for (const RoleWords& each : roles) {
        for (const int v : drawing::highest_positive(amounts_as(each.role, result), count)) {
            largest[each.role].push_back({name(v), result.labels[v], result.outflow[v], result.inflow[v], v});
        }
    }
    return largest;
}

/// A vertex's outflow less its inflow in two periods. It is 0 in a period that lacks the vertex.
struct Change {
    int vertex = 0;
    double before = 0;
    double after = 0;
};

/// The largest changes from the last clustered period to period t, largest first.
inline std::vector<Change> largest_changes(const std::vector<simpleherm::Snapshot>& snapshots,
                                           const std::vector<simpleherm::PeriodResult>& periods,
                                           std::size_t t, int count) {
    if (!periods[t].previous) {
        return {};
    }
    const simpleherm::Snapshot& then = snapshots[*periods[t].previous];
    const Eigen::VectorXd before = amounts_as(Role::source, *periods[*periods[t].previous].result);
    const Eigen::VectorXd after = amounts_as(Role::source, *periods[t].result);
    std::vector<Change> all;
    for (int i = 0, j = 0; i < before.size() || j < after.size();) { // Both list their vertices in order.
        const int u = i < before.size() ? then.vertex(i) : std::numeric_limits<int>::max();
        const int v = j < after.size() ? snapshots[t].vertex(j) : std::numeric_limits<int>::max();
        all.push_back({std::min(u, v), u <= v ? before[i++] : 0, v <= u ? after[j++] : 0});
    }
    Eigen::VectorXd sizes(all.size());
    std::transform(all.begin(), all.end(), sizes.begin(),
                   [](const Change& change) { return std::abs(change.after - change.before); });
    std::vector<Change> largest;
    for (const int i : drawing::highest_positive(sizes, count)) {
        largest.push_back(all.data()[i]);
    }
    return largest;
}

} // namespace program
