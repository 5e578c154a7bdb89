#pragma once

#include <simpleherm/detail/graph/hanging_trees.hpp>
#include <simpleherm/petsc/detail/graph_part.hpp>

namespace simpleherm::detail {

/// The trees that hang on a distributed graph, found as HangingTrees are. A rank peels its own leaves
/// until it must wait for another's, so a round costs only the messages that it sends.
class PartTrees {
public:
    explicit PartTrees(const GraphPart& part) : part_(part), parent_(part.size(), -1) {
        peel();
        const Buffer<double> parent = part.spread([&](Index v) { return parent_[v]; });
        const auto hangs_on = [&](int child, int other) {
            return parent[child] == static_cast<double>(part.id_of_local(other));
        };
        core_ = part.summed_degrees([&](int u, int v) { return parent[u] < 0 && parent[v] < 0; });
        link_ = {std::move(part.summed_degrees(hangs_on).out),
                 std::move(part.summed_degrees([&](int u, int v) { return hangs_on(v, u); }).in)};
        core_edges_ = Buffer<double>(part.size(), 0.0);
        part.for_edges([&](int u, int v, double) {
            core_edges_[u - part.first_own()] += parent[u] < 0 && parent[v] < 0 ? 1 : 0;
        });
    }

    [[nodiscard]] bool hangs(Index v) const { return parent_[v] >= 0; }
    [[nodiscard]] const Degrees& core() const { return core_; }
    [[nodiscard]] const Degrees& link() const { return link_; }
    [[nodiscard]] double core_edges(Index v) const { return core_edges_[v]; }

    /// Collective: adds `carry(child)` to its parent's value, from the leaves inwards.
    void inwards(Buffer<double>& value, FunctionRef<double(Index)> carry) const {
        Outbox<Message> box(part_.ranks());
        for (const Round& round : rounds_) {
            for (const Index v : round.peeled) {
                if (hangs(v)) {
                    if (is_own(parent_[v])) {
                        value[part_.own_of_id(parent_[v])] += carry(v);
                    } else {
                        box.add(part_.owner_of(parent_[v]), {parent_[v], carry(v)});
                    }
                }
            }
            for (const Message& message : box.deliver()) {
                value[part_.own_of_id(message.to)] += message.value;
            }
        }
    }

    /// Collective: sets each hanging vertex's value to its parent's plus `step(vertex)`.
    void outwards(Buffer<double>& value, FunctionRef<double(Index)> step) const {
        Outbox<Message> box(part_.ranks());
        for (auto round = rounds_.rbegin(); round != rounds_.rend(); ++round) {
            for (const Notice& notice : round->heard) {
                box.add(part_.owner_of(notice.child), {notice.child, value[part_.own_of_id(notice.parent)]});
            }
            for (const Message& message : box.deliver()) {
                value[part_.own_of_id(message.to)] = message.value + step(part_.own_of_id(message.to));
            }
            for (auto v = round->peeled.rbegin(); v != round->peeled.rend(); ++v) {
                if (hangs(*v) && is_own(parent_[*v])) {
                    value[*v] = value[part_.own_of_id(parent_[*v])] + step(*v);
                }
            }
        }
    }

private:
    struct Message {
        PetscInt to;
        double value;
    };

    /// Tells a parent that a child, joined to it by this many entries, is gone.
    struct Notice {
        PetscInt parent;
        PetscInt child;
        std::uint64_t entries;
    };

    struct Round {
        std::vector<Index> peeled;
        std::vector<Notice> heard;
    };

    [[nodiscard]] bool is_own(PetscInt id) const {
        return part_.own_of_id(id) >= 0 && part_.own_of_id(id) < part_.size();
    }

    [[nodiscard]] Buffer<EntryTally> count_entries() const {
        Buffer<EntryTally> tallies(part_.size());
        for (const auto field : {&EntryTally::count, &EntryTally::ends, &EntryTally::hashes}) {
            Buffer<std::uint64_t> sums(part_.graph().size, 0);
            part_.for_edges([&](int u, int v, double) {
                sums[u] += EntryTally::of(part_.id_of_local(v)).*field;
                sums[v] += EntryTally::of(part_.id_of_local(u)).*field;
            });
            sums = part_.collect(std::move(sums), MPI_SUM);
            for (Index v = 0; v < part_.size(); ++v) {
                tallies[v].*field = sums[v];
            }
        }
        return tallies;
    }

    void peel() {
        Buffer<EntryTally> tallies = count_entries();
        std::vector<Index> waiting(static_cast<std::size_t>(part_.size()));
        std::iota(waiting.begin(), waiting.end(), 0);
        const auto hear = [&](const Notice& notice) {
            const Index v = waiting.emplace_back(part_.own_of_id(notice.parent));
            tallies[v].remove(notice.child, notice.entries);
        };
        Outbox<Notice> box(part_.ranks());
        while (part_.ranks().any(!waiting.empty())) {
            Round& round = rounds_.emplace_back();
            while (!waiting.empty()) {
                const Index v = waiting.back();
                waiting.pop_back();
                if (const auto parent = static_cast<PetscInt>(tallies[v].only_neighbour());
                    parent >= 0 && !hangs(v)) {
                    const Notice notice{parent_[v] = parent, part_.id_of_own(v), tallies[v].count};
                    round.peeled.push_back(v);
                    if (is_own(parent)) {
                        hear(notice);
                    } else {
                        box.add(part_.owner_of(parent), notice);
                    }
                }
            }
            for (const Notice& notice : box.deliver()) {
                // The last two vertices of a tree may peel each other. The lesser one then stays.
                PetscInt& own_parent = parent_[part_.own_of_id(notice.parent)];
                if (own_parent != notice.child || notice.parent < notice.child) {
                    own_parent = -1;
                    hear(round.heard.emplace_back(notice));
                }
            }
        }
    }

    const GraphPart& part_;
    Buffer<PetscInt> parent_; ///< -1 in the core.
    std::vector<Round> rounds_;
    Degrees core_;
    Degrees link_;
    Buffer<double> core_edges_;
};

} // namespace simpleherm::detail
