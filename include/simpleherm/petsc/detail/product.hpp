#pragma once

#include <simpleherm/petsc/detail/graph_part.hpp>

namespace simpleherm::detail {

/// The product over all ranks: one pass over the rows here, between two exchanges with the ghosts.
template <int Width> class PartProduct {
public:
    using Value = Pack<double, Width>;

    explicit PartProduct(const GraphPart& part)
        : part_(part), product_(part.graph()), x_(part.graph().size), sums_(part.graph().size) {}

    /// Collective. `load(own vertex)` gives x. Returns each own vertex's `join(out, in)`, which must be
    /// linear.
    template <class Load, class Join> const Value* operator()(const Load& load, const Join& join) {
        for (Index v = 0; v < part_.size(); ++v) {
            x_[part_.first_own() + v] = load(v);
        }
        part_.to_ghosts(x_.data());
        product_.of(x_.data(),
                    [sums = sums_.data(), join, unit = part_.graph().unit](Index v, Value out, Value in) {
                        sums[v] = unit * join(out, in);
                        return 0.0;
                    });
        part_.from_ghosts(sums_.data(), MPI_SUM);
        return sums_.data() + part_.first_own();
    }

private:
    const GraphPart& part_;
    Product<double, Width> product_;
    Buffer<Value> x_;
    Buffer<Value> sums_;
};

} // namespace simpleherm::detail
