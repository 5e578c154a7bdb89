#pragma once

#include <simpleherm/detail/graph/components.hpp>
#include <simpleherm/petsc/detail/graph_part.hpp>

#include <functional>
#include <unordered_map>

namespace simpleherm::detail {

/// Collective: replaces each value by the fold of those of all vertices, on any rank, that share its
/// label. A label is a vertex's id, and that vertex's owner does the folding.
template <class Fold>
void fold_by_label(const GraphPart& part, const Buffer<double>& label, Buffer<double>& value,
                   const Fold& fold) {
    struct Share {
        PetscInt label;
        double value;
        int rank;
    };
    using Folds = std::unordered_map<PetscInt, double>;
    const auto fold_into = [&](Folds& folds, PetscInt key, double more) {
        const auto [entry, is_new] = folds.try_emplace(key, more);
        entry->second = is_new ? more : fold(entry->second, more);
    };
    Folds here;
    for (Index v = 0; v < part.size(); ++v) {
        fold_into(here, static_cast<PetscInt>(label[v]), value[v]);
    }
    Outbox<Share> box(part.ranks());
    for (const auto& [key, own] : here) {
        box.add(part.owner_of(key), {key, own, part.ranks().rank()});
    }
    Folds whole;
    const std::vector<Share> shares = box.deliver();
    for (const Share& share : shares) {
        fold_into(whole, share.label, share.value);
    }
    for (const Share& share : shares) {
        box.add(share.rank, {share.label, whole[share.label], 0});
    }
    for (const Share& share : box.deliver()) {
        here[share.label] = share.value;
    }
    for (Index v = 0; v < part.size(); ++v) {
        value[v] = here[static_cast<PetscInt>(label[v])];
    }
}

/// Collective: each own vertex's component, as the least id in it.
///
/// Union-find joins what one rank's edges join. Then each set takes the least label among its ghosts, and
/// all who shared its old label follow, so that long paths close in few rounds.
inline Buffer<double> component_labels(const GraphPart& part) {
    const auto least = [](double a, double b) { return std::min(a, b); };
    const ComponentMap sets = find_components(part.graph());
    Buffer<double> label(part.size());
    for (Index v = 0; v < part.size(); ++v) {
        label[v] = static_cast<double>(part.id_of_own(v));
    }
    for (bool is_first = true;; is_first = false) {
        Buffer<double> local = part.spread([&](Index v) { return label[v]; });
        Buffer<double> of_set(std::max(1, sets.count), unbounded);
        for (const bool collects : {true, false}) {
            for (Index v = 0; v < local.size(); ++v) {
                if (part.graph().degree(v) > 0) {
                    double& shared = of_set[sets.count > 1 ? sets.of[v] : 0];
                    (collects ? shared : local[v]) = std::min(shared, local[v]);
                }
            }
        }
        Buffer<double> next = part.collect(std::move(local), MPI_MIN);
        if (!part.ranks().any(!std::equal(next.begin(), next.end(), label.begin()))) {
            return label;
        }
        if (!is_first) {
            fold_by_label(part, label, next, least);
        }
        label = std::move(next);
    }
}

/// The components of a distributed graph. Large ones are solved by all ranks together. Each small one is
/// sent to one rank, and solved there as in memory.
class PartComponents {
public:
    PartComponents(const GraphPart& part, Components components)
        : part_(part), label_(component_labels(part)), size_(part.size()) {
        const Degrees& degrees = part.degrees();
        const Team team = part.ranks().team();
        Buffer<double> volume(part.size());
        for (Index v = 0; v < part.size(); ++v) {
            size_[v] = degrees[v] > 0 ? 1 : 0;
            volume[v] = degrees[v];
        }
        fold_by_label(part, label_, size_, std::plus<>());
        fold_by_label(part, label_, volume, std::plus<>());
        const auto is_root = [&](Index v) {
            return degrees[v] > 0 && label_[v] == static_cast<double>(part.id_of_own(v));
        };
        const auto [count, active] = team.sum_each(part.size(), [&](Index v) {
            return std::array{is_root(v) ? 1.0 : 0.0, degrees[v] > 0 ? 1.0 : 0.0};
        });
        small_limit_ = std::clamp(active / (2 * part.ranks().count()), least_large, most_small);
        using Rank = std::array<double, 3>; // Size, volume, and the label negated: the greatest wins.
        std::vector<Rank> candidates{Rank{}};
        for (Index v = 0; v < part.size(); ++v) {
            if (const Rank own{size_[v], volume[v], -label_[v]}; is_root(v)) {
                candidates[0] = std::max(candidates[0], own);
                if (size_[v] > small_limit_) {
                    candidates.push_back(own);
                }
            }
        }
        candidates = part.ranks().to_all(candidates);
        std::sort(candidates.rbegin(), candidates.rend());
        candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
        keeps_all_ = components == Components::all;
        for (const Rank& each : candidates) {
            if (large_.empty() || (keeps_all_ && each[0] > small_limit_)) {
                large_.push_back(-each[2]);
            }
        }
        count_ = static_cast<int>(std::min<double>(count, std::numeric_limits<int>::max()));
    }

    /// Collective: hands each small component to one rank, with the weights that the part now has.
    void share_out_small_components(const Options& options) {
        if (keeps_all_ && static_cast<std::size_t>(count_) > large_.size()) {
            send_small_components(options);
        }
    }

    [[nodiscard]] int count() const { return count_; }

    [[nodiscard]] std::size_t large_count() const { return large_.size(); }

    /// Whether an own vertex is in this large component. The first is the largest.
    [[nodiscard]] bool is_in(Index v, std::size_t large) const { return label_[v] == large_[large]; }
    /// A number that the vertices of a component share. Ids beyond an int are folded into one.
    [[nodiscard]] int number_of(Index v) const {
        return static_cast<int>(std::fmod(label_[v], std::numeric_limits<int>::max()));
    }
    [[nodiscard]] bool is_in_large(Index v) const {
        return is_in(v, 0) || (keeps_all_ && size_[v] > small_limit_);
    }
    [[nodiscard]] bool is_clustered(Index v) const { return keeps_all_ || is_in(v, 0); }

    /// The small components that were sent here, if any were.
    [[nodiscard]] const std::optional<Subgraph>& small_components() const { return small_graph_; }

    /// Collective: calls `take(own vertex, value(its number in their graph))` on the owner of each vertex of
    /// a small component.
    template <class Value, class Take>
    void return_small_components(const Value& value, const Take& take) const {
        struct Answer {
            PetscInt id;
            std::invoke_result_t<Value, Index> value;
        };
        Outbox<Answer> box(part_.ranks());
        for (std::size_t v = 0; v < small_ids_.size(); ++v) {
            box.add(part_.owner_of(small_ids_[v]), {small_ids_[v], value(static_cast<Index>(v))});
        }
        for (const Answer& answer : box.deliver()) {
            take(part_.own_of_id(answer.id), answer.value);
        }
    }

private:
    // A component of up to half a rank's share is small, within these bounds: a collective solve of less is
    // all waiting, and one rank would take seconds over more.
    static constexpr double least_large = 1000;
    static constexpr double most_small = 100'000;

    void send_small_components(const Options& options) {
        struct Sent {
            PetscInt from;
            PetscInt to;
            double weight;
        };
        Outbox<Sent> box(part_.ranks());
        part_.for_edges([&](int u, int v, double w) {
            if (const Index own = u - part_.first_own(); !is_in_large(own)) {
                const auto rank = mix(static_cast<std::uint64_t>(label_[own])) %
                                  static_cast<std::uint64_t>(part_.ranks().count());
                box.add(static_cast<int>(rank), {part_.id_of_own(own), part_.id_of_local(v), w});
            }
        });
        const std::vector<Sent> edges = box.deliver();
        for (const Sent& edge : edges) {
            small_ids_.insert(small_ids_.end(), {edge.from, edge.to});
        }
        std::sort(small_ids_.begin(), small_ids_.end());
        small_ids_.erase(std::unique(small_ids_.begin(), small_ids_.end()), small_ids_.end());
        const auto place = [&](PetscInt id) {
            return static_cast<int>(std::lower_bound(small_ids_.begin(), small_ids_.end(), id) -
                                    small_ids_.begin());
        };
        const auto list = [&](EdgeVisitor visit) {
            for (const Sent& edge : edges) {
                visit({place(edge.from), place(edge.to), edge.weight});
            }
        };
        if (!edges.empty()) {
            small_graph_ = select_subgraph(
                inspect(gather_rows(static_cast<int>(small_ids_.size()), list), 1, options.copy_edges),
                Components::all, 1);
        }
    }

    const GraphPart& part_;
    Buffer<double> label_;
    Buffer<double> size_; ///< Of each own vertex's component.
    std::vector<double> large_;
    double small_limit_ = 0;

    int count_ = 1;
    bool keeps_all_ = true;
    std::optional<Subgraph> small_graph_;
    std::vector<PetscInt> small_ids_;
};

} // namespace simpleherm::detail
