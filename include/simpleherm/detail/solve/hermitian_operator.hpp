#pragma once

#include <simpleherm/detail/product/product.hpp>

#include <cmath>
#include <complex>

namespace simpleherm::detail {

/// The normalised Hermitian adjacency N = S (omega M + conj(omega) M^T) S, where S = D^(-1/2).
///
/// No complex matrix is formed: omega out + conj(omega) in = cos (out + in) + i sin (out - in), so one
/// real product that gives both M x and M^T x is enough.
template <class Scalar> class HermitianOperator {
public:
    using Value = Pack<Scalar, 2>; ///< A complex number.

    HermitianOperator(const Graph& graph, double angle) : HermitianOperator(graph, angle, *graph.degrees) {}

    HermitianOperator(const Graph& graph, double angle, const Degrees& degrees)
        : product_(graph), scale_(graph.size), cos_(static_cast<Scalar>(std::cos(angle))),
          sin_(static_cast<Scalar>(std::sin(angle))) {
        for_each_index(graph.size, graph.threads, [&](Index v) {
            scale_[v] = static_cast<Scalar>(degrees[v] > 0 ? 1 / std::sqrt(degrees[v]) : 0);
        });
    }

    /// The diagonal of S. It is 0 for a vertex with no edge.
    [[nodiscard]] const Scalar* scale() const { return scale_.data(); }

    /// Hands `store(v, value)` each entry of N x, given S x, and sums its returns.
    template <class Store> double of_scaled(const Value* scaled, const Store& store) {
        return product_.of(scaled, turning(store));
    }

    /// y = (shift I + N) x on vectors of 2n reals. Vertices without edges get 0, which keeps their
    /// eigenvalues below all others.
    void apply_shifted(double shift, const double* x, double* y) {
        const Scalar* scale = scale_.data();
        product_(
            [=](Index v) {
                return scale[v] * Value{{x[2 * v], x[2 * v + 1]}};
            },
            turning([=](Index v, Value image) {
                const Value sum = image + (scale[v] > 0 ? shift : 0) * Value{{x[2 * v], x[2 * v + 1]}};
                y[2 * v] = sum.at[0];
                y[2 * v + 1] = sum.at[1];
                return 0.0;
            }));
    }

private:
    template <class Store> [[nodiscard]] auto turning(const Store& store) const {
        return [store, scale = scale_.data(), cos = cos_, sin = sin_](Index v, Value out, Value in) {
            const Value turned{{in.at[1] - out.at[1], out.at[0] - in.at[0]}};
            return store(v, scale[v] * (cos * (out + in) + sin * turned));
        };
    }

    Product<Scalar, 2> product_;
    Buffer<Scalar> scale_;
    Scalar cos_;
    Scalar sin_;
};

template <class Scalar> double dot(Pack<Scalar, 2> a, Pack<Scalar, 2> b) {
    return static_cast<double>(a.at[0] * b.at[0] + a.at[1] * b.at[1]);
}

/// Calls `visit(u, v, value)` for each edge's term of L(u, v). Its conjugate belongs to L(v, u).
template <class Visit> void for_laplacian_terms(const Graph& graph, double angle, const Visit& visit) {
    const std::complex<double> omega = std::polar(1.0, angle);
    graph.for_edges([&](const Edge& edge) {
        const double scale = std::sqrt(graph.degree(edge.from)) * std::sqrt(graph.degree(edge.to));
        visit(edge.from, edge.to, -edge.weight / scale * omega);
    });
}

} // namespace simpleherm::detail
