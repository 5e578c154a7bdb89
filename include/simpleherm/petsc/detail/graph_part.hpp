#pragma once

#include <simpleherm/detail/base/median.hpp>
#include <simpleherm/detail/evidence/chance_estimate.hpp>
#include <simpleherm/detail/graph/weights.hpp>
#include <simpleherm/detail/product/product.hpp>
#include <simpleherm/options.hpp>
#include <simpleherm/petsc/detail/numbering.hpp>
#include <simpleherm/petsc/detail/ranks.hpp>

#include <petscmat.h>
#include <petscsf.h>

namespace simpleherm::detail {

/// One rank's rows of a distributed graph, as an ordinary Graph.
///
/// Its vertices are those that it owns and the ghosts that their edges lead to, in their global order.
/// So the in-memory kernels run on it, and a PetscSF carries values between ghosts and their owners.
/// Arrays over "own" vertices start at the first that it owns; those over "local" ones include ghosts.
class GraphPart {
public:
    GraphPart(Mat matrix, const Ranks& ranks, const Options& options) : ranks_(ranks) {
        require_rows(matrix);
        PetscInt columns = 0;
        const PetscInt* starts = nullptr;
        checked_call(MatGetSize(matrix, &total_, &columns));
        require(total_ == columns, {"the adjacency matrix must be square, but has ", total_,
                                    " {row|rows} and ", columns, " {column|columns}"});
        checked_call(MatGetOwnershipRanges(matrix, &starts));
        starts_.assign(starts, starts + ranks.count() + 1);
        first_ = starts[ranks.rank()];
        size_ = static_cast<Index>(starts[ranks.rank() + 1] - first_);
        Rows rows;
        ranks.together([&] { rows = copy_rows(matrix); });
        choose_unit(rows.own_weight);
        given_ = graph_ = inspect(std::move(rows), std::max(1, options.threads), options.copy_edges);
        link_ghosts();
        degrees_ = summed_degrees([](int, int) { return true; });
        edges_ = static_cast<std::int64_t>(ranks.team().sum(static_cast<double>(graph_.edges)));
        self_loops_ = static_cast<std::int64_t>(ranks.team().sum(static_cast<double>(self_loops_)));
        require_edges(total_, edges_, self_loops_);
    }

    /// Collective: from now on all but `given` has these weights. The median is of the own vertices that
    /// `count`.
    void reweight(Weighting weighting, FunctionRef<bool(Index)> count) {
        std::vector<double> weights;
        for_edges([&](int u, int, double w) {
            if (count(u - first_own_)) {
                weights.push_back(w);
            }
        });
        const WeightRule rule{weighting, median_of(ranks_.team(), weights)};
        graph_ = reweighted(given_, [&](double w) { return rule(w * given_.unit); });
        lightest_ = rule(lightest_);
        heaviest_ = rule(heaviest_);
        degrees_ = summed_degrees([](int, int) { return true; });
    }

    [[nodiscard]] const Graph& given() const { return given_; }
    [[nodiscard]] const Ranks& ranks() const { return ranks_; }
    [[nodiscard]] const Graph& graph() const { return graph_; }
    [[nodiscard]] const Degrees& degrees() const { return degrees_; }
    [[nodiscard]] Index size() const { return size_; }
    [[nodiscard]] Index first_own() const { return first_own_; }
    [[nodiscard]] std::int64_t self_loops() const { return self_loops_; }
    [[nodiscard]] double lightest() const { return lightest_; }
    [[nodiscard]] double heaviest() const { return heaviest_; }
    [[nodiscard]] double unit() const { return unit_; }

    [[nodiscard]] PetscInt id_of_own(Index v) const { return first_ + static_cast<PetscInt>(v); }
    [[nodiscard]] Index own_of_id(PetscInt id) const { return static_cast<Index>(id - first_); }

    [[nodiscard]] PetscInt id_of_local(Index v) const {
        return v >= first_own_ && v < first_own_ + size_ ? id_of_own(v - first_own_)
                                                         : ghosts_.data()[v < first_own_ ? v : v - size_];
    }

    [[nodiscard]] int owner_of(PetscInt id) const {
        return static_cast<int>(std::upper_bound(starts_.begin(), starts_.end(), id) - starts_.begin()) - 1;
    }

    /// The weight of the edge from an own vertex to any other, or 0.
    [[nodiscard]] double weight_to(Index own, PetscInt id) const {
        const Index v = local_of_id(id);
        return v < graph_.size && id_of_local(v) == id
                   ? graph_.unit *
                         stored_weight(graph_, static_cast<int>(first_own_ + own), static_cast<int>(v))
                   : 0;
    }

    /// Calls `visit(local tail, local head, weight)` for each edge that leaves an own vertex.
    template <class Visit> void for_edges(const Visit& visit) const {
        for (auto u = static_cast<int>(first_own_); u < first_own_ + size_; ++u) {
            graph_.for_row(u, [&](int v, double w) { visit(u, v, w * graph_.unit); });
        }
    }

    /// Collective: gives each ghost its owner's value.
    template <class Value> void to_ghosts(Value* local) const {
        checked_call(PetscSFBcastBegin(star_, type_of<Value>(), local + first_own_, local, MPI_REPLACE));
        checked_call(PetscSFBcastEnd(star_, type_of<Value>(), local + first_own_, local, MPI_REPLACE));
    }

    /// Collective: folds each ghost's value into its owner's.
    template <class Value> void from_ghosts(Value* local, MPI_Op fold) const {
        checked_call(PetscSFReduceBegin(star_, type_of<Value>(), local, local + first_own_, fold));
        checked_call(PetscSFReduceEnd(star_, type_of<Value>(), local, local + first_own_, fold));
    }

    /// Collective: `value(own vertex)` for every local vertex.
    template <class Value> [[nodiscard]] Buffer<double> spread(const Value& value) const {
        Buffer<double> local(graph_.size);
        for (Index v = 0; v < size_; ++v) {
            local[first_own_ + v] = static_cast<double>(value(v));
        }
        to_ghosts(local.data());
        return local;
    }

    /// Collective: the own vertices' values, once their ghosts' have been folded in.
    template <class Value> [[nodiscard]] Buffer<Value> collect(Buffer<Value> local, MPI_Op fold) const {
        from_ghosts(local.data(), fold);
        Buffer<Value> own(size_);
        std::copy_n(local.data() + first_own_, size_, own.data());
        return own;
    }

    /// Collective: the own vertices' degrees over the edges that `counts(local tail, local head)`.
    template <class Counts> [[nodiscard]] Degrees summed_degrees(const Counts& counts) const {
        Buffer<double> out(size_, 0.0);
        Buffer<double> in(graph_.size, 0.0);
        for_edges([&](int u, int v, double w) {
            if (counts(u, v)) {
                out[u - first_own_] += w;
                in[v] += w;
            }
        });
        return {std::move(out), collect(std::move(in), MPI_SUM)};
    }

private:
    /// Types that only multiply would crash in MatGetRow.
    static void require_rows(Mat matrix) {
        MatType type = nullptr;
        PetscBool is_assembled = PETSC_FALSE;
        PetscBool is_virtual = PETSC_FALSE;
        PetscBool has_rows = PETSC_FALSE;
        checked_call(MatGetType(matrix, &type));
        require(type != nullptr, {"the matrix has no type"});
        checked_call(PetscObjectTypeCompareAny(reinterpret_cast<PetscObject>(matrix), &is_virtual,
                                               "transpose", "hermitiantranspose", MATNEST, MATMPISELL,
                                               MATSEQSBAIJ, MATMPISBAIJ, ""));
        checked_call(MatHasOperation(matrix, MATOP_GET_ROW, &has_rows));
        require(has_rows == PETSC_TRUE && is_virtual == PETSC_FALSE,
                {"a matrix of type ", type, " does not give its whole rows; convert it to MATAIJ first"});
        checked_call(MatAssembled(matrix, &is_assembled));
        require(is_assembled == PETSC_TRUE, {"the matrix has not been assembled"});
    }

    /// A pair of doubles is a complex number to MPI.
    template <class Value> static MPI_Datatype type_of() {
        return std::is_integral_v<Value>         ? MPI_UINT64_T
               : sizeof(Value) == sizeof(double) ? MPI_DOUBLE
                                                 : MPI_C_DOUBLE_COMPLEX;
    }

    [[nodiscard]] bool is_own(PetscInt id) const { return id >= first_ && own_of_id(id) < size_; }

    [[nodiscard]] Index local_of_id(PetscInt id) const {
        if (is_own(id)) {
            return first_own_ + own_of_id(id);
        }
        return std::lower_bound(ghosts_.begin(), ghosts_.end(), id) - ghosts_.begin() +
               (id < first_ ? 0 : size_);
    }

    /// Calls `visit(own tail, head's id, weight)` for each entry that is not 0.
    template <class Visit> void for_entries(Mat matrix, const Visit& visit) const {
        for (Index u = 0; u < size_; ++u) {
            PetscInt count = 0;
            const PetscInt* heads = nullptr;
            const PetscScalar* values = nullptr;
            checked_call(MatGetRow(matrix, id_of_own(u), &count, &heads, &values));
            std::optional<std::pair<PetscInt, PetscScalar>> fault;
            for (PetscInt i = 0; i < count; ++i) {
                const double weight = PetscRealPart(values[i]);
                if (heads[i] != id_of_own(u) &&
                    (!is_weight(weight) || is_nonzero(PetscImaginaryPart(values[i])))) {
                    fault = {heads[i], values[i]};
                } else if (is_nonzero(weight)) {
                    visit(u, heads[i], weight);
                }
            }
            checked_call(MatRestoreRow(matrix, id_of_own(u), &count, &heads, &values));
            if (fault) {
                reject({"the edge ", id_of_own(u), " -> ", fault->first, " has weight ",
                        PetscRealPart(fault->second), "; weights must be real, finite and not negative"});
            }
        }
    }

    Rows copy_rows(Mat matrix) {
        Numbering locals;
        for (Index u = 0; u < size_; ++u) {
            locals.add(id_of_own(u));
        }
        Buffer<Index> lengths(size_, 0);
        for_entries(matrix, [&](Index u, PetscInt head, double) {
            if (head == id_of_own(u)) {
                ++self_loops_;
            } else {
                ++lengths[u];
            }
            locals.add(head);
        });
        locals.close([&](PetscInt id) {
            if (!is_own(id)) {
                ghosts_.push_back(id);
            }
        });
        const auto ghosts = static_cast<Index>(ghosts_.size());
        require(size_ + ghosts < std::numeric_limits<int>::max(),
                {"one rank's edges touch ", size_ + ghosts, " {vertex|vertices}; use more ranks"});
        first_own_ = std::lower_bound(ghosts_.begin(), ghosts_.end(), first_) - ghosts_.begin();
        Rows rows;
        rows.start = Buffer<Index>(size_ + ghosts + 1, 0);
        std::copy(lengths.begin(), lengths.end(), &rows.start[first_own_ + 1]);
        std::partial_sum(rows.start.begin(), rows.start.end(), rows.start.begin());
        rows.allocate(rows.entries());
        Index at = 0;
        for_entries(matrix, [&](Index u, PetscInt head, double weight) {
            if (head != id_of_own(u)) {
                rows.own_other[at] = locals.number_of(head);
                rows.own_weight[at++] = weight;
            }
        });
        return rows;
    }

    /// Puts the weights in one unit for all ranks.
    void choose_unit(Buffer<double>& weights) {
        const auto find_range = [&] {
            const auto [least, most] = std::minmax_element(weights.begin(), weights.end());
            lightest_ = -ranks_.team().max(weights.size() > 0 ? -*least : -unbounded);
            heaviest_ = ranks_.team().max(weights.size() > 0 ? *most : 0);
        };
        find_range();
        unit_ = lightest_ < least_weight ? heaviest_ : unit_for(heaviest_);
        if (unit_ != 1) {
            for (double& weight : weights) {
                weight = in_units(weight, unit_);
            }
            find_range();
        }
    }

    void link_ghosts() {
        const auto count = static_cast<PetscInt>(ghosts_.size());
        std::vector<PetscInt> places;
        std::vector<PetscSFNode> owners;
        for (const PetscInt id : ghosts_) {
            places.push_back(static_cast<PetscInt>(places.size()) +
                             static_cast<PetscInt>(id < first_ ? 0 : size_));
            PetscSFNode& owner = owners.emplace_back();
            owner.rank = owner_of(id);
            owner.index = id - starts_.data()[owner.rank];
        }
        checked_call(PetscSFCreate(ranks_.comm(), star_.place()));
        checked_call(PetscSFSetGraph(star_, static_cast<PetscInt>(size_), count, places.data(),
                                     PETSC_COPY_VALUES, owners.data(), PETSC_COPY_VALUES));
        checked_call(PetscSFSetUp(star_));
    }

    const Ranks& ranks_;
    std::vector<PetscInt> starts_; ///< Each rank's first vertex.
    std::vector<PetscInt> ghosts_; ///< Their ids, rising.
    PetscInt total_ = 0;
    PetscInt first_ = 0;
    Index size_ = 0;
    Index first_own_ = 0;
    Graph graph_;
    Owned<PetscSF, PetscSFDestroy> star_;
    Degrees degrees_;
    Graph given_; ///< The same as graph_, unless the weights were changed.
    std::int64_t edges_ = 0;
    std::int64_t self_loops_ = 0;
    double lightest_ = 0;
    double heaviest_ = 0;
    double unit_ = 1;
};

} // namespace simpleherm::detail
