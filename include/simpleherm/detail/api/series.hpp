#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/series.hpp>

#include <exception>

// The bodies of series.hpp.

namespace simpleherm::detail {

/// Each shared vertex's row in the earlier and in the later period.
using SharedRows = std::vector<std::pair<Index, Index>>;

inline void measure_shifts(const SharedRows& rows, const Result& before, const Snapshot& now,
                           PeriodResult& period) {
    constexpr double beyond_chance = 1.96;
    const Result& after = *period.result;
    const auto variance = [&](Index i, Index j) {
        return std::pow(before.standard_error[i], 2) + std::pow(after.standard_error[j], 2) + tiny;
    };
    const auto mean_of = [&](const auto& term) { // Weighted by precision.
        double sum = 0;
        double weight = 0;
        for (const auto& [i, j] : rows) {
            sum += term(before.position[i], after.position[j]) / variance(i, j);
            weight += 1 / variance(i, j);
        }
        return sum / weight;
    };
    const double then = mean_of([](double x, double) { return x; });
    const double later = mean_of([](double, double y) { return y; });
    double moved = 0;
    for (const auto& [i, j] : rows) {
        const double rise = (before.position[i] - then) - (after.position[j] - later);
        period.shifts.push_back({now.vertex(j), rise, rise / std::sqrt(variance(i, j)), before.edge_count[i],
                                 after.edge_count[j]});
        moved += std::abs(period.shifts.back().score) > beyond_chance ? 1 : 0;
    }
    std::sort(period.shifts.begin(), period.shifts.end(), [](const Shift& a, const Shift& b) {
        return std::pair(-a.score, a.vertex) < std::pair(-b.score, b.vertex);
    });
    period.moved = moved / static_cast<double>(rows.size());
    const double spread = std::sqrt(mean_of([=](double x, double) { return (x - then) * (x - then); }) *
                                    mean_of([=](double, double y) { return (y - later) * (y - later); }));
    if (constexpr double flat = 1e-12; spread > flat) {
        period.agreement = std::clamp(
            mean_of([=](double x, double y) { return (x - then) * (y - later); }) / spread, -1.0, 1.0);
    }
}

inline void compare_periods(const Snapshot& then, const Result& before, const Snapshot& now,
                            PeriodResult& period) {
    const Result& after = *period.result;
    const bool has_errors = before.standard_error.size() > 0 && after.standard_error.size() > 0;
    SharedRows comparable;
    for (Index i = 0, j = 0; i < before.labels.size() && j < after.labels.size();) {
        const int u = then.vertex(i);
        const int v = now.vertex(j);
        if (u == v && before.labels[i] >= 0 && after.labels[j] >= 0) {
            period.moves.push_back({v, before.labels[i], after.labels[j]});
            if (has_errors && before.in_largest_component[i] && after.in_largest_component[j]) {
                comparable.emplace_back(i, j);
            }
        }
        i += u <= v ? 1 : 0;
        j += v <= u ? 1 : 0;
    }
    if (!period.moves.empty()) {
        Eigen::VectorXi from(period.moves.size());
        Eigen::VectorXi to(period.moves.size());
        std::transform(period.moves.begin(), period.moves.end(), from.begin(), std::mem_fn(&Move::from));
        std::transform(period.moves.begin(), period.moves.end(), to.begin(), std::mem_fn(&Move::to));
        period.change = symmetric_difference(from, to);
    }
    if (comparable.size() > 1) {
        measure_shifts(comparable, before, now, period);
    }
}

/// A period that cannot be clustered has none, and its own turn will tell why.
inline bool has_blocks(const Adjacency& adjacency, int k, Options options) try {
    options.standard_errors = false;
    return options.seek_blocks && simple_herm(adjacency, k, options).confidence.size() > 0;
} catch (const InvalidInput&) {
    return false;
} catch (const NotConverged&) {
    return false;
}

} // namespace simpleherm::detail

namespace simpleherm {

SIMPLEHERM_INLINE std::vector<PeriodResult>
follow_chain(const std::vector<Snapshot>& series, const std::function<Result(const Adjacency&)>& cluster) {
    std::vector<PeriodResult> periods(series.size());
    std::optional<std::size_t> previous;
    std::exception_ptr failure;
    bool is_input_at_fault = true;
    for (std::size_t t = 0; t < series.size(); ++t) {
        const Snapshot& now = series[t];
        const std::vector<int>& numbers = now.vertices;
        detail::require(
            numbers.empty() ||
                (static_cast<Eigen::Index>(numbers.size()) == now.adjacency.rows() &&
                 std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal<>()) == numbers.end()),
            {"period ", now.period, " needs one vertex for each row, in ascending order"});
        PeriodResult& period = periods[t];
        const auto pass_over = [&](const std::exception& error) {
            period.failure = error.what();
            failure = std::current_exception();
        };
        try {
            period.result = cluster(now.adjacency);
        } catch (const InvalidInput& error) {
            pass_over(error);
        } catch (const NotConverged& error) {
            is_input_at_fault = false;
            pass_over(error);
        }
        if (!period.result) {
            continue;
        }
        if ((period.previous = std::exchange(previous, t))) {
            detail::compare_periods(series[*period.previous], *periods[*period.previous].result, now, period);
        }
    }
    if (failure && !previous) {
        detail::require(!is_input_at_fault || series.size() == 1,
                        {"none of the ", series.size(), " periods could be clustered. ",
                         "If they are too thin, group them with the period unit option. In period ",
                         series[0].period, ", ", periods[0].failure});
        std::rethrow_exception(failure);
    }
    return periods;
}

SIMPLEHERM_INLINE std::vector<PeriodResult> follow_chain(const std::vector<Snapshot>& series, int k,
                                                         const Options& options) {
    Options own = options;
    own.standard_errors = true;
    const auto largest =
        std::max_element(series.begin(), series.end(), [](const Snapshot& a, const Snapshot& b) {
            return a.adjacency.nonZeros() < b.adjacency.nonZeros();
        });
    if (largest != series.end() && detail::has_blocks(largest->adjacency, k, options)) {
        own.refinement = Refinement::block_model;
    }
    own.seek_blocks = false;
    return follow_chain(series, [&](const Adjacency& adjacency) {
        own.error_draws = options.standard_errors || options.error_draws
                              ? options.error_draws
                              : error_draws_for(adjacency.nonZeros());
        return simple_herm(adjacency, k, own);
    });
}

} // namespace simpleherm
