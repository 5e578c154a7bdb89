#pragma once

#include <simpleherm/detail/api/linkage.hpp>
#include <simpleherm/detail/base/parallel.hpp>
#include <simpleherm/run_options.hpp>
#include <simpleherm/spectral/eigenpair.hpp>
#include <simpleherm/spectral/solver_options.hpp>

#include <Eigen/SparseCore>

// bottom_eigenpairs needs only products with its matrix. So any matrix or operator is wrapped as a function
// on doubles, and the solver behind it compiles once.

namespace simpleherm::detail {

struct HermitianProblem {
    Index size;
    bool is_complex; ///< Whether a vector has 2 `size` reals.
    double epsilon;  ///< Of its scalar.
    FunctionRef<void(const double* x, double* y)> multiply;
};

SIMPLEHERM_INLINE Eigenpairs<double> bottom_eigenpairs_of(const HermitianProblem& problem, Index count,
                                                          const SolverOptions& options,
                                                          const RunOptions& run);

template <class Matrix> typename Matrix::Scalar scalar_of(const Eigen::EigenBase<Matrix>&);
template <class Operator, class Scalar> Scalar scalar_of(void (Operator::*)(const Scalar*, Scalar*) const);
template <class Operator> decltype(scalar_of(&Operator::perform_op)) scalar_of(const Operator&);
template <class Matrix> using ScalarOf = decltype(scalar_of(std::declval<Matrix>()));

/// A Hermitian matrix's columns are its rows, conjugated. So in either storage order each entry of the
/// product is one sum, and threads share no writes.
template <class Matrix>
void multiply_hermitian(const Matrix& matrix, const double* x, double* y, int threads) {
    constexpr Index rows_per_task = 256; // Few, since a hub's row may be very long.
    constexpr int width = Eigen::NumTraits<typename Matrix::Scalar>::IsComplex ? 2 : 1;
    using Entry = Eigen::Matrix<double, width, 1>;
    parallel_for((matrix.rows() + rows_per_task - 1) / rows_per_task, threads, [&, x, y](Index task) {
        for (Index u = task * rows_per_task, end = std::min(matrix.rows(), u + rows_per_task); u < end; ++u) {
            Entry by_real =
                Entry::Zero(); // Two sums in registers, since std::complex's product is far slower.
            Entry by_imaginary = Entry::Zero();
            for (typename Matrix::InnerIterator entry(matrix, u); entry; ++entry) {
                const Entry other = Entry::Map(x + width * Index{entry.index()});
                by_real += widened(std::real(entry.value())) * other;
                by_imaginary += widened(std::imag(entry.value())) * other;
            }
            constexpr double sign = Matrix::IsRowMajor ? 1 : -1;
            y[width * u + width - 1] = by_real[width - 1] + sign * by_imaginary[0];
            y[width * u] = by_real[0] - sign * by_imaginary[width - 1];
        }
    });
}

/// The dependent type keeps Eigen's complex matrices out of programs that never call this.
template <class Matrix>
Eigenpairs<std::conditional_t<true, double, Matrix>>
solve_hermitian(const Matrix& matrix, Index count, const SolverOptions& options, const RunOptions& run) {
    using Scalar = ScalarOf<Matrix>;
    using Part = typename Eigen::NumTraits<Scalar>::Real;
    constexpr bool is_complex = Eigen::NumTraits<Scalar>::IsComplex;
    static_assert(std::is_same_v<Part, float> || std::is_same_v<Part, double>,
                  "entries must be in float or double");
    static_assert(!std::is_base_of_v<Eigen::DenseBase<Matrix>, Matrix>,
                  "pass a dense matrix as matrix.sparseView()");
    require(matrix.rows() == matrix.cols(), {"the matrix must be square, but has ", matrix.rows(),
                                             " {row|rows} and ", matrix.cols(), " {column|columns}"});
    const auto size = static_cast<Index>(matrix.rows());
    const auto solve = [&](const auto& multiply) {
        return bottom_eigenpairs_of(
            {size, is_complex, widened(std::numeric_limits<Part>::epsilon()), multiply}, count, options, run);
    };
    if constexpr (std::is_base_of_v<Eigen::SparseCompressedBase<Matrix>, Matrix>) {
        const int threads = threads_for(matrix.nonZeros(), run.threads);
        return solve([&](const double* x, double* y) { multiply_hermitian(matrix, x, y, threads); });
    } else if constexpr (std::is_base_of_v<Eigen::EigenBase<Matrix>, Matrix>) {
        Eigen::SparseMatrix<Scalar> evaluated;
        evaluated = matrix;
        return solve_hermitian(evaluated, count, options, run);
    } else {
        Buffer<Scalar> in(size);
        Buffer<Scalar> out(size);
        const Index reals = is_complex ? 2 * size : size;
        return solve([&](const double* x, double* y) {
            std::transform(x, x + reals, reinterpret_cast<Part*>(in.data()),
                           [](double part) { return static_cast<Part>(part); });
            matrix.perform_op(in.data(), out.data());
            std::copy_n(reinterpret_cast<const Part*>(out.data()), reals, y);
        });
    }
}

} // namespace simpleherm::detail
