#pragma once

#include "support/graphs.hpp"

#include <simpleherm/detail/graph/inspect.hpp>

namespace test {

template <class Matrix> detail::Graph checked(const Matrix& matrix, const RunOptions& run = {}) {
    return detail::checked_graph(detail::StoredMatrix(matrix), run);
}

/// The graph in a layout of the test's choice, whatever its size.
template <class Matrix> detail::Graph laid_out(const Matrix& matrix, detail::LayoutKind layout) {
    return detail::inspect(detail::StoredMatrix(matrix).into_rows(0), 0, true, layout);
}

inline auto every_layout() {
    using detail::LayoutKind;
    return Catch::Generators::values({LayoutKind::in_place, LayoutKind::slices, LayoutKind::tiles});
}

inline Eigen::VectorXd random_vector(Eigen::Index size, Dice& dice) {
    return Eigen::VectorXd::NullaryExpr(size, [&] { return dice.uniform() - 0.5; });
}

inline detail::Buffer<double> buffer_of(const Eigen::VectorXd& vector) {
    detail::Buffer<double> buffer(vector.size());
    std::copy(vector.begin(), vector.end(), buffer.begin());
    return buffer;
}

inline Eigen::VectorXd vector_of(const detail::Buffer<double>& buffer) {
    return Eigen::VectorXd::Map(buffer.data(), buffer.size());
}

} // namespace test
