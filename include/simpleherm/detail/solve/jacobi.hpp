#pragma once

#include <simpleherm/detail/product/neighbour_sums.hpp>
#include <simpleherm/detail/solve/conjugate_gradients.hpp>

#include <algorithm>

namespace simpleherm::detail {

/// The Laplacian among the vertices whose `degrees` are positive, preconditioned by those degrees. Its
/// vectors are in the graph's VertexOrder, and the other vertices never move.
template <class Scalar, int Width> class JacobiSystem final : public LinearSystem<Scalar, Width> {
public:
    using Value = Pack<Scalar, Width>;

    JacobiSystem(const Graph& graph, const Degrees& degrees)
        : threads_(graph.threads), product_(graph),
          degree_(VertexOrder(graph).arranged([&](Index v) { return static_cast<Scalar>(degrees[v]); })),
          inverse_(degree_.size()) {
        for_each_index(degree_.size(), threads_,
                       [&](Index p) { inverse_[p] = degree_[p] > 0 ? 1 / degree_[p] : 0; });
    }

    [[nodiscard]] Index size() const override { return degree_.size(); }
    [[nodiscard]] bool varies() const override { return false; }

    Columns<Width> multiply(const Value* p, Value* q) override {
        const double first = product_(p, q, [=, degree = degree_.data()](Index begin, Index end) {
            for (Index v = begin; v < end; ++v) {
                q[v] = degree[v] * p[v] - q[v];
            }
            return Width == 1 ? dot(p, q, begin, end).at[0] : 0.0;
        });
        if constexpr (Width == 1) { // A product sums one number on the way.
            return {{first}};
        }
        return sum_ranges([=](Index begin, Index end) { return dot(p, q, begin, end); });
    }

    Preconditioned<Width> precondition(const Value* r, const Value* /*q*/, Value* z,
                                       RangeWork update) override {
        const auto apply = [=, inverse = inverse_.data()](Index begin, Index end) {
            update(begin, end);
            for (Index v = begin; v < end; ++v) {
                z[v] = inverse[v] * r[v];
            }
            return dot(r, z, begin, end);
        };
        return {sum_ranges(apply), {}};
    }

private:
    [[nodiscard]] Columns<Width> sum_ranges(FunctionRef<Columns<Width>(Index, Index)> work) const {
        Columns<Width> total{};
        sum_chunks(size(), threads_, Width, total.at, [&](Index begin, Index end, double* part) {
            std::copy_n(work(begin, end).at, Width, part);
        });
        return total;
    }

    int threads_;
    NeighbourSums<Scalar, Width> product_;
    Buffer<Scalar> degree_;
    Buffer<Scalar> inverse_;
};

} // namespace simpleherm::detail
