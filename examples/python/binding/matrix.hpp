#pragma once

#include "gil.hpp"

#include <simpleherm/error.hpp>
#include <simpleherm/graph/adjacency.hpp>

#include <nanobind/eigen/dense.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

// Views the three arrays of SciPy's CSR or CSC matrix. Nothing is copied, sorted or written to.

namespace binding {

namespace nb = nanobind;

template <class Number> using Array = nb::ndarray<const Number, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <int Order, class Integer, class Work> auto with_view(nb::handle matrix, const Work& work) {
    const auto starts = nb::cast<Array<Integer>>(matrix.attr("indptr"));
    const auto others = nb::cast<Array<Integer>>(matrix.attr("indices"));
    const auto weights = nb::cast<Array<double>>(matrix.attr("data"));
    const auto [rows, columns] = nb::cast<std::pair<Eigen::Index, Eigen::Index>>(matrix.attr("shape"));
    const Eigen::Index outer = Order == Eigen::RowMajor ? rows : columns;
    if (static_cast<Eigen::Index>(starts.size()) != outer + 1 ||
        static_cast<std::size_t>(starts(outer)) > std::min(others.size(), weights.size())) {
        throw simpleherm::InvalidInput("the matrix is corrupt: its arrays do not fit its shape");
    }
    const ReleasedGil released;
    return work(Eigen::Map<const Eigen::SparseMatrix<double, Order, Integer>>(
        rows, columns, static_cast<Eigen::Index>(starts(outer)), starts.data(), others.data(),
        weights.data()));
}

/// Calls `work` on the matrix, without the GIL.
template <class Work> auto with_matrix(nb::handle matrix, const Work& work) {
    const bool by_rows = nb::cast<std::string>(matrix.attr("format")) == "csr";
    if (nb::cast<std::size_t>(matrix.attr("indices").attr("itemsize")) == sizeof(int)) {
        return by_rows ? with_view<Eigen::RowMajor, int>(matrix, work)
                       : with_view<Eigen::ColMajor, int>(matrix, work);
    }
    return by_rows ? with_view<Eigen::RowMajor, std::int64_t>(matrix, work)
                   : with_view<Eigen::ColMajor, std::int64_t>(matrix, work);
}

/// A copy by rows, in order, with repeated entries summed.
inline simpleherm::Adjacency copy_of(nb::handle matrix) {
    const nb::object rows = matrix.attr("tocsr")(true);
    rows.attr("check_format")();
    rows.attr("sum_duplicates")();
    return with_matrix(rows, [](const auto& view) { return simpleherm::Adjacency(view); });
}

/// Its outer vectors become the rows.
template <class Matrix> nb::object to_scipy(const Matrix& matrix) {
    using Values = Eigen::Matrix<typename Matrix::Scalar, Eigen::Dynamic, 1>;
    const Eigen::Index entries = matrix.nonZeros();
    return nb::module_::import_("scipy.sparse")
        .attr("csr_array")(
            nb::make_tuple(Values(Values::Map(matrix.valuePtr(), entries)),
                           Eigen::VectorXi(Eigen::VectorXi::Map(matrix.innerIndexPtr(), entries)),
                           Eigen::VectorXi(Eigen::VectorXi::Map(matrix.outerIndexPtr(), matrix.rows() + 1))),
            std::pair(matrix.rows(), matrix.cols()));
}

} // namespace binding
