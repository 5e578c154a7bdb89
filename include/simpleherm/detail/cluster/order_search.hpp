#pragma once

#include <simpleherm/cluster/cluster_types.hpp>
#include <simpleherm/detail/base/progress.hpp>
#include <simpleherm/detail/cluster/flow_ratio.hpp>

#include <numeric>
#include <tuple>

namespace simpleherm::detail {

struct OrderScore {
    double backward = 0;
    double ratio = 0;

    // Differences that rounding could cause are ties.

    [[nodiscard]] bool has_less_backward(const OrderScore& other) const {
        constexpr double weight_rounding = 1e-12;
        return backward < other.backward - weight_rounding * std::abs(other.backward);
    }

    [[nodiscard]] bool beats(const OrderScore& other) const {
        constexpr double ratio_rounding = 1e-13;
        return has_less_backward(other) ||
               (!other.has_less_backward(*this) && ratio > other.ratio + ratio_rounding);
    }
};

/// The linear ordering problem on the flows between clusters.
class OrderSearch {
public:
    OrderSearch(const Eigen::MatrixXd& flow, Ordering ordering, const RunOptions& run)
        : flow_(flow), run_(run), volumes_(volumes_of(flow)), k_(static_cast<int>(flow.rows())),
          counts_backward_(ordering == Ordering::forward) {}

    [[nodiscard]] Eigen::VectorXi best() const { return k_ <= most_exact ? exact() : improved(); }

private:
    static constexpr int most_exact = 12;           ///< 2^k k^2 steps are then about a millisecond.
    static constexpr int most_with_long_moves = 64; ///< A sweep of moves of any length takes k^4 steps.
    static constexpr int short_move = 3;
    static constexpr int most_sweeps = 100; ///< Each one improves the order; a few are usual.

    [[nodiscard]] double link(int from, int to) const {
        return from < 0 || to < 0 ? 0 : link_ratio(flow_(from, to), volumes_[from] + volumes_[to]);
    }

    /// The weight that points backwards if `later` stands anywhere after `earlier`.
    [[nodiscard]] double against(int earlier, int later) const {
        return counts_backward_ ? flow_(later, earlier) : 0;
    }

    /// Dynamic programming over the set of clusters placed so far, and the last of them (Held and Karp).
    [[nodiscard]] Eigen::VectorXi exact() const {
        const Index sets = Index{1} << k_;
        const auto has = [](Index set, int c) { return (set >> c & 1) != 0; };
        Buffer<OrderScore> score(sets * k_);
        Buffer<int> previous(sets * k_);
        const auto best_end = [&](Index set, int next) {
            std::pair<OrderScore, int> best{{}, -1};
            for (int last = k_ - 1; last >= 0; --last) {
                if (has(set, last)) {
                    OrderScore candidate = score[set * k_ + last];
                    candidate.ratio += link(last, next);
                    best = best.second < 0 || candidate.beats(best.first) ? std::pair(candidate, last) : best;
                }
            }
            return best;
        };
        for (Index set = 0; set < sets; ++set) {
            for (int next = 0; next < k_; ++next) {
                if (!has(set, next)) {
                    const Index state = (set | Index{1} << next) * k_ + next;
                    std::tie(score[state], previous[state]) = best_end(set, next);
                    for (int earlier = 0; earlier < k_; ++earlier) {
                        score[state].backward += has(set, earlier) ? against(earlier, next) : 0;
                    }
                }
            }
        }
        Eigen::VectorXi order(k_);
        Index set = sets - 1;
        for (int place = k_ - 1, last = best_end(set, -1).second; place >= 0; --place) {
            order[place] = last;
            last = previous[set * k_ + last];
            set -= Index{1} << order[place];
        }
        return order;
    }

    /// Swaps neighbouring stretches of the order while that helps.
    [[nodiscard]] Eigen::VectorXi improved() const {
        Eigen::VectorXi order(k_);
        std::iota(order.begin(), order.end(), 0);
        const Eigen::MatrixXd transposed = flow_.transpose(); // So that both ways are read down a column.
        const int longest = k_ <= most_with_long_moves ? k_ : short_move;
        bool moved = true;
        for (int sweep = 0; sweep < most_sweeps && std::exchange(moved, false); ++sweep) {
            for (int begin = 0; begin < k_; ++begin) {
                report_progress(run_, "ordering", sweep);
                for (int middle = begin + 1; middle < std::min(k_, begin + longest + 1); ++middle) {
                    moved = slide(transposed, order, begin, middle) || moved;
                }
            }
        }
        return order;
    }

    /// Moves the stretch [begin, middle) to the best place on its right, if that is better.
    bool slide(const Eigen::MatrixXd& transposed, Eigen::VectorXi& order, int begin, int middle) const {
        const auto at = [&](int place) { return place >= 0 && place < k_ ? order[place] : -1; };
        OrderScore now;
        OrderScore then;
        OrderScore best;
        int best_end = 0;
        for (int end = middle + 1; end <= k_; ++end) {
            for (int i = begin; i < middle && counts_backward_; ++i) {
                now.backward += flow_(order[end - 1], order[i]);
                then.backward += transposed(order[end - 1], order[i]);
            }
            if (now.has_less_backward(then)) {
                continue;
            }
            now.ratio = link(at(begin - 1), at(begin)) + link(at(middle - 1), at(middle)) +
                        link(at(end - 1), at(end));
            then.ratio = link(at(begin - 1), at(middle)) + link(at(end - 1), at(begin)) +
                         link(at(middle - 1), at(end));
            const OrderScore change{then.backward - now.backward, then.ratio - now.ratio};
            if (then.beats(now) && (best_end == 0 || change.beats(best))) {
                best = change;
                best_end = end;
            }
        }
        if (best_end > 0) {
            std::rotate(&order[begin], &order[middle], order.data() + best_end);
        }
        return best_end > 0;
    }

    const Eigen::MatrixXd& flow_;
    const RunOptions& run_;
    Eigen::VectorXd volumes_;
    int k_;
    bool counts_backward_;
};

} // namespace simpleherm::detail
